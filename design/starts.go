package design

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/internal/run/setting"
)

// A start is a protograph from which a search begins.
type start struct {
	Protograph
	core, leastWeight, mostEntry int
	drawn                        bool // at random, and so far from good
}

func (d *designer) newSearch(from start, r recipe, seed uint64) *protoSearch {
	const entropyDepth = 0.1 // of the waterfall, that a unit of entropy is worth: about three times what it costs
	s := &protoSearch{start: from, recipe: r, k: d.K, entropyPrice: entropyDepth / d.guessSlope(d.N), random: rand.New(rand.NewPCG(seed, 0x7374617274))}
	for _, l := range d.lengths {
		// Half an edge more than a dual diagonal has, as columns of even weight cannot have full rank.
		limit := (2*max(meanWeight, from.leastWeight) + 1) * (l.n + len(from.Punctured)*from.Lift) / 2
		own := *l
		own.maxEdges = min(cmp.Or(l.maxEdges, limit), maxEdges)
		s.lengths = append(s.lengths, own)
	}
	return s
}

// findStarts lists the protographs that a request allows a search from.
func (d *designer) findStarts() (starts []start, err error) {
	if d.Base != nil {
		given, err := d.givenStart()
		return []start{given}, err
	}
	if !d.binary {
		return nil, nil
	}
	admit := func(s start) bool {
		stages := d.firstLifts(s.Protograph)
		if len(stages) == 0 || !d.newSearch(s, recipe{}, 0).admitted() {
			return false
		}
		if s.FirstLift = stages[0]; d.Circulant != 0 && s.FirstLift > 1 {
			s.mostEntry = min(s.mostEntry, s.FirstLift)
		}
		starts = append(starts, s)
		return true
	}
	if len(d.Against) > 0 {
		if p, ok := protographOf(d.Against[0], fromRival); ok && (d.MayPuncture || len(p.Punctured) == 0) && d.fit(&p) {
			admit(start{Protograph: p, core: p.core(), leastWeight: d.MinColumnWeight, mostEntry: max(p.largestEntry(), 1)})
		}
	}
	random := rand.New(rand.NewPCG(d.Seed, 0x6c61796f7574))
	for _, l := range d.layouts() {
		const draws = 100
		for range draws {
			if admit(start{l.draw(random), l.core, l.leastWeight, l.mostEntry, true}) {
				break
			}
		}
	}
	return starts, nil
}

// fit gives a protograph the least lift that holds the information, and drops the
// rows that the longest code does not need. It reports whether all lengths fit.
func (d *designer) fit(p *Protograph) bool {
	info, unit := p.cols()-p.rows(), cmp.Or(d.Circulant, 1)
	p.Lift = ceilDiv(d.K, info*unit) * unit
	rows, fewest := p.rowsFor(d.N-d.K), p.rowsFor(d.lengths[len(d.lengths)-1].n-d.K)
	whole := info*p.Lift == d.K && d.N%p.Lift == 0
	if rows > p.rows() || fewest < p.core() || info*p.Lift-d.K >= p.Lift || !whole && (d.WholeBlocks || !d.MayPuncture && d.Base == nil) {
		return false
	}
	*p = p.first(rows)
	return d.MinColumnWeight <= slices.Min(p.weights()) && !slices.ContainsFunc(p.Punctured, func(col int) bool { return col >= p.cols() })
}

// givenStart checks the user's protograph.
func (d *designer) givenStart() (s start, err error) {
	p := Protograph{Base: d.Base, Punctured: slices.Compact(slices.Sorted(slices.Values(d.Punctured))), Source: fromUser}
	if p.rows() < 2 || p.rows() > maxBaseRows || p.cols() <= p.rows() || p.cols() > maxCols {
		return s, setting.Errorf("{base}: want 2 to %d rows, and more columns than rows, up to %d", maxBaseRows, maxCols)
	}
	if _, err := p.ensemble(); err != nil {
		return s, setting.Errorf("{base}: %w", err)
	}
	weights, sent := p.weights(), p.cols()-len(p.Punctured)
	switch col := slices.Index(weights, slices.Min(weights)); {
	case weights[col] < max(d.MinColumnWeight, 1):
		return s, setting.Errorf("{base}: column %d has weight %d, and needs at least %d", col, weights[col], max(d.MinColumnWeight, 1))
	case slices.ContainsFunc(p.Punctured, func(col int) bool { return weights[col] == 1 }):
		return s, setting.Errorf("{puncture}: a column of weight 1 that is not sent makes its row useless")
	case Protograph{Base: p.Base}.parity(p.core()) == nil:
		return s, setting.Errorf("{base}: its rows are dependent modulo 2, so no lift has full rank; give a column one more edge")
	case !d.fit(&p):
		return s, setting.Errorf("{base} sends %d columns and has %d of information: want {n} and {k} to be those times one number, and a multiple of any {circulant}",
			sent, p.cols()-p.rows())
	}
	stages := d.firstLifts(p)
	if len(stages) == 0 {
		return s, setting.Errorf("{base}: a lift of %d cannot hold its entry of %d, or leaves too many blocks for {circulant}", p.Lift, p.largestEntry())
	}
	for _, l := range d.lengths {
		if edges := p.first(p.rowsFor(l.n-d.K)).edges() * p.Lift; edges > cmp.Or(l.maxEdges, maxEdges) {
			return s, setting.Errorf("{base} gives %d edges, and the limit is %d: see {max_edges}", edges, cmp.Or(l.maxEdges, maxEdges))
		}
	}
	p.FirstLift = stages[0]
	return start{Protograph: p, core: p.core()}, nil
}

// firstLifts lists the sizes worth trying for the first of two stages, where 1 is a
// single stage. A first stage parts multiple edges, which would force short cycles,
// and lifts the bound that a small base puts on the distance.
func (d *designer) firstLifts(p Protograph) (sizes []int) {
	const mostRows, mostFirst = 256, 5
	const leastCirculant = 24 // under it, a second choice of shifts gained less than the lost symmetry cost
	entry := p.largestEntry()
	if entry > p.Lift {
		return nil
	}
	if d.Circulant != 0 {
		if first := p.Lift / d.Circulant; first == 1 || first >= entry && first*p.rows() <= mostRows {
			return []int{first}
		}
		return nil
	}
	for first := entry; first <= max(mostFirst, entry) && len(sizes) < 2; first++ {
		if p.Lift%first == 0 && first*p.rows() <= mostRows && (p.Lift/first >= leastCirculant || len(sizes) == 0 && p.Lift/first >= leastCirculant/3) {
			sizes = append(sizes, first)
		}
	}
	if len(sizes) == 0 {
		return []int{1}
	}
	return sizes
}

// A recipe is the settings of one annealing. No recipe suits every size, so several
// are tried, and simulation chooses among their results.
type recipe struct {
	iterations float64 // times the usual number
	caution    float64 // the dB that a unit of growth is worth
	// edgePrice is the dB that a unit of the mean column weight costs. At a few thousand
	// bits, its short cycles lose about 0.1 dB that a threshold does not show.
	edgePrice float64
	relief    float64 // by which the entropy should fall, from that of the best threshold
}

// A small budget gets only the first recipes. They span what won short trials at lengths
// from 512 to 2,000, and have not been ranked against each other.
var recipes = []recipe{{1, 0.03, 0.1, 2}, {1, 0.03, 0.15, 0.7}, {1.2, 0.03, 0.15, 3}, {0.85, 0.03, 0.1, 1.3}, {1.3, 0.08, 0.2, 0}, {1, 0.02, 0.05, 4}}

// The first temperatures of an annealing, in dB, from a drawn start and from a good one.
const hotDrawn, hotKnown = 0.03, 0.005

// searchFrom anneals a start by a recipe, and returns nil if it cannot decode. With
// no moves it only rates it. The end of soon keeps the best so far.
func (d *designer) searchFrom(ctx, soon context.Context, from start, r recipe, moves int, hottest float64, seed uint64) *profile {
	const deepCaution = 6
	s := d.newSearch(from, r, seed)
	if d.Target < deepTarget {
		s.caution *= deepCaution
	}
	if s.begin(d.iterations(r)) != nil {
		return nil
	}
	at, ok := s.rateAfresh(ctx)
	if !ok {
		return nil
	}
	if moves > 0 {
		s.Source, at = fromSearch, s.anneal(soon, at, hottest, moves/2)
		if aimed, ok := s.aim(ctx, r.relief); ok {
			at = s.anneal(soon, aimed, hotKnown, moves-moves/2)
		}
	}
	p := s.profile(at)
	stages := d.firstLifts(*p.protograph)
	if len(stages) == 0 {
		return nil
	}
	p.protograph.FirstLift = stages[0]
	return &p
}

// iterations are those of the analysis: 35 at 512 bits, and twice that at 130,000,
// unless the decoder has fewer. A layered iteration is worth two.
func (d *designer) iterations(r recipe) int {
	const least = 20
	usual := 35 * math.Sqrt(math.Sqrt(math.Sqrt(float64(d.N)/512)))
	return max(int(r.iterations*min(usual, float64(2*d.Decoder.Iterations))), least)
}

// moveWork is that of a mean move in an annealing from a start.
func (d *designer) moveWork(from start, r recipe) (work float64) {
	const edgeWork = 3.5e-8 // seconds for each edge and iteration
	for _, l := range d.lengths {
		work += float64(edgeWork * float64(d.iterations(r)*meanWeight*from.nearest(l.n-d.K).cols()))
	}
	return work
}

// chooseProtographs anneals each start by as many recipes as it can afford.
func (d *designer) chooseProtographs(a allowance) ([]profile, error) {
	const leastMovesAnEntry, mostMovesAnEntry, mostAnnealings = 12, 150, 72
	type annealing struct {
		start
		recipe
		moves int
	}
	var plan []annealing
	if first := d.starts[0]; !first.drawn {
		plan = append(plan, annealing{first, recipes[0], 0})
	}
	const mostWork = 100 // seconds, since there is no code to save until this ends
	least, allowed := 0.0, min(a.work, mostWork)
	for i := 0; i < mostAnnealings && d.Base == nil; i++ {
		next := annealing{start: d.starts[i%len(d.starts)], recipe: recipes[i/len(d.starts)%len(recipes)]}
		next.moves = leastMovesAnEntry * next.rows() * (next.cols() - next.rows() + next.core)
		work := float64(float64(next.moves) * d.moveWork(next.start, next.recipe))
		if i > 0 && least+work > allowed/2 {
			break
		}
		plan, least = append(plan, next), least+work
	}
	found := make([]*profile, len(plan))
	for i := range plan {
		p := &plan[i]
		if p.moves > 0 {
			p.moves = int(float64(p.moves) * min(allowed/least, mostMovesAnEntry/leastMovesAnEntry))
		}
		d.budget.spent += float64(float64(p.moves) * d.moveWork(p.start, p.recipe))
	}
	err := d.each(len(plan), func(i int, seed uint64) (err error) {
		p, hottest := plan[i], hotKnown
		if p.drawn {
			hottest = hotDrawn
		}
		found[i], err = step(d, a, "protograph", seed, func() (*profile, error) {
			if i > 0 && a.soon.Err() != nil {
				return nil, nil
			}
			return d.searchFrom(a.whole, a.soon, p.start, p.recipe, p.moves, hottest, seed), nil
		})
		return err
	})
	var profiles []profile
	for _, p := range found {
		if p != nil {
			profiles = append(profiles, *p)
		}
	}
	if err == nil && len(profiles) == 0 && !d.dualDiagonal {
		err = setting.Errorf("belief propagation cannot decode the protograph within {iterations} on any channel: is too much punctured?")
	}
	return profiles, err
}
