package graph

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/qcfast/ldpc/code"
)

// LightestWords returns at most so many of the codewords of fewest symbols that some
// trials of the search of LightWords find, the lightest first. A word stands for its
// multiples, and for its rotations by the circulants. It runs on one goroutine, and gives
// what it has if ctx ends.
func LightestWords(ctx context.Context, c *code.Code, seed uint64, trials, count int) (words []Word) {
	cost, places := timesSent(c), map[string]int{}
	h, s := newWordSearcher(c, cost), newSuspects(c, cost)
	var found []Word
	byWeight := func(a, b Word) int { return cmp.Compare(a.Weight, b.Weight) }
	for trial := 0; trial < trials && count > 0 && ctx.Err() == nil; trial++ {
		h.listed = h.listed[:0]
		h.trial(ctx, s, trialRandom(seed, trial))
		if h.bySymbols.Symbols == nil {
			continue
		}
		slices.SortStableFunc(h.listed, byWeight)
		for _, w := range append(h.listed[:min(len(h.listed), 2*count)], h.bySymbols) {
			key := rotationsKey(c.Form(), w)
			if place, known := places[key]; !known {
				places[key], found = len(found), append(found, w.sorted())
			} else if w.Weight < found[place].Weight { // unsent columns make rotations differ
				found[place] = w.sorted()
			}
		}
		words = slices.SortedStableFunc(slices.Values(found), byWeight)
		// Words multiply so fast with their weight that the limit must rise by steps.
		reach := words[0].Weight + min((trial+1)*(words[0].Weight/8+2), words[0].Weight+4)
		words, h.most = words[:min(len(words), count)], &Word{Weight: reach, Bits: noWeight}
		if len(words) == count {
			h.most.Weight = words[count-1].Weight - 1
		}
	}
	return words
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
