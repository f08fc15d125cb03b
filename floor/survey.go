package floor

import (
	"cmp"
	"context"
	"slices"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/graph/trapping"
)

// A survey is what some frames of a mixture show of how to mend it.
type survey struct {
	frames   int
	work     tally
	weights  []float64 // of the mixture's parts of the failures, in falling order
	credit   []float64 // each component's part in the failures
	drift    map[kind]drift
	heaviest []lead // the failures that the mixture is least ready for
}

// drift sums, by weight, how far failures lay from the level of a flat component,
// and the noise of their other sites.
type drift struct {
	levels, weight, squares float64
	rest                    channel.Moments
}

// A lead is a failure from which a new component may be made.
type lead struct {
	weight   float64
	origin   trapping.Set
	kind     kind
	start    []channel.Push   // for polishing; nil if the failure is too light
	backdrop channel.Backdrop // likewise
	level    int              // of its errors, or 0 if they are no structure
}

const surveyBlocks = 16

// survey keeps a start for polishing for at least so many failures.
func (j *job) survey(ctx context.Context, m *mixture, frames, starts int) survey {
	blocks := max(surveyBlocks, frames>>20)
	size, first := max(frames/blocks, 16), j.learningFrames(blocks)
	all := survey{credit: make([]float64, len(m.components)), drift: map[kind]drift{}}
	for _, part := range each(ctx, j, blocks, func(w *worker, task int) survey {
		s := survey{frames: size, credit: make([]float64, len(m.components)), drift: map[kind]drift{}}
		before := w.tally
		w.tally = tally{}
		m.sample(w, first(task), 1, size, func(f sample) { s.note(w, m, f, starts) })
		s.work, w.tally = w.tally, w.tally.plus(before)
		return s
	}) {
		all.add(part)
	}
	slices.SortFunc(all.weights, func(a, b float64) int { return cmp.Compare(b, a) })
	slices.SortStableFunc(all.heaviest, func(a, b lead) int { return cmp.Compare(b.weight, a.weight) })
	return all
}

func (s *survey) note(w *worker, m *mixture, f sample, starts int) {
	const maxLeads = 256
	weight := min(f.weight*f.part, 50*m.light) // so that one failure does not decide all the shares
	for i, part := range w.exponents {
		s.credit[m.copies[i].owner] += float64(weight * part)
	}
	owner := m.components[f.best.owner]
	if owner.flat {
		level, _ := w.levelIn(f.best.pushes, f.evidence)
		d := drift{levels: float64(weight * float64(level-int(owner.pushes[0].Level))), weight: weight, squares: float64(weight * weight)}
		d.rest.Add(w.tilt.Moments(f.evidence, f.best.pushes), weight)
		s.drift[owner.kind] = s.drift[owner.kind].plus(d)
	}
	s.weights = append(s.weights, f.weight*f.part)
	place, _ := slices.BinarySearchFunc(s.heaviest, f.weight, func(l lead, weight float64) int { return cmp.Compare(weight, l.weight) })
	if place >= maxLeads {
		return
	}
	l := lead{weight: f.weight, origin: owner.origin, kind: owner.kind}
	if f.kind != (kind{}) {
		l.origin, l.kind = f.errors, f.kind
		l.level, _ = w.levelIn(w.pushesOf(f.errors, 1), f.evidence)
	}
	if known := f.best.pushes; place <= starts/4 {
		if len(known) == 0 || f.part < 0.01 { // the copy does not explain it
			known = nil
		}
		l.start = w.suspects(f, known)
		l.backdrop = w.tilt.Backdrop(w.tilt.Moments(f.evidence, l.start))
	}
	s.heaviest = slices.Insert(s.heaviest, place, l)
	s.heaviest = s.heaviest[:min(len(s.heaviest), maxLeads)]
}

func (d drift) plus(e drift) drift {
	d.rest.Add(e.rest, 1)
	return drift{d.levels + e.levels, d.weight + e.weight, d.squares + e.squares, d.rest}
}

func (s *survey) add(part survey) {
	s.frames, s.work = s.frames+part.frames, s.work.plus(part.work)
	s.weights, s.heaviest = append(s.weights, part.weights...), append(s.heaviest, part.heaviest...)
	for i, credit := range part.credit {
		s.credit[i] += credit
	}
	for k, d := range part.drift {
		s.drift[k] = s.drift[k].plus(d)
	}
}

// moments returns the sum of weights and their effective number.
func moments(weights []float64) (sum, effective float64) {
	squares := 0.0
	for _, w := range weights {
		sum += w
		squares += float64(w * w)
	}
	if squares == 0 {
		return 0, 0
	}
	return sum, sum * sum / squares
}
