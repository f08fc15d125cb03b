package design

import (
	"math"
	"slices"

	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// unsettled is above any true entropy.
const unsettled = 1e3

// entropy is about the logarithm of the mean number of words that a lift has at the
// length's floorWeight, with a near-codeword as a part of one. It is the exponent of
// their weight enumerator, which docs/design.md cites. Its saddle point is a fixed point
// of belief propagation on the base.
//
// Each message is the odds of a 1, and a column that is sent has the Bhattacharyya
// parameter as its prior. That point is unstable, so each round scales the priors of
// the columns of weight 2 or more, to hold the word at its weight.
func (p Protograph) entropy(l *length) float64 {
	const firstOdds, mostOdds = 0.02, 0.9
	// The rounds may linger far from the point, with an entropy that is much too low. A
	// search seeks out such bases, unless the test of having settled is strict.
	const mostRounds, settled = 200, 1e-3
	const oddCheck = perOdd / 3 // as the harmless sets without cycles count too
	type edge struct {
		row         int
		toRow, back float64
	}
	type column struct {
		edges       []edge
		prior, odds float64
	}
	type row struct{ even, odd float64 } // the odds of each parity, against no 1 at all
	edges, cols, rows := make([]edge, 0, p.edges()), make([]column, p.cols()), make([]row, p.rows())
	for col := range cols {
		start := len(edges)
		for r := range p.Base {
			for range p.Base[r][col] {
				edges = append(edges, edge{row: r, toRow: firstOdds})
			}
		}
		if cols[col] = (column{edges: edges[start:], prior: l.bhattacharyya}); slices.Contains(p.Punctured, col) {
			cols[col].prior = 1
		}
	}
	share := l.floorWeight / float64(p.Lift)
	inner, scale := share/4, 1.0 // inner is the ones in those columns, for each copy
	for round, swing := 0, 0.0; ; round++ {
		for r := range rows {
			rows[r] = row{1, oddCheck}
		}
		for _, e := range edges {
			r := &rows[e.row]
			r.even, r.odd = r.even+float64(e.toRow*r.odd), r.odd+float64(e.toRow*r.even)
		}
		unscaled := 0.0
		for i := range cols {
			c := &cols[i]
			c.odds = c.prior
			for k := range c.edges {
				e, r := &c.edges[k], rows[c.edges[k].row]
				e.back = max((r.odd-float64(e.toRow*r.even))/(r.even-float64(e.toRow*r.odd)), 1e-12)
				c.odds = float64(c.odds * e.back)
			}
			if len(c.edges) > 1 {
				unscaled += c.odds
			}
		}
		scale = inner / unscaled
		sent := 0.0
		for i := range cols {
			c := &cols[i]
			if len(c.edges) > 1 {
				c.odds = float64(c.odds * scale)
			}
			if c.prior < 1 {
				sent += c.odds / (1 + c.odds)
			}
		}
		if round > 0 && math.Abs(sent/share-1) < settled && swing < settled {
			break
		} else if round == mostRounds {
			return unsettled
		}
		swing = 0
		inner *= math.Sqrt(math.Sqrt(share / sent))
		for _, c := range cols {
			for k := range c.edges {
				e := &c.edges[k]
				change := math.Sqrt(min(c.odds/e.back, mostOdds) / e.toRow) // the root damps it
				e.toRow, swing = float64(e.toRow*change), max(swing, math.Abs(change-1))
			}
		}
	}
	// Bethe's free energy, less what the priors add to it.
	product, scaled := 1.0, 0.0
	for _, r := range rows {
		product *= r.even
	}
	for _, c := range cols {
		if product *= 1 + c.odds; len(c.edges) > 1 {
			scaled += c.odds / (1 + c.odds)
		}
	}
	for _, e := range edges {
		product /= 1 + float64(e.toRow*e.back)
	}
	priors := float64(scaled*stablemath.Log(scale)) + float64(share*stablemath.Log(l.bhattacharyya))
	return float64(float64(p.Lift) * (stablemath.Log(product) - priors))
}
