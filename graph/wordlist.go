package graph

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/parallel"
	"github.com/qcfast/ldpc/internal/run/runs"
)

// ListWords returns distinct codewords of few bits, the lightest first, for a union bound.
// It runs LightWords, and then as many trials again that keep every word of up to half
// as many bits more than the lightest. Over GF(q) a word stands for its multiples.
//
// A seed gives the same list with any threads, unless time or ctx ends the search.
func ListWords(ctx context.Context, c *code.Code, seed uint64, threads int) ([]Word, error) {
	// These keep a code with very many light words to seconds, and to megabytes.
	const mostTrials, trialsAColumn, keptOfTrial, patience = 1000, 8, 200, 30 * time.Second
	const leastExtraBits, extraSymbols = 4, 3
	trials := min(defaultTrials(c)/2, mostTrials, trialsAColumn*c.N())
	lightest, err := LightWords(ctx, c, WordOptions{Seed: seed, Trials: trials, Time: patience, Threads: threads})
	if err != nil || lightest.ByBits.Symbols == nil {
		return nil, err
	}
	most := Word{Bits: lightest.ByBits.Bits + max(lightest.ByBits.Bits/2, leastExtraBits)}
	if most.Weight = most.Bits; c.Q() > 2 {
		most.Weight = max(lightest.BySymbols.Weight+extraSymbols, lightest.ByBits.Weight)
	}
	limited, cancel := runs.Within(ctx, patience)
	defer cancel()
	var mutex sync.Mutex
	found, cost := map[string]Word{fmt.Sprint(lightest.ByBits): lightest.ByBits}, timesSent(c)
	// A trial cannot fail, so the only error is that the time is up or ctx ended.
	_ = parallel.Run(limited, threads, trials, func() func(context.Context, int) error {
		h, s := newWordSearcher(c, cost), newSuspects(c, cost)
		h.most = &most
		return func(ctx context.Context, trial int) error {
			h.listed = h.listed[:0]
			h.trial(ctx, s, trialRandom(^seed, trial))
			slices.SortStableFunc(h.listed, compareBits)
			mutex.Lock()
			defer mutex.Unlock()
			for _, w := range h.listed[:min(len(h.listed), keptOfTrial)] {
				w = w.sorted()
				found[fmt.Sprint(w)] = w
			}
			return nil
		}
	})
	var words []Word
	for _, key := range slices.Sorted(maps.Keys(found)) {
		words = append(words, found[key])
	}
	slices.SortStableFunc(words, compareBits)
	return words, ctx.Err()
}
