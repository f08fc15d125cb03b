package reproduce

import (
	"context"
	"fmt"
	"math"
	"strings"
)

// Measure is a quantity that a run estimates. The functions below give the
// usual ones; any other fills in the exported fields.
type Measure struct {
	// What names it for the reader, and Unit is "dB" or empty.
	What, Unit string
	// Crossings and Places are what Estimate reads. They get more frames while
	// a claim on the measure is in doubt.
	Crossings []Crossing
	Places    []Place
	// Estimate is called often, from before the first frame on.
	Estimate func() Estimate

	floors  []Place
	parts   []Measure
	pick    func(a, b float64) float64 // if it is the least or greatest of the parts
	prepare func(context.Context, *Workshop) error

	drawn   bool // the parts are its draws
	byRange bool // over draws it has their range, and no interval of a mean
	once    bool
	standIn bool
}

// Needed is the Eb/N0 at which a curve falls to a rate.
func Needed(c *Curve, metric Metric, rate float64) Measure {
	crossing := Crossing{c, metric, rate}
	return Measure{
		What: fmt.Sprintf("Eb/N0 of %s at %v %s", c.Label, metric, power(rate)), Unit: "dB",
		Crossings: []Crossing{crossing},
		Estimate: func() Estimate {
			if c.NominalRate == 0 || c.result == nil {
				return crossing.Estimate()
			}
			trueRate := float64(c.result.Code.K) / float64(c.result.Code.Transmitted)
			return crossing.Estimate().Minus(Exact(10 * math.Log10(c.NominalRate/trueRate)))
		},
	}
}

// Gain is how much less Eb/N0 one curve needs than another to fall to a rate.
func Gain(of, over *Curve, metric Metric, rate float64) Measure {
	what := fmt.Sprintf("gain of %s over %s at %v %s", of.Label, over.Label, metric, power(rate))
	return Difference(what, Needed(over, metric, rate), Needed(of, metric, rate))
}

// RateAt is a curve's error rate at one Eb/N0.
func RateAt(c *Curve, metric Metric, ebn0 float64) Measure {
	place := Place{c, ebn0}
	return Measure{
		What: fmt.Sprintf("%v of %s at %g dB", metric, c.Label, ebn0), Places: []Place{place},
		Estimate: func() Estimate {
			if p, ok := place.Point(); ok {
				return metric.of(p)
			}
			return Unknown()
		},
	}
}

// Ratio is the error rate of one curve over that of another, at one Eb/N0.
func Ratio(of, to *Curve, metric Metric, ebn0 float64) Measure {
	what := fmt.Sprintf("%v of %s over that of %s at %g dB", metric, of.Label, to.Label, ebn0)
	return Quotient(what, RateAt(of, metric, ebn0), RateAt(to, metric, ebn0))
}

// Difference is a less b, which should rest on different points.
func Difference(what string, a, b Measure) Measure {
	return Measure{
		What: what, Unit: a.Unit, parts: []Measure{a, b}, byRange: a.byRange && b.byRange,
		Estimate: func() Estimate { return a.Estimate().Minus(b.Estimate()) },
	}
}

// Quotient is a over b, which should be positive and rest on different points.
func Quotient(what string, a, b Measure) Measure {
	return Measure{What: what, parts: []Measure{a, b}, Estimate: func() Estimate { return a.Estimate().Over(b.Estimate()) }}
}

// Least is the smallest of some measures: all are at least x if it is.
func Least(what string, parts ...Measure) Measure {
	return extreme(what, parts, func(a, b float64) float64 { return min(a, b) })
}

// Greatest is the largest of some measures: all are at most x if it is.
func Greatest(what string, parts ...Measure) Measure {
	return extreme(what, parts, func(a, b float64) float64 { return max(a, b) })
}

func extreme(what string, parts []Measure, pick func(a, b float64) float64) Measure {
	return Measure{What: what, Unit: parts[0].Unit, parts: parts, pick: pick, Estimate: func() Estimate {
		e := parts[0].Estimate()
		for _, part := range parts[1:] {
			f := part.Estimate()
			e = Estimate{Value: pick(e.Value, f.Value), Low: pick(e.Low, f.Low), High: pick(e.High, f.High)}
		}
		return e
	}}
}

// Order is the least gain of a curve over the next. With AtLeast(0), it claims
// that the curves run from the best to the worst.
func Order(metric Metric, rate float64, bestFirst ...*Curve) Measure {
	var gains []Measure
	labels := []string{bestFirst[0].Label}
	for i, c := range bestFirst[1:] {
		gains, labels = append(gains, Gain(bestFirst[i], c, metric, rate)), append(labels, c.Label)
	}
	return Least(fmt.Sprintf("least gain along %s at %v %s", strings.Join(labels, "; "), metric, power(rate)), gains...)
}

// Fact is a property of codes, such as a girth, worked out once before the
// simulations. A bound is an Estimate without a Value.
func Fact(what string, find func(context.Context, *Workshop) (Estimate, error)) Measure {
	found := Unknown()
	return Measure{
		What: what, Estimate: func() Estimate { return found }, byRange: true,
		prepare: func(ctx context.Context, w *Workshop) error {
			e, err := find(ctx, w)
			if err == nil {
				found = e
			}
			return err
		},
	}
}

// doubts lists the points whose frames could settle whether m is in a range.
// There are none while a curve has yet to reach its place or pass its rate.
func (m Measure) doubts(want Range) (places []Place) {
	// To stop at the first look that gives a verdict would favour chance ones.
	const caution = 1.5
	e := m.Estimate()
	if e.Known() {
		e.Low, e.High = e.Value-caution*(e.Value-e.Low), e.Value+caution*(e.High-e.Value)
	}
	if want.judge(e) != Undecided || m.standIn {
		return nil
	}
	if m.drawn {
		if _, noisy := m.pooled(); !noisy {
			return nil
		}
	}
	if m.pick == nil {
		places, _ = m.rests()
		return places
	}
	for _, part := range m.parts {
		places = append(places, part.doubts(want)...)
	}
	return places
}

func (m Measure) rests() (places []Place, ready bool) {
	for _, p := range m.Places {
		if _, ok := p.Point(); !ok {
			return nil, false
		}
		places = append(places, p)
	}
	for _, c := range m.Crossings {
		more := c.places()
		if more == nil {
			return nil, false
		}
		places = append(places, more...)
	}
	for _, part := range m.parts {
		more, ready := part.rests()
		if !ready {
			return nil, false
		}
		places = append(places, more...)
	}
	return places, true
}

// power writes a rate as 1e-6 or 2.5e-4.
func power(rate float64) string {
	mantissa, exponent, _ := strings.Cut(fmt.Sprintf("%.1e", rate), "e")
	return strings.TrimSuffix(mantissa, ".0") + "e" + strings.NewReplacer("-0", "-", "+0", "", "+", "").Replace(exponent)
}
