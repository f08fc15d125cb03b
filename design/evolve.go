package design

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// merit is lower for a sketch that promises a better code: the logarithm of its
// floor's promise, plus a price on its waterfall that is steep past the slack. The
// waterfall is taken to be better by a margin of standard errors.
func (d *designer) merit(c *candidate, mostLoss, margin float64) float64 {
	// The prices are for each unit of depth, which moves a rate near 1e-2 by a factor of 14.
	const price, pastSlack = 4, 60
	merit := c.promise
	for i, t := range c.trials {
		past := max(t.loss-float64(margin*t.noise)-mostLoss, 0)
		merit += float64((float64(price*t.loss)/float64(len(c.trials)) + float64(pastSlack*past)) * d.lengths[i].waterfall.slope)
	}
	return merit
}

// byMerit returns the sketches that have been raced, the most promising first. Against
// a rival, every other one is picked with some leeway: the final races deeper down,
// where a code with a lower floor may have caught up.
func (d *designer) byMerit(sketches []*candidate, margin float64) []*candidate {
	const leeway = 0.05 // of depth
	counted := d.weigh(sketches)
	sorted := func(mostLoss float64) []*candidate {
		return slices.SortedStableFunc(slices.Values(counted), func(x, y *candidate) int {
			return cmp.Compare(d.merit(x, mostLoss, margin), d.merit(y, mostLoss, margin))
		})
	}
	most := d.mostLoss(counted, 0)
	if d.against == nil {
		return sorted(most)
	}
	var picked []*candidate
	orders := [2][]*candidate{sorted(most), sorted(most + leeway/d.lengths[0].waterfall.slope)}
	for i := range counted {
		order := orders[i%2]
		picked = append(picked, order[slices.IndexFunc(order, func(c *candidate) bool { return !slices.Contains(picked, c) })])
	}
	return picked
}

// evolve breeds protographs by simulation, since thresholds tell too little at a
// finite length. In each generation the best few are changed a little in ways that
// cost no threshold, and their children race them. It returns the survivors.
func (d *designer) evolve(sketches []*candidate, a allowance) (survivors []*candidate) {
	const parents, children, mostSurvivors, mostGenerations = 4, 8, 12, 400
	const leastErrors, mostErrors, generations = 150, 600, 40
	const lastShare, lastErrors = 0.12, 5000 // of the race that follows the last generation
	limit := d.budget.spent + float64((1-lastShare)*a.work)
	fittest := func() []*candidate {
		all := d.byMerit(slices.Concat(survivors, sketches), 0)
		return all[:min(len(all), mostSurvivors)]
	}
	for range mostGenerations {
		survivors, sketches = fittest(), nil
		best := slices.DeleteFunc(slices.Clone(survivors), func(c *candidate) bool { return c.protograph == nil })
		if len(best) == 0 || a.soon.Err() != nil {
			break
		}
		best = best[:min(len(best), parents)]
		// The work of one child's errors, and so many generations if there is work for more.
		perError := 1 / d.frames(best[:1], 1) / d.lengths[0].rate
		errors := min(max(a.work/generations/(children+parents)/perError, leastErrors), mostErrors)
		if d.budget.spent+float64(children*(best[0].work+float64(errors*perError))) > limit {
			break
		}
		born := make([]*candidate, children+len(best))
		_ = d.each(len(born), func(i int, seed uint64) error { // a lift that fails leaves a gap
			if parent := best[i%len(best)]; i < len(best) {
				born[i], _ = d.liftProfile(a, false, parent.profile, false, 0, d.sketchWork(parent.profile), seed)
			} else {
				born[i], _ = step(d, a, "child", seed, func() (*candidate, error) { return d.child(parent, a, seed), nil })
			}
			return nil
		})
		for i, parent := range best {
			for _, again := range d.collect(born[i : i+1]) {
				parent.renew(again)
			}
		}
		sketches = slices.DeleteFunc(d.collect(born[len(best):]), func(c *candidate) bool {
			return slices.ContainsFunc(survivors, func(s *candidate) bool { return s.sameAs(c.profile) })
		})
		// The parents race again, in new lifts, so that luck does not keep them ahead.
		d.count(slices.Concat(best, sketches), 0, errors/d.lengths[0].rate, errors, a)
	}
	// The best of many were partly lucky.
	survivors = fittest()
	d.count(survivors, 0, d.frames(d.withRival(survivors), float64(lastShare*a.work)), lastErrors, a)
	return survivors
}

// renew gives a sketch another lift of its base. Its promise and its counts are then
// those of all its lifts.
func (c *candidate) renew(again *candidate) {
	c.renewals++
	c.code, c.promise = again.code, c.promise+(again.promise-c.promise)/float64(c.renewals+1)
	for i := range c.trials {
		c.trials[i].code = again.trials[i].code
	}
}

// child returns a sketch of a protograph near its parent's, or nil.
func (d *designer) child(parent *candidate, a allowance, seed uint64) *candidate {
	const hottest, mostMoves = 0.006, 400 // dB; a few moves in a hundred are taken
	const leastRelief, mostRelief = -0.3, 0.7
	random := rand.New(rand.NewPCG(seed, 0x6368696c64))
	p := parent.protograph
	from := start{Protograph: *p, core: p.core(), leastWeight: d.MinColumnWeight, mostEntry: p.largestEntry()}
	r, moves := recipes[random.IntN(len(recipes))], mostMoves>>random.IntN(4)
	s := d.newSearch(from, r, seed)
	s.Source = fromSearch
	if s.begin(d.iterations(r)) != nil {
		return nil
	}
	at, ok := s.aim(a.soon, leastRelief+float64((mostRelief-leastRelief)*random.Float64()))
	if !ok {
		return nil
	}
	at, made := s.wander(a.soon, at, hottest/float64(1+random.IntN(4)), moves)
	c, err := d.build(a.soon, a.soon, s.profile(at), false, 0, d.sketchWork(parent.profile), seed)
	if err != nil {
		return nil
	}
	c.work += float64(float64(made) * d.moveWork(from, r))
	return c
}
