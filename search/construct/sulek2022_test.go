package construct

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/graph/trapping"
	"github.com/qcfast/ldpc/internal/run/setting"
	"github.com/qcfast/ldpc/search/construct/internal/closedwalk"
	"github.com/qcfast/ldpc/search/rowset"
)

// sulekMust returns the result of a call that should not fail.
func sulekMust[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// randomSulekSettings has weights that allow a dual diagonal of each kind.
func randomSulekSettings(random *rand.Rand) SulekSettings {
	rows, size := 4+random.IntN(5), 1+random.IntN(21)
	cols := rows + 1 + random.IntN(6)
	s := SulekSettings{
		N: cols * size, K: (cols - rows) * size, Circulant: size, Seed: random.Uint64(), MaxLength: 8,
		Field: sulekMust(gfq.New([]int{2, 2, 4, 8, 16}[random.IntN(5)], 0)), Weights: []int{2, 2, 3},
	}
	if random.IntN(8) == 0 {
		s.Weights = append(s.Weights, 1)
	}
	for len(s.Weights) < cols {
		s.Weights = append(s.Weights, []int{2, 2, 2, 3, 4}[random.IntN(5)])
	}
	return s
}

// checkSulekShape checks the size, the column weights, the single circulants
// and the rows' sets of coefficients.
func checkSulekShape(t *testing.T, s SulekSettings, c *code.Code) {
	t.Helper()
	surplus := map[int]int{}
	for _, weight := range s.Weights {
		surplus[weight] -= s.Circulant
	}
	for j := range c.N() {
		rows, _ := c.Col(j)
		surplus[len(rows)]++
	}
	maps.DeleteFunc(surplus, func(_, count int) bool { return count == 0 })
	if c.N() != s.N || c.M() != s.N-s.K || c.Q() != s.Field.Q() || len(surplus) > 0 {
		t.Fatalf("%+v: got %+v, with surplus columns by weight %v", s, c.Summary(), surplus)
	}
	if f := c.Form(); s.Circulant > 1 {
		blocks := slices.CompactFunc(slices.Clone(f.Circulants), func(a, b code.Circulant) bool { return a.Row == b.Row && a.Col == b.Col })
		if f.Size != s.Circulant || len(blocks) != len(f.Circulants) {
			t.Fatalf("%+v: not single circulants of that size: %+v", s, f)
		}
	}
	for row := 0; row < c.M() && c.Q() > 2; row += s.Circulant {
		_, values := c.Row(row)
		if len(values) < 2 {
			continue
		}
		var exponents []int
		for _, value := range values {
			exponents = append(exponents, c.Field().Log(value))
		}
		slices.Sort(exponents)
		best := sulekMust(rowset.Best(t.Context(), c.Field(), len(values), rowset.Options{Count: SulekRowSets}))
		if !slices.ContainsFunc(best.Sets, func(set rowset.Set) bool { return slices.Equal(set.Exponents, exponents) }) {
			t.Fatalf("%+v: row %d has the exponents %v, which are none of %v", s, row, exponents, best.Sets)
		}
	}
}

// headPolynomial eliminates the dual diagonal by whole block rows, as a linear
// encoder does, and returns the terms by shift of what is left of the first
// parity column. It fails if anything lies below the diagonal.
func headPolynomial(t *testing.T, c *code.Code) map[int]uint8 {
	t.Helper()
	f, field := c.Form(), c.Field()
	first, rows := f.Cols-f.Rows, make([][]code.Circulant, f.Rows)
	above, diagonal, last := make([]uint8, f.Rows), make([]uint8, f.Rows), 0
	for _, x := range f.Circulants {
		switch i := x.Col - first; {
		case i == 0:
			rows[x.Row], last = append(rows[x.Row], x), x.Row
		case i > 0 && (x.Row > i || x.Row >= i-1 && x.Shift != 0):
			t.Fatalf("%+v breaks the dual diagonal", x)
		case i > 0 && x.Row == i:
			diagonal[i] = x.Value
		case i > 0 && x.Row == i-1:
			above[i] = x.Value
		}
	}
	for _, x := range f.Circulants {
		if i := x.Col - first; i > 0 && i <= last && x.Row < i-1 {
			t.Fatalf("%+v lies in the core", x)
		}
	}
	terms, factor := map[int]uint8{}, uint8(1)
	for i, row := range rows {
		if i > 0 {
			factor = field.Div(field.Mul(factor, above[i]), diagonal[i])
		}
		for _, x := range row {
			terms[x.Shift] ^= field.Mul(factor, x.Value)
		}
	}
	maps.DeleteFunc(terms, func(_ int, value uint8) bool { return value == 0 })
	return terms
}

func TestSulek2022KeepsItsPromises(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2022))
	for range 200 {
		s, cost := randomSulekSettings(random), []CycleCost{SteepCost, FallingCost, PrintedCost}[random.IntN(3)]
		c, err := Sulek2022(t.Context(), s, cost)
		if err != nil {
			t.Fatalf("%+v: %v", s, err)
		}
		checkSulekShape(t, s, c)
		if c.K() != s.K || int(c.Information()[s.K-1]) != s.K-1 {
			t.Fatalf("%+v: the information is not the first K symbols, but %v", s, c.Information())
		}
		if s.Circulant > 1 {
			if terms := headPolynomial(t, c); len(terms) < 1 || len(terms) > min(2, c.Q()-1) {
				t.Fatalf("%+v: the first parity column is multiplied by %v", s, terms)
			}
		}
		word, information := make([]byte, s.N), make([]byte, s.K)
		for i := range information {
			information[i] = byte(random.IntN(c.Q()))
		}
		if sulekMust(c.NewEncoder()).Encode(word, information); !c.IsCodeword(word) {
			t.Fatalf("%+v: the encoder gives no codeword", s)
		}
		if s.Circulant >= 11 && cost != PrintedCost && graph.Girth(c) == 4 {
			t.Fatalf("%+v: girth 4", s)
		}
		random.Shuffle(len(s.Weights), func(i, j int) { s.Weights[i], s.Weights[j] = s.Weights[j], s.Weights[i] })
		if again := sulekMust(Sulek2022(t.Context(), s, cost)); again.Fingerprint() != c.Fingerprint() {
			t.Fatalf("%+v: the same seed gives another code", s)
		}
	}
}

func TestSulek2022ShiftsLowerTheCost(t *testing.T) {
	for _, cost := range []CycleCost{SteepCost, FallingCost, PrintedCost} {
		s := SulekSettings{N: 240, K: 120, Circulant: 20, MaxLength: 10, Seed: 1}
		f := sulekMust(s.resolve(0))
		parity := sulekMust(newDualDiagonal(f, s.Field, sulekMust(s.diagonalWeights(f))))
		f.Circulants = sulekMust(growCirculants(t.Context(), f, parity, false, s.random()))
		walks := sulekMust(closedwalk.Find(t.Context(), f, s.MaxLength, s.MaxWalks))
		total := func() (sum float64) {
			ledger := closedwalk.NewLedger(f, walks)
			for d, walk := range walks {
				if ledger.Lifts(d) {
					sum += cost.of(walk)
				}
			}
			return sum
		}
		before := total()
		if err := optimiseShifts(t.Context(), f, parity, walks, cost); err != nil || total() > 0.95*before {
			t.Errorf("%s: the cost went from %g to %g, with error %v", cost, before, total(), err)
		}
	}
}

func TestPinnedSulek2022(t *testing.T) {
	s := SulekSettings{N: 72, K: 36, Circulant: 9, Field: sulekMust(gfq.New(4, 0)), MaxLength: 8, Seed: 1, AsPublished: true}
	if got := sulekMust(Sulek2022(t.Context(), s, "")).Fingerprint(); got != "f8ae026b87e2b30b" {
		t.Errorf("fingerprint %s", got)
	}
}

func TestSulek2022LikeAStandard(t *testing.T) {
	wifi := sulekMust(code.Load("wifi:1296:1/2", code.Hints{}))
	for _, size := range []int{18, 27, 54} {
		s := SulekSettings{N: 1296, K: 648, Circulant: size, Field: gfq.Binary(), Weights: BlockWeightsLike(wifi, 1296/size), MaxLength: 8}
		c := sulekMust(Sulek2022(t.Context(), s, ""))
		checkSulekShape(t, s, c)
		if c.Edges() != wifi.Edges() || c.K() != 648 || graph.Girth(c) < 6 {
			t.Errorf("circulant %d: %+v of girth %d", size, c.Summary(), graph.Girth(c))
		}
	}
}

func TestSulek2022SaysWhatToChange(t *testing.T) {
	for want, change := range map[string]func(*SulekSettings){
		"--n 0":                  func(s *SulekSettings) { s.N = 0 },
		"--k 80":                 func(s *SulekSettings) { s.K = 80 },
		"that is of 40":          func(s *SulekSettings) { s.Circulant = 7 },
		"--max-length 7":         func(s *SulekSettings) { s.MaxLength = 7 },
		"--mean-weight 5":        func(s *SulekSettings) { s.MeanWeight = 5 },
		"want all 8, or the 4":   func(s *SulekSettings) { s.Weights = []int{3, 3} },
		"lower --circulant":      func(s *SulekSettings) { s.Weights = []int{3, 3, 3, 5} },
		"two block columns of":   func(s *SulekSettings) { s.Weights = slices.Repeat([]int{3}, 8) },
		"of weight 3 or 1":       func(s *SulekSettings) { s.Weights = slices.Repeat([]int{2}, 8) },
		"give fewer of weight 1": func(s *SulekSettings) { s.Weights = slices.Repeat([]int{1}, 8) },
		"give more of weight 2":  func(s *SulekSettings) { s.Weights = []int{1, 3, 3, 3, 3, 3, 3, 3} },
		"raise --circulant":      func(s *SulekSettings) { s.N, s.Circulant = 1<<20, 1 },
	} {
		s := SulekSettings{N: 80, K: 40, Circulant: 10}
		change(&s)
		if _, err := Sulek2022(t.Context(), s, ""); err == nil || !strings.Contains(setting.AsFlags(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Sulek2022(ctx, SulekSettings{N: 80, K: 40, Circulant: 10}, ""); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}

// As published, the growth stacks columns on a pair of block rows, which gives words of 6 symbols.
func TestSulek2022AvoidsLightWords(t *testing.T) {
	for seed := range uint64(2) {
		for asPublished, lightest := range map[bool]int{true: 6, false: 9} {
			s := SulekSettings{N: 560, K: 336, Circulant: 28, Field: sulekMust(gfq.New(64, 0)), MeanWeight: 2, Seed: seed + 1, AsPublished: asPublished}
			c := sulekMust(Sulek2022(t.Context(), s, ""))
			words := sulekMust(trapping.Enumerate(t.Context(), c, trapping.Options{Kind: trapping.Codewords, MaxA: 8, Threads: 1}))
			if len(words) == 0 != (lightest > 8) || len(words) > 0 && words[0].A != lightest {
				t.Errorf("seed %d, as published %v: words %+v", s.Seed, asPublished, words)
			}
		}
	}
}

func TestSulek2022SpreadsColumnsOfWeight2(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2022))
	for range 30 {
		rows, size := 5+random.IntN(8), 7+random.IntN(20)
		cols := rows + 1 + random.IntN(2*rows)
		s := SulekSettings{
			N: cols * size, K: (cols - rows) * size, Circulant: size, Seed: random.Uint64(), MaxLength: 4,
			Weights: append(slices.Repeat([]int{2}, cols-1), 3),
		}
		pairs, most := map[[2]int32]int{}, (cols-2)/(rows*(rows-1)/2)+1
		for c, j := sulekMust(Sulek2022(t.Context(), s, "")), 0; j < c.N(); j += size {
			if checks, _ := c.Col(j); len(checks) == 2 {
				pair := [2]int32{checks[0] / int32(size), checks[1] / int32(size)}
				if pairs[pair]++; pairs[pair] > most {
					t.Fatalf("%+v: %d columns on the block rows %v", s, pairs[pair], pair)
				}
			}
		}
	}
}
