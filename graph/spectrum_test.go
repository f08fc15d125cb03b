package graph

import (
	"slices"
	"testing"

	"github.com/qcfast/ldpc/code"
)

// Tanner's code has 1,023 words of weight 20, which are 33 and their rotations, and none of weight 21.
func TestLightestWeightsCountsRotationsOnce(t *testing.T) {
	c, err := code.Load("tanner:155", code.Hints{})
	if err != nil {
		t.Fatal(err)
	}
	want := append(slices.Repeat([]int{20}, 33), 22, 22)
	if got := LightestWeights(t.Context(), c, 1, 200, len(want)); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
