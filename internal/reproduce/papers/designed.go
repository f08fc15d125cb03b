package papers

import (
	"context"
	"fmt"
	"slices"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/design"
	"github.com/qcfast/ldpc/internal/reproduce"
)

// designSteps is about 15 s of one core: a short design, which a longer one would beat.
const designSteps = 15_000

// addDesign sets what qcfast design makes, at the size of a paper's code and with no more
// edges, beside that code's curve: in the figures that have it, and as a gain at a rate.
func addDesign(e *reproduce.Experiment, theirs *reproduce.Curve, rate float64) {
	ours := *theirs
	ours.Name, ours.Label, ours.Floor = theirs.Name+"-design", "qcfast design for "+theirs.Label, nil
	ours.Code = &reproduce.Code{
		Name:   theirs.Code.Name + "-design",
		Recipe: fmt.Sprintf("qcfast design --steps %d, with the size, field, edges and decoder of %s", designSteps, theirs.Code.Name),
		Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) {
			rival, err := w.Code(ctx, theirs.Code)
			if err != nil {
				return nil, err
			}
			report, err := design.Run(ctx, design.Config{
				N: rival.N(), K: rival.N() - rival.M(), Field: rival.Field(), MaxEdges: rival.Edges(),
				Decoder: theirs.Decoder, Steps: designSteps, Seed: w.Seed, Threads: w.Threads,
			})
			if err != nil {
				return nil, err
			}
			return report.Winner, nil
		},
	}
	e.Observations = append(e.Observations, reproduce.Once(reproduce.Gain(&ours, theirs, reproduce.FER, rate)))
	for i, f := range e.Figures {
		if slices.Contains(f.Curves, theirs) {
			e.Figures[i].Curves = append(slices.Clone(f.Curves), &ours)
		}
	}
}
