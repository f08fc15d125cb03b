// Package reproduce runs a paper's experiment and judges the paper's claims.
//
// An Experiment declares figures, which hold curves, which name codes, and
// claims about them:
//
//	ours := &Code{Name: "ours", Recipe: "construct ...", Build: buildOurs}
//	a := &Curve{Name: "ours-awgn", Label: "Ours", Code: ours, Decoder: spa, First: 1, Step: 0.25}
//	b := &Curve{Name: "wifi-awgn", Label: "Wi-Fi", Code: Standard("wifi:1296:1/2"), Decoder: spa, First: 1, Step: 0.25}
//	Experiment{
//		Figures: []Figure{{Name: "awgn", Metric: FER, Curves: []*Curve{a, b}}},
//		Claims:  []Claim{{"It gains 0.2 dB", Gain(a, b, FER, 1e-4), About(0.2)}},
//	}
//
// Run chooses the points, and follows each curve as deep as its claims need.
// Codes and curves keep what was built and counted, so an Experiment runs once.
package reproduce

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/sim"
)

// Experiment is what one paper measured and claimed.
type Experiment struct {
	// Paper gives the authors and the title.
	Paper string
	// Notes say what we chose where the paper is silent, and what is left out.
	Notes   []string
	Figures []Figure
	Claims  []Claim
	// Observations are reported without a verdict.
	Observations []Measure
	// Again, if the codes are random, declares the same experiment for another draw.
	Again func() Experiment
}

// Figure is one plot. A curve may be in several.
type Figure struct {
	Name, Title string
	Metric      Metric
	Curves      []*Curve
	// Floors adds the estimates of the curves' floors.
	Floors bool
}

// Code is a code that is built once, and then read from the run's folder. So
// a name must stand for the same code in a quick run and in a full one.
type Code struct {
	Name string
	// Recipe tells the reader how to get the code, best as a command.
	Recipe string
	// Build should depend only on the workshop's seed: no limits of time.
	Build func(context.Context, *Workshop) (*code.Code, error)

	draw  draw
	built *code.Code
}

// Standard returns a built-in code, such as wifi:1296:1/2.
func Standard(name string) *Code {
	return &Code{
		Name: strings.NewReplacer(":", "-", "/", "_").Replace(name), Recipe: name,
		Build: func(context.Context, *Workshop) (*code.Code, error) { return code.Load(name, code.Hints{}) },
	}
}

// Curve is a code's error rates against Eb/N0.
type Curve struct {
	Name, Label string
	Code        *Code
	Channel     sim.ChannelSettings
	Decoder     qcfast.Options
	// Points start at First and are Step apart, in dB. They are closer where a
	// whole step would go far deeper than is needed.
	First, Step float64
	// Depth is a frame error rate to pass even if no claim needs it. With no
	// claims either, it is 1e-3.
	Depth float64
	// Floor lists values of Eb/N0 at which to estimate the error floor.
	Floor []float64
	// NominalRate, if set, is the rate by which Needed counts Eb/N0, as a paper does
	// that leaves redundant rows out of account.
	NominalRate float64

	draw   draw
	result *sim.Result
	floor  *floor.Result
}

// Points returns what has been counted so far, by rising Eb/N0.
func (c *Curve) Points() []sim.Point {
	if c.result == nil {
		return nil
	}
	return c.result.Points
}

// Result returns what has been counted so far, or nil.
func (c *Curve) Result() *sim.Result { return c.result }

// curves lists each curve once: those of the figures, then any others.
func (e *Experiment) curves() (curves []*Curve) {
	add := func(c *Curve) {
		if !slices.Contains(curves, c) {
			curves = append(curves, c)
		}
	}
	for _, f := range e.Figures {
		for _, c := range f.Curves {
			add(c)
		}
	}
	for _, m := range e.measures() {
		for _, crossing := range m.Crossings {
			add(crossing.Curve)
		}
		for _, place := range slices.Concat(m.Places, m.floors) {
			add(place.Curve)
		}
	}
	return curves
}

// measures lists every measure and every part of one.
func (e *Experiment) measures() []Measure {
	all := slices.Clone(e.Observations)
	for _, c := range e.Claims {
		all = append(all, c.Measure)
	}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].parts...)
	}
	return all
}

var fileName = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]*$`)

// Check finds the slips in a declaration that would mix up files or stall a run.
func (e *Experiment) Check() error {
	var names []string
	codes := map[*Code]bool{}
	for _, f := range e.Figures {
		names = append(names, "figure "+f.Name)
	}
	for _, c := range e.curves() {
		if c.Code == nil || !(c.Step >= 0.005) {
			return fmt.Errorf("curve %s needs a code, and a step of at least 0.005 dB", c.Name)
		}
		if c.Decoder.Algorithm == "" || c.Decoder.Iterations == 0 {
			return fmt.Errorf("curve %s must name its decoder and its iterations, or a new default would change it", c.Name)
		}
		names = append(names, "curve "+c.Name)
		if !codes[c.Code] {
			codes[c.Code] = true
			names = append(names, "code "+c.Code.Name)
		}
	}
	for _, m := range e.measures() {
		for _, p := range m.floors {
			if len(p.Curve.Floor) > 0 && !slices.Contains(p.Curve.Floor, p.EbN0) {
				return fmt.Errorf("%s: that is no point of the curve's floor", m.What)
			}
		}
	}
	for i, name := range names {
		if _, file, _ := strings.Cut(name, " "); !fileName.MatchString(file) || slices.Contains(names[:i], name) {
			return fmt.Errorf("%s: want a name of its own, of lower-case letters, digits and ._-", name)
		}
	}
	return nil
}
