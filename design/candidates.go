package design

import (
	"cmp"
	"fmt"
	"slices"
)

// alternate takes from two lists in turn, so that any start of the result has both kinds.
func alternate(a, b []profile) (both []profile) {
	for i := range max(len(a), len(b)) {
		for _, list := range [][]profile{a, b} {
			if i < len(list) && !slices.ContainsFunc(both, list[i].sameAs) {
				both = append(both, list[i])
			}
		}
	}
	return both
}

// sketchWork is the most that a sketch takes.
func (d *designer) sketchWork(p profile) float64 {
	const growths = 200 // bare constructions
	const perLength = 0.08
	if p.protograph != nil {
		return float64(perLength*float64(len(d.lengths))) + float64(4*d.growthWork(p))
	}
	return 1 + float64(growths*d.growthWork(p))
}

// sketch lifts as many profiles as it can afford, and the first in any case.
func (d *designer) sketch(profiles []profile, a allowance) ([]*candidate, error) {
	profiles = profiles[:int(max(1, min(float64(len(profiles)), a.work/d.growthWork(profiles[0]))))]
	built := make([]*candidate, len(profiles))
	err := d.each(len(profiles), func(i int, seed uint64) (err error) {
		built[i], err = d.liftProfile(a, i == 0, profiles[i], false, 0, min(a.work/float64(len(profiles)), d.sketchWork(profiles[i])), seed)
		return err
	})
	if built = d.collect(built); len(built) == 0 {
		return nil, fmt.Errorf("no code could be built: %w", err)
	}
	return built, nil
}

// liftProfile builds a candidate. One that is not needed is nil if it fails, or if
// the stage's time ends before it has a code.
func (d *designer) liftProfile(a allowance, needed bool, p profile, careful bool, reach, work float64, seed uint64) (*candidate, error) {
	return step(d, a, "lift", seed, func() (*candidate, error) {
		if needed {
			return d.build(a.whole, a.soon, p, careful, reach, work, seed)
		}
		if a.soon.Err() != nil {
			return nil, nil
		}
		if c, err := d.build(a.soon, a.soon, p, careful, reach, work, seed); err == nil {
			return c, nil
		}
		return nil, nil
	})
}

// collect pays for the candidates that were built, and drops the gaps.
func (d *designer) collect(built []*candidate) []*candidate {
	built = slices.DeleteFunc(built, func(c *candidate) bool { return c == nil || d.enter(c) != nil })
	for _, c := range built {
		d.budget.spent += c.work
	}
	return built
}

// shortlist keeps the profiles that promise the lowest floors: among protographs by
// their merit, and else among those near the best waterfall.
func (d *designer) shortlist(sketches, near []*candidate) (list []*candidate) {
	const most, mostProtographs = 2, 6
	floor := func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.promise, b.promise), cmp.Compare(a.growth, b.growth))
	}
	if len(d.starts) > 0 {
		list = d.byMerit(sketches, -1)
		list = list[:min(len(list), mostProtographs)]
	} else {
		list = slices.DeleteFunc(slices.Clone(near), func(c *candidate) bool { return c.growth > near[0].growth })
		slices.SortStableFunc(list, floor)
		list = list[:min(len(list), most)]
	}
	// A distance that is asked for comes before the slack.
	if safest := slices.MinFunc(sketches, floor); d.MinDistance > 0 && !slices.Contains(list, safest) {
		list = slices.Insert(list, 1, safest)
	}
	return list
}

// refine lifts each contender's profile several times, and returns the lifts with
// the least weight of sets. A contender stands for itself if none was made.
func (d *designer) refine(contenders []*candidate, a allowance) (finalists []*candidate) {
	const mostFinalists, mostLifts = 6, 64
	const mostProtographLifts = 12 // a longer annealing sees heavier sets
	const worthLifting = 1.5       // times the work of the sketch
	lifts := min(a.work/d.carefulWork(contenders[0]), mostLifts)
	if contenders[0].protograph != nil {
		lifts = min(lifts, mostProtographLifts)
	}
	const leastContenders = 3
	contenders = contenders[:min(len(contenders), max(int(lifts), leastContenders))]
	reach := contenders[max(slices.IndexFunc(contenders, func(c *candidate) bool { return c.reach > 0 }), 0)].reach
	built := make([]*candidate, max(int(lifts)/len(contenders), 1)*len(contenders))
	work := a.work / float64(len(built))
	_ = d.each(len(built), func(i int, seed uint64) error { // a lift that fails leaves a gap
		c := contenders[i%len(contenders)]
		p := c.profile
		if p.protograph != nil {
			staged, sizes := *p.protograph, d.firstLifts(*p.protograph)
			staged.FirstLift, p.protograph = sizes[i/len(contenders)%len(sizes)], &staged
		}
		if work > worthLifting*c.work {
			built[i], _ = d.liftProfile(a, false, p, true, reach, work, seed)
		}
		return nil
	})
	built = d.collect(built)
	slices.SortStableFunc(built, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.setWeight, b.setWeight), cmp.Compare(a.bicyclicWeight, b.bicyclicWeight))
	})
	for _, contender := range contenders {
		own := slices.DeleteFunc(slices.Clone(built), func(c *candidate) bool { return !c.sameAs(contender.profile) })
		if len(own) == 0 {
			own = append(own, contender)
		}
		finalists = append(finalists, own[:min(len(own), max(mostFinalists/len(contenders), 1))]...)
	}
	return finalists
}
