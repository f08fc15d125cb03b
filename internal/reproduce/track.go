package reproduce

import (
	"math"
	"slices"

	"github.com/qcfast/ldpc/sim"
)

const (
	pointErrors   = 100
	deepestErrors = 20
	defaultDepth  = 1e-3

	finerSteps = 5   // points lie on a lattice so much finer than Curve.Step
	margin     = 2.5 // the deepest point is aimed so far below the rate to pass
	overshoot  = 10  // a point surely so far below it may stay a bound
	mostSteps  = 80  // from Curve.First, either way
)

// A track is a curve with what the experiment needs of it.
type track struct {
	*Curve
	crossings []Crossing
	places    []float64
}

func (e *Experiment) tracks() (tracks []*track) {
	measures := e.measures()
	for _, c := range e.curves() {
		t := &track{Curve: c}
		for _, m := range measures {
			for _, crossing := range m.Crossings {
				if crossing.Curve == c {
					t.crossings = append(t.crossings, crossing)
				}
			}
			for _, place := range m.Places {
				if place.Curve == c {
					t.places = append(t.places, place.EbN0)
				}
			}
		}
		if c.Depth > 0 {
			t.crossings = append(t.crossings, Crossing{c, FER, c.Depth})
		} else if len(t.crossings)+len(t.places) == 0 {
			t.crossings = append(t.crossings, Crossing{c, FER, defaultDepth})
		}
		tracks = append(tracks, t)
	}
	return tracks
}

// excess is the largest factor by which a point is above a rate to pass, going
// by one of the numbers of its estimates.
func (t *track) excess(p sim.Point, by func(Estimate) float64) (factor float64) {
	for _, c := range t.crossings {
		factor = max(factor, by(c.Metric.of(p))/c.Rate)
	}
	return factor
}

func value(e Estimate) float64 { return e.Value }
func high(e Estimate) float64  { return e.High }

// A goal is a number of errors to count at a place.
type goal struct {
	Place
	errors uint64
}

// goals lists what the curve still lacks: nothing once it is complete.
func (t *track) goals() (goals []goal) {
	add := func(ebn0 float64, errors uint64) {
		place := Place{t.Curve, ebn0}
		if p, _ := place.Point(); p.FrameErrors < errors && math.Abs(ebn0-t.First) <= mostSteps*t.Step {
			goals = append(goals, goal{place, errors})
		}
	}
	points := t.Points()
	if len(points) == 0 {
		return []goal{{Place{t.Curve, t.First}, deepestErrors}}
	}
	last := slices.IndexFunc(points, func(p sim.Point) bool {
		return t.excess(p, high) < 1 && !slices.ContainsFunc(t.places, func(x float64) bool { return x > p.Value })
	})
	passed := last >= 0
	if !passed {
		last = len(points) - 1
	}
	errors := uint64(pointErrors)
	if t.draw > 0 { // it is not plotted, and the draws together have enough
		errors = deepestErrors
	}
	for _, p := range points[:last] {
		add(p.Value, errors)
	}
	deepest := points[last]
	for _, x := range t.places {
		if x < deepest.Value {
			add(x, deepestErrors)
		}
	}
	if slices.ContainsFunc(t.crossings, func(c Crossing) bool { above, below := c.span(); return above < 0 && below < len(points) }) {
		add(t.snap(points[0].Value-t.Step), deepestErrors)
	}
	switch {
	case !passed && deepest.FrameErrors >= deepestErrors:
		add(t.next(), deepestErrors)
	case !passed, slices.Contains(t.places, deepest.Value), t.excess(deepest, high) > 1.0/overshoot:
		add(deepest.Value, deepestErrors)
	case last > 0 && deepest.FrameErrors < deepestErrors:
		// The curve fell faster than foreseen, and a nearer point is cheaper.
		if middle := t.snap((points[last-1].Value + deepest.Value) / 2); points[last-1].Value < middle && middle < deepest.Value {
			add(middle, deepestErrors)
		}
	}
	return goals
}

// next places the point after the deepest: a step further, or just past the
// last rate to pass if the curve's slope says that this is nearer.
func (t *track) next() float64 {
	points := t.Points()
	last, fine := points[len(points)-1], t.Step/finerSteps
	stride := t.Step
	for _, p := range slices.Backward(points) {
		if last.Value-p.Value > t.Step-fine/2 {
			slope := math.Log(t.excess(p, value)/t.excess(last, value)) / (last.Value - p.Value)
			if needed := math.Log(t.excess(last, value)*margin) / slope; slope > 0 && needed > 0 {
				stride = min(stride, math.Ceil(needed/fine)*fine)
			}
			break
		}
	}
	next := t.snap(last.Value + stride)
	for _, x := range t.places {
		if last.Value < x && x < next+fine/2 {
			next = x
		}
	}
	return next
}

// snap rounds to the lattice, and to the number that a user would type: a
// point's noise depends on every bit of its value.
func (t *track) snap(ebn0 float64) float64 {
	fine := t.Step / finerSteps
	return math.Round((t.First+math.Round((ebn0-t.First)/fine)*fine)*1e6)/1e6 + 0
}
