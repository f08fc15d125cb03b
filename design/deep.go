package design

import (
	"cmp"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

const (
	// A floor is worth estimating with the work of this many frames, and gains
	// little from more than that many.
	leastFloorFrames, mostFloorFrames = 80_000, 3_000_000
	// floorAbove is how far above its waterfall a good code is, at the target.
	floorAbove = 300
)

// The values of Report.RankedBy, from the surest.
const (
	bySampling = "importance sampling"
	bySets     = "the weight of light words and sets"
	byRace     = "a deeper race"
	byWords    = "the lightest words"
)

func (d *designer) floorFrameWork(c *code.Code) float64 {
	return frameWork(c, d.Decoder, float64(min(d.Decoder.Iterations, max(d.Decoder.Iterations/3, 4))))
}

// estimate runs floor near the target, for the ranking and the fresh test alike.
// It returns nil if the work is too little for that.
func (d *designer) estimate(a allowance, l *length, c *code.Code, work float64) *floor.Result {
	// Most frames are those of splitting, which take more iterations than others.
	const samples, learningShare, splittingWork = 150, 0.25, 1.75
	frame := d.floorFrameWork(c)
	if work = min(work, mostFloorFrames*frame); work < leastFloorFrames*frame || !l.waterfall.measured && d.Axis == "" {
		return nil
	}
	config := floor.Config{
		Decoder: d.Decoder, Channel: d.Channel, Points: []float64{d.deepPoint(l)}, Seed: d.nextSeed(), Threads: d.Threads,
		Stop: floor.Stop{Samples: samples, MaxFrames: uint64(work * (1 - learningShare) / frame / splittingWork)},
	}
	config.Effort = work * learningShare
	result, _ := step(d, a, "floor of "+c.Fingerprint(), config.Seed, func() (*floor.Result, error) {
		result, _ := floor.Run(a.soon, c, config, nil) // cut short, it gives what it has
		return result, nil
	})
	d.budget.spent += config.Effort
	if result == nil || len(result.Points) == 0 {
		return nil
	}
	d.budget.spent += float64(float64(result.Points[0].Frames) * frame * splittingWork)
	return result
}

// rankDeep puts first the finalist with the least product of its error rates in
// the waterfall and near the target. It reports how it could tell, if at all.
func (d *designer) rankDeep(finalists []*candidate, a allowance) (method string) {
	if len(finalists) < 2 {
		return ""
	}
	method = d.rankByStructure(finalists)
	if d.rankBySampling(finalists, a) {
		return bySampling
	}
	// Counts that reach no floor say less than the structure does.
	const errors = 30
	frames := d.frames(d.withRival(finalists), a.work)
	rate := max(errors/frames, d.Target)
	if l := d.lengths[0]; method != bySets && rate < l.rate/3 && l.waterfall.measured && a.soon.Err() == nil {
		if d.rankByCounts(finalists, rate, frames, a) {
			return byRace
		}
	}
	return method
}

// rankByStructure sorts the finalists by what is known of their light words and sets.
func (d *designer) rankByStructure(finalists []*candidate) (method string) {
	unweighed := slices.ContainsFunc(finalists, func(c *candidate) bool { return c.setWeight == 0 })
	differ := slices.ContainsFunc(finalists, func(c *candidate) bool { return c.setWeight != finalists[0].setWeight })
	if differ && (!unweighed || !d.binary) { // over GF(q), a sketch has light words and so comes last
		// A meter may have missed the lightest word.
		logColumn := stablemath.Log(d.lengths[0].bhattacharyya)
		weight := func(c *candidate) float64 {
			if c.distance.Columns == nil || !d.binary {
				return stablemath.Exp(c.setWeight)
			}
			return stablemath.Exp(c.setWeight) + stablemath.Exp(float64(logColumn*float64(c.distance.Upper)))
		}
		slices.SortStableFunc(finalists, func(x, y *candidate) int { return cmp.Compare(weight(x), weight(y)) })
		return bySets
	}
	byDistance := func(x, y *candidate) int { return cmp.Compare(y.distance.Upper, x.distance.Upper) }
	if slices.ContainsFunc(finalists, func(c *candidate) bool { return c.distance.Columns == nil }) ||
		byDistance(slices.MinFunc(finalists, byDistance), slices.MaxFunc(finalists, byDistance)) == 0 {
		return ""
	}
	slices.SortStableFunc(finalists, byDistance)
	return byWords
}

// rankBySampling estimates the floors of as many of the first finalists as it can afford.
func (d *designer) rankBySampling(finalists []*candidate, a allowance) (ranked bool) {
	const goodFrames = 2 * leastFloorFrames
	each := 0.0
	for _, t := range finalists[0].trials {
		each += float64(goodFrames * d.floorFrameWork(t.code))
	}
	count := int(min(max(a.work/each, 2), float64(len(finalists))))
	var estimated []*candidate
	for _, c := range finalists[:count] {
		for i, l := range d.lengths {
			t := &c.trials[i]
			share := goodFrames * d.floorFrameWork(finalists[0].trials[i].code) / each
			result := d.estimate(a, l, t.code, float64(share*a.work)/float64(count))
			if result == nil || result.Points[0].FER == 0 {
				break
			}
			if t.deep = result.Points[0]; i == 0 {
				c.distance.takeFloor(c.code, t.deep)
			}
			if i == len(d.lengths)-1 && !c.distance.under(d.MinDistance) {
				estimated = append(estimated, c)
			}
		}
	}
	if len(estimated) < 2 {
		return false
	}
	logProduct := func(c *candidate) (sum float64) {
		for i, t := range c.trials {
			l := d.lengths[i]
			sum += stablemath.Log(float64(t.deep.FER * stablemath.NormalTail(depthOf(l.rate)-float64(t.loss*l.waterfall.slope))))
		}
		return sum
	}
	slices.SortStableFunc(estimated, func(x, y *candidate) int { return cmp.Compare(logProduct(x), logProduct(y)) })
	others := slices.DeleteFunc(slices.Clone(finalists), func(c *candidate) bool { return slices.Contains(estimated, c) })
	copy(finalists, append(estimated, others...))
	return true
}

// rankByCounts races the finalists at a lower rate, and leaves their counts in the
// waterfall as they were.
func (d *designer) rankByCounts(finalists []*candidate, rate, frames float64, a allowance) (ranked bool) {
	const mostErrors = 1000
	waterfalls := map[*candidate][]trial{}
	for _, c := range d.withRival(finalists) {
		waterfalls[c] = slices.Clone(c.trials)
	}
	d.count(finalists, rate, frames, mostErrors, a)
	if ranked = len(d.weigh(finalists)) == len(finalists); ranked {
		d.within(finalists, 0)
	}
	for c, trials := range waterfalls {
		c.trials = trials
	}
	return ranked
}
