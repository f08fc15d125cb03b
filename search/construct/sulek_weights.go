package construct

import (
	"cmp"
	"math"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/setting"
)

// usualMeanWeights falls with the field, as the best mean weight does. Over GF(64), 2
// would gain 0.02 dB at (560,336), for about four times the undetected errors.
var usualMeanWeights = map[int]float64{2: 3, 4: 2.75, 8: 2.5, 16: 2.3, 32: 2.15, 64: 2.1}

// evenWeights returns the weights of f's block columns: the given ones, and
// others that differ by at most 1 and make up the mean.
func (s SulekSettings) evenWeights(f code.Form, given []int) []int {
	mean := cmp.Or(s.MeanWeight, usualMeanWeights[s.Field.Q()], 2)
	total, weights := int(math.Round(mean*float64(f.Cols))), slices.Clone(given)
	for _, weight := range given {
		total -= weight
	}
	for left := f.Cols - len(given); left > 0; left-- {
		weight := max(total/left, 2)
		if s.MeanWeight == 0 {
			weight = min(weight, f.Rows)
		}
		total, weights = total-weight, append(weights, weight)
	}
	return weights
}

// diagonalWeights returns the weights of all block columns, with those of a
// dual diagonal where the settings leave them open.
func (s SulekSettings) diagonalWeights(f code.Form) ([]int, error) {
	binary, head := s.Field.Q() == 2, min(f.Rows, 3)
	if binary && head == 2 {
		head = 1
	}
	weights, parity := s.Weights, append(slices.Repeat([]int{2}, f.Rows-1), head)
	switch {
	case len(weights) == 0 && binary:
		weights = s.evenWeights(f, parity)
	case len(weights) == 0:
		weights = s.evenWeights(f, parity[:f.Rows-1])
	case len(weights) == f.Cols-f.Rows:
		weights = slices.Concat(weights, parity)
	case len(weights) != f.Cols:
		return nil, setting.Errorf("{weights} gives %d block columns: want all %d, or the %d that carry information", len(weights), f.Cols, f.Cols-f.Rows)
	}
	return weights, s.checkWeights(f, weights)
}

// checkWeights checks the weights of all block columns.
func (s SulekSettings) checkWeights(f code.Form, weights []int) error {
	circulants := 0
	for _, weight := range weights {
		if weight < 1 {
			return setting.Errorf("{weights}: a column cannot have weight %d", weight)
		}
		if weight > f.Rows {
			return setting.Errorf("a column of weight %d needs as many block rows, and there are %d: lower {circulant}, {k} or the weight", weight, f.Rows)
		}
		circulants += weight
	}
	if circulants > sulekCirculantsLimit {
		return setting.Errorf("%d circulants are past the limit of %d: raise {circulant}", circulants, sulekCirculantsLimit)
	}
	if circulants*f.Size > sulekEdgesLimit {
		return setting.Errorf("%d edges are past the limit of %d: lower {n} or the weights", circulants*f.Size, sulekEdgesLimit)
	}
	return nil
}

// BlockWeightsLike returns the weights of that many block columns, in rising
// order and as nearly in the proportions of c's columns as they can be.
func BlockWeightsLike(c *code.Code, cols int) []int {
	sorted := make([]int, c.N())
	for j := range sorted {
		rows, _ := c.Col(j)
		sorted[j] = len(rows)
	}
	slices.Sort(sorted)
	weights := make([]int, cols)
	for j := range weights {
		weights[j] = sorted[(2*j+1)*len(sorted)/(2*cols)]
	}
	return weights
}
