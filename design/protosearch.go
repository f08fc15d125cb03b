package design

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/graph/threshold"
)

// A protoSearch anneals the entries of a protograph's core columns, for the least
// mean threshold over the lengths, plus prices on what makes a floor and on the edges.
//
// The thresholds are for a few dozen iterations. That stands in for the finite length:
// a short code gains more from a wide tunnel than from one that opens early.
type protoSearch struct {
	start
	recipe
	k       int
	lengths []length
	// goals has the entropy, at each length, past which each unit costs entropyPrice dB.
	// The threshold rises almost in line with a falling entropy, so a price alone
	// would give only the extremes. It is nil until aim is called.
	goals        []float64
	entropyPrice float64
	random       *rand.Rand

	views  []Protograph // for each length, with shared entries
	probes []*threshold.Probe
}

// A standing is a protograph's figures at each length.
type standing struct {
	levels   []int // thresholds, in steps of 1/levelsPerDB
	growths  []float64
	excesses []float64 // of the entropies over their goals
	price    float64   // of those and of the edges
}

func (s standing) threshold() float64 {
	sum := 0
	for _, level := range s.levels {
		sum += level
	}
	return float64(sum) / float64(levelsPerDB*len(s.levels))
}

func (s standing) score() float64 { return s.threshold() + s.price }

// begin readies a search from the present entries, which must leave no row empty.
func (s *protoSearch) begin(iterations int) error {
	s.Protograph = s.clone()
	for _, l := range s.lengths {
		view := s.nearest(l.n - s.k)
		ensemble, err := view.ensemble()
		if err != nil {
			return err
		}
		probe, err := threshold.NewProbe(ensemble, threshold.Options{Iterations: iterations})
		if err != nil {
			return err
		}
		s.views, s.probes = append(s.views, view), append(s.probes, probe)
	}
	return nil
}

func (s *protoSearch) coreCols() int { return s.cols() - s.rows() + s.core }

// admitted reports whether the entries meet every limit.
func (s *protoSearch) admitted() bool {
	const leastRowWeight = 3 // a lighter row only repeats a symbol
	for col := range s.coreCols() {
		inCore, weight := 0, 0
		for row := range s.Base {
			if weight += s.Base[row][col]; row < s.core {
				inCore = weight
			}
		}
		if inCore < 2 || weight < s.leastWeight {
			return false
		}
	}
	edges := 0
	for row := range s.Base {
		before := edges
		for _, count := range s.Base[row] {
			if edges += count; count < 0 || count > s.mostEntry {
				return false
			}
		}
		tooMany := func(l length) bool { return row < s.rowsFor(l.n-s.k) && edges*s.Lift > l.maxEdges }
		if edges-before < leastRowWeight || slices.ContainsFunc(s.lengths, tooMany) {
			return false
		}
	}
	return s.parity(s.core) != nil
}

// rate returns the standing of the present entries, unless its score is above most.
// They differ from those of old only from a row on.
func (s *protoSearch) rate(ctx context.Context, old standing, fromRow int, most float64) (now standing, ok bool) {
	const hope = 10 // the levels that a length which is yet to be rated may gain
	now = standing{levels: slices.Clone(old.levels), growths: slices.Clone(old.growths), excesses: slices.Clone(old.excesses)}
	var changed []int
	for i, view := range s.views {
		if fromRow < view.rows() {
			if changed, now.growths[i] = append(changed, i), view.growth(); s.goals != nil {
				now.excesses[i] = max(view.entropy(&s.lengths[i])-s.goals[i], 0)
			}
		}
		meanWeight := float64(view.edges()) / float64(view.cols()-len(view.Punctured))
		floor := float64(s.caution*now.growths[i]) + float64(s.entropyPrice*now.excesses[i])
		now.price += (floor + float64(s.edgePrice*meanWeight)) / float64(len(s.views))
	}
	for done, i := range changed {
		spare := int(math.Floor((most-now.score())*float64(levelsPerDB*len(s.views)))) + hope*(len(changed)-1-done)
		ensemble, err := s.views[i].ensemble()
		if err != nil {
			return now, false
		}
		if now.levels[i], ok = leastLevel(ctx, s.probes[i], ensemble, min(now.levels[i]+spare, unreachable*levelsPerDB)); !ok {
			return now, false
		}
	}
	return now, now.score() <= most && ctx.Err() == nil
}

// rateAfresh rates the present entries.
func (s *protoSearch) rateAfresh(ctx context.Context) (standing, bool) {
	n := len(s.views)
	return s.rate(ctx, standing{levels: make([]int, n), growths: make([]float64, n), excesses: make([]float64, n)}, 0, 2*unreachable)
}

// aim asks for entropies that are so much under the present ones, and rates the entries anew.
func (s *protoSearch) aim(ctx context.Context, relief float64) (standing, bool) {
	s.goals = nil
	for i, view := range s.views {
		s.goals = append(s.goals, view.entropy(&s.lengths[i])-relief)
	}
	return s.rateAfresh(ctx)
}

// anneal leaves the best entries that it finds, and returns their standing.
func (s *protoSearch) anneal(ctx context.Context, now standing, hottest float64, moves int) standing {
	const coldest = 0.001 // dB
	best, kept := now, s.clone()
	for move := 0; move < moves && ctx.Err() == nil; move++ {
		if now, _ = s.try(ctx, now, slack(hottest, coldest, move, moves, s.random)); now.score() < best.score() {
			best, kept = now, s.clone()
		}
	}
	for row := range s.Base {
		copy(s.Base[row], kept.Base[row])
	}
	return best
}

// wander makes so many moves at one temperature, and more until one is taken. It
// returns where it ends, and the moves made.
func (s *protoSearch) wander(ctx context.Context, now standing, temperature float64, moves int) (_ standing, made int) {
	const mostMoves = 1000
	for moved := false; made < mostMoves && (made < moves || !moved) && ctx.Err() == nil; made++ {
		next, taken := s.try(ctx, now, slack(temperature, temperature, 0, 1, s.random))
		now, moved = next, moved || taken
	}
	return now, made
}

// try takes a move unless it costs more than so many dB at one length.
func (s *protoSearch) try(ctx context.Context, now standing, most float64) (_ standing, taken bool) {
	changes := s.neighbour()
	if changes == nil {
		return now, false
	}
	fromRow := slices.MinFunc(changes, func(a, b change) int { return a.row - b.row }).row
	next, taken := s.rate(ctx, now, fromRow, now.score()+most/float64(len(s.views)))
	if !taken {
		s.apply(changes, -1)
		return now, false
	}
	return next, true
}

// A change adds to an entry.
type change struct{ row, col, by int }

func (s *protoSearch) apply(changes []change, sign int) {
	for _, c := range changes {
		s.Base[c.row][c.col] += sign * c.by
	}
}

// neighbour adds or drops an edge, moves one along its row or column or to
// anywhere, or has two trade their rows. It returns the changes that it made.
func (s *protoSearch) neighbour() []change {
	const tries = 100
	for range tries {
		a, b := s.random.IntN(s.rows()), s.random.IntN(s.rows())
		i, j := s.random.IntN(s.coreCols()), s.random.IntN(s.coreCols())
		changes := [][]change{
			{{a, i, 1}}, {{a, i, -1}}, {{a, i, -1}, {a, j, 1}}, {{a, i, -1}, {b, i, 1}}, {{a, i, -1}, {b, j, 1}},
			{{a, i, -1}, {b, i, 1}, {b, j, -1}, {a, j, 1}},
		}[s.random.IntN(6)]
		impossible := func(c change) bool { return s.Base[c.row][c.col]+c.by < 0 || s.Base[c.row][c.col]+c.by > s.mostEntry }
		if a == b || i == j || slices.ContainsFunc(changes, impossible) {
			continue
		}
		if s.apply(changes, 1); s.admitted() {
			return changes
		}
		s.apply(changes, -1)
	}
	return nil
}

// profile returns the present entries with their standing.
func (s *protoSearch) profile(at standing) profile {
	p := s.clone()
	if p.Source != fromUser {
		p = p.arranged(s.core)
	}
	r := profile{weights: slices.Sorted(slices.Values(p.weights())), protograph: &p, threshold: at.threshold(), cost: at.score()}
	for _, growth := range at.growths {
		r.growth += growth / float64(len(at.growths))
	}
	return r
}
