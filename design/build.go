package design

import (
	"context"
	"math/rand/v2"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/search/construct"
)

// A candidate is one lift of a profile, and what is known of it.
type candidate struct {
	profile
	code *code.Code
	// bicyclicWeight is that of the bicyclic sets in a binary code that was lifted
	// with care, and reach the least weight of a path in that sum. All such lifts
	// share one reach.
	bicyclicWeight, reach float64
	// setWeight is the logarithm of the weight of the light words and sets, in a code
	// whose sets were annealed, or that of wordBound in a careful lift over GF(q). It
	// is 0 in any other.
	setWeight float64
	// work is what it took to build, and sweepWork that of a move for each socket.
	work, sweepWork float64

	// promise is set by findPromise, in a sketch of a design that tries protographs.
	promise  float64
	renewals int // the earlier lifts that promise and trials count too

	trials   []trial // for each length
	distance Distance
}

// The work of the steps of a lift, in seconds.
const (
	growWork = 8e-9   // a circulant, for each edge of the graph
	walkWork = 2.2e-9 // an edge, for each column of a walk
)

// The moves of an annealing of bicyclic sets, for each socket.
const leastMoves, goodMoves, mostMoves = 30, 1000, 10_000

// growthWork is the least work that a lift takes.
func (s shape) growthWork(p profile) float64 {
	circulants, lift := 0, s.lift
	for _, weight := range p.weights {
		circulants += weight
	}
	if p.protograph != nil {
		const polish = 6 // its two sweeps, in growths
		lift = polish * p.protograph.Lift * p.protograph.FirstLift
	}
	return float64(growWork * float64(circulants) * float64(circulants*lift))
}

// build lifts a profile with about so much work. Once soon ends it stops improving
// the code, and only the end of ctx keeps it from returning one. A lift that is not
// careful is a sketch. A careful one weighs bicyclic sets by the reach of a sketch.
func (d *designer) build(ctx, soon context.Context, p profile, careful bool, reach, work float64, seed uint64) (*candidate, error) {
	if p.protograph != nil {
		return d.liftProtograph(soon, p, careful, work, seed)
	}
	grown, err := d.grow(ctx, p, 4, 0, seed)
	if err != nil {
		return nil, err
	}
	c := &candidate{profile: p, reach: reach, work: d.growthWork(p)}
	l, random := newLifting(grown), rand.New(rand.NewPCG(seed, 0x6c696674))
	c.work += l.polishWithin(soon, 0, work/3, random)
	switch {
	case d.binary && careful:
		// With a dual diagonal, bicyclic sets tell the floor better than listed sets do,
		// and rows can move too. But only a list keeps out every light word.
		share := 0.9
		if d.MinDistance > 0 {
			share = 0.4
		}
		if reach > 0 {
			d.annealLightWithin(soon, c, l, float64(share*(work-c.work)), random)
			c.work += l.polishWithin(soon, maxLight+1, work/3, random)
		}
		if d.MinDistance > 0 {
			d.annealSets(soon, c, l, Protograph{}, work-c.work, random)
		}
	case d.binary:
		c.reach, c.sweepWork = fitReach(soon, l.Form)
	}
	if c.code, err = d.codeOf(l.Form); err != nil {
		return nil, err
	}
	if !d.binary {
		d.chooseCoefficients(soon, c, careful, work, seed)
	}
	if c.code, err = d.trim(c.code, d.N, d.K); err != nil {
		return nil, err
	}
	if !careful && len(d.starts) > 0 {
		d.findPromise(soon, c, l, Protograph{}, work-c.work)
	}
	return c, c.code.Analyse()
}

// grow is Sułek's construction, with limits on its closed walks, of which a 0 is the default.
func (d *designer) grow(ctx context.Context, p profile, maxLength, maxWalks int, seed uint64) (*code.Code, error) {
	grown, err := construct.Sulek2022(ctx, construct.SulekSettings{
		N: d.cols * d.lift, K: (d.cols - d.rows) * d.lift, Circulant: d.lift, Weights: p.weights, Field: d.Field, Seed: seed,
		MaxLength: maxLength, MaxWalks: maxWalks,
	}, "")
	if err != nil {
		return nil, err
	}
	return grown.WithCirculant(d.lift)
}

func (d *designer) codeOf(f code.Form) (*code.Code, error) {
	c, err := code.FromForm(d.Field, f)
	if err != nil {
		return nil, err
	}
	return c.WithCirculant(f.Size)
}

func (d *designer) annealLightWithin(ctx context.Context, c *candidate, l lifting, work float64, random *rand.Rand) {
	meter := newBicyclicMeter(l.Form, c.reach)
	c.bicyclicWeight = meter.measure()
	// A short annealing would only undo the polish.
	if moves := int(min(work/meter.work(), float64(mostMoves*meter.sockets))); moves >= leastMoves*meter.sockets {
		c.work += float64(float64(moves) * meter.work())
		c.bicyclicWeight = l.annealLight(ctx, meter, moves, random)
	}
}

// systematic reports whether a code's information is just its first k symbols.
func systematic(c *code.Code, k int) bool {
	return c.Analyse() == nil && c.K() == k && int(c.Information()[k-1]) == k-1
}

// carefulWork is the work past which a second lift is worth more than a longer one.
func (d *designer) carefulWork(sketch *candidate) float64 {
	work := float64(3 * sketch.work)
	if !d.binary || sketch.protograph != nil {
		return work + float64(5*len(d.lengths))
	}
	return work + float64(sketch.sweepWork*goodMoves)
}
