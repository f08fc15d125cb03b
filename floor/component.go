package floor

import (
	"slices"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/graph/trapping"
)

// A component is one way to make the decoder fail, with its symmetric copies.
type component struct {
	origin   trapping.Set // the structure that it came from, if any
	kind     kind
	pushes   []channel.Push
	backdrop channel.Backdrop // as it is fitted; see job.felt
	copies   [][]channel.Push // nil until a mixture takes it
	odds     []float64        // of each copy; nil if they are alike
	share    float64          // of the frames

	flat     bool // one level, on the origin's bits
	polished bool // it has been fitted, or has given a component that is

	// recaptured says that the searches were sure to find its origin. The learner sets it.
	recaptured bool
}

// felt returns a backdrop, or none if it is too faint to repay the work on each frame.
func (j *job) felt(b channel.Backdrop) channel.Backdrop {
	const leastRate = 0.3 // leaving such a backdrop out costs a factor of 1.8 in variance
	if j.tilt.Rate(b) < leastRate {
		return channel.Backdrop{}
	}
	return b
}

// diffuse reports whether a component's noise lies so much in its backdrop that
// its failures belong to the waterfall, and not to a structure.
func (j *job) diffuse(c *component) bool {
	rate := 0.0
	for _, p := range c.pushes {
		lower, higher := p, p // the slope of LogScale between them is the push's mean evidence
		lower.Level, higher.Level = max(p.Level, 1)-1, uint8(min(int(p.Level)+1, j.tilt.MaxLevel()))
		rate += float64(float64(p.Level)*(j.tilt.LogScale(higher)-j.tilt.LogScale(lower))/float64(higher.Level-lower.Level)) - j.tilt.LogScale(p)
	}
	return 2*j.tilt.Rate(c.backdrop) > rate
}

// pushesOf pushes the bits of a set's errors to one level.
func (j *job) pushesOf(s trapping.Set, level int) []channel.Push {
	return j.tilt.Independent(j.pushBits(s, level))
}

func (j *job) pushBits(s trapping.Set, level int) (pushes []channel.Push) {
	for i, column := range s.Cols {
		for bit := range j.code.Field().Bits() {
			if s.Value(i)>>bit&1 != 0 {
				pushes = j.pushBit(pushes, column, bit, uint8(level))
			}
		}
	}
	return pushes
}

func (j *job) pushBit(pushes []channel.Push, column int32, bit int, level uint8) []channel.Push {
	for _, place := range j.sentAt[column] {
		pushes = append(pushes, j.tilt.Flip(int(place)*j.code.Field().Bits()+bit, level))
	}
	return pushes
}

// columnLevels has the level of each bit of a column.
type columnLevels [8]uint8

// images returns the distinct symmetric copies of pushes. The columns' levels
// travel as the values of a set, which has room for 255 different ones.
func (j *job) images(pushes []channel.Push) (copies [][]channel.Push) {
	if j.symmetry.Order() == 1 {
		return [][]channel.Push{pushes}
	}
	width, levels := j.code.Field().Bits(), map[int32]columnLevels{}
	var set trapping.Set
	for _, p := range pushes {
		for _, bit := range j.tilt.Bits(nil, p) {
			column := j.code.Sent()[bit/width]
			l, seen := levels[column]
			if !seen {
				set.Cols = append(set.Cols, column)
			}
			l[bit%width] = max(l[bit%width], p.Level)
			levels[column] = l
		}
	}
	slices.Sort(set.Cols)
	var distinct []columnLevels
	for _, column := range set.Cols {
		if !slices.Contains(distinct, levels[column]) {
			distinct = append(distinct, levels[column])
		}
		set.Values = append(set.Values, uint8(1+slices.Index(distinct, levels[column])))
	}
	if len(distinct) > 255 || len(distinct) == 0 {
		return [][]channel.Push{pushes}
	}
	for _, image := range j.symmetry.Images(set) {
		moved := make([]channel.Push, 0, len(pushes))
		for i, column := range image.Cols {
			for bit, level := range distinct[image.Value(i)-1] {
				if level > 0 {
					moved = j.pushBit(moved, column, bit, level)
				}
			}
		}
		copies = append(copies, j.tilt.Independent(moved))
	}
	return copies
}

func setLevel(pushes []channel.Push, level int) {
	for i := range pushes {
		pushes[i].Level = uint8(level)
	}
}

// likeliestLevel returns the one level for all the pushes' sites that best
// explains their summed evidence, and the logarithm of how much better it does
// than no push. That rate tells how rare such evidence is: about e^-rate.
func (j *job) likeliestLevel(pushes []channel.Push, evidence float64) (level int, rate float64) {
	gain := func(level int) float64 {
		sum := float64(evidence * float64(level) / channel.FullLevel)
		for _, p := range pushes {
			p.Level = uint8(level)
			sum -= j.tilt.LogScale(p)
		}
		return sum
	}
	for high := j.tilt.MaxLevel(); level < high; { // the gain is concave
		if middle := (level + high) / 2; gain(middle+1) > gain(middle)+1e-9 {
			level = middle + 1
		} else {
			high = middle
		}
	}
	return level, gain(level)
}

// levelIn is likeliestLevel for a frame's evidence.
func (j *job) levelIn(pushes []channel.Push, evidence []float32) (level int, rate float64) {
	sum := 0.0
	for _, p := range pushes {
		sum += float64(evidence[j.tilt.Index(p)])
	}
	return j.likeliestLevel(pushes, sum)
}
