package design

import (
	"context"
	"math"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// The cost of a set is counted in halves of a column that is sent.
const (
	columnCost = 2
	// An unsatisfied check multiplies a set's weight by perOdd, but costs at least
	// leastOddCost. That fits the classes that floor finds in 5G's codes.
	perOdd, leastOddCost = 0.03, 5
	// A check that is yet to be satisfied is expected to cost leastOpenCost, and more
	// where the columns have checks in an extension. That is no strict bound, so sets
	// near the limit may be missed. At (512,256), 4 halves the work of 3 and loses few.
	leastOpenCost = 3
	// mostCost bounds a meter's limit, and barredCost keeps a column out of a set.
	mostCost, barredCost = 200, 1 << 12
)

// setStepWork is that of a meter's step, in seconds.
const setStepWork = 7e-9

// A setMeter weighs the light words and trapping sets of a binary graph. A set
// weighs the channel's Bhattacharyya parameter to the power of its cost in columns,
// which for a word bounds how often it is mistaken for the one sent.
//
// It grows sets from a root. Each step takes an unsatisfied check, and either adds
// one of its columns or leaves it unsatisfied. A check with a column of weight 1
// needs no step: that column satisfies it. Sets with an unsatisfied check count only
// if they have two cycles, without which belief propagation escapes them.
type setMeter struct {
	form    code.Form // whose circulants the caller moves
	rows    int       // the block rows that count
	limit   int32     // on the cost
	weights [mostCost + 1]float64
	// lightest is the cost under which a word breaks the request.
	lightest          int32
	openCost, oddCost int32
	steps             int

	roots        []int   // the block columns of weight 2 or more
	byCol, byRow [][]int // their circulants
	checks       [][]int32
	members      [][]int32
	extension    []bool  // by check: whether it has a column of weight 1
	price        []int32 // by column
	toggle       []int32 // by check: what one more column in it adds to the cost

	open, set       []int32
	sum, share, cap float64
	count           int
}

// newSetMeter weighs the code in the form's first block rows, with those block
// columns punctured.
func newSetMeter(f code.Form, rows int, punctured []int, bhattacharyya float64, distance int) *setMeter {
	z := f.Size
	m := &setMeter{
		form: f, rows: rows, lightest: int32(min(distance*columnCost, mostCost)), byCol: make([][]int, f.Cols), byRow: make([][]int, rows),
		checks: make([][]int32, f.Cols*z), price: make([]int32, f.Cols*z),
		members: make([][]int32, rows*z), extension: make([]bool, rows*z), toggle: make([]int32, rows*z),
	}
	for cost := range m.weights {
		m.weights[cost] = stablemath.Exp(float64(stablemath.Log(bhattacharyya)*float64(cost)) / columnCost)
	}
	for e, c := range f.Circulants {
		if c.Row < rows {
			m.byCol[c.Col] = append(m.byCol[c.Col], e)
		}
	}
	for col, edges := range m.byCol {
		cost := int32(columnCost)
		if slices.Contains(punctured, col) {
			cost = 0
		}
		if len(edges) == 1 {
			for i := range z {
				check := f.Circulants[edges[0]].Row*z + i
				m.extension[check], m.toggle[check] = true, cost
			}
		}
		if len(edges) < 2 {
			m.byCol[col] = nil
			continue
		}
		m.roots = append(m.roots, col)
		carve(m.checks[col*z:][:z], len(edges))
		copy(m.price[col*z:], slices.Repeat([]int32{cost}, z))
		for _, e := range edges {
			m.byRow[f.Circulants[e].Row] = append(m.byRow[f.Circulants[e].Row], e)
		}
	}
	inExtension := 0
	for row, edges := range m.byRow {
		if carve(m.members[row*z:][:z], len(edges)); m.extension[row*z] {
			inExtension += len(edges)
		}
	}
	m.oddCost = int32(min(max(math.Round(columnCost*stablemath.Log(perOdd)/stablemath.Log(bhattacharyya)), leastOddCost), mostCost))
	m.openCost = min(int32(leastOpenCost+ceilDiv(inExtension, 2*max(len(m.roots), 1))), m.oddCost)
	for check, extension := range m.extension {
		if !extension {
			m.toggle[check] = m.openCost
		}
	}
	for e := range f.Circulants {
		m.update(e)
	}
	return m
}

// carve gives each list a length, from one block of memory.
func carve(lists [][]int32, length int) {
	block := make([]int32, len(lists)*length)
	for i := range lists {
		lists[i] = block[i*length:][:length]
	}
}

// sees reports whether a circulant's shift matters to the meter.
func (m *setMeter) sees(e int) bool { return slices.Contains(m.byCol[m.form.Circulants[e].Col], e) }

// update takes in a circulant's shift.
func (m *setMeter) update(e int) {
	if !m.sees(e) {
		return
	}
	c, z := m.form.Circulants[e], m.form.Size
	inCol, inRow := slices.Index(m.byCol[c.Col], e), slices.Index(m.byRow[c.Row], e)
	for i := range z {
		check, col := c.Row*z+i, c.Col*z+(i+c.Shift)%z
		m.checks[col][inCol], m.members[check][inRow] = int32(check), int32(col)
	}
	m.steps += z / 2
}

// total returns the weight of all sets up to the limit, and about their number,
// both with one for all rotations.
func (m *setMeter) total() (weight float64, sets int) {
	for _, col := range m.roots {
		m.search(col, m.limit, math.Inf(1))
		weight, sets = weight+m.share, sets+m.count
	}
	const meanColumns = 8
	return weight, sets / meanColumns
}

// promise tells how far annealing could clear a graph like this one. It is the
// logarithm of the weight at which there are a few dozen sets. That depends on the
// base far more than on the shifts. With too little work it is extrapolated.
func (m *setMeter) promise(ctx context.Context, work float64) float64 {
	const enoughSets, setGrowth = 30, 0.6 // the logarithm of their number rises so for each column
	sets := 0
	for sets < enoughSets && m.limit < mostCost && float64(setStepWork*float64(m.steps)) < work && ctx.Err() == nil {
		m.limit += columnCost
		_, sets = m.total()
	}
	beyond := stablemath.Log(enoughSets/float64(sets+1)) / setGrowth
	return stablemath.Log(m.weights[m.limit]) + float64(beyond*stablemath.Log(m.weights[columnCost]))
}

// through returns the weight of the sets that meet a block column, or gives up with
// a weight above most. Lower limits are so much quicker that they are tried first.
func (m *setMeter) through(col int, most float64) float64 {
	for _, below := range []int32{6 * columnCost, 3 * columnCost, 0} {
		if below > 0 && math.IsInf(most, 1) {
			continue
		}
		if m.search(col, m.limit-below, most); m.sum > most {
			break
		}
	}
	return m.sum
}

func (m *setMeter) search(col int, limit int32, most float64) {
	m.sum, m.share, m.count, m.cap = 0, 0, 0, most
	root := int32(col * m.form.Size)
	cost := m.price[root]
	for _, check := range m.checks[root] {
		cost += m.toggle[check]
	}
	m.price[root] += barredCost
	m.add(root, limit-cost, limit, 0, 1, 0)
	m.price[root] -= barredCost
}

// add puts a column in the set, which then has so much room under the limit, and
// so many cycles before the column closes any.
func (m *setMeter) add(col, room, limit int32, next, cycles, odd int) {
	height := len(m.open)
	m.set = append(m.set, col)
	for _, check := range m.checks[col] {
		if m.toggle[check] < 0 {
			cycles++
		} else if !m.extension[check] {
			m.open = append(m.open, check)
		}
		m.toggle[check] = -m.toggle[check]
	}
	m.branch(room, limit, next, cycles-1, odd)
	for _, check := range m.checks[col] {
		m.toggle[check] = -m.toggle[check]
	}
	m.open, m.set = m.open[:height], m.set[:len(m.set)-1]
}

// branch settles the first open check from next on. Each choice rules out those
// before it, so no set is met twice.
func (m *setMeter) branch(room, limit int32, next, cycles, odd int) {
	for next < len(m.open) && m.toggle[m.open[next]] >= 0 {
		next++
	}
	if next == len(m.open) {
		if room >= 0 && (odd == 0 || cycles >= 2) {
			m.record(limit-room, odd == 0)
		}
		return
	}
	check := m.open[next]
	members, price, toggle := m.members[check], m.price, m.toggle
	m.steps += len(members)
	for _, col := range members {
		cost := price[col]
		for _, other := range m.checks[col] {
			cost += toggle[other]
		}
		if price[col] += barredCost; cost <= room && m.sum <= m.cap {
			m.add(col, room-cost, limit, next+1, cycles, odd)
		}
	}
	if room >= m.oddCost-m.openCost {
		toggle[check] = 0
		m.branch(room-(m.oddCost-m.openCost), limit, next+1, cycles, odd+1)
		toggle[check] = -m.openCost
	}
	for _, col := range members {
		price[col] -= barredCost
	}
}

func (m *setMeter) record(cost int32, word bool) {
	const forbidden = 1e3 // times the weight of a word that is lighter than was asked for
	weight, z, atRoot := m.weights[cost], int32(m.form.Size), 0
	if word && cost < m.lightest {
		weight *= forbidden
	}
	for _, col := range m.set {
		if col/z == m.set[0]/z {
			atRoot++
		}
	}
	m.sum, m.share, m.count = m.sum+weight/float64(atRoot), m.share+weight/float64(len(m.set)), m.count+1
}
