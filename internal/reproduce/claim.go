package reproduce

import "math"

// Claim is a paper's statement that a measure lies in a range.
type Claim struct {
	Text    string
	Measure Measure
	Want    Range
}

// Range is the values that a claim allows, its ends included.
type Range struct{ Min, Max float64 }

// Tolerance is how closely, in dB, papers read gains from their plots.
const Tolerance = 0.05

// About allows a figure in dB that a paper prints, give or take Tolerance.
func About(dB float64) Range { return Range{dB - Tolerance, dB + Tolerance} }

// Comparable allows a gain that a paper calls negligible, or none.
func Comparable() Range { return Range{-2 * Tolerance, 2 * Tolerance} }

// AtLeast allows x and all above it. For a gain, AtLeast(0) says "better".
func AtLeast(x float64) Range { return Range{x, math.Inf(1)} }

// AtMost allows x and all below it.
func AtMost(x float64) Range { return Range{math.Inf(-1), x} }

// Exactly allows only x.
func Exactly(x float64) Range { return Range{x, x} }

// Verdict is what the measurements say of a claim.
type Verdict string

// The verdicts.
const (
	Holds     Verdict = "holds"
	Fails     Verdict = "fails"
	Undecided Verdict = "cannot be told"
	NotTested Verdict = "not tested"
)

// verdict leaves a claim open if it rests on a single draw, whose luck is unknown.
func (c Claim) verdict() Verdict {
	switch {
	case c.Measure.standIn:
		return NotTested
	case len(c.Measure.eachDraw()) == 1:
		return Undecided
	}
	return c.Want.judge(c.Measure.Estimate())
}

// judge is the one rule: a claim holds if the whole interval is in its range,
// and fails if none of it is.
func (r Range) judge(e Estimate) Verdict {
	switch {
	case r.Min <= e.Low && e.High <= r.Max:
		return Holds
	case e.High < r.Min || r.Max < e.Low:
		return Fails
	default:
		return Undecided
	}
}
