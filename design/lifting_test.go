package design

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/search/construct"
)

func grown(t *testing.T, s shape, q int, weights []int) *code.Code {
	return must(construct.Sulek2022(t.Context(), construct.SulekSettings{
		N: s.cols * s.lift, K: (s.cols - s.rows) * s.lift, Circulant: s.lift, Weights: weights, Field: must(gfq.New(q, 0)), MaxLength: 4,
	}, ""))
}

func TestEncodableAgreesWithTheRank(t *testing.T) {
	l := newLifting(grown(t, shape{rows: 6, cols: 10, lift: 21}, 2, []int{2, 2, 2, 3, 3, 3, 4, 4, 5, 5}))
	random, seen := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for range 300 {
		e, f := random.IntN(len(l.Circulants)), random.IntN(len(l.Circulants))
		if !l.movable(e) || !l.movable(f) || l.Circulants[e].Col < l.head() {
			continue
		}
		l.disturb(e, f, random)
		want := systematic(must(code.FromForm(nil, l.Form)), 4*21)
		seen[want]++
		if l.encodable(e, f) != want {
			t.Fatalf("%+v: want %v", l.Circulants, want)
		}
	}
	if len(seen) != 2 {
		t.Errorf("only %v were seen", seen)
	}
}

// With weights of 1, and below twice the girth, closed walks are just cycles.
func TestWalkSumsCountCycles(t *testing.T) {
	tanner := must(code.Load("tanner:155", code.Hints{})).Form()
	sums, total := newWalkSums(tanner, []float32{1, 1, 1, 1, 1}), float32(0)
	for e, c := range tanner.Circulants {
		sums.spread(e, 5, true)
		total += sums.cost(c.Row, c.Shift)
	}
	if want := float32(465*8+3720*10) / 31; total != want {
		t.Errorf("got %g, want %g", total, want)
	}
}

// bicyclic returns the graph in which each list of columns is a chain of checks.
// Columns 0 and 1 are the branch nodes.
func bicyclic(chains ...[]int) code.Form {
	f := code.Form{Size: 1}
	for _, chain := range chains {
		for i := 1; i < len(chain); i++ {
			f.Circulants = append(f.Circulants, code.Circulant{Row: f.Rows, Col: chain[i-1]})
			if chain[i] >= 0 {
				f.Circulants = append(f.Circulants, code.Circulant{Row: f.Rows, Col: chain[i]})
			}
			f.Rows, f.Cols = f.Rows+1, max(f.Cols, chain[i]+1)
		}
	}
	return f
}

func TestABicyclicSetWeighsItsColumnsAndUnsatisfiedChecks(t *testing.T) {
	for name, c := range map[string]struct {
		form        code.Form
		unsatisfied int
	}{
		"three paths":            {bicyclic([]int{0, 2, 3, 1}, []int{0, 4, 5, 1}, []int{0, 6, 7, 8, 1}), 0},
		"unsatisfied checks":     {bicyclic([]int{0, 2, 3, 1}, []int{0, 4, 5, 1}, []int{0, 6, 7, 1}, []int{1, -1}, []int{6, -1}), 2},
		"joined loops":           {bicyclic([]int{0, 2, 3, 4, 0}, []int{0, 5, 1}, []int{1, 6, 7, 8, 1}), 0},
		"loops at a branch node": {bicyclic([]int{0, 1, 2, 3, 0}, []int{0, 4, 5, 6, 0}), 0},
	} {
		want := power(perColumn, c.form.Cols) * power(perUnsatisfied, c.unsatisfied)
		// Paths that go on through a branch node add a little.
		if got := newBicyclicMeter(c.form, 0.01).measure(); math.Abs(got/want-1) > 0.1 {
			t.Errorf("%s: got %g, want %g", name, got, want)
		}
	}
}

func TestPolishingAndUntyingImprove(t *testing.T) {
	l := newLifting(grown(t, shape{rows: 6, cols: 12, lift: 27}, 2, []int{2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 6, 6}))
	for e := range l.Circulants {
		if l.Circulants[e].Col < l.head() {
			l.Circulants[e].Shift = 0
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	l.polish(t.Context(), 0, 8, 4, random)
	reach, _ := fitReach(t.Context(), l.Form)
	meter := newBicyclicMeter(l.Form, reach)
	before, after := meter.measure(), l.annealLight(t.Context(), meter, 600, random)
	l.polish(t.Context(), maxLight+1, 8, 4, random)
	c := must(code.FromForm(nil, l.Form))
	if after > 0.9*before || graph.Girth(c) < 6 || !systematic(c, 6*27) {
		t.Errorf("a weight of %g, then %g; girth %d; %+v", before, after, graph.Girth(c), c.Summary())
	}
}

// The search for coefficients alone left words of 6 or 7 symbols at this size.
func TestACarefulLiftOverGF64CancelsLongCycles(t *testing.T) {
	d := must(newDesigner(must(Config{N: 560, K: 336, Field: must(gfq.New(64, 0)), Steps: 1}.normalise())))
	for _, weights := range [][]int{d.plainest(), append(slices.Repeat([]int{2}, 32), 6, 6, 6)} {
		c := must(d.build(t.Context(), t.Context(), profile{weights: weights}, true, 0, 0.3, 1))
		if lightest := graph.LightestWords(t.Context(), c.code, 2, 40, 1)[0].Weight; lightest < 9 {
			t.Errorf("weights %v: a word of %d symbols", weights, lightest)
		}
		sketch := must(d.build(t.Context(), t.Context(), profile{weights: weights}, false, 0, 0.1, 1))
		if pair := []*candidate{sketch, c}; d.rankByStructure(pair) != bySets || pair[0] != c {
			t.Errorf("weights %v: the sketch is ranked first", weights)
		}
	}
}
