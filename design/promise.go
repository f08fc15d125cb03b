package design

import (
	"context"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/graph"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// guessFloor takes the channel on which a good code of the length reaches the target.
func (d *designer) guessFloor(l *length) {
	const gap = 0.7 // dB from capacity to the middle of the waterfall
	const least = 0.05
	const words = 10      // the logarithm of the number that make a floor well under the target
	const heaviest = 0.06 // of the length
	rate := float64(d.K) / float64(l.n)
	w := waterfall{ebn0: capacityEbN0(rate) + gap, slope: d.guessSlope(l.n)}
	l.bhattacharyya = max(stablemath.Exp(float64(-rate*fromDB(w.at(d.Target/floorAbove)))), least)
	l.floorWeight = min((stablemath.Log(d.Target)-words)/stablemath.Log(l.bhattacharyya), float64(heaviest*float64(l.n)))
}

// findPromise tells, up to a constant, the logarithm of the floor that a careful lift
// of a sketch's base would have, as the mean over the lengths. The base's entropy has no
// luck in it, but misses what a few of its columns make, or the circulants force. The
// sketch's own words and sets show those. The protograph is as for meters.
func (d *designer) findPromise(ctx context.Context, c *candidate, l lifting, p Protograph, work float64) {
	const leastWork = 0.02
	base := baseOf(l.Form, p.Punctured)
	each := max(work, leastWork) / float64(2*len(d.lengths))
	for i, m := range d.meters(l, p) {
		at := d.lengths[i]
		sum := base.first(m.rows).entropy(at) + float64(m.promise(ctx, each)/2)
		c.work += float64(setStepWork * float64(m.steps))
		if member, err := at.of(c.code); err == nil {
			sum += float64(d.wordsPromise(ctx, c, at, member, each) / 2)
		}
		c.promise += sum / float64(2*len(d.lengths))
	}
}

// harmless is in floorWeights: beside heavier words, other sets make the floor.
const harmless = 1.15

// wordsPromise is setMeter.promise for a code's words, which it finds at weights far
// past a meter's reach.
func (d *designer) wordsPromise(ctx context.Context, c *candidate, l *length, member *code.Code, work float64) float64 {
	const lucky, count = 3, 40            // a careful lift removes the lightest
	const leastTrials, mostTrials = 5, 15 // which find most of them
	weight := float64(harmless * l.floorWeight)
	if trials := int(min(work/wordTrialWork(member), mostTrials)); trials >= leastTrials {
		c.work += float64(float64(trials) * wordTrialWork(member))
		words, sum := graph.LightestWords(ctx, member, 1, trials, count), 0.0
		for i := lucky; i < count; i++ {
			if i < len(words) {
				sum += min(float64(words[i].Weight), weight)
			} else {
				sum += weight
			}
		}
		weight = sum / (count - lucky)
	}
	return float64(weight * stablemath.Log(l.bhattacharyya))
}

// baseOf returns the protograph of which a form is a lift.
func baseOf(f code.Form, punctured []int) Protograph {
	p := Protograph{Lift: f.Size, FirstLift: 1, Punctured: punctured}
	for range f.Rows {
		p.Base = append(p.Base, make([]int, f.Cols))
	}
	for _, c := range f.Circulants {
		p.Base[c.Row][c.Col]++
	}
	return p
}
