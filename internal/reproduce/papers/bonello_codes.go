package papers

import (
	"context"
	"fmt"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/search/construct"
	"github.com/qcfast/ldpc/sim"
)

// The five constructions that Bonello, Chen and Hanzo compare.
const (
	qc = iota
	ac
	macKay
	bitFilling
	peg
	bonelloMethods
)

var bonelloLabels = [bonelloMethods]string{"QC", "AC", "MacKay", "Bit filling", "PEG"}

type bonelloCurves [bonelloMethods]*reproduce.Curve

// A bonelloSize is a protograph code of column weight 3, and the Eb/N0 at which
// its curve on AWGN starts.
type bonelloSize struct {
	rowWeight, q, replicas int
	first                  float64
}

func (s bonelloSize) n() int { return s.rowWeight * s.q * s.replicas }

func (s bonelloSize) codes() (codes [bonelloMethods]*reproduce.Code) {
	n, k := s.n(), s.n()-3*s.q*s.replicas
	shape := construct.RegularShape(n, k, 3)
	declare := func(name, recipe string, build func(context.Context, uint64) (*code.Code, error)) *reproduce.Code {
		return &reproduce.Code{
			Name: fmt.Sprintf("%s-%d-%d", name, n, k), Recipe: "qcfast construct " + recipe,
			Build: func(ctx context.Context, w *reproduce.Workshop) (*code.Code, error) { return build(ctx, w.Seed) },
		}
	}
	for i, variant := range []string{qc: "qc", ac: "ac"} {
		settings := construct.BonelloSettings{
			ColumnWeight: 3, RowWeight: s.rowWeight, Vandermonde: s.q, Replicas: s.replicas, Variant: variant, AnySize: s == bonelloCramped,
		}
		recipe := fmt.Sprintf("bonello --row-weight %d --vandermonde %d --replicas %d --variant %s", s.rowWeight, s.q, s.replicas, variant)
		if settings.AnySize {
			recipe += " --any-size"
		}
		codes[i] = declare(variant, recipe, func(ctx context.Context, seed uint64) (*code.Code, error) {
			settings.Seed = seed
			return construct.Bonello(ctx, settings)
		})
	}
	size := fmt.Sprintf(" --n %d --k %d", n, k)
	codes[macKay] = declare("mackay", "mackay"+size, func(ctx context.Context, seed uint64) (*code.Code, error) {
		return construct.MacKay(ctx, shape, seed)
	})
	codes[bitFilling] = declare("bit-filling", "bit-filling"+size, func(ctx context.Context, seed uint64) (*code.Code, error) {
		return construct.BitFilling(ctx, construct.BitFillingSettings{Shape: shape, FirstGirth: construct.FirstGirth, Girth: 6, Seed: seed})
	})
	codes[peg] = declare("peg", "peg"+size, func(ctx context.Context, seed uint64) (*code.Code, error) {
		return construct.PEG(ctx, construct.PEGSettings{Shape: shape, Seed: seed})
	})
	return codes
}

func (s bonelloSize) curves(codes [bonelloMethods]*reproduce.Code, channel string, first, step float64) (curves bonelloCurves) {
	for i, c := range codes {
		curves[i] = &reproduce.Curve{
			Name: c.Name + "-" + channel, Label: fmt.Sprintf("%s (%d)", bonelloLabels[i], s.n()), Code: c, First: first, Step: step,
			NominalRate: 1 - 3/float64(s.rowWeight),
			Channel:     sim.ChannelSettings{Channel: channel},
			Decoder:     qcfast.Options{Algorithm: qcfast.SumProduct, Schedule: qcfast.Flooding, Iterations: 100},
		}
	}
	return curves
}
