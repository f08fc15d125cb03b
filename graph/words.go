package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/bits"
	"slices"
	"sync"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/parallel"
	"github.com/qcfast/ldpc/internal/run/runs"
)

// Symbol is a non-zero symbol of a word.
type Symbol struct {
	Col   int32
	Value uint8
}

// Word is a non-zero codeword that is zero on the shortened columns.
type Word struct {
	// Symbols are in rising order of column, punctured ones included.
	Symbols []Symbol
	// Weight counts the non-zero symbols and Bits the ones of the binary
	// image, each as often as its column is sent.
	Weight, Bits int
}

func compareSymbols(a, b Word) int {
	return cmp.Or(cmp.Compare(a.Weight, b.Weight), cmp.Compare(a.Bits, b.Bits))
}

func compareBits(a, b Word) int {
	return cmp.Or(cmp.Compare(a.Bits, b.Bits), cmp.Compare(a.Weight, b.Weight))
}

// WordOptions sets the effort of LightWords. It stops at the first limit that
// it meets; with neither, it picks a number of trials that takes seconds
// on most codes, and a time of a minute.
type WordOptions struct {
	Seed   uint64
	Trials int
	Time   time.Duration
	// Focus, if set, lists block columns, such as a Bound's, to which one trial
	// in four keeps.
	Focus []int
	// Threads is the number of goroutines; 0 means one for each CPU. A seed and
	// a number of trials give the same result with any number.
	Threads int
	// Resume is a WordProgress.Words of the same code, seed and focus to go on
	// from. Its trials count towards Trials.
	Resume Words
	// Progress, if set, is called after each trial, by one goroutine at a time.
	Progress func(WordProgress)
	// Found, if set, is given the word of fewest bits of each trial that has one,
	// in the order of the trials and by one goroutine at a time.
	Found func(Word)
}

// WordProgress is how far a search for light words has got.
type WordProgress struct {
	Trials int
	Weight int   // in symbols, of the lightest word so far
	Words  Words // of the first trials that are all done
}

// Words are the lightest codewords that a search found. Their weights are
// upper bounds on the minimum distance of the code and of its binary image.
type Words struct {
	// BySymbols has the least Weight, and ByBits the fewest Bits. They have no
	// Symbols if no word was found.
	BySymbols, ByBits Word
	Trials            int
	// Hits is the number of trials that reached the least Weight. With few, a
	// longer search may well find a lighter word.
	Hits int
}

// LightWords searches for codewords of low weight, and verifies those that it
// returns. If ctx ends, it returns the best so far with ctx's error.
func LightWords(ctx context.Context, c *code.Code, options WordOptions) (Words, error) {
	if options.Trials < 0 || options.Time < 0 {
		return Words{}, errors.New("the trials and the time cannot be negative")
	}
	if options.Trials == 0 && options.Time == 0 {
		options.Trials, options.Time = defaultTrials(c), time.Minute
	}
	limited, cancel := runs.Within(ctx, options.Time)
	defer cancel()
	cost, board := timesSent(c), leaderboard{Words: options.Resume, progress: options.Progress, found: options.Found, waiting: map[int]trialWords{}}
	first := max(options.Resume.Trials, 0)
	focused := focus(c.Form(), cost, options.Focus)
	// A trial cannot fail, so the only error is that the time is up or ctx ended.
	_ = parallel.Run(limited, options.Threads, cmp.Or(options.Trials, math.MaxInt)-first, func() func(context.Context, int) error {
		h, wide, narrow := newWordSearcher(c, cost), newSuspects(c, cost), newSuspects(c, focused)
		return func(ctx context.Context, i int) error {
			s, trial := wide, first+i
			if trial%4 == 1 {
				s = narrow
			}
			h.trial(ctx, s, trialRandom(options.Seed, trial))
			board.enter(trial, trialWords{h.bySymbols, h.byBits, ctx.Err() == nil})
			return nil
		}
	})
	for _, trial := range slices.Sorted(maps.Keys(board.waiting)) {
		board.add(board.waiting[trial])
	}
	for _, w := range []Word{board.BySymbols, board.ByBits} {
		if err := verify(c, w); err != nil {
			return Words{}, err
		}
	}
	return board.Words, ctx.Err()
}

func defaultTrials(c *code.Code) int {
	planes := float64(c.Field().Bits())
	const perPlane, perEdge = 2e5, 200 // beside the elimination
	work := perPlane*planes + perEdge*float64(c.Edges()) + float64(c.N())*float64(c.M())*planes*planes
	return int(max(quickWork/work, 32))
}

// timesSent returns, by column, how often it is sent, or -1 if it is shortened.
func timesSent(c *code.Code) []int32 {
	times := make([]int32, c.N())
	for _, col := range c.Sent() {
		times[col]++
	}
	for _, col := range c.Shortened() {
		times[col] = -1
	}
	return times
}

// focus returns the costs with the columns outside some blocks as if shortened.
func focus(f code.Form, cost []int32, blocks []int) []int32 {
	cost = slices.Clone(cost)
	for i := range int32(len(cost)) {
		if len(blocks) > 0 && !slices.Contains(blocks, int(i)/f.Size) {
			cost[userIndex(f.ColOrder, i)] = -1
		}
	}
	return cost
}

// leaderboard takes the trials in order, so the lowest wins a tie, and what it
// holds can be resumed.
type leaderboard struct {
	Words
	mutex    sync.Mutex
	waiting  map[int]trialWords
	progress func(WordProgress)
	found    func(Word)
}

type trialWords struct {
	bySymbols, byBits Word
	whole             bool // the trial was not cut short
}

func (b *leaderboard) enter(trial int, t trialWords) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for b.waiting[trial] = t; b.waiting[b.Trials].whole; {
		if word := b.waiting[b.Trials].byBits; b.found != nil && word.Symbols != nil {
			b.found(word.sorted())
		}
		b.add(b.waiting[b.Trials])
		delete(b.waiting, b.Trials-1)
	}
	if b.progress != nil {
		b.progress(WordProgress{b.Trials + len(b.waiting), b.BySymbols.Weight, b.Words})
	}
}

func (w *Words) add(t trialWords) {
	w.Trials++
	if t.bySymbols.Symbols == nil {
		return
	}
	first := w.BySymbols.Symbols == nil
	if first || t.bySymbols.Weight < w.BySymbols.Weight {
		w.Hits = 1
	} else if t.bySymbols.Weight == w.BySymbols.Weight {
		w.Hits++
	}
	if first || compareSymbols(t.bySymbols, w.BySymbols) < 0 {
		w.BySymbols = t.bySymbols.sorted()
	}
	if first || compareBits(t.byBits, w.ByBits) < 0 {
		w.ByBits = t.byBits.sorted()
	}
}

func (w Word) sorted() Word {
	w.Symbols = slices.SortedFunc(slices.Values(w.Symbols), func(a, b Symbol) int { return cmp.Compare(a.Col, b.Col) })
	return w
}

// verify checks a word against H and weighs it again.
func verify(c *code.Code, w Word) error {
	if w.Symbols == nil {
		return nil
	}
	dense := make([]byte, c.N())
	for _, s := range w.Symbols {
		if s.Col < 0 || int(s.Col) >= c.N() || int(s.Value) >= c.Q() {
			return errors.New("the words to resume from are not of this code")
		}
		dense[s.Col] = s.Value
	}
	weight, ones := 0, 0
	for _, col := range c.Sent() {
		weight += int(min(dense[col], 1))
		ones += bits.OnesCount8(dense[col])
	}
	if !c.IsCodeword(dense) || slices.Max(dense) == 0 || weight != w.Weight || ones != w.Bits ||
		slices.ContainsFunc(c.Shortened(), func(col int32) bool { return dense[col] != 0 }) {
		return fmt.Errorf("internal error: the word found, %v, failed its check", w)
	}
	return nil
}
