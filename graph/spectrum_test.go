package graph

import (
	"slices"
	"testing"

	"github.com/qcfast/ldpc/code"
)

// Tanner's code has 1,023 words of weight 20, which are 33 and their rotations, and none of weight 21.
func TestLightestWordsCountsRotationsOnce(t *testing.T) {
	c, err := code.Load("tanner:155", code.Hints{})
	if err != nil {
		t.Fatal(err)
	}
	want := append(slices.Repeat([]int{20}, 33), 22, 22)
	var got []int
	for _, w := range LightestWords(t.Context(), c, 1, 200, len(want)) {
		if got = append(got, w.Weight); verify(c, w) != nil {
			t.Errorf("%v is no codeword", w)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
