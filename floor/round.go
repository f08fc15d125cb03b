package floor

import "github.com/qcfast/ldpc/internal/numeric/stablemath"

// A method is how a point is estimated: in rounds, each of which has frames of
// the mixture and one run of splitting, and is an estimate without bias.
type method struct {
	*mixture
	*schedule // nil if there is no splitting
	// aimedShare is the part of a round's frames that the mixture has.
	aimedShare float64
	// thrift is how many frames the mixture draws for each of those.
	thrift float64
	// leastRun is the fewest frames of a run of splitting.
	leastRun int
	counts   bool // the mixture is the true channel
}

const (
	// A point needs so many runs of splitting, as their spread gives its interval.
	trustedRuns = 8
	// A run of splitting needs the frames of the shortest round, and in a short
	// code gains little from more than those of a long one.
	shortestRound, longRound, longestRound = 4000, 150_000, 4_000_000
	// roundShift leaves room for a round's frames in their numbers.
	roundShift = 24
)

// roundFrames returns the frames of a round. It depends on no learning, so that
// shards agree on it.
func (s *subject) roundFrames(c Config) uint64 {
	frames := uint64(min(c.Effort/trustedRuns/s.stepCost(), float64(min(max(600*s.code.N(), longRound), longestRound))))
	if c.Stop.MaxFrames > 0 {
		frames = min(frames, c.Stop.MaxFrames/(2*trustedRuns))
	}
	frames = max(frames, shortestRound)
	if c.Stop.Seconds > 0 && shortestRound*s.stepCost() > c.Stop.Seconds/4 {
		frames = uint64(min(s.blockFrames(), shortestRound-1)) // there is no time for splitting
	}
	if c.Stop.MaxFrames > 0 {
		frames = min(frames, c.Stop.MaxFrames/uint64(max(c.Shard.Count, 1)))
	}
	return frames
}

// leastRun returns the frames that a run of splitting should have, as far as the
// effort allows. The variance of a run's logarithm was about 12 times the code's
// length over its frames, and above 1 a few long runs beat any number of short ones.
func (j *job) leastRun(effort float64) int {
	const framesAColumn, mostEffort = 24, 1.5 // the latter for all the runs that a point needs
	if j.framesLimited {
		return 0
	}
	return int(min(float64(framesAColumn*j.code.N()), mostEffort*effort/trustedRuns/j.stepCost(), longestRound))
}

// divide returns the frames of each estimator in a round. Unless the frames are
// limited, they may come to more than the round's.
func (m method) divide(round int) (aimed, splitting int) {
	aimed = int(m.aimedShare * float64(round))
	return int(float64(aimed) * m.thrift), max(round-aimed, m.leastRun)
}

// round returns the sums of the round of a number. Where frames are only counted,
// it ends once it has enough failures, unless that is 0.
func (m method) round(w *worker, number uint64, frames int, enough float64) *Point {
	p, first, aimed := &Point{Rounds: 1}, number<<roundShift, frames
	if m.schedule != nil && frames >= shortestRound {
		var split int
		aimed, split = m.divide(frames)
		m.addSplitting(w, p, first+uint64(aimed), split, float64(aimed))
	}
	for done, size := 0, w.blockFrames(); done < aimed && (!m.counts || enough == 0 || float64(p.Failures) < enough); done += size {
		size = min(size, aimed-done)
		p.Frames += uint64(size)
		m.sample(w, first+uint64(done), 1, size, func(s sample) {
			part := 1.0
			if p.Splitting.Runs > 0 {
				part = s.part
			}
			p.addAimed(m.mixture, s, part)
			if !m.counts && (m.components[s.best.owner].recaptured || w.recaptured(s.errors, w.syndrome)) {
				p.Recaptured += float64(s.weight * part)
			}
		})
	}
	if m.counts {
		p.Counted = p.Frames
	}
	return p
}

// addAimed adds a failure of the mixture, of which it answers for a part.
func (p *Point) addAimed(m *mixture, s sample, part float64) {
	weight := float64(s.weight * part)
	p.Failures++
	p.Words.add(sumsOf(weight))
	p.Information.add(sumsOf(weight * float64(min(s.bitErrors, 1))))
	p.Bits.add(sumsOf(weight * float64(s.bitErrors)))
	p.Rest.add(sumsOf(s.weight - weight))
	p.addClass(m.classOf(s.failure, s.best, weight))
}

// addSplitting adds a run of splitting, as the weight that it would have among so
// many frames of the mixture.
func (m method) addSplitting(w *worker, p *Point, first uint64, frames int, aimed float64) {
	var words, information, bits, rest, waterfall float64
	mobility := w.split(m.stretched(frames), first, frames, nil, func(f failure, rate float64) {
		ratio, best := m.weigh(w, w.frames.Evidence())
		whole := float64(rate * aimed)
		weight := float64(whole * (1 - m.part(ratio)))
		words, rest = words+weight, rest+(whole-weight)
		information, bits = information+float64(weight*float64(min(f.bitErrors, 1))), bits+float64(weight*float64(f.bitErrors))
		if m.part(ratio) < 0.01 { // no structure explains it
			best = nil
			if f.kind == (kind{}) {
				waterfall += weight
			}
		}
		p.addClass(m.classOf(f, best, weight))
	})
	p.Frames += uint64(frames)
	p.Splitting = Splitting{
		Runs: 1, Frames: uint64(frames), Estimator: Estimator{sumsOf(words), sumsOf(information), sumsOf(bits), sumsOf(rest)},
		Mobility: float64(mobility * words),
	}
	if 2*waterfall > words+rest {
		log := stablemath.Log(waterfall)
		p.Splitting.Waterfall = Logarithms{1, log, float64(log * log), waterfall}
	}
}

func (m *mixture) classOf(f failure, best *variant, weight float64) Class {
	k, set := f.kind, f.errors
	if k == (kind{}) && best != nil {
		owner := m.components[best.owner]
		k, set = owner.kind, owner.origin
	}
	return Class{A: k.a, B: k.b, Columns: set.Cols, Weight: weight}
}
