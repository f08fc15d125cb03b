package graph

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/parallel"
)

const (
	// A trial takes a random number of columns between these: the work grows with
	// its cube, and the ranking seldom puts a column of a light set further down.
	leastWindow, mostWindow = 48, 320
	maxNearOdd              = 3
	maxNearSize             = 64
	// nearKept is the most sets that a trial gives for each number of odd checks.
	nearKept = 16
)

// NearWord is a set of columns of a binary code that leaves few checks unsatisfied.
type NearWord struct {
	Cols []int32 // in rising order
	Odd  int     // the checks that it leaves unsatisfied
}

// NearWords searches a binary code for near-codewords: sets of up to 64 columns
// with up to 3 odd checks, in which no column hangs by one even check. It reaches
// far larger sets than an enumeration does, but may miss any. It returns the
// lightest of each trial in turn, so a set that is easy to find comes many times.
// Over GF(q) it finds none.
//
// A seed and a number of trials give the same result with any number of threads.
// If ctx ends, it returns what it has found with ctx's error.
func NearWords(ctx context.Context, c *code.Code, seed uint64, trials, threads int) ([]NearWord, error) {
	if c.Q() > 2 {
		return nil, nil
	}
	cost, found := timesSent(c), make([][]NearWord, max(trials, 0))
	err := parallel.Run(ctx, threads, len(found), func() func(context.Context, int) error {
		s, w := newSuspects(c, cost), &window{code: c, slot: make([]int32, c.M())}
		return func(_ context.Context, trial int) error {
			r := trialRandom(seed, trial)
			order := s.rank(r)
			width := leastWindow + r.IntN(min(c.M(), mostWindow-leastWindow)+1)
			w.load(order[:min(width, len(order))])
			w.reduce()
			found[trial] = w.lightest()
			return nil
		}
	})
	return slices.Concat(found...), err
}

// A window holds sets of some columns, as many as there are of those. Each is a
// vector of bits: its odd checks, and then its columns.
type window struct {
	code         *code.Code
	cols         []int32
	slot         []int32 // by row of H: 1 + its place in a vector
	checks, size int     // the words of a vector's checks, and of all of it
	data         vector
}

func (w *window) set(i int) vector { return w.data[i*w.size:][:w.size] }

// load makes a set of each column.
func (w *window) load(cols []int32) {
	clear(w.slot)
	places := int32(0)
	for _, col := range cols {
		rows, _ := w.code.Col(int(col))
		for _, row := range rows {
			if w.slot[row] == 0 {
				places++
				w.slot[row] = places
			}
		}
	}
	w.cols, w.checks = cols, int(places)/64+1
	w.size = w.checks + len(cols)/64 + 1
	w.data = zeroed(w.data, len(cols)*w.size)
	for i, col := range cols {
		rows, _ := w.code.Col(int(col))
		for _, row := range rows {
			place := w.slot[row] - 1
			w.set(i)[place>>6] |= 1 << (place & 63)
		}
		w.set(i)[w.checks+i>>6] |= 1 << (i & 63)
	}
}

// reduce adds the sets to each other until each has an odd check that no other
// has, or is a codeword. If none is, any set with b odd checks is a sum of at most b.
func (w *window) reduce() {
	for i := range w.cols {
		pivot := w.set(i)
		word := w.checks - 1
		for word >= 0 && pivot[word] == 0 {
			word--
		}
		if word < 0 {
			continue
		}
		mask := uint64(1) << (bits.Len64(pivot[word]) - 1)
		for k := range w.cols {
			if k != i && w.data[k*w.size+word]&mask != 0 {
				other := w.set(k)
				for at, x := range pivot {
					other[at] ^= x
				}
			}
		}
	}
}

// lightest returns the smallest of the sets and of their sums in pairs.
func (w *window) lightest() []NearWord {
	var kept [maxNearOdd + 1][]NearWord
	limits := slices.Repeat([]int{maxNearSize}, len(kept))
	empty := make(vector, w.size)
	for i := range w.cols {
		a := w.set(i)
		for k := range i + 1 {
			b := empty
			if k < i {
				b = w.set(k)
			}
			odd := distanceUpTo(a[:w.checks], b, maxNearOdd)
			if odd > maxNearOdd || distanceUpTo(a[w.checks:], b[w.checks:], limits[odd]) > limits[odd] {
				continue
			}
			cols := w.leafless(a, b)
			if cols == nil {
				continue
			}
			place, _ := slices.BinarySearchFunc(kept[odd], len(cols), func(n NearWord, size int) int { return cmp.Compare(len(n.Cols), size) })
			if kept[odd] = slices.Insert(kept[odd], place, NearWord{cols, odd}); len(kept[odd]) >= nearKept {
				kept[odd] = kept[odd][:nearKept]
				limits[odd] = len(kept[odd][nearKept-1].Cols) - 1
			}
		}
	}
	return slices.Concat(kept[:]...)
}

// distanceUpTo counts the bits in which a differs from the start of b, and stops above a limit.
func distanceUpTo(a, b vector, limit int) (distance int) {
	for i := 0; i < len(a) && distance <= limit; i++ {
		distance += bits.OnesCount64(a[i] ^ b[i])
	}
	return distance
}

// leafless returns the columns of the sum of two sets, or nil if one has an odd check and under two even ones.
func (w *window) leafless(a, b vector) []int32 {
	var room [maxNearSize]int32
	cols := room[:0]
	for word := w.checks; word < w.size; word++ {
		for rest := a[word] ^ b[word]; rest != 0; rest &= rest - 1 {
			col := w.cols[64*(word-w.checks)+bits.TrailingZeros64(rest)]
			rows, _ := w.code.Col(int(col))
			even := 0
			for _, row := range rows {
				place := w.slot[row] - 1
				even += int(^(a[place>>6] ^ b[place>>6]) >> (place & 63) & 1)
			}
			if even < min(len(rows), 2) {
				return nil
			}
			cols = append(cols, col)
		}
	}
	return slices.Sorted(slices.Values(cols))
}
