package papers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/numeric/stats"
	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/search/construct"
)

var multiedgeNotes = []string{
	"The paper gives neither its base matrices nor its decoder. We take circulants of 131, the random search, and flooding sum-product in `float32` with at most 50 iterations.",
	"Its claim on distance comes from Smarandache and Vontobel, \"Quasi-cyclic LDPC codes: influence of proto- and Tanner-graph structure on minimum Hamming distance upper bounds\", and is tested on their 3×4 bases.",
	"Its figure has (786,3,6) codes, for which we chose 3×6 bases. No 3×6 base of these degrees allows a distance above 24, so the paper's may have been larger, and the figure is not tested.",
	`That figure has girths 6 and 10, so type III is set against type I of girth 6, and type II against type I of girth 10. We read its "3 SNR" as an Eb/N0 of 3 dB.`,
}

// A multiedgeType is a code of column weight 3, with circulants of 131.
type multiedgeType struct {
	name    string
	girth   int
	weights [][]int
}

// The 3×4 bases whose bounds on the distance are 24, 32 and 54.
var (
	typeOne   = [][]int{{1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}}
	typeTwo   = [][]int{{2, 0, 1, 1}, {1, 1, 2, 0}, {0, 2, 0, 2}}
	typeThree = [][]int{{3, 0, 0, 1}, {0, 3, 0, 1}, {0, 0, 3, 1}}
)

// widened adds two columns of ones.
func widened(base [][]int) (wide [][]int) {
	for _, row := range base {
		wide = append(wide, slices.Concat(row, []int{1, 1}))
	}
	return wide
}

// multiedgePairs has each type of the paper's figure, after the code of type I that it is set against.
var multiedgePairs = [][2]multiedgeType{
	{{"I", 10, widened(typeOne)}, {"II", 10, widened([][]int{{2, 0, 1, 1}, {1, 2, 0, 1}, {0, 1, 2, 1}})}},
	{{"I", 6, widened(typeOne)}, {"III", 6, widened(typeThree)}},
}

func multiedge(quick bool) reproduce.Experiment {
	e := &reproduce.Experiment{Paper: "The paper on a search algorithm for quasi-cyclic LDPC codes of types II and III", Notes: multiedgeNotes}
	trials := 4000
	if quick {
		trials = 200
	}
	one := multiedgeType{"I", 8, typeOne}.code()
	lightest := lightestWordOf("type I, 3×4", one, trials)
	e.Observations = append(e.Observations, lightest)
	for _, t := range []multiedgeType{{"II", 8, typeTwo}, {"III", 6, typeThree}} {
		c, label := t.code(), "type "+t.name+", 3×4"
		bounds := reproduce.Difference("its permanent bound less that of type I", permanentBoundOf(label, c), permanentBoundOf("type I, 3×4", one))
		claim(e, "Type "+t.name+" allows a greater distance than type I", reproduce.Once(bounds), reproduce.AtLeast(1))
		e.Observations = append(e.Observations, lightestWordOf(label, c, trials))
	}
	figure := reproduce.Figure{Name: "ber", Title: "(786,3,6) codes, AWGN", Metric: reproduce.BER}
	searched := []multiedgeType{{"II", 8, [][]int{{2, 2, 0, 0, 1, 1}, {1, 1, 2, 2, 0, 0}, {0, 0, 1, 1, 2, 2}}}, multiedgePairs[0][1], multiedgePairs[1][1]}
	for _, t := range searched {
		claim(e, fmt.Sprintf("The search gives type %s girth %d", t.name, t.girth), girthOf("the code", t.code()), reproduce.AtLeast(float64(t.girth)))
		e.Observations = append(e.Observations, reproduce.Once(successRate(t.label(), t)))
	}
	claim(e, "The search succeeds most of the time", successRate("those three codes", searched...), reproduce.AtLeast(0.5))
	for _, pair := range multiedgePairs {
		plain, c := pair[0].curve(), pair[1].curve()
		claim(e, "Type "+pair[1].name+" has a lower BER than type I at 3 dB", reproduce.StandIn(reproduce.Ratio(c, plain, reproduce.BER, 3)), reproduce.AtMost(1))
		figure.Curves = append(figure.Curves, plain, c)
	}
	e.Figures = []reproduce.Figure{figure}
	if !quick {
		addDesign(e, figure.Curves[1], 1e-4)
	}
	return *e
}

func (t multiedgeType) settings(seed uint64, attempts int) construct.MultiedgeSettings {
	return construct.MultiedgeSettings{
		Base: construct.BaseOfWeights(t.weights), Circulant: 131, Girth: t.girth, Search: "random", Attempts: attempts, Seed: seed,
	}
}

func (t multiedgeType) label() string { return fmt.Sprintf("type %s, girth %d", t.name, t.girth) }

func (t multiedgeType) code() *reproduce.Code {
	name := fmt.Sprintf("type-%s-girth-%d", strings.ToLower(t.name), t.girth)
	if len(t.weights[0]) == len(typeOne[0]) {
		name += "-3x4"
	}
	return &reproduce.Code{
		Name:   name,
		Recipe: fmt.Sprintf("qcfast construct multiedge --circulant 131 --girth %d, on the base %v", t.girth, t.weights),
		Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) {
			return construct.Multiedge(ctx, t.settings(w.Seed, construct.MultiedgeAttempts))
		},
	}
}

func (t multiedgeType) curve() *reproduce.Curve {
	c := t.code()
	return &reproduce.Curve{
		Name: c.Name, Label: t.label(), Code: c, First: 1, Step: 0.25, Depth: 1e-4,
		Decoder: qcfast.Options{Algorithm: qcfast.SumProduct, Schedule: qcfast.Flooding, Iterations: 50},
	}
}

// successRate gives each kind of code the same number of attempts.
func successRate(label string, kinds ...multiedgeType) reproduce.Measure {
	const each = 300
	return reproduce.Fact("share of single attempts that find "+label, func(ctx context.Context, w *reproduce.Workshop) (reproduce.Estimate, error) {
		successes, attempts := 0, each*len(kinds)
		for _, t := range kinds {
			found, err := t.settings(w.Seed, each).Successes(ctx)
			if err != nil {
				return reproduce.Unknown(), err
			}
			successes += found
		}
		interval := stats.Binomial(uint64(successes), uint64(attempts))
		return reproduce.Estimate{Value: float64(successes) / float64(attempts), Low: interval[0], High: interval[1]}, nil
	})
}
