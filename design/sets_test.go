package design

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/graph"
)

// orbitsAt counts the sets of one cost, with a limit high enough to miss none.
func orbitsAt(m *setMeter, cost int32) float64 {
	clear(m.weights[:])
	m.weights[cost], m.limit = 1, cost+9*columnCost
	weight, _ := m.total()
	return math.Round(weight*1e6) / 1e6
}

func TestTheSetMeterCountsTannersTrappingSets(t *testing.T) {
	f := must(code.Load("tanner:155", code.Hints{})).Form()
	m := newSetMeter(f, f.Rows, nil, 0.3, 0)
	m.oddCost = 7 // which gives these two classes costs of their own
	for _, class := range []struct{ a, b, count int32 }{{5, 3, 155}, {8, 2, 465}} {
		if got := orbitsAt(m, class.a*columnCost+class.b*m.oddCost); got*31 != float64(class.count) {
			t.Errorf("(%d,%d): got %g orbits, want %d sets", class.a, class.b, got, class.count)
		}
	}
}

// raptor has a punctured column, a double edge and an extension of two rows.
var raptor = [][]int{
	{2, 1, 0, 1, 1, 0, 0, 0},
	{1, 1, 1, 0, 1, 1, 0, 0},
	{1, 0, 1, 0, 0, 1, 0, 0},
	{1, 1, 0, 1, 0, 0, 1, 0},
	{1, 0, 1, 0, 1, 0, 0, 1},
}

func TestTheSetMeterCountsTheWordsThatAProofDoes(t *testing.T) {
	d := must(newDesigner(must(Config{N: 77, K: 33, Base: raptor, Punctured: []int{0}, Steps: 1}.normalise())))
	for seed := range uint64(4) {
		c := must(d.liftProtograph(t.Context(), profile{protograph: &d.starts[0].Protograph}, false, 0, seed)).code
		proof := must(graph.ProveDistance(t.Context(), c, graph.ProofOptions{Threads: 1}))
		m := newSetMeter(c.Form(), len(raptor), []int{0}, 0.3, 0)
		m.oddCost = mostCost
		if got := orbitsAt(m, int32(proof.LowerBound*columnCost)); math.Abs(got*11-float64(proof.Multiplicity)) > 1e-3 {
			t.Errorf("seed %d: %g orbits, but %d words of weight %d", seed, got, proof.Multiplicity, proof.LowerBound)
		}
	}
}

func TestAnnealingRaisesTheDistanceOf5GsBase(t *testing.T) {
	rival := must(code.Load("5g:256:512", code.Hints{})) // whose distance is 14
	d := must(newDesigner(must(Config{N: 512, K: 256, Against: []*code.Code{rival}, MayPuncture: true, Steps: 1}.normalise())))
	c := must(d.liftProtograph(t.Context(), profile{protograph: &d.starts[0].Protograph}, true, 0.3, 1)).code
	words := must(graph.LightWords(t.Context(), c, graph.WordOptions{Trials: 100, Threads: 1}))
	if d.starts[0].Source != fromRival || words.BySymbols.Weight < 16 || graph.Girth(c) < 6 || !systematic(c, 256) {
		t.Errorf("a word of %d and girth %d, from %+v", words.BySymbols.Weight, graph.Girth(c), d.starts[0])
	}
}

// With every column of weight 3 and row of weight 6, a path has 5 columns and 2
// ways out of each, and leaves one check behind.
func TestGrowthOfARegularProtograph(t *testing.T) {
	for _, base := range [][][]int{{{3, 3}}, {{1, 1, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 1}}} {
		if got, want := (Protograph{Base: base}).growth(), math.Log(5*2*perBranch); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v: got %g, want %g", base, got, want)
		}
	}
}

func TestAFirstStagePartsMultipleEdges(t *testing.T) {
	p := Protograph{Base: raptor, Punctured: []int{0}, Lift: 30, FirstLift: 3, Source: fromUser}
	l := must(new(designer).liftOnce(t.Context(), new(candidate), p, 3, 0, rand.New(rand.NewPCG(1, 1))))
	if got := l.expanded(p); got.largestEntry() != 1 || got.edges() != 3*p.edges() || got.Lift != 10 || len(got.Punctured) != 3 || got.core() != 3*p.core() {
		t.Errorf("got %+v", got)
	}
}

func TestWordsPastTheMetersAreMadeHeavier(t *testing.T) {
	rival := against("5g:128:384")
	d := must(newDesigner(must(Config{N: 384, K: 128, Against: rival, MayPuncture: true, Steps: 1}.normalise())))
	p, c, random := d.starts[0].Protograph, &candidate{}, rand.New(rand.NewPCG(1, 2))
	l := must(d.liftOnce(t.Context(), c, p, p.Lift, 0.01, random))
	sets := setAnnealer{lifting: l, meters: d.meters(l, p), random: random, usable: func() bool { return d.usable(c, l) }}
	sets.run(t.Context(), 0) // which leaves the meters blind
	words := wordAnnealer{setAnnealer: &sets, d: d, base: p}
	bound := func() (sum float64) {
		for _, w := range words.take(t.Context())[0] {
			sum += words.weightOf(0, w)
		}
		return sum
	}
	before := bound()
	if words.run(t.Context(), 1); bound() > 0.7*before {
		t.Errorf("the words weigh %g, and then %g", before, bound())
	}
}
