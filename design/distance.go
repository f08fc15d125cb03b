package design

import (
	"cmp"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/graph/trapping"
)

// Verdict says whether a code meets a goal.
type Verdict string

// The verdicts.
const (
	Met     Verdict = "met"
	Missed  Verdict = "missed"
	Unknown Verdict = "unknown" // there was too little time to tell
)

// Distance bounds a code's minimum distance, in symbols sent.
type Distance struct {
	// Lower is proved. Upper is the weight of the word on Columns, or 0 if no word was found.
	Lower   int     `json:"lower_bound"`
	Upper   int     `json:"upper_bound,omitempty"`
	Columns []int32 `json:"columns,omitempty"`
	// Wanted is Config.MinDistance. Only a proof meets it.
	Wanted  int     `json:"wanted,omitempty"`
	Verdict Verdict `json:"verdict,omitempty"`
}

func (b *Distance) take(weight int, cols []int32) {
	if len(cols) > 0 && (b.Columns == nil || weight < b.Upper) {
		b.Upper, b.Columns = weight, cols
	}
}

func (b *Distance) takeWord(w graph.Word) {
	var cols []int32
	for _, s := range w.Symbols {
		cols = append(cols, s.Col)
	}
	b.take(w.Weight, cols)
}

// takeFloor takes the words that an estimate of the floor came upon.
func (b *Distance) takeFloor(c *code.Code, p floor.Point) {
	for _, class := range p.Classes {
		if class.B == 0 {
			unsent := func(col int32) bool { return !slices.Contains(class.Columns, col) }
			b.take(len(slices.DeleteFunc(slices.Clone(c.Sent()), unsent)), class.Columns)
		}
	}
}

func (b Distance) under(wanted int) bool { return b.Columns != nil && b.Upper < wanted }

func (b *Distance) judge(wanted int) {
	switch b.Wanted = wanted; {
	case wanted == 0:
	case b.under(wanted):
		b.Verdict = Missed
	case b.Lower >= wanted:
		b.Verdict = Met
	default:
		b.Verdict = Unknown
	}
}

// wordTrialWork is that of a trial of graph.LightWords.
func wordTrialWork(c *code.Code) float64 {
	const perPlane, perEdge, perEntry, mostEntries = 1e-4, 1.5e-7, 2e-10, 4e6
	planes := float64(c.Field().Bits())
	return float64(perPlane*planes) + float64(perEdge*float64(c.Edges())) + float64(min(float64(c.N())*float64(c.M()), mostEntries)*planes*planes*perEntry)
}

// findWords searches a code for light words, with so much work.
func (d *designer) findWords(a allowance, c *code.Code, b *Distance, work float64) {
	const leastTrials, mostTrials = 4, 5000
	trial := wordTrialWork(c)
	options := graph.WordOptions{Seed: d.nextSeed(), Trials: int(min(max(work/trial, leastTrials), mostTrials)), Threads: d.Threads}
	word, _ := step(d, a, "words of "+c.Fingerprint(), options.Seed, func() (graph.Word, error) {
		words, _ := graph.LightWords(a.soon, c, options) // cut short, it gives what it has
		return words.BySymbols, nil
	})
	d.budget.spent += float64(float64(options.Trials) * trial)
	b.takeWord(word)
}

// prove raises the lower bound a weight at a time, until it reaches a goal or the
// upper bound, or the next weight would take too much work.
func (d *designer) prove(a allowance, c *code.Code, b *Distance, goal int, work float64) {
	const workGrowth = 3 // of each weight, over that of all before it
	if b.Columns != nil && (goal == 0 || b.Upper < goal) {
		goal = b.Upper
	}
	if b.Lower >= goal {
		return
	}
	proof, _ := step(d, a, "proof of "+c.Fingerprint(), d.nextSeed(), func() (proof graph.Proof, _ error) {
		for proof.LowerBound < goal && proof.Word.Symbols == nil && workGrowth*float64(proof.Work) < work*1e9 && a.soon.Err() == nil {
			next, _ := graph.ProveDistance(a.soon, c, graph.ProofOptions{Threads: d.Threads, Goal: proof.LowerBound + 1, Resume: proof})
			if next.LowerBound <= proof.LowerBound && next.Word.Symbols == nil {
				break
			}
			proof = next
		}
		proof.State = graph.ProofState{}
		return proof, nil
	})
	d.budget.spent += float64(proof.Work) / 1e9
	b.Lower = max(b.Lower, proof.LowerBound)
	b.takeWord(proof.Word)
}

// distant looks for the finalists' lightest words, and returns those that may have
// the distance asked for. If none may, it returns those that come nearest.
func (d *designer) distant(finalists []*candidate, a allowance) []*candidate {
	each, most := a.work/float64(len(finalists)), 0
	for _, c := range finalists {
		if d.MinDistance == 0 {
			d.findWords(a, c.code, &c.distance, each)
			continue
		}
		if d.findWords(a, c.code, &c.distance, each/3); !c.distance.under(d.MinDistance) {
			d.prove(a, c.code, &c.distance, d.MinDistance, 2*each/3)
		}
		most = max(most, min(cmp.Or(c.distance.Upper, d.MinDistance), d.MinDistance))
	}
	return slices.DeleteFunc(slices.Clone(finalists), func(c *candidate) bool { return c.distance.under(most) })
}

// TrappingSets are the smallest leafless elementary trapping sets.
type TrappingSets struct {
	// All sets of up to MaxA columns and MaxB unsatisfied checks were counted.
	MaxA int `json:"max_a"`
	MaxB int `json:"max_b"`
	// Smallest has the class of least a for each b at which there is one.
	Smallest []SetClass `json:"smallest"`
}

// SetClass counts the trapping sets of A columns and B unsatisfied checks.
type SetClass struct {
	A     int    `json:"a"`
	B     int    `json:"b"`
	Count uint64 `json:"count"`
}

// trappingSets counts the sets as far as the allowance goes, or returns nil.
func (d *designer) trappingSets(a allowance, c *code.Code) *TrappingSets {
	const mostB, leastA, mostA, workGrowth = 4, 3, 16, 4
	const effortWork = 2e-5 // seconds for each column of a set, and each edge of a row
	type counted struct {
		Sets *TrappingSets
		Work float64
	}
	found, _ := step(d, a, "sets of "+c.Fingerprint(), d.nextSeed(), func() (found counted, _ error) {
		for size, last := leastA, 0.0; size <= mostA && found.Work+float64(workGrowth*last) < a.work; size++ {
			o := trapping.Options{MaxA: size, MaxB: mostB, Threads: d.Threads}
			if o.Check(c) != nil {
				break
			}
			found.Work += float64(effortWork * float64(size*size*c.Edges()) / float64(c.M()))
			if last = trapping.Effort(a.soon, c, o) / trapping.StepsPerSecond; found.Work+last > a.work {
				break
			}
			classes, err := trapping.Enumerate(a.soon, c, o)
			if err != nil {
				break
			}
			found.Sets, found.Work = &TrappingSets{MaxA: size, MaxB: mostB, Smallest: smallest(classes)}, found.Work+last
		}
		return found, nil
	})
	d.budget.spent += found.Work
	return found.Sets
}

func smallest(classes []trapping.Class) []SetClass {
	least := []SetClass{}
	for _, class := range classes {
		if !slices.ContainsFunc(least, func(s SetClass) bool { return s.B == class.B }) {
			least = append(least, SetClass{class.A, class.B, class.Count})
		}
	}
	slices.SortFunc(least, func(x, y SetClass) int { return cmp.Compare(x.B, y.B) })
	return least
}
