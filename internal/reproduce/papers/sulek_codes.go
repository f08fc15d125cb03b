package papers

import (
	"context"
	"fmt"
	"strings"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/search"
	"github.com/qcfast/ldpc/search/construct"
	"github.com/qcfast/ldpc/sim"
)

// sulekShape describes a code of either of Sułek's papers. Without a model, its
// column weights are the default ones of its field, or over GF(64) all 2.
type sulekShape struct {
	n, k, circulant, q int
	like               string
	maxLength          int
}

type sulekMethod func(context.Context, construct.SulekSettings) (*code.Code, error)

// code declares the shape's code by a method. The command and its flags say how
// a reader gets the same code, and the name tells it from the shape's others.
func (h sulekShape) code(name, command string, method sulekMethod) *reproduce.Code {
	recipe := fmt.Sprintf("construct %s --n %d --k %d --circulant %d", command, h.n, h.k, h.circulant)
	if h.q > 2 {
		recipe += fmt.Sprintf(" --field %d", h.q)
	}
	meanWeight := 0.0
	if h.q == 64 {
		meanWeight, recipe = 2, recipe+" --mean-weight 2"
	}
	if h.like != "" {
		recipe += " --like " + h.like
	}
	if h.maxLength > 0 {
		recipe += fmt.Sprintf(" --max-length %d", h.maxLength)
	}
	return &reproduce.Code{
		Name: strings.TrimSuffix(fmt.Sprintf("gf%d-%d-%d-p%d-%s", h.q, h.n, h.k, h.circulant, name), "-"), Recipe: recipe,
		Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) {
			field, err := gfq.New(h.q, 0)
			if err != nil {
				return nil, err
			}
			s := construct.SulekSettings{N: h.n, K: h.k, Circulant: h.circulant, Field: field, MeanWeight: meanWeight, MaxLength: h.maxLength, Seed: w.Seed}
			if h.like != "" {
				model, err := code.Load(h.like, code.Hints{})
				if err != nil {
					return nil, err
				}
				s.Weights = construct.BlockWeightsLike(model, h.n/h.circulant)
			}
			return method(ctx, s)
		},
	}
}

// by2022 declares the code of the 2022 paper, with the default cost if that is "".
func (h sulekShape) by2022(cost construct.CycleCost) *reproduce.Code {
	name, command := string(cost), "sulek2022 --as-published"
	if cost != "" {
		command += " --cost " + name
	}
	if h.maxLength > 0 {
		name += fmt.Sprint(h.maxLength)
	}
	return h.code(name, command, func(ctx context.Context, s construct.SulekSettings) (*code.Code, error) {
		s.AsPublished = true
		return construct.Sulek2022(ctx, s, cost)
	})
}

// girthOptimised declares a code with the base matrix of another, whose shifts
// and coefficients come from the searches.
func girthOptimised(model *reproduce.Code) *reproduce.Code {
	const steps = 20000
	return &reproduce.Code{
		Name:   model.Name + "-girth",
		Recipe: fmt.Sprintf("search shifts for the fewest cycles on the base matrix of %s, then search coefficients; %d steps each", model.Name, steps),
		Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) {
			c, err := w.Code(ctx, model)
			if err != nil {
				return nil, err
			}
			base, err := search.BaseOf(c)
			if err != nil {
				return nil, err
			}
			options := search.Options{Seed: w.Seed, Threads: w.Threads, Steps: steps}
			problem := search.ShiftProblem{Base: base, Sizes: []int{c.Form().Size}, Goal: search.FewestCycles}
			lifted, err := bestCandidate(search.Shifts(ctx, problem, options))
			if err != nil {
				return nil, err
			}
			return bestCandidate(search.Coefficients(ctx, lifted, search.Labels{Field: c.Field()}, options))
		},
	}
}

func bestCandidate(r search.Result, err error) (*code.Code, error) {
	if err != nil {
		return nil, err
	}
	if len(r.Candidates) == 0 {
		return nil, construct.ErrNotFound
	}
	return r.Candidates[0].Code, nil
}

const sulekDecoderNote = "The paper names belief propagation, but no schedule or number of iterations: we use layered decoding in `float32`, with at most 50."

// sulekCurve declares a curve under belief propagation over GF(q).
func sulekCurve(label string, c *reproduce.Code, q int, modulation string, first float64) *reproduce.Curve {
	decoder := qcfast.Options{Algorithm: qcfast.FFTBP, Iterations: 50}
	if q == 2 {
		decoder.Algorithm = qcfast.SumProduct
	}
	return &reproduce.Curve{
		Name: c.Name + "-" + modulation, Label: label, Code: c, Decoder: decoder,
		Channel: sim.ChannelSettings{Modulation: modulation}, First: first, Step: 0.25,
	}
}

// noticeable allows any gain that is more than comparable.
var noticeable = reproduce.AtLeast(reproduce.Comparable().Max)
