package floor

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// With fewer effective samples, or a greater share in one failure, the weights
// seen say too little of those not yet seen.
const trustedSamples, trustedShare = 50, 0.1

// estimate works out all else from the point's sums.
func (p *Point) estimate(informationBits int) {
	frames := float64(max(p.Frames, 1))
	p.FER, p.FERInterval = p.Words.mean(frames)
	p.BER, p.BERInterval = p.Bits.mean(frames * float64(informationBits))
	if p.Bits.Sum == 0 {
		p.BERInterval[1] = p.FERInterval[1]
	}
	if p.EffectiveSamples = 0; p.Words.Squares > 0 {
		p.EffectiveSamples = p.Words.Sum * p.Words.Sum / p.Words.Squares
	}
	for i := range p.Classes {
		c := &p.Classes[i]
		c.FER, c.Share = c.Weight/frames, c.Weight/p.Words.Sum
	}
	slices.SortFunc(p.Classes, func(c, d Class) int { return cmp.Or(cmp.Compare(d.Weight, c.Weight), c.A-d.A, c.B-d.B) })
	p.Warnings = p.doubts()
}

// mean returns the sum over a count, with Fay and Feuer's interval for a
// weighted sum of rare events. Its upper end allows for one more of the largest.
func (s Sums) mean(count float64) (float64, [2]float64) {
	if s.Squares == 0 {
		return 0, [2]float64{0, 1}
	}
	const z = 1.959964
	low, high := gammaQuantile(s.Sum, s.Squares, -z), gammaQuantile(s.Sum+s.Largest, s.Squares+float64(s.Largest*s.Largest), z)
	return min(s.Sum/count, 1), [2]float64{min(low/count, 1), min(high/count, 1)}
}

// gammaQuantile is Wilson and Hilferty's, at z deviations of a normal variable.
func gammaQuantile(mean, variance, z float64) float64 {
	spread := variance / mean / mean / 9
	root := max(1-spread+float64(z*math.Sqrt(spread)), 0)
	return mean * root * root * root
}

func (p *Point) doubts() (warnings []string) {
	switch {
	case p.Words.Squares == 0 && p.Words.Sum > 0:
		warnings = append(warnings, "the failures are too unlikely to be weighed, as they are at rates under about 1e-150")
	case p.Words.Squares == 0:
		warnings = append(warnings, "no frame failed, which gives no estimate and no bound")
	case p.EffectiveSamples < trustedSamples:
		warnings = append(warnings, fmt.Sprintf("the effective sample size is %.0f, under %d: the rate may lie well outside the interval, most likely above it",
			math.Floor(p.EffectiveSamples), trustedSamples))
	case p.Words.Largest > trustedShare*p.Words.Sum:
		warnings = append(warnings, fmt.Sprintf("one failure makes %.0f%% of the estimate: others like it are seldom drawn", 100*p.Words.Largest/p.Words.Sum))
	}
	if p.Hurried {
		warnings = append(warnings, "time ran out while the structures were being learnt, so some may be missing")
	}
	if p.Crowded {
		warnings = append(warnings, "there are too many harmful structures to sample them all, so the estimate may be too low")
	}
	return warnings
}
