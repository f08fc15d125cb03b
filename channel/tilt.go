package channel

import (
	"cmp"
	"slices"

	"github.com/qcfast/ldpc/internal/kernel/kernelargs"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
	"github.com/qcfast/ldpc/internal/run/setting"
)

// Importance sampling tilts the channel. A site is one sample of a frame, with
// the label x sent and y received. Its evidence for a mask is
//
//	L = ln p(y | x xor mask) - ln p(y | x),
//
// and a push of depth λ draws x and y in proportion to p(x, y)·e^(λL). On AWGN
// that moves the mean λ of the way to the other point, and on the BSC a depth
// of 1/2 flips the bit half of the time. With fading, y includes the gain, and
// a push also deepens the fade.
//
// The word sent is uniformly random, and the decoder is told what it would be
// told of the zero word after descrambling. That makes every channel symmetric.

// FullLevel is the level of a push of depth 1.
const FullLevel = 128

// Push tilts one site, to a depth of Level/FullLevel.
type Push struct {
	Site        int32
	Mask, Level uint8
}

// Depth returns λ, which is exact in a float32.
func (p Push) Depth() float64 { return float64(p.Level) / FullLevel }

// Tilt holds the tables for tilting a Channel. It is immutable.
type Tilt struct {
	channel  *Channel
	width    int         // bits in a site
	places   []int32     // of each bit on the channel; nil without an interleaver
	logScale [][]float64 // ln E[e^(λL)], by mask and level
	calm     []float64   // E[L], by mask

	line    line                 // of BPSK and QPSK over AWGN
	weights []kernelargs.Weights // of other modulated links, by label
	reads   []read               // of a channel that carries bits, by rising LLR
	bounds  []float32            // the least size of a normal sample that stands for each read
	shared  int32                // sites that have one fade; 0 without fading
}

// read is an LLR that the decoder can be told of a 0.
type read struct {
	llr, evidence float32
	probability   float64
}

// CheckTilt reports whether the settings, which are normalised, can be tilted.
func (s Settings) CheckTilt() error {
	if s.Channel == Errors || s.IsOutside() {
		return setting.Errorf("{channel} %s: a floor is estimated on awgn, rayleigh, bsc, bec, flash or a table", s.Channel)
	}
	return nil
}

// NewTilt needs settings that pass CheckTilt.
func (c *Channel) NewTilt() *Tilt {
	t := &Tilt{channel: c, width: 1, places: c.places}
	levels := FullLevel + 1
	switch s := c.settings; {
	case s.antipodal() && s.Channel == AWGN:
		t.line, levels = c.antipodalLine(), 2*FullLevel // a trapping set may need more than a flip
	case s.modulated():
		t.width, t.weights = c.alphabet.bits, newReceiver(&Link{channel: c}).weights
		if s.Channel == Rayleigh {
			t.shared = int32(c.alphabet.samples)
		}
	default:
		t.reads = descrambledReads(c.outcomes())
		t.bounds = normalBounds(t.reads)
	}
	t.logScale, t.calm = make([][]float64, 1<<t.width), make([]float64, 1<<t.width)
	for mask := 1; mask < 1<<t.width; mask++ {
		t.calm[mask] = t.meanEvidence(uint8(mask))
		for level := range levels {
			t.logScale[mask] = append(t.logScale[mask], t.scaleOf(Push{Mask: uint8(mask), Level: uint8(level)}))
		}
	}
	return t
}

func descrambledReads(table []Outcome) (reads []read) {
	mass := map[float32]float64{}
	for _, o := range table {
		mass[float32(o.LLR)] += o.P0 / total(table, 0) / 2
		mass[-float32(o.LLR)] += o.P1 / total(table, 1) / 2
	}
	for llr, p := range mass {
		if p > 0 {
			reads = append(reads, read{llr + 0, float32(trueLLR(mass[-llr], p)), p}) // the sum makes -0 into 0
		}
	}
	slices.SortFunc(reads, func(a, b read) int { return cmp.Compare(a.llr, b.llr) })
	return reads
}

// gap returns the way from a label's point to that of its rival, in units of σ.
func (t *Tilt) gap(label, mask uint8) Point {
	from, to := t.weights[label], t.weights[label^mask]
	return Point{float64(to.X) - float64(from.X), float64(to.Y) - float64(from.Y)}
}

// meanOverFades returns the mean of e^(-x·g) over the power gain g.
func (t *Tilt) meanOverFades(x float64) float64 {
	if t.shared > 0 {
		return 1 / (1 + x)
	}
	return stablemath.Exp(-x)
}

// odds appends the running sums of the tilted probabilities of the labels or
// reads, which are not scaled to end at 1.
func (t *Tilt) odds(sums []float64, p Push) []float64 {
	depth, sum := p.Depth(), 0.0
	for label := range t.weights {
		sum += t.meanOverFades(float64(depth*(1-depth)*t.gap(uint8(label), p.Mask).energy()/2)) / float64(len(t.weights))
		sums = append(sums, sum)
	}
	for _, r := range t.reads {
		sum += r.odds(0, depth)
		sums = append(sums, sum)
	}
	return sums
}

func (t *Tilt) scaleOf(p Push) float64 {
	if sums := t.odds(nil, p); sums != nil {
		return stablemath.Log(max(sums[len(sums)-1], 1e-300))
	}
	shift := p.Depth() * float64(t.line.slope)
	return float64(shift*shift/2) - float64(p.Depth()*float64(t.line.offset))
}

func (t *Tilt) meanEvidence(mask uint8) float64 {
	mean := -float64(t.line.offset)
	for label := range t.weights {
		mean -= t.gap(uint8(label), mask).energy() / float64(2*len(t.weights))
	}
	for _, r := range t.reads {
		mean += float64(r.probability * float64(r.evidence))
	}
	return mean
}

// Sites returns the number of sites in a frame.
func (t *Tilt) Sites() int { return (t.channel.bits + t.width - 1) / t.width }

// Masks returns the number of masks of a site, which count from 1.
func (t *Tilt) Masks() int { return 1<<t.width - 1 }

// MaxLevel returns the highest level of a push.
func (t *Tilt) MaxLevel() int { return len(t.logScale[1]) - 1 }

// Index returns where Tilted.Evidence has a push's site and mask.
func (t *Tilt) Index(p Push) int { return int(p.Site)*t.Masks() + int(p.Mask) - 1 }

// LogScale returns ln E[e^(λL)]. A push makes a site e^(λL - LogScale) times
// as likely.
func (t *Tilt) LogScale(p Push) float64 { return t.logScale[p.Mask][p.Level] }

// Calm returns the mean evidence for a mask where nothing pushes.
func (t *Tilt) Calm(mask uint8) float64 { return t.calm[mask] }

// Flip returns the push towards the other value of a bit of the frame.
func (t *Tilt) Flip(bit int, level uint8) Push {
	if t.places != nil {
		bit = int(t.places[bit])
	}
	return Push{int32(bit / t.width), 1 << (bit % t.width), level}
}

// Join sorts pushes, and leaves one at each site, in place.
func Join(pushes []Push) []Push {
	slices.SortFunc(pushes, func(a, b Push) int { return cmp.Compare(a.Site, b.Site) })
	joined := pushes[:0]
	for _, p := range pushes {
		if last := len(joined) - 1; last >= 0 && joined[last].Site == p.Site {
			joined[last].Mask |= p.Mask
			joined[last].Level = max(joined[last].Level, p.Level)
		} else {
			joined = append(joined, p)
		}
	}
	return joined
}

// Independent is Join, but leaves only the first of two sites that share a
// fade. Pushing that one fades the other too.
func (t *Tilt) Independent(pushes []Push) []Push {
	return slices.CompactFunc(Join(pushes), func(a, b Push) bool { return t.shared > 1 && a.Site/t.shared == b.Site/t.shared })
}

// Bits appends the bits of the frame that a push is against.
func (t *Tilt) Bits(bits []int, p Push) []int {
	for k := range t.width {
		if place := int(p.Site)*t.width + k; p.Mask>>k&1 != 0 && place < t.channel.bits {
			if t.places != nil {
				place = int(t.channel.order[place])
			}
			bits = append(bits, place)
		}
	}
	return bits
}
