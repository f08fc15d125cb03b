package floor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/qcfast/ldpc/channel"
)

// A learner fits a mixture to a point, in rounds that double in length. Each
// surveys the mixture, gives the frames to the components that make the
// failures, and adds components where it was least ready for them.
type learner struct {
	*job
	components []*component
	plain      *component // the true channel
	light      float64
	heavy      float64
	known      map[string]bool // the origins of flat components
	pilots     []lead          // failures of splitting, not yet followed
}

const (
	minRounds      = 4
	settledSample  = 400   // effective samples in a survey, at which learning ends
	settledRise    = 1.3   // unless the estimate has just risen by this factor
	plainShare     = 0.005 // at least, for the true channel
	waterfallShare = 0.25  // at first, for the backdrop of the pilot's failures
	termSeconds    = 1.5e-9
	// uselessShare is the part of the failures under which a mixture is not worth mending.
	uselessShare = 0.05
)

func newPlain() *component {
	return &component{copies: [][]channel.Push{nil}, polished: true, share: plainShare}
}

// counting returns the method that needs no learning.
func (j *job) counting() method {
	return method{mixture: j.newMixture([]*component{newPlain()}, 0, math.Inf(1)), counts: true}
}

// learn returns the method for rounds of so many frames, and the structures that
// it knows. It takes about so many seconds of one core, and less if the mixture settles.
func (j *job) learn(ctx context.Context, p pilot, round int, seconds float64) (method, []structure) {
	l := &learner{job: j, plain: newPlain(), known: map[string]bool{}}
	sets := l.follow(p)
	l.components, l.light = j.rank(ctx, sets, min(seconds/8, 4))
	l.light = min(max(l.light/10, 1e-100), 1)
	for _, c := range l.components {
		l.known[c.origin.Key()] = true
	}
	if b := j.felt(j.tilt.Backdrop(p.noise)); b != (channel.Backdrop{}) {
		l.components = append(l.components, &component{backdrop: b, share: waterfallShare})
	}
	m := method{schedule: p.schedule, aimedShare: 0.5, thrift: 1, leastRun: j.leastRun(seconds)}
	l.setHeavy(m, round, max(p.rate, l.light/10), p.rate)
	const longestFirst, firstFramesAColumn = 0.1, 300                                       // seconds, and frames
	length := min(seconds/100, longestFirst, j.cost*float64(firstFramesAColumn*j.code.N())) // of the first round
	left, frames := seconds*5/6, min(4096, int(length/j.cost))
	for turn, last := 1, 0.0; ctx.Err() == nil; turn++ {
		m.mixture = l.mixture()
		starts := max(int(length/j.trialCost()/polishCost), min(int(left/16/j.trialCost()/polishCost), 2))
		s := j.survey(ctx, m.mixture, frames, starts)
		if ctx.Err() != nil {
			return m, sets
		}
		m.thrift = min(j.thrift(s.work), longestRound/float64(round))
		slots := float64(s.frames) / m.thrift // frames of the full cost
		decoding, weighing := float64(slots*j.cost), float64(float64(len(s.weights)*len(m.terms))*termSeconds)
		weighing += float64(float64(len(s.weights)) * j.retryCost)
		spent := decoding + weighing
		l.setLight(s, weighing > decoding/2)
		l.reshare(s)
		sum, effective := moments(s.weights)
		estimate := sum / float64(s.frames)
		rate := max(estimate, p.rate)
		if effective > 0 {
			m.aimedShare = j.aimedShare(round, estimate/rate, slots/effective, spent/effective)
		}
		// Weighing may make these frames slow, and there must be time for enough rounds.
		m.aimedShare = min(m.aimedShare, max(seconds/trustedRuns*slots/spent/float64(round), leastAimedShare))
		l.setHeavy(m, round, rate, p.rate)
		settled := turn >= minRounds && estimate < settledRise*last && (effective >= settledSample || estimate < uselessShare*rate)
		left, last = left-spent, estimate
		if left < 3*length || settled {
			break
		}
		l.grow(ctx, s, starts)
		left -= float64(float64(starts*polishCost) * j.trialCost())
		length = min(2*length, max(left/4, length))
		frames = int(float64(s.frames) * min(length/spent, 64))
	}
	m.mixture = l.mixture()
	for _, c := range l.components {
		if c.flat {
			sets = append(sets, structure{Set: c.origin, kind: c.kind})
		}
	}
	return m, sets
}

// follow keeps the pilot's failures for polishing, and returns the known
// structures with those that it met.
func (l *learner) follow(p pilot) []structure {
	l.pilots = p.leads
	seen := map[string]bool{}
	return slices.DeleteFunc(slices.Concat(l.distinct(p.met, len(p.met)), l.structures), func(s structure) bool {
		defer func() { seen[s.Key()] = true }()
		return seen[s.Key()]
	})
}

// splittingFrames is about what an effective sample takes in splitting.
const splittingFrames = 1e4

const leastAimedShare = 0.02

// aimedShare shares a round's frames out for the least variance in a given time.
// The mixture has a part of the rate, and an effective sample takes it so many
// frames and seconds. Splitting gets enough to check it even if it has no part.
func (j *job) aimedShare(round int, part, frames, seconds float64) float64 {
	const leastPart, most = 0.2, 0.8
	aimed, splitting := part*frames/math.Sqrt(seconds), max(1-part, leastPart)*math.Sqrt(splittingFrames/j.stepCost())
	return max(min(aimed/(aimed+splitting), most, 1-shortestRound/2/float64(round)), leastAimedShare)
}

// setHeavy leaves to splitting the failures that a round of the mixture draws
// less often than a run of splitting gives an effective sample. That takes
// longer where the pilot has missed a part of the rate.
func (l *learner) setHeavy(m method, round int, rate, pilotRate float64) {
	l.heavy = math.Inf(1)
	if m.schedule != nil && rate > 0 {
		aimed, splitting := m.divide(round)
		samplesARun := min(max(float64(splitting)/splittingFrames*pilotRate/rate, 0.5), 8)
		l.heavy = rate * float64(aimed) / samplesARun
	}
}

// mixture keeps the components of greatest share, as far as weighing a failure
// stays cheap beside decoding it.
func (l *learner) mixture() *mixture {
	slices.SortStableFunc(l.components, func(a, b *component) int { return cmp.Compare(b.share, a.share) })
	const leastRoom, mostRoom = 3e5, 3e6 // terms
	const leastShare = 1e-7
	room := int(min(max(100*l.cost/termSeconds, leastRoom), mostRoom))
	kept := 0
	syndrome := make([]byte, l.code.M())
	for ; kept < len(l.components) && room > 0 && l.components[kept].share >= leastShare; kept++ {
		c := l.components[kept]
		if c.copies == nil {
			l.spread(c)
		}
		c.recaptured = l.recaptured(c.origin, syndrome)
		room -= len(c.copies) * (len(c.pushes) + 2)
	}
	l.components = slices.Delete(l.components, kept, len(l.components))
	return l.newMixture(append(slices.Clip(l.components), l.plain), l.light, l.heavy)
}

// setLight lets the roulette add a small part to the variance, or a larger one
// if weighing is costly. It reckons without the rarest weights.
func (l *learner) setLight(s survey, costly bool) {
	sum, effective := moments(s.weights[len(s.weights)/100:])
	switch {
	case effective == 0:
		l.light /= 100
	case costly:
		l.light = sum / effective
	default:
		l.light = sum / effective / 6
	}
	l.light = max(l.light, 1e-150)
}

// reshare moves the shares towards the components' parts in the failures. Some
// of that goes by kind, since a survey sees few of a kind's many sets.
func (l *learner) reshare(s survey) {
	if len(s.weights) == 0 {
		return
	}
	_, effective := moments(s.weights[len(s.weights)/100:])
	normalise(s.credit)
	all := append(slices.Clip(l.components), l.plain)
	roots, old := make([]float64, len(all)), make([]float64, len(all))
	kindCredit, kindShare := map[kind]float64{}, map[kind]float64{}
	for i, c := range all {
		roots[i], old[i] = math.Sqrt(s.credit[i]*c.share), c.share
		kindCredit[c.kind] += s.credit[i]
		kindShare[c.kind] += c.share
	}
	normalise(roots)
	normalise(old)
	const mostTrust, halfTrustSamples = 0.75, 10 // in the survey, against the old shares
	trust := mostTrust * effective / (effective + halfTrustSamples)
	for i, c := range all {
		byKind := kindCredit[c.kind] * c.share / kindShare[c.kind]
		c.share = float64((1-trust)*old[i]) + float64(trust*(s.credit[i]+roots[i]+byKind)/3)
		if c == l.plain {
			c.share = max(c.share, plainShare)
		}
		if d := s.drift[c.kind]; c.flat && d.squares > 0 {
			samples := d.weight * d.weight / d.squares
			pull, seen := samples/(samples+5), l.tilt.Backdrop(d.rest)
			c.backdrop.Mean += float64(pull * (seen.Mean - c.backdrop.Mean))
			c.backdrop.Excess += float64(pull * (seen.Excess - c.backdrop.Excess))
			level := int(c.pushes[0].Level) + int(math.Round(d.levels/d.weight*pull))
			for _, pushes := range append(c.copies, c.pushes) {
				setLevel(pushes, min(max(level, 1), l.tilt.MaxLevel()))
			}
		}
	}
}
