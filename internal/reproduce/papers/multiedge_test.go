package papers

import (
	"slices"
	"testing"

	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/search/construct"
)

func TestTheMultiedgeNotesAreTrue(t *testing.T) {
	boundOf := func(weights [][]int) int {
		c, err := construct.Multiedge(t.Context(), multiedgeType{girth: 6, weights: weights}.settings(1, 10))
		if err != nil {
			t.Fatal(err)
		}
		bound, err := graph.PermanentBound(t.Context(), c)
		if err != nil || !bound.Exhaustive {
			t.Fatalf("%v: %+v, %v", weights, bound, err)
		}
		return bound.Distance
	}
	var bounds []int
	// Columns are taken in rising order of their first two weights, in base 4.
	var extend func(first int, rows [][]int)
	extend = func(first int, rows [][]int) {
		if len(rows[0]) == 6 {
			if !slices.ContainsFunc(rows, func(r []int) bool { return r[0]+r[1]+r[2]+r[3]+r[4]+r[5] != 6 }) {
				bounds = append(bounds, boundOf(rows))
			}
			return
		}
		for column := first; column < 16; column++ {
			if a, b := column/4, column%4; a+b <= 3 {
				extend(column, [][]int{append(rows[0], a), append(rows[1], b), append(rows[2], 3-a-b)})
			}
		}
	}
	extend(0, make([][]int, 3))
	if slices.Max(bounds) != 24 || len(bounds) != 103 {
		t.Errorf("the 3×6 bases have the bounds %v", bounds)
	}
	if got := []int{boundOf(typeOne), boundOf(typeTwo), boundOf(typeThree)}; !slices.Equal(got, []int{24, 32, 54}) {
		t.Errorf("the 3×4 bases have the bounds %v", got)
	}
}
