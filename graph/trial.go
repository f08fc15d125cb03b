package graph

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/code"
)

const (
	// wholeBelow is the length under which a trial takes every column.
	wholeBelow = 1 << 11
	// maxPairs bounds the sums of two dependent columns that a trial tests.
	maxPairs = 1 << 15
	noWeight = math.MaxInt32
)

// wordSearcher is one worker of the codeword search. A trial orders the columns,
// eliminates in that order, and finds the words that have at most two symbols
// outside the pivots, as information-set decoding does.
type wordSearcher struct {
	*tableau
	cost []int32
	sent []uint64 // the places whose pivots are sent
	word []Symbol
	// The lightest words of the current trial.
	bySymbols, byBits Word
	// If most is set, listed gets every word of up to that Weight and those Bits.
	most   *Word
	listed []Word
}

func newWordSearcher(c *code.Code, cost []int32) *wordSearcher {
	return &wordSearcher{tableau: newTableau(c), cost: cost}
}

func (h *wordSearcher) trial(ctx context.Context, s *suspects, r *rand.Rand) {
	h.bySymbols, h.byBits = Word{Weight: noWeight}, Word{Weight: noWeight, Bits: noWeight}
	var order []int32
	if h.code.N() < wholeBelow && r.IntN(8) == 0 {
		order = s.shuffle(r)
	} else {
		order = s.rank(r)
	}
	// In a long code, the first columns that hold a word are enough.
	for width := wholeBelow / 2; ; width += width / 4 {
		if len(order) < wholeBelow {
			width = len(order)
		}
		if !h.load(s.prune(order[:min(width, len(order))])) {
			return
		}
		h.eliminate(ctx)
		if len(h.dependent) > 0 || width >= len(order) || ctx.Err() != nil {
			break
		}
	}
	h.sent = zeroed(h.sent, h.words)
	for place, col := range h.pivots {
		if h.cost[col] > 0 {
			h.sent[place>>6] |= 1 << (place & 63)
		}
	}
	h.trySingles()
	h.tryPairs()
}

// limit is the most symbols that a word worth weighing has. One with a few
// more symbols than the lightest may have fewer bits.
func (h *wordSearcher) limit() int {
	if h.most != nil {
		return h.most.Weight
	}
	if h.planes == 1 {
		return h.bySymbols.Weight - 1
	}
	return min(h.byBits.Bits-1, h.bySymbols.Weight+3)
}

func (h *wordSearcher) trySingles() {
	zero := make(vector, h.length())
	for _, i := range h.dependent {
		if h.within(h.column(i), zero, h.sent, h.limit()) {
			h.weigh(h.column(i), Symbol{h.cols[i], 1})
		}
	}
}

func (h *wordSearcher) tryPairs() {
	multiple, sum := make(vector, h.length()), make(vector, h.length())
	tested := 0
	for count, i := range h.dependent {
		if tested += count * (h.field.Q() - 1); tested > maxPairs {
			return
		}
		for factor := 1; factor < h.field.Q() && count > 0; factor++ {
			clear(multiple)
			h.addMultiple(multiple, h.column(i), uint8(factor))
			for _, k := range h.dependent[:count] {
				if h.within(multiple, h.column(k), h.sent, h.limit()-int(h.cost[h.cols[i]]+h.cost[h.cols[k]])) {
					copy(sum, multiple)
					h.addMultiple(sum, h.column(k), 1)
					h.weigh(sum, Symbol{h.cols[i], uint8(factor)}, Symbol{h.cols[k], 1})
				}
			}
		}
	}
}

// weigh considers every multiple of the word that a sum of columns gives.
func (h *wordSearcher) weigh(sum vector, terms ...Symbol) {
	h.word = h.appendPivots(append(h.word[:0], terms...), sum)
	lightest, best := Word{Bits: noWeight}, uint8(1)
	for _, s := range h.word {
		lightest.Weight += int(h.cost[s.Col])
	}
	for factor := 1; factor < h.field.Q(); factor++ {
		ones := 0
		for _, s := range h.word {
			ones += int(h.cost[s.Col]) * bits.OnesCount8(h.field.Mul(s.Value, uint8(factor)))
		}
		if ones < lightest.Bits {
			lightest.Bits, best = ones, uint8(factor)
		}
	}
	isListed := h.most != nil && lightest.Bits <= h.most.Bits
	if !isListed && compareSymbols(lightest, h.bySymbols) >= 0 && compareBits(lightest, h.byBits) >= 0 {
		return
	}
	for _, s := range h.word {
		lightest.Symbols = append(lightest.Symbols, Symbol{s.Col, h.field.Mul(s.Value, best)})
	}
	if isListed {
		h.listed = append(h.listed, lightest)
	}
	h.bySymbols = slices.MinFunc([]Word{h.bySymbols, lightest}, compareSymbols)
	h.byBits = slices.MinFunc([]Word{h.byBits, lightest}, compareBits)
}

// trialRandom returns a trial's own random numbers, so that threads do not change a search.
func trialRandom(seed uint64, trial int) *rand.Rand {
	return rand.New(rand.NewPCG(seed, uint64(trial)*0x9e3779b97f4a7c15))
}
