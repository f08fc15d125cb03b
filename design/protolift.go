package design

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/code"
)

var errSingular = errors.New("no lift of the base has full rank")

// liftProtograph is build for a profile that has a protograph. It anneals the sets
// only if careful is set.
func (d *designer) liftProtograph(ctx context.Context, p profile, careful bool, work float64, seed uint64) (*candidate, error) {
	c, random := &candidate{profile: p}, rand.New(rand.NewPCG(seed, 0x70726f746f))
	base, err := *p.protograph, error(nil)
	if base.FirstLift > 1 {
		first, err := d.liftOnce(ctx, c, base, base.FirstLift, work/20, random)
		if err != nil {
			return nil, err
		}
		base = first.expanded(base)
	}
	polishing := work / 3
	if careful {
		polishing = work / 8
	}
	l, err := d.liftOnce(ctx, c, base, base.Lift, polishing, random)
	if err != nil {
		return nil, err
	}
	if careful {
		d.annealSets(ctx, c, l, base, work-c.work, random)
	}
	if c.code, err = d.rateMatch(l.Form, base); err != nil {
		return nil, err
	}
	if !careful {
		d.findPromise(ctx, c, l, base, work-c.work)
	}
	return c, c.code.Analyse()
}

// liftOnce returns polished circulants of a size, with full rank.
func (d *designer) liftOnce(ctx context.Context, c *candidate, p Protograph, size int, work float64, random *rand.Rand) (lifting, error) {
	const mostDraws = 200
	l := lifting{Form: code.Form{Size: size, Rows: p.rows(), Cols: p.cols()}, binary: true, protograph: &p}
	weights := p.weights()
	for row := range p.Base {
		for col, count := range p.Base[row] {
			shifts := random.Perm(size)
			if weights[col] == 1 {
				shifts[0] = 0
			}
			for _, shift := range shifts[:count] {
				l.Circulants = append(l.Circulants, code.Circulant{Row: row, Col: col, Shift: shift, Value: 1})
			}
		}
	}
	c.work += l.polishWithin(ctx, 0, work, random)
	for draw := 0; !d.usable(c, l); draw++ {
		if draw == mostDraws {
			return l, errSingular
		}
		l.redrawParity(random)
	}
	return l, nil
}

// usable reports whether a lift has full rank. Unless its base is the user's, the
// information must come first too.
func (d *designer) usable(c *candidate, l lifting) bool {
	const perEdge, perCoreEntry = 6e-8, 1e-10 // seconds
	if l.protograph == nil {
		return true // encodable has seen to it
	}
	core := float64(l.protograph.core() * l.Size)
	c.work += float64(perEdge*float64(len(l.Circulants)*l.Size)) + float64(perCoreEntry*core*core)
	lifted, err := code.FromForm(nil, l.Form)
	k := (l.Cols - l.Rows) * l.Size
	return err == nil && (systematic(lifted, k) || l.protograph.Source == fromUser && lifted.K() == k)
}

// redrawParity moves a circulant of the parity to one of its cheapest other shifts.
func (l lifting) redrawParity(random *rand.Rand) {
	const walkLength, draws = 4, 4
	var edges []int
	for e, c := range l.Circulants {
		if c.Col >= l.head() && l.movable(e) {
			edges = append(edges, e)
		}
	}
	if len(edges) == 0 {
		return
	}
	e, sums := edges[random.IntN(len(edges))], newWalkSums(l.Form, l.cycleWeights())
	c := &l.Circulants[e]
	sums.spread(e, walkLength, false)
	old, least := c.Shift, float32(loopCost/1e4)
	for _, shift := range random.Perm(l.Size)[:min(draws, l.Size)] {
		if cost := sums.cost(c.Row, shift); shift != old && cost < least {
			c.Shift, least = shift, cost
		}
	}
}

// expanded returns the lift of a protograph as the base of a second stage.
func (l lifting) expanded(of Protograph) Protograph {
	p := Protograph{Lift: of.Lift / l.Size, FirstLift: 1, Source: of.Source}
	for range l.Rows * l.Size {
		p.Base = append(p.Base, make([]int, l.Cols*l.Size))
	}
	for i := range l.Size {
		for _, c := range l.Circulants {
			p.Base[c.Row*l.Size+i][c.Col*l.Size+(i+c.Shift)%l.Size]++
		}
		for _, col := range of.Punctured {
			p.Punctured = append(p.Punctured, col*l.Size+i)
		}
	}
	return p
}

// rateMatch punctures a lift, shortens the last of its information, and cuts what
// it sends to the length asked for.
func (d *designer) rateMatch(f code.Form, p Protograph) (*code.Code, error) {
	c, err := d.codeOf(f)
	if err != nil {
		return nil, err
	}
	if err := c.Analyse(); err != nil {
		return nil, err
	}
	var punctured []int32
	for _, col := range p.Punctured {
		for i := range p.Lift {
			punctured = append(punctured, int32(col*p.Lift+i))
		}
	}
	if c, err = c.Puncture(punctured); err != nil {
		return nil, err
	}
	if c, err = c.Shorten(c.Information()[d.K:]); err != nil {
		return nil, err
	}
	return c.WithTransmitted(d.N)
}

// protographWeights are cycleWeights for columns that may be punctured, and checks
// that may have a column of weight 1. Those hold a cycle back less than others do.
func (l lifting) protographWeights() []float32 {
	p, weights := l.protograph, make([]float32, l.Cols)
	core := p.core()
	for col, degree := range p.weights() {
		inCore := 0
		for _, row := range p.Base[:core] {
			inCore += row[col]
		}
		weight := float64(power(perBranch, inCore-2)*power(perExtension, degree-inCore)) + heavyShare
		if !slices.Contains(p.Punctured, col) {
			weight *= perColumn
		}
		weights[col] = float32(weight)
	}
	return weights
}
