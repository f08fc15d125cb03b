package reproduce

import (
	"fmt"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A draw is one whole repetition of an experiment, with its own codes and noise.
// Draws are counted from 0.
type draw int

const (
	// MaxDraws keeps the seeds of one run's draws from those of nearby seeds' runs.
	MaxDraws = 100
	// DefaultDraws is the fewest whose range holds the median with 95% confidence.
	DefaultDraws = 6
	// seedStride is the distance between the seeds of successive draws.
	seedStride = 1000
)

func (d draw) seed(first uint64) uint64 { return first + seedStride*uint64(d) }

// suffix ends the names of a draw's files.
func (d draw) suffix() string {
	if d == 0 {
		return ""
	}
	return fmt.Sprintf(".draw%d", d+1)
}

var drawSuffix = regexp.MustCompile(`\.draw\d+`)

// Once marks a measure that only the first draw makes: one that no seed changes, or
// that is only shown.
func Once(m Measure) Measure {
	m.once = true
	return m
}

// StandIn marks a measure of codes that we chose in place of the paper's. It is made
// once, and its claim is not tested.
func StandIn(m Measure) Measure {
	m.once, m.standIn = true, true
	return m
}

// redrawn declares a later draw, with only what its measures read.
func (e *Experiment) redrawn(d draw) Experiment {
	again := e.Again()
	again.Figures = nil
	for i, c := range again.Claims {
		if c.Measure.once {
			again.Claims[i].Measure = Measure{}
		}
	}
	for i, m := range again.Observations {
		if m.once {
			again.Observations[i] = Measure{}
		}
	}
	var read []Place
	for _, m := range again.measures() {
		read = append(read, m.floors...)
	}
	for _, c := range again.curves() {
		c.draw, c.Code.draw, c.Depth = d, d, 0
		c.Floor = slices.DeleteFunc(slices.Clone(c.Floor), func(ebn0 float64) bool { return !slices.Contains(read, Place{c, ebn0}) })
	}
	return again
}

// joinDraws returns the first draw, with its measures taken over them all.
func joinDraws(draws []Experiment) Experiment {
	e := draws[0]
	if e.Again == nil {
		return e
	}
	e.Claims, e.Observations = slices.Clone(e.Claims), slices.Clone(e.Observations)
	for i := range e.Claims {
		e.Claims[i].Measure = overDraws(draws, func(d Experiment) Measure { return d.Claims[i].Measure })
	}
	for i := range e.Observations {
		e.Observations[i] = overDraws(draws, func(d Experiment) Measure { return d.Observations[i] })
	}
	return e
}

// overDraws joins the same measure of each draw. The least of several is the least
// of their means: the mean of each draw's least would count bad luck as a loss.
func overDraws[T Experiment | Measure](draws []T, measureOf func(T) Measure) Measure {
	var each []Measure
	for _, d := range draws {
		each = append(each, measureOf(d))
	}
	first := each[0]
	switch {
	case first.once:
		return first
	case first.pick != nil:
		var parts []Measure
		for i := range first.parts {
			parts = append(parts, overDraws(each, func(m Measure) Measure { return m.parts[i] }))
		}
		return extreme(first.What, parts, first.pick)
	}
	m := Measure{What: first.What, Unit: first.Unit, parts: each, drawn: true, byRange: first.byRange}
	m.Estimate = func() Estimate { e, _ := m.pooled(); return e }
	return m
}

// pooled returns the estimate over the draws, and whether more frames would narrow it.
func (m Measure) pooled() (_ Estimate, noisy bool) {
	n, first := float64(len(m.parts)), m.parts[0].Estimate()
	if n == 1 {
		return first, true
	}
	// Gains add and rates multiply.
	scale, unscale := math.Log, math.Exp
	if m.Unit == "dB" {
		scale = func(x float64) float64 { return x }
		unscale = scale
	}
	const normalQuantile = 1.96
	var values, scaled []float64
	span, noise := first, 0.0
	for _, part := range m.parts {
		e := part.Estimate()
		span.Low, span.High = min(span.Low, e.Low), max(span.High, e.High)
		values, scaled = append(values, e.Value), append(scaled, scale(e.Value))
		deviation := (scale(e.High) - scale(e.Low)) / (2 * normalQuantile)
		noise += deviation * deviation / n
	}
	mean, variance := stat.MeanVariance(scaled, nil)
	switch {
	case m.byRange:
		span.Value = stat.Mean(values, nil)
		return span, true
	case finite(noise+variance) == nil && n >= DefaultDraws:
		span.Value = unscale(mean)
		return span, true
	case finite(noise+variance) == nil:
		e := Unknown()
		if finite(mean) != nil {
			e.Value = unscale(mean)
		}
		return e, true
	}
	// The scatter of the draws includes their noise, but may by chance be less.
	student := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
	reach := max(student*math.Sqrt(variance/n), normalQuantile*math.Sqrt(noise/n))
	return Estimate{Value: unscale(mean), Low: unscale(mean - reach), High: unscale(mean + reach)}, noise > variance/2
}

// eachDraw lists the values that a measure's own rests on, if it is taken over draws.
func (m Measure) eachDraw() (values []float64) {
	switch {
	case m.drawn:
		for _, part := range m.parts {
			values = append(values, part.Estimate().Value)
		}
	case m.pick != nil:
		value := m.Estimate().Value
		deciding := slices.IndexFunc(m.parts, func(part Measure) bool { return part.Estimate().Value == value || !part.Estimate().Known() })
		return m.parts[max(deciding, 0)].eachDraw()
	}
	return values
}
