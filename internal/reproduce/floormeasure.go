package reproduce

import (
	"fmt"
	"math"

	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/internal/numeric/stats"
	"github.com/qcfast/ldpc/sim"
)

// floorPoint returns the estimate of the floor at one of c.Floor, if there is one yet.
func (c *Curve) floorPoint(ebn0 float64) (floor.Point, bool) {
	if c.floor != nil {
		for _, p := range c.floor.Points {
			if p.Value == ebn0 {
				return p, true
			}
		}
	}
	return floor.Point{}, false
}

// floorEstimate is floorPoint without those that rest on so few failures that
// they may be out by powers of ten.
func (c *Curve) floorEstimate(ebn0 float64) floor.Point {
	const leastSamples = 10
	if p, ok := c.floorPoint(ebn0); ok && p.EffectiveSamples >= leastSamples {
		return p
	}
	return floor.Point{}
}

// FloorAt is a curve's estimated error rate at one of its Floor points. An
// estimate that comes with a warning has no interval. Only the frame errors that its
// codewords force on any decoder can then settle a claim.
func FloorAt(c *Curve, metric Metric, ebn0 float64) Measure {
	return Measure{
		What: fmt.Sprintf("estimated %v of %s at %g dB", metric, c.Label, ebn0), floors: []Place{{c, ebn0}},
		Estimate: func() Estimate {
			p := c.floorEstimate(ebn0)
			e := metric.of(sim.Point{FER: p.FER, BER: p.BER, FERInterval: p.FERInterval, BERInterval: p.BERInterval})
			if !e.Known() || len(p.Warnings) > 0 {
				if e.Low, e.High = 0, math.Inf(1); metric == FER {
					e.Low = min(p.LowerBound, p.FER)
				}
			}
			return e
		},
	}
}

// FloorRatio is the estimated error rate of one curve over that of another.
func FloorRatio(of, to *Curve, metric Metric, ebn0 float64) Measure {
	what := fmt.Sprintf("estimated %v of %s over that of %s at %g dB", metric, of.Label, to.Label, ebn0)
	return Quotient(what, FloorAt(of, metric, ebn0), FloorAt(to, metric, ebn0))
}

// CodewordShare is the part of a floor that falls to codewords. Its interval is
// that of as many plain errors as the point has effective samples.
func CodewordShare(c *Curve, ebn0 float64) Measure {
	return Measure{
		What: fmt.Sprintf("share of codewords in the floor of %s at %g dB", c.Label, ebn0), floors: []Place{{c, ebn0}}, byRange: true,
		Estimate: func() Estimate {
			p, ok := c.floorPoint(ebn0)
			if !ok || len(p.Warnings) > 0 {
				return Unknown()
			}
			share, samples := 0.0, math.Floor(p.EffectiveSamples)
			for _, class := range p.Classes {
				if class.A > 0 && class.B == 0 {
					share = min(1, share+class.Share)
				}
			}
			interval := stats.Binomial(uint64(math.Round(share*samples)), uint64(samples))
			return Estimate{Value: share, Low: min(share, interval[0]), High: max(share, interval[1])}
		},
	}
}
