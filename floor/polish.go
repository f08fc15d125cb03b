package floor

import (
	"cmp"
	"slices"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

const (
	polishSteps  = 7
	polishFrames = 256 // in a step; the last has twice as many
	polishCost   = (polishSteps + 1) * polishFrames
	maxPushes    = 96
)

// polish moves pushes and a backdrop towards the likeliest noise near them that makes
// the decoder fail, by the cross-entropy method: each step fits them to the
// evidence of the weighted failures. Sites join and leave. It returns nil if
// the decoder would not fail, and otherwise also the logarithm of a rough
// probability of such a failure.
func (w *worker) polish(from lead, first uint64) (fitted *component, logProbability float64) {
	pushes, behind := slices.Clone(from.start), w.felt(from.backdrop)
	for step := range polishSteps {
		count := polishFrames << (step / (polishSteps - 1))
		logRatios := make([]float64, count)
		failures := w.decode(batch{first + uint64(step*polishFrames), 1, count, func(i int, frame uint64) bool {
			logRatios[i] = w.makeFrame(pushes, behind, frame)
			return true
		}})
		if w.stopped() {
			return nil, 0
		}
		if len(failures) < 8 {
			for i, p := range pushes {
				pushes[i].Level = uint8(min(int(p.Level)*9/8+1, w.tilt.MaxLevel()))
			}
			behind = channel.Backdrop{Mean: behind.Mean * 9 / 8, Excess: behind.Excess * 9 / 8}
			continue
		}
		logWeights := make([]float64, len(failures))
		for i, f := range failures {
			logWeights[i] = -logRatios[f.index]
		}
		logProbability = slices.Max(logWeights) - stablemath.Log(float64(count))
		const effectiveShare, leastWeight = 0.6, 1e-3
		weights, effective := temper(logWeights, min(float64(count)/10, float64(len(failures))*effectiveShare))
		mean := make([]float64, w.tilt.Sites()*w.tilt.Masks())
		var rest channel.Moments
		for i, f := range failures {
			if weights[i] > leastWeight {
				evidence := w.evidence(f)
				rest.Add(w.tilt.Moments(evidence, pushes), weights[i])
				for k, e := range evidence {
					mean[k] += float64(weights[i] * float64(e))
				}
			}
		}
		behind = w.felt(w.tilt.Backdrop(rest))
		if pushes = w.fit(mean, effective, pushes, w.tilt.Lift(behind)); len(pushes) == 0 && behind == (channel.Backdrop{}) {
			return nil, 0
		}
		fitted = &component{origin: from.origin, kind: from.kind, pushes: slices.Clone(pushes), backdrop: behind, polished: true}
	}
	return fitted, logProbability
}

// temper returns weights that add up to 1, flattened until they are worth the
// wanted number of samples, and the number that they are worth.
func temper(logWeights []float64, want float64) (weights []float64, effective float64) {
	peak := slices.Max(logWeights)
	weights = make([]float64, len(logWeights))
	for power := 1.0; effective < want; power *= 0.8 {
		for i, x := range logWeights {
			weights[i] = stablemath.Exp(power * (x - peak))
		}
		normalise(weights)
		squares := 0.0
		for i, x := range weights {
			if x <= 1e-3 {
				weights[i] = 0
			}
			squares += float64(x * x)
		}
		normalise(weights)
		effective = 1 / squares
	}
	return weights, effective
}

// A site is pushed if its evidence is unlikely to be chance. These are the
// least log-likelihood gains: of one that is pushed already, and of a new one
// beyond the logarithm of the number that might be.
const keepGain, joinGain = 1.5, -0.5

// fit returns the pushes that explain the mean evidence of so many samples, where a
// backdrop lifts that of every site.
func (j *job) fit(mean []float64, samples float64, old []channel.Push, lift float64) []channel.Push {
	type choice struct {
		channel.Push
		gain float64
	}
	var choices []choice
	join := stablemath.Log(float64(len(mean))) + joinGain
	for site := range int32(j.tilt.Sites()) {
		best := choice{gain: max(join, keepGain)}
		if len(old) > 0 && old[0].Site == site {
			best.gain, old = keepGain, old[1:]
		}
		for mask := range j.tilt.Masks() {
			p := channel.Push{Site: site, Mask: uint8(mask + 1)}
			// One calm sample more keeps a site that always flipped from being certain to.
			excess := (mean[j.tilt.Index(p)] - j.tilt.Calm(p.Mask) - lift) * samples / (samples + 1)
			if excess <= 0 {
				continue
			}
			level, rate := j.likeliestLevel([]channel.Push{p}, j.tilt.Calm(p.Mask)+excess)
			if rate*samples > best.gain {
				if lift > 0 {
					level, _ = j.likeliestLevel([]channel.Push{p}, j.tilt.Calm(p.Mask)+excess+lift)
				}
				p.Level = uint8(level)
				best = choice{p, rate * samples}
			}
		}
		if best.Level > 0 {
			choices = append(choices, best)
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.gain, a.gain) })
	var pushes []channel.Push
	for _, c := range choices[:min(len(choices), maxPushes)] {
		pushes = append(pushes, c.Push)
	}
	return j.tilt.Independent(pushes)
}

// suspects returns where polishing should start from a failed frame: the sites
// of the copy that explains it best and of its errors, and the noisiest others.
func (j *job) suspects(s sample, known []channel.Push) []channel.Push {
	const others = 8
	type suspect struct {
		channel.Push
		rate float64
	}
	judge := func(p channel.Push) suspect {
		level, rate := j.levelIn([]channel.Push{p}, s.evidence)
		p.Level = uint8(min(level, max(j.tilt.MaxLevel()*3/4, channel.FullLevel*3/4)))
		return suspect{p, rate}
	}
	var pushes []channel.Push
	for _, p := range j.tilt.Independent(slices.Concat(known, j.pushesOf(s.errors, 1))) {
		pushes = append(pushes, judge(p).Push)
	}
	order := make([]int, len(s.evidence))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(s.evidence[b], s.evidence[a]), a-b) })
	for i, added := 0, 0; i < len(order) && (added < others && len(s.errors.Cols) == 0 || len(pushes) < 2*others && known == nil); i++ {
		p := channel.Push{Site: int32(order[i] / j.tilt.Masks()), Mask: uint8(order[i]%j.tilt.Masks() + 1)}
		if !slices.ContainsFunc(pushes, func(other channel.Push) bool { return other.Site == p.Site }) {
			pushes, added = append(pushes, judge(p).Push), added+1
		}
	}
	return j.tilt.Independent(slices.DeleteFunc(pushes, func(p channel.Push) bool { return p.Level == 0 }))
}
