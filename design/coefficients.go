package design

import (
	"context"
	"math"
	"math/bits"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
	"github.com/qcfast/ldpc/search"
)

const (
	// labelWork is that of a step of the search for coefficients, in seconds.
	labelWork = 8e-6
	// boundTrials find most of the words that count in a union bound.
	boundTrials = 40
)

// chooseCoefficients finishes a lift over GF(q), whose work is then about so much. A
// careful one gives way to the plain construction if that has the lower bound. That
// cancels only the cycles of columns of weight 2, but far longer ones, which often
// counts for more in all but short codes.
func (d *designer) chooseCoefficients(ctx context.Context, c *candidate, careful bool, work float64, seed uint64) {
	const mostWalks, walksWork = 20_000, 0.2
	if careful {
		c.work += d.growthWork(c.profile) + walksWork + float64(2*boundTrials*wordTrialWork(c.code))
	}
	if d.label(ctx, c, work-c.work, seed); !careful {
		return
	}
	c.setWeight = d.wordBound(ctx, c.code, seed)
	plain, err := d.grow(ctx, c.profile, 0, mostWalks, seed)
	if err != nil || !systematic(plain, (d.cols-d.rows)*d.lift) {
		return
	}
	if bound := d.wordBound(ctx, plain, seed); bound < c.setWeight {
		c.code, c.setWeight = plain, bound
	}
}

// wordBound is the logarithm of the union bound from the lightest words, near the
// target. Bounds that are under the waterfall there are all equal. If ctx ends it is 0,
// since a short search flatters a code.
func (d *designer) wordBound(ctx context.Context, c *code.Code, seed uint64) float64 {
	const mostWords = 300
	snr, sum := -stablemath.Log(d.lengths[0].bhattacharyya), 0.0
	if c.Analyse() != nil {
		return 0
	}
	for _, word := range graph.LightestWords(ctx, c, seed, boundTrials, mostWords) {
		for multiple := 1; multiple < c.Q(); multiple++ {
			ones := 0
			for _, s := range word.Symbols {
				ones += bits.OnesCount8(d.Field.Mul(uint8(multiple), s.Value))
			}
			sum += stablemath.NormalTail(math.Sqrt(2 * snr * float64(ones)))
		}
	}
	if ctx.Err() != nil {
		return 0
	}
	return stablemath.Log(max(sum*float64(d.lift), d.Target/floorAbove))
}

// label replaces the coefficients by searched ones that keep the parity part
// invertible. If the search finds none, or the graph is past its limits, those
// of the construction stay: they are good sets in a random order.
func (d *designer) label(ctx context.Context, c *candidate, work float64, seed uint64) {
	const leastSteps, keep = 20_000, 6
	steps := int64(min(work, 30) / labelWork)
	if steps < leastSteps {
		return
	}
	c.work += float64(float64(steps) * labelWork)
	found, _ := search.Coefficients(ctx, c.code, search.Labels{Field: d.Field}, search.Options{Seed: seed, Threads: 1, Steps: steps, Keep: keep})
	for _, f := range found.Candidates {
		if systematic(f.Code, (d.cols-d.rows)*d.lift) {
			c.code = f.Code
			return
		}
	}
}
