package design

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// meters returns one for each length. The protograph is the zero value if the lift
// has a dual diagonal.
func (d *designer) meters(l lifting, p Protograph) (meters []*setMeter) {
	distance := d.MinDistance
	for _, at := range d.lengths {
		rows := l.Rows
		if p.Base != nil {
			rows = p.nearest(at.n - d.K).rows()
		}
		meters, distance = append(meters, newSetMeter(l.Form, rows, p.Punctured, at.bhattacharyya, distance)), 0
	}
	return meters
}

// annealSets rids a binary lift of its lightest words and sets, at each length.
func (d *designer) annealSets(ctx context.Context, c *candidate, l lifting, p Protograph, work float64, random *rand.Rand) {
	a := setAnnealer{lifting: l, meters: d.meters(l, p), random: random, usable: func() bool { return d.usable(c, l) }}
	words := wordAnnealer{setAnnealer: &a, d: d, base: p}
	if p.Base != nil && words.matter(ctx, work) {
		const setsShare = 0.75
		a.run(ctx, float64(setsShare*work))
		c.setWeight = words.run(ctx, work)
	} else {
		c.setWeight = a.run(ctx, work)
	}
	c.work += a.spent()
}

// A setAnnealer changes shifts to rid a graph of its lightest words and sets. It
// has a meter for each length, and lowers the product of their weights. The limits
// start low, where moves are quick, and rise as the sets below them are gone.
type setAnnealer struct {
	lifting
	meters []*setMeter
	random *rand.Rand
	// usable reports whether the present shifts give a code that may be kept.
	usable func() bool

	sums    *walkSums
	weights []float64 // of each meter at the last sweep
	other   float64   // work beside the meters' steps
}

func (a *setAnnealer) spent() float64 {
	work := a.other
	for _, m := range a.meters {
		work += float64(setStepWork * float64(m.steps))
	}
	return work
}

// weigh returns the mean logarithm of the meters' weights, in which each counts the
// sets past its limit as a few at that limit. If raise is set, it first raises the
// limits that few sets are under, as long as a meter takes less than so much work.
func (a *setAnnealer) weigh(ctx context.Context, raise bool, work float64) (score float64) {
	const (
		unseen     = 2
		enoughSets = 50  // for a sum that the sets just past the limit change little
		workGrowth = 2.2 // for each column that a limit rises
	)
	for i, m := range a.meters {
		before := m.steps
		weight, sets := m.total()
		for raise && (sets < enoughSets || m.limit < m.lightest+2*columnCost) && m.limit < mostCost && ctx.Err() == nil &&
			float64(workGrowth*setStepWork*float64(m.steps-before)) < work {
			m.limit, before = m.limit+columnCost, m.steps
			weight, sets = m.total()
		}
		a.weights[i] = weight + float64(unseen*m.weights[m.limit])
		score += stablemath.Log(a.weights[i]) / float64(len(a.meters))
	}
	return score
}

// run leaves the best usable shifts that it finds with about so much work, and
// returns their score. The shifts that it starts from must be usable.
func (a *setAnnealer) run(ctx context.Context, work float64) float64 {
	const (
		// weighings is the work, in weighings of all sets at the highest limit.
		weighings = 120
		// A weighing cannot be interrupted.
		longestWeighing = 0.5
		// The temperatures, as shares of the weight.
		hottest, coldest = 0.08, 0.01
		mostSweeps       = 400
	)
	a.sums, a.weights = newWalkSums(a.Form, a.cycleWeights()), make([]float64, len(a.meters))
	each := min(work/weighings, longestWeighing) / float64(len(a.meters))
	best := slices.Clone(a.Circulants)
	least := a.weigh(ctx, true, each)
	for sweep := 0; sweep < mostSweeps && a.spent() < work && ctx.Err() == nil; sweep++ {
		changed := false
		for _, e := range a.random.Perm(len(a.Circulants)) {
			if a.movable(e) && a.spent() < work && ctx.Err() == nil {
				progress := max(int(mostSweeps*a.spent()/work), sweep)
				changed = a.move(e, slack(hottest, coldest, progress, mostSweeps, a.random)) || changed
			}
		}
		if changed && a.weigh(ctx, false, 0) < least && a.usable() {
			least = a.weigh(ctx, true, each)
			copy(best, a.Circulants)
		}
	}
	copy(a.Circulants, best)
	return least
}

// move tries a few of the shifts at which a circulant closes few short cycles, and
// takes the best if it raises the weight by no more than a share.
func (a *setAnnealer) move(e int, share float64) (moved bool) {
	const tries = 4
	most, best := a.through(e, math.Inf(1)), a.Circulants[e].Shift
	if most == 0 {
		return false
	}
	most += share
	for _, shift := range a.otherShifts(e, tries) {
		a.shift(e, shift)
		if weight := a.through(e, most); weight <= most && a.encodable(e) && !a.doubled(e) {
			most, best, moved = weight, shift, true
		}
	}
	a.shift(e, best)
	return moved
}

// otherShifts draws at most so many from the half at which a circulant's short cycles
// cost least, so that the waterfall keeps what the polish gained.
func (a *setAnnealer) otherShifts(e, count int) (drawn []int) {
	const walkLength = 5
	c := a.Circulants[e]
	a.sums.spread(e, walkLength, false)
	a.other += float64(walkWork * walkLength * float64(len(a.Circulants)*a.Size))
	shifts := a.random.Perm(a.Size)
	slices.SortStableFunc(shifts, func(x, y int) int { return cmp.Compare(a.sums.cost(c.Row, x), a.sums.cost(c.Row, y)) })
	limit := max(a.sums.cost(c.Row, c.Shift), min(a.sums.cost(c.Row, shifts[a.Size/2]), shortCycle))
	shifts = slices.DeleteFunc(shifts, func(s int) bool { return s == c.Shift || a.sums.cost(c.Row, s) > limit })
	for _, i := range a.random.Perm(len(shifts))[:min(count, len(shifts))] {
		drawn = append(drawn, shifts[i])
	}
	return drawn
}

// shortCycle is less than any cycle of length 4 costs.
const shortCycle = squareCost / 1e4

// doubled reports whether a circulant closes a cycle of length 4 that passes it twice.
func (l lifting) doubled(e int) bool {
	c := l.Circulants[e]
	for f, other := range l.Circulants {
		if f != e && other.Row == c.Row && other.Col == c.Col && 2*(c.Shift-other.Shift)%l.Size == 0 {
			return true
		}
	}
	return false
}

func (a *setAnnealer) shift(e, shift int) {
	a.Circulants[e].Shift = shift
	for _, m := range a.meters {
		m.update(e)
	}
}

// through sums the shares of the meters' weights that a circulant may change, or
// gives up with a sum above most.
func (a *setAnnealer) through(e int, most float64) (sum float64) {
	for i, m := range slices.Backward(a.meters) {
		if m.sees(e) && sum <= most {
			sum += m.through(a.Circulants[e].Col, float64((most-sum)*a.weights[i])) / a.weights[i]
		}
	}
	return sum
}
