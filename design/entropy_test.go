package design

import (
	"math"
	"testing"
)

// Gallager's exponent for a regular ensemble, with a check that may be odd at a price.
func TestEntropyOfARegularEnsemble(t *testing.T) {
	const lift, odd = 500, perOdd / 3
	for _, c := range []struct{ columnWeight, columns, share float64 }{{3, 2, 0.01}, {3, 2, 0.04}, {4, 2, 0.03}, {3, 5, 0.005}} {
		rowWeight, least := c.columnWeight*c.columns, math.Inf(1)
		for x := 1e-4; x < 1; x *= 1.001 {
			plus, minus := math.Pow(1+x, rowWeight), math.Pow(1-x, rowWeight)
			least = min(least, math.Log((plus+minus+odd*(plus-minus))/2)-c.share*rowWeight*math.Log(x))
		}
		choices := -c.share*math.Log(c.share) - (1-c.share)*math.Log1p(-c.share)
		want := lift * (least + c.columns*(1-c.columnWeight)*choices)

		p := Protograph{Base: [][]int{make([]int, int(c.columns))}, Lift: lift}
		for col := range p.Base[0] {
			p.Base[0][col] = int(c.columnWeight)
		}
		if got := p.entropy(&length{bhattacharyya: 0.4, floorWeight: c.share * c.columns * lift}); math.Abs(got-want) > 0.1 {
			t.Errorf("%+v: the entropy is %.2f, want %.2f", c, got, want)
		}
	}
}

func TestAnAimLowersTheEntropy(t *testing.T) {
	d := must(newDesigner(must(Config{N: 2000, K: 1000, MayPuncture: true, Steps: 1}.normalise())))
	entropy := func(relief float64) float64 {
		r := recipes[0]
		r.relief = relief
		return d.searchFrom(t.Context(), t.Context(), d.starts[0], r, 1500, hotDrawn, 1).protograph.entropy(d.lengths[0])
	}
	if free, aimed := entropy(0), entropy(3); free >= unsettled || aimed > free-2 {
		t.Errorf("the entropy is %.1f, and %.1f with a relief of 3", free, aimed)
	}
}

// For some forty rounds, this base's messages stay on its columns of weight 2, with an
// entropy of 3. After a thousand rounds it is 11.35.
func TestEntropyWaitsForTheFixedPoint(t *testing.T) {
	const core = 8
	rows := []string{
		"011000010100000000000101", "100010000010000000001110", "000101011001111011010000", "000111110101001100110000",
		"011100000000000000001010", "000010001000100011110000", "100000100110011101100000", "100000001000000000001001",
		"011001001000010000000000", "001001000001000100000000", "101000100000000001000000", "011000001000000010000000",
		"110100000000010000000000", "011010100000000000000000", "101100000001100000000000", "101000000000100000000000",
		"010001010000000110000000", "011000010110000000000000", "010010100010001000000000",
	}
	p := Protograph{Lift: 16, Punctured: []int{0, 1, 2}}
	for i, text := range rows {
		row := make([]int, len(text)+len(rows)-core)
		for col, digit := range text {
			row[col] = int(digit - '0')
		}
		if p.Base = append(p.Base, row); i >= core {
			row[len(text)+i-core] = 1
		}
	}
	if got := p.entropy(&length{bhattacharyya: 0.3022, floorWeight: 19.9}); math.Abs(got-11.35) > 0.05 {
		t.Errorf("got %.2f", got)
	}
}
