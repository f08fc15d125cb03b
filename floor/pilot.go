package floor

import (
	"context"
	"math"
	"slices"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// A schedule is how each run of splitting goes. It is fixed before they start, as
// one that adapted to its own particles would be biased.
type schedule struct {
	amplification float64   // of the noise, at the start
	startFrames   int       // counted there, for each particle
	moves         []float64 // the size of each step's move
}

// newSchedule returns one for runs of so many frames, whose moves have yet no size.
// Many steps with few particles gave less spread than the reverse.
func newSchedule(frames int) *schedule {
	steps := int(3 * math.Sqrt(float64(frames)))
	return &schedule{startFrames: steps / 4, moves: make([]float64, steps)}
}

// stretched returns the same way down, for runs of so many frames.
func (s *schedule) stretched(frames int) *schedule {
	t := newSchedule(frames)
	t.amplification = s.amplification
	for step := range t.moves {
		t.moves[step] = s.moves[step*len(s.moves)/len(t.moves)]
	}
	return t
}

// A pilot is what the first runs of splitting show of a point. It owes nothing to
// any search, so it also shows what the searches missed.
type pilot struct {
	*schedule // nil if splitting is of no use
	rate      float64
	common    bool            // failures need no amplification
	leads     []lead          // some of the failures that it ended with
	noise     channel.Moments // of all those, by weight
	met       []structure     // that failures ended on, along the way
}

// tune sizes the next move so that the boldest are kept 0.4 times as often as the
// most timid, near where particles travel fastest. How many are kept in all says
// little: where the decoder is chaotic, the least change saves most frames.
func (s *schedule) tune(step int, kept [len(boldness)]float64) {
	const wanted, smallest, largest = 0.4, 0.02, 0.7
	timid, bold := kept[0], kept[len(kept)-1]
	if step+1 < len(s.moves) {
		s.moves[step+1] = min(max(s.moves[step]*stablemath.Exp((bold-float64(wanted*timid))/(timid+bold+16)/2), smallest), largest)
	}
}

// watch learns from a step of its run.
func (p *pilot) watch(step int, kept [len(boldness)]float64, particles []particle) {
	const looks = 16 // in a run: a particle stays on a set for many steps
	p.tune(step, kept)
	if left := len(p.moves) - 1 - step; left%(len(p.moves)/looks+1) != 0 {
		return
	}
	for _, x := range particles {
		if x.kind != (kind{}) {
			p.met = append(p.met, structure{Set: x.errors, kind: x.kind})
		}
	}
}

// runPilot makes the schedule for runs of about so many frames, and tries it.
func (j *job) runPilot(ctx context.Context, frames int) (p pilot) {
	const runs, firstMove, leadsARun = 2, 0.4, 32
	s := newSchedule(frames)
	s.moves[0] = firstMove // each sizes the next
	if s.amplification, p.rate = j.amplification(ctx, s.startFrames); s.amplification <= 1 {
		p.common = s.amplification == 1
		return p
	}
	first := j.learningFrames(runs)
	flights := each(ctx, j, runs, func(w *worker, run int) pilot {
		own := pilot{schedule: &schedule{s.amplification, s.startFrames, slices.Clone(s.moves)}}
		ends := 0
		w.split(own.schedule, first(run), frames, &own, func(f failure, rate float64) {
			own.rate += rate
			own.noise.Add(w.tilt.Moments(w.frames.Evidence(), nil), rate)
			if ends++; ends%4 != 0 || ends > 4*leadsARun {
				return
			}
			evidence := w.frames.Evidence()
			if start := w.suspects(sample{failure: f, evidence: evidence}, nil); len(start) > 0 {
				own.leads = append(own.leads, lead{origin: f.errors, kind: f.kind, start: start, backdrop: w.tilt.Backdrop(w.tilt.Moments(evidence, start))})
			}
		})
		return own
	})
	p = (pilot{schedule: s})
	if len(flights) < runs {
		return p
	}
	for step := range s.moves {
		s.moves[step] = (flights[0].moves[step] + flights[1].moves[step]) / runs
	}
	p.rate, p.leads = (flights[0].rate+flights[1].rate)/runs, slices.Concat(flights[0].leads, flights[1].leads)
	p.met, p.noise = slices.Concat(flights[0].met, flights[1].met), flights[0].noise
	p.noise.Add(flights[1].noise, 1)
	return p
}

// amplification returns about the least at which one in so many frames fails, or
// 0 if there is none. If that is 1, it also returns the rate there.
func (j *job) amplification(ctx context.Context, oneIn int) (least, rate float64) {
	const wanted, most = 8, 1e4
	common := func(amplification float64) bool {
		failures, frames := 0, 0
		for size := 16; failures < wanted && frames < wanted*oneIn; size = min(frames, wanted*oneIn-frames) {
			first := j.learningFrames(1)
			for _, n := range each(ctx, j, 1, func(w *worker, _ int) int { return len(w.amplified(amplification, first(0), size)) }) {
				failures += n
			}
			frames += size
		}
		rate = float64(failures) / float64(frames)
		return failures >= wanted
	}
	if common(1) {
		return 1, rate
	}
	// The length of the noise varies by about this part of itself.
	spread := 1 / math.Sqrt(2*float64(j.tilt.Dimensions()))
	low, high := 1.0, 1.25
	for ; !common(high); low, high = high, high*high {
		if high > most || ctx.Err() != nil {
			return 0, 0
		}
	}
	for high > low*(1+float64(spread/3)) {
		if middle := math.Sqrt(low * high); common(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high, 0
}
