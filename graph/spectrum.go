package graph

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/qcfast/ldpc/code"
)

// LightestWeights returns the weights of at most so many of the lightest codewords that
// some trials of the search of LightWords find, in rising order. A word stands for its
// rotations by the circulants. It runs on one goroutine, and gives what it has if ctx ends.
func LightestWeights(ctx context.Context, c *code.Code, seed uint64, trials, count int) (weights []int) {
	cost, found := timesSent(c), map[string]int{}
	h, s := newWordSearcher(c, cost), newSuspects(c, cost)
	for trial := 0; trial < trials && count > 0 && ctx.Err() == nil; trial++ {
		h.listed = h.listed[:0]
		h.trial(ctx, s, trialRandom(seed, trial))
		if h.bySymbols.Symbols == nil {
			continue
		}
		for _, w := range append(h.listed, h.bySymbols) {
			key := rotationsKey(c.Form(), w)
			found[key] = min(cmp.Or(found[key], w.Weight), w.Weight) // unsent columns make rotations differ
		}
		weights = slices.Sorted(maps.Values(found))
		weights, h.most = weights[:min(len(weights), count)], &Word{Weight: 2*weights[0] + 4, Bits: noWeight}
		if len(weights) == count {
			h.most.Weight = weights[count-1] - 1
		}
	}
	return weights
}

// rotationsKey is the same for a word and its rotations. Where the columns are not in
// the form's order, it tells only the word.
func rotationsKey(f code.Form, w Word) string {
	size, symbols := int32(f.Size), w.sorted().Symbols
	if f.ColOrder != nil {
		size = 1
	}
	var least []int32
	for _, first := range symbols {
		if first.Col/size != symbols[0].Col/size {
			break
		}
		cols := make([]int32, len(symbols))
		for i, s := range symbols {
			cols[i] = s.Col - s.Col%size + (s.Col+size-first.Col%size)%size
		}
		if slices.Sort(cols); least == nil || slices.Compare(cols, least) < 0 {
			least = cols
		}
	}
	return fmt.Sprint(least)
}
