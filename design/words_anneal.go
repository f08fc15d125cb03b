package design

import (
	"context"
	"math"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// A wordAnnealer goes on where a setAnnealer ends. At low rates the floor is largely made
// of words that are a few columns past its meters' reach, which a search for words finds.
// It changes shifts under those words, as far as the meters allow.
type wordAnnealer struct {
	*setAnnealer
	d    *designer
	base Protograph
}

// A census is the lightest words that a search has found at each length.
type census [][]graph.Word

const censusTrials, censusWords = 25, 30

// censusWork is doubled, as a trial that lists words takes longer.
func censusWork(c *code.Code) float64 { return float64(2 * censusTrials * wordTrialWork(c)) }

// take searches the present lift. It returns nil if that is not usable.
func (a *wordAnnealer) take(ctx context.Context) (found census) {
	c, err := a.d.rateMatch(a.Form, a.base)
	if err != nil || !a.usable() {
		return nil
	}
	for _, l := range a.d.lengths {
		member, err := l.of(c)
		if err != nil {
			return nil
		}
		a.other += censusWork(member)
		if found = append(found, graph.LightestWords(ctx, member, a.random.Uint64(), censusTrials, censusWords)); ctx.Err() != nil {
			return nil
		}
	}
	return found
}

// matter reports whether there is work for many censuses, and words that could make a floor.
func (a *wordAnnealer) matter(ctx context.Context, work float64) bool {
	const leastCensuses = 30
	c, err := a.d.codeOf(a.Form)
	if err != nil || leastCensuses*float64(len(a.meters))*censusWork(c) > work {
		return false
	}
	for i, words := range a.take(ctx) {
		if len(words) > 0 && float64(words[0].Weight) < harmless*a.d.lengths[i].floorWeight {
			return true
		}
	}
	return false
}

// weightOf is a word's, as a meter would give it.
func (a *wordAnnealer) weightOf(length int, w graph.Word) float64 {
	return a.meters[length].weights[min(w.Weight*columnCost, mostCost)]
}

// score is the mean logarithm of the weights of the sets and the words.
func (a *wordAnnealer) score(found census) (score float64) {
	for i, words := range found {
		sum := a.weights[i]
		for _, w := range words {
			sum += a.weightOf(i, w)
		}
		score += stablemath.Log(sum) / float64(len(found))
	}
	return score
}

// suspect draws a circulant under a word, the lighter the likelier, or -1.
func (a *wordAnnealer) suspect(found census) int {
	var chosen graph.Word
	total := 0.0
	for i, words := range found {
		for _, w := range words {
			share := a.weightOf(i, w) / a.weights[i]
			if total += share; float64(total*a.random.Float64()) < share {
				chosen = w
			}
		}
	}
	for _, e := range a.random.Perm(len(a.Circulants)) {
		meets := func(s graph.Symbol) bool { return int(s.Col)/a.Size == a.Circulants[e].Col }
		if a.movable(e) && slices.ContainsFunc(chosen.Symbols, meets) {
			return e
		}
	}
	return -1
}

// under returns a census of the present lift if its score is under a goal, or nil. A
// search may miss a word, so that must be seen twice.
func (a *wordAnnealer) under(ctx context.Context, goal float64) (found census) {
	for range 2 {
		if found = a.take(ctx); found == nil || a.score(found) >= goal {
			return nil
		}
	}
	return found
}

// run descends until so much work has been spent in all, and returns the score.
func (a *wordAnnealer) run(ctx context.Context, work float64) float64 {
	const tries, share = 8, 0.02
	sets, found := a.weigh(ctx, false, 0), a.take(ctx)
	if found == nil {
		return sets
	}
	for a.spent() < work && ctx.Err() == nil {
		e := a.suspect(found)
		if e < 0 {
			break
		}
		old, before := a.Circulants[e].Shift, a.through(e, math.Inf(1))
		for _, shift := range a.otherShifts(e, tries) {
			a.shift(e, shift)
			if after := a.through(e, before+share); after <= before+share && !a.doubled(e) {
				if better := a.under(ctx, a.score(found)-(after-before)/float64(len(a.meters))); better != nil {
					old, found = shift, better
					a.weigh(ctx, false, 0)
				}
				break
			}
		}
		a.shift(e, old)
	}
	return a.score(found)
}
