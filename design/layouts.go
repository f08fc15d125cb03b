package design

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// maxBaseRows bounds a protograph that is searched.
const maxBaseRows = 64

// A layout is the frame of a protograph: punctured columns of information, the
// others, a core of checks with their parity, and an extension in which each check
// has a column of weight 1. Without an extension it is a plain or an
// accumulate-repeat-accumulate code, and with one it is raptor-like.
type layout struct {
	lift, info, punctured, core, rows int
	leastWeight, mostEntry            int
}

// layouts lists those worth a search, the most promising first.
func (d *designer) layouts() (all []layout) {
	shortest, longest := d.lengths[len(d.lengths)-1].n, d.lengths[0].n
	add := func(wantedInfo, punctured, core, leastWeight, mostEntry int) {
		l := layout{lift: d.liftFor(wantedInfo, punctured == 0), punctured: punctured, leastWeight: max(leastWeight, d.MinColumnWeight, 2), mostEntry: mostEntry}
		if l.lift == 0 {
			return
		}
		l.info, l.rows = ceilDiv(d.K, l.lift), punctured+ceilDiv(longest-d.K, l.lift)
		l.core = min(core, punctured+ceilDiv(shortest-d.K, l.lift))
		if d.MinColumnWeight > 1 {
			l.core = l.rows
		}
		l.mostEntry = min(max(l.mostEntry, ceilDiv(l.leastWeight+1, l.core)), l.lift)
		if l.core > punctured && l.core >= leastRows && l.info > punctured && l.rows <= maxBaseRows && l.info+l.rows <= maxCols && !slices.Contains(all, l) {
			all = append(all, l)
		}
	}
	perRow := float64(d.K) / float64(shortest-d.K) // columns of information for each row that is sent
	if d.MayPuncture {
		// 5G's sizes: 8 to 10 columns of information, or as many as leave 3 rows.
		info := max(int(math.Ceil(3*perRow)), min(8, maxBaseRows/2*d.K/(longest-d.K)))
		add(info, 2, 5, 2, 1)
		add(info, 2, 4, 2, 1)
		add(info, 1, 4, 2, 2)
		add(3*info/2, 2, 6, 2, 1)
		add(2*info, 3, 8, 2, 1)
	}
	const leastChecks = 64 // with fewer, heavy columns only close cycles of length 4
	if len(d.lengths) == 1 && (d.MinColumnWeight > 2 || d.Target < deepTarget && d.N-d.K >= leastChecks) {
		// Rows enough for the columns to differ, but few, as large circulants decode faster.
		rows := float64(2 * max(d.MinColumnWeight, 4))
		info := func(rows float64) int { return max(int(rows*perRow), 2) }
		if d.Target < deeperTarget {
			add(info(rows), 0, maxBaseRows, 5, 1)
		}
		if d.Target < deepTarget {
			add(info(rows), 0, maxBaseRows, 4, 1)
		}
		add(info(rows), 0, maxBaseRows, 3, 1)
		add(info(2*rows), 0, maxBaseRows, 3, 1)
	}
	return all
}

// liftFor returns the lift that gives about so many columns of information, or 0.
// It prefers one that divides the lengths, and insists if nothing may be left unsent.
func (d *designer) liftFor(info int, whole bool) int {
	const unevenCost = 1.3 // a factor of misfit that shortening or puncturing part of a block is worth
	best, least := 0, math.Inf(1)
	unit := cmp.Or(d.Circulant, 1)
	for lift := unit; lift <= d.K; lift += unit {
		ratio := float64(ceilDiv(d.K, lift)) / float64(max(info, 1))
		misfit := max(ratio, 1/ratio)
		if d.K%lift != 0 || d.N%lift != 0 {
			if whole || d.WholeBlocks {
				continue
			}
			misfit *= unevenCost + float64(ceilDiv(d.K, lift)*lift-d.K+lift%2)/float64(d.K)
		}
		if misfit < least {
			best, least = lift, misfit
		}
	}
	return best
}

// draw returns a sparse protograph of the layout, for an annealing to start from.
func (l layout) draw(random *rand.Rand) Protograph {
	p := Protograph{Lift: l.lift, FirstLift: 1, Source: fromSearch}
	for range l.rows {
		p.Base = append(p.Base, make([]int, l.info+l.rows))
	}
	load := make([]int, l.rows)
	for col := range l.punctured {
		// A row with just one punctured column lets decoding start.
		p.Punctured = append(p.Punctured, col)
		for row := range l.rows {
			if row < l.core && (row >= l.punctured || row == col) || row >= l.core && row%l.punctured == col {
				p.Base[row][col] = 1
			}
		}
	}
	for col := l.punctured; col < l.info+l.core; col++ {
		weight := l.leastWeight
		if weight%2 == 0 && (col == l.info || random.IntN(l.info+l.core) == 0) { // rows of even columns sum to 0
			weight++
		}
		for range weight {
			rows := random.Perm(l.core)
			row := slices.MinFunc(rows, func(a, b int) int {
				return cmp.Or(cmp.Compare(p.Base[a][col], p.Base[b][col]), cmp.Compare(load[a]/2, load[b]/2))
			})
			p.Base[row][col]++
			load[row]++
		}
	}
	for row := l.core; row < l.rows; row++ {
		p.Base[row][l.info+row] = 1
		for _, col := range random.Perm(l.info + l.core - l.punctured)[:2] {
			p.Base[row][l.punctured+col] = 1
		}
	}
	return p
}
