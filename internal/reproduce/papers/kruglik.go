package papers

import (
	"context"
	"fmt"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/graph/threshold"
	"github.com/qcfast/ldpc/graph/trapping"
	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/search"
	"github.com/qcfast/ldpc/search/construct"
	"github.com/qcfast/ldpc/sim"
)

var kruglikNotes = []string{
	"The paper gives neither its matrices nor its decoder. We build both codes by its method with columns of weight 2, and take Gray-coded 64-QAM and layered FFT-BP in `float32` with at most 50 iterations.",
	`Its "best" unstructured code is not described. Ours is by PEG with columns of weight 2, and has the coefficients of qcfast search coefficients. Its turbo baseline is left out.`,
	`Both codes get one test. A floor is "clear" if a counted curve would show it: if it is above 1e-6 at 10.8 dB, where the waterfall has ended. The paper's figure is not at hand, so we cannot say how high its floor was.`,
	"A quick run leaves the floors out.",
}

const (
	kruglikN, kruglikK, kruglikQ = 4620, 4060, 64
	// kruglikKnee is just past the waterfall, and clearFloor about the lowest rate that
	// plain counting reaches with such codes.
	kruglikKnee, clearFloor = 10.8, 1e-6
)

func kruglik(quick bool) reproduce.Experiment {
	e := &reproduce.Experiment{
		Paper: `Kruglik, Potapova and Frolov, "A method for constructing parity-check matrices of non-binary quasi-cyclic LDPC codes"`,
		Notes: kruglikNotes,
	}
	small, large := kruglikCurve("4×33", kruglikCode(4, 33)), kruglikCurve("8×66", kruglikCode(8, 66))
	unstructured := kruglikCurve("unstructured", unstructuredCode())
	smallDistance, largeDistance := distanceOf(small), distanceOf(large)

	claim(e, "The 8×66 code loses at most 0.1 dB at a block error rate of 1e-3",
		reproduce.Gain(unstructured, large, reproduce.FER, 1e-3), reproduce.AtMost(0.1))
	claim(e, "The 4×33 code has a clear error floor", reproduce.FloorAt(small, reproduce.FER, kruglikKnee), reproduce.AtLeast(clearFloor))
	claim(e, "Light codewords cause that floor", reproduce.CodewordShare(small, kruglikKnee), reproduce.AtLeast(0.5))
	claim(e, "The 8×66 code has no clear floor", reproduce.FloorAt(large, reproduce.FER, kruglikKnee), reproduce.AtMost(clearFloor))
	claim(e, "The floor of the 4×33 code is the higher", reproduce.FloorRatio(small, large, reproduce.FER, kruglikKnee), reproduce.AtLeast(1))
	claim(e, "The bound on the distance of the 4×33 code is 40", reproduce.Once(paperBoundOf(small)), reproduce.Exactly(40))
	claim(e, "The bound on that of the 8×66 code is 1152", reproduce.Once(paperBoundOf(large)), reproduce.Exactly(1152))
	claim(e, "The 8×66 base allows a greater distance",
		reproduce.Difference("its permanent bound less that of 4×33", permanentBoundOf(large.Label, large.Code), permanentBoundOf(small.Label, small.Code)), reproduce.AtLeast(1))

	e.Observations = []reproduce.Measure{
		reproduce.Once(reproduce.Gain(unstructured, small, reproduce.FER, 1e-3)), reproduce.Needed(large, reproduce.FER, 1e-3), reproduce.Once(thresholdOf(large)),
		permanentBoundOf(small.Label, small.Code), permanentBoundOf(large.Label, large.Code), smallDistance, largeDistance,
		reproduce.CodewordShare(large, kruglikKnee),
	}
	figure := reproduce.Figure{
		Name: "fer", Title: "(4620,4060) over GF(64), 64-QAM, AWGN", Metric: reproduce.FER, Curves: []*reproduce.Curve{small, large, unstructured},
	}
	e.Figures = append(e.Figures, figure)
	if !quick {
		points := []float64{kruglikKnee, 11.5}
		small.Floor, large.Floor = points, points
		figure.Name, figure.Floors = "floors", true
		e.Figures = append(e.Figures, figure)
		addDesign(e, large, 1e-3)
	}
	return *e
}

// kruglikCurve steps by 0.1 dB, more than a decade near 1e-3, so that nearly all
// the frames go to the two points around that rate.
func kruglikCurve(label string, c *reproduce.Code) *reproduce.Curve {
	return &reproduce.Curve{
		Name: c.Name, Label: label, Code: c, First: 10.3, Step: 0.1,
		Channel: sim.ChannelSettings{Modulation: channel.QAM64}, Decoder: qcfast.Options{Algorithm: qcfast.FFTBP, Iterations: 50},
	}
}

func kruglikCode(rows, cols int) *reproduce.Code {
	s := construct.KruglikSettings{Rows: rows, Cols: cols, Circulant: kruglikN / cols, ColumnWeight: 2, Modulation: channel.QAM64}
	return &reproduce.Code{
		Name: fmt.Sprintf("base-%dx%d", rows, cols),
		Recipe: fmt.Sprintf("qcfast construct kruglik --rows %d --cols %d --circulant %d --field %d --column-weight 2 --modulation 64qam",
			rows, cols, s.Circulant, kruglikQ),
		Build: func(ctx context.Context, w *reproduce.Workshop) (_ *code.Code, err error) {
			if s.Field, err = gfq.New(kruglikQ, 0); err != nil {
				return nil, err
			}
			s.Seed = w.Seed
			return construct.Kruglik(ctx, s)
		},
	}
}

func unstructuredCode() *reproduce.Code {
	const steps = 400_000
	return &reproduce.Code{
		Name: "unstructured",
		Recipe: fmt.Sprintf("qcfast construct peg --n %d --k %d --column-weight 2, then qcfast search coefficients --field %d --steps %d",
			kruglikN, kruglikK, kruglikQ, steps),
		Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) {
			field, err := gfq.New(kruglikQ, 0)
			if err != nil {
				return nil, err
			}
			graph, err := construct.PEG(ctx, construct.PEGSettings{Shape: construct.RegularShape(kruglikN, kruglikK, 2), Seed: w.Seed})
			if err != nil {
				return nil, err
			}
			found, err := search.Coefficients(ctx, graph, search.Labels{Field: field}, search.Options{Seed: w.Seed, Threads: w.Threads, Steps: steps})
			if err != nil {
				return nil, err
			}
			return found.Candidates[0].Code, nil
		},
	}
}

func paperBoundOf(c *reproduce.Curve) reproduce.Measure {
	return countOf("paper's formula for "+c.Label, c.Code, func(_ context.Context, _ *reproduce.Workshop, c *code.Code) (int, error) {
		return int(construct.KruglikBound(c.Form())), nil
	})
}

// distanceOf is exact: it lists ever heavier words until there is one.
func distanceOf(c *reproduce.Curve) reproduce.Measure {
	return countOf("minimum distance of "+c.Label, c.Code, func(ctx context.Context, w *reproduce.Workshop, c *code.Code) (int, error) {
		for weight := 1; ; weight++ {
			classes, err := trapping.Enumerate(ctx, c, trapping.Options{Kind: trapping.Codewords, MaxA: weight, Threads: w.Threads})
			if err != nil || len(classes) > 0 {
				return weight, err
			}
		}
	})
}

func thresholdOf(c *reproduce.Curve) reproduce.Measure {
	m := reproduce.Fact("EXIT threshold of "+c.Label, func(ctx context.Context, w *reproduce.Workshop) (reproduce.Estimate, error) {
		built, err := w.Code(ctx, c.Code)
		if err != nil {
			return reproduce.Unknown(), err
		}
		ensemble, err := threshold.OfCode(built)
		if err != nil {
			return reproduce.Unknown(), err
		}
		result, err := threshold.EXIT(ctx, ensemble, threshold.Options{Q: built.Q(), Modulation: c.Channel.Modulation})
		return reproduce.Exact(result.Level), err
	})
	m.Unit = "dB"
	return m
}
