package design

import (
	"cmp"
	"math"
	"slices"

	"github.com/qcfast/ldpc/sim"
)

// A heat says how candidates are raced.
type heat struct {
	share float64 // of the budget that is left
	// margin is the standard errors by which a candidate may miss the slack. A
	// negative one asks it to be surely within.
	margin float64
	// mostErrors is what each candidate needs at most.
	mostErrors float64
	// deepest is the lowest rate at which to race, if there is work for it. 0 keeps
	// to that of the waterfall.
	deepest float64
}

// loss is the most dB that a candidate is behind at any length, less so many
// standard errors.
func (c *candidate) loss(margin float64) float64 {
	worst := math.Inf(-1)
	for _, t := range c.trials {
		worst = max(worst, t.loss-float64(margin*t.noise))
	}
	return worst
}

func (c *candidate) counted() bool {
	return !slices.ContainsFunc(c.trials, func(t trial) bool { return t.frames == 0 })
}

// frames is the number that an allowance gives each of the candidates at each length.
func (d *designer) frames(field []*candidate, work float64) float64 {
	each := 0.0
	for _, c := range field {
		for i, t := range c.trials {
			each += frameWork(t.code, d.Decoder, d.lengths[i].waterfall.iterations)
		}
	}
	return work / each
}

// screen races the candidates in the waterfall, sorts them, and returns those within
// the slack. After each round, those that are surely outside it drop out. If it
// cannot race, it returns them all.
func (d *designer) screen(field []*candidate, h heat, a allowance) (kept []*candidate, raced bool) {
	const rounds, leastErrors, goodErrors, surely = 3, 8, 150, 2.5
	frames := d.frames(d.withRival(field), a.work/rounds)
	if len(d.withRival(field)) < 2 || frames*d.lengths[0].rate < leastErrors || slices.ContainsFunc(d.lengths, func(l *length) bool { return !l.waterfall.measured }) {
		return field, false
	}
	rate := 0.0
	if h.deepest > 0 && goodErrors/frames < d.lengths[0].rate/2 {
		rate = max(h.deepest, goodErrors/frames)
	}
	kept = field
	for round := 0; round < rounds && len(d.withRival(kept)) > 1; round++ {
		d.count(kept, rate, d.frames(d.withRival(kept), a.work/rounds), h.mostErrors/rounds, a)
		if kept = d.within(field, surely); len(kept) == 0 {
			return field, false
		}
	}
	return d.within(field, h.margin), true
}

func (d *designer) withRival(field []*candidate) []*candidate {
	if d.against == nil {
		return field
	}
	return append([]*candidate{d.against}, field...)
}

// count gives the candidates and the rival the same fresh frames at each length,
// where the waterfall has a rate. A rate of 0 is the length's own.
func (d *designer) count(field []*candidate, rate, frames, errors float64, a allowance) {
	const hopeless = 4 // times the errors expected
	for i, l := range d.lengths {
		rate := cmp.Or(rate, l.rate)
		ebn0, frames := l.waterfall.at(rate), min(frames, errors/rate)
		config := d.simulation(l, ebn0)
		config.Stop, config.Record = sim.Stop{MaxFrames: uint64(frames) + 1, Errors: uint64(hopeless*frames*rate) + 20}, -1
		for _, c := range d.withRival(field) {
			t := &c.trials[i]
			if t.ebn0 != ebn0 {
				t.ebn0, t.frames, t.errors = ebn0, 0, 0
			}
			if result, _ := d.simulate(a, t.code, config); result != nil {
				p := result.Points[0]
				d.charge(t.code, p)
				t.frames, t.errors = t.frames+p.Frames, t.errors+p.FrameErrors
			}
		}
	}
}

// weigh sets the losses of the candidates that have been counted, and returns those.
func (d *designer) weigh(field []*candidate) (counted []*candidate) {
	counted = slices.DeleteFunc(slices.Clone(field), func(c *candidate) bool { return !c.counted() })
	if len(counted) == 0 || d.against != nil && !d.against.counted() {
		return nil
	}
	depth := func(t trial) float64 { return depthOf((float64(t.errors) + 0.5) / float64(t.frames+1)) }
	for i, l := range d.lengths {
		reference := slices.MaxFunc(counted, func(x, y *candidate) int { return cmp.Compare(depth(x.trials[i]), depth(y.trials[i])) }).trials[i]
		if d.against != nil {
			reference = d.against.trials[i]
		}
		for _, c := range counted {
			t := &c.trials[i]
			t.loss = (depth(reference) - depth(*t)) / l.waterfall.slope
			// Near a rate of 1e-2, the depth moves by a third of the rate's logarithm.
			t.noise = math.Sqrt(1/float64(t.errors+1)+1/float64(reference.errors+1)) / 3 / l.waterfall.slope
		}
	}
	return counted
}

// mostLoss is what the slack allows, among candidates that have been weighed. If
// none is within the slack of the rival, it allows a little more than the best has.
// If the best may be within, but must be so surely, it allows no more.
func (d *designer) mostLoss(counted []*candidate, margin float64) float64 {
	least, hoped := math.Inf(1), math.Inf(1)
	for _, c := range counted {
		least, hoped = min(least, c.loss(min(margin, 0))), min(hoped, c.loss(max(-margin, 0)))
	}
	switch {
	case d.against == nil:
		return least + d.Slack
	case hoped > d.Slack:
		return least + DefaultSlack/4
	}
	return max(least, d.Slack)
}

// within sorts the field by its losses, and returns those that the slack allows.
func (d *designer) within(field []*candidate, margin float64) []*candidate {
	counted := d.weigh(field)
	key := func(c *candidate) float64 {
		if !slices.Contains(counted, c) {
			return math.Inf(1)
		}
		return c.loss(0)
	}
	slices.SortStableFunc(field, func(x, y *candidate) int { return cmp.Compare(key(x), key(y)) })
	most := d.mostLoss(counted, margin)
	return slices.DeleteFunc(slices.Clone(field[:len(counted)]), func(c *candidate) bool { return c.loss(margin) > most })
}
