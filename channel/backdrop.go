package channel

import (
	"math"
	"math/rand/v2"

	"github.com/qcfast/ldpc/internal/kernel/kernelargs"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// A Backdrop makes the noise of a whole frame worse, behind any pushes. Near the
// waterfall a decoder fails only in such frames, even on a small set.
//
// With BPSK or QPSK over AWGN, noise is counted in deviations, towards the wrong
// bit. A backdrop gives it a Mean, and a variance of 1 + Excess. A pushed site keeps
// the mean of its push. On a channel that carries bits, the noise of a read is how far
// its true LLR falls short of 3, and a backdrop makes it e^(Excess·noise) times as
// likely, pushed or not. Other channels take only the zero backdrop.
type Backdrop struct{ Mean, Excess float64 }

// Moments sums the noise of some sites, and its squares.
type Moments struct{ Sites, Sum, Squares float64 }

// Add adds the moments of other sites, with a weight.
func (m *Moments) Add(other Moments, weight float64) {
	m.Sites += float64(weight * other.Sites)
	m.Sum += float64(weight * other.Sum)
	m.Squares += float64(weight * other.Squares)
}

// Backdrop returns the one that best explains the moments, and is no milder than
// the true channel.
func (t *Tilt) Backdrop(m Moments) Backdrop {
	if !(m.Sites > 0) {
		return Backdrop{}
	}
	if t.reads != nil {
		return Backdrop{Excess: t.excessFor(m.Sum / m.Sites)}
	}
	mean := max(m.Sum/m.Sites, 0)
	return Backdrop{mean, max(m.Squares/m.Sites-float64(mean*mean)-1, 0)}
}

// Moments returns those of a frame's evidence, without the sites of some pushes.
// They are zero if the channel takes no backdrop.
func (t *Tilt) Moments(evidence []float32, without []Push) Moments {
	of := func(evidence []float32) Moments { return t.line.moments(evidence, -1) }
	if t.reads != nil {
		of = doubts
	} else if t.line == (line{}) {
		return Moments{}
	}
	m := of(evidence)
	for _, p := range without {
		m.Add(of(evidence[p.Site:][:1]), -1)
	}
	return m
}

// moments takes LLRs, or with a sign of -1 evidence.
func (f line) moments(values []float32, sign float32) Moments {
	var a, b, aa, bb float64 // two sums of each, so that no addition waits for the last
	centre, rest := f.offset*sign, values
	for ; len(rest) >= 2; rest = rest[2:] {
		x, y := float64(centre-rest[0]), float64(centre-rest[1])
		a, b, aa, bb = a+x, b+y, aa+float64(x*x), bb+float64(y*y)
	}
	if len(rest) > 0 {
		x := float64(centre - rest[0])
		a, aa = a+x, aa+float64(x*x)
	}
	slope := float64(f.slope * sign)
	return Moments{float64(len(values)), (a + b) / slope, (aa + bb) / slope / slope}
}

// LogRatio returns the logarithm of how many times likelier a backdrop makes
// sites of these moments. It is linear in them.
func (t *Tilt) LogRatio(b Backdrop, m Moments) float64 {
	if b == (Backdrop{}) {
		return 0
	}
	if t.reads != nil {
		return float64(b.Excess*m.Sum) - float64(m.Sites*t.worsened(b.Excess, 0).logScale)
	}
	variance := 1 + b.Excess
	quadratic := float64(b.Excess*m.Squares) + float64(2*b.Mean*m.Sum) - float64(b.Mean*b.Mean*m.Sites)
	return (quadratic/variance - float64(m.Sites*stablemath.Log(variance))) / 2
}

// Rate tells how rare a backdrop's noise is in a frame: about e^-rate.
func (t *Tilt) Rate(b Backdrop) float64 {
	n := float64(t.Sites())
	if t.reads != nil {
		return t.LogRatio(b, Moments{Sites: n, Sum: n * t.worsened(b.Excess, 0).doubt})
	}
	return t.LogRatio(b, Moments{n, n * b.Mean, n * (1 + b.Excess + float64(b.Mean*b.Mean))})
}

// Lift returns what a backdrop adds to the mean evidence of a site.
func (t *Tilt) Lift(b Backdrop) float64 {
	if t.reads != nil && b != (Backdrop{}) {
		return t.worsened(b.Excess, 0).evidence - t.calm[1]
	}
	return float64(b.Mean * float64(t.line.slope))
}

// Over says that a push makes a site e^(depth·L - logScale) times as likely as a
// backdrop alone does.
func (t *Tilt) Over(b Backdrop, p Push) (depth, logScale float64) {
	if b == (Backdrop{}) {
		return p.Depth(), t.LogScale(p)
	}
	if t.reads != nil {
		return p.Depth(), t.worsened(b.Excess, p.Depth()).logScale - t.worsened(b.Excess, 0).logScale
	}
	slope := float64(t.line.slope)
	mean := float64(p.Depth() * slope)
	gain := (mean - b.Mean) / (1 + b.Excess)
	return gain / slope, float64(gain * (float64((mean+b.Mean)/2) - float64(t.line.offset)/slope))
}

// Worsen gives a backdrop to the frame that Push and Complete have made. It
// returns the logarithm of how many times likelier it and the pushes make the frame.
func (s *Tilted) Worsen(b Backdrop, rng *rand.PCG) (logRatio float64) {
	if s.reads != nil {
		return s.worsenReads(b, rng)
	}
	gain, offset := math.Sqrt(1+b.Excess), float64(s.line.offset)
	s.noisy.ops.affine.call(kernelargs.Affine{Dst: s.llr, Src: s.llr, Slope: float32(gain), Offset: float32(float64(offset*(1-gain)) - s.Lift(b))})
	for i, p := range s.pushes {
		centre := offset - float64(p.Depth()*float64(s.line.slope)*float64(s.line.slope))
		s.llr[p.Site] = float32(centre + float64(gain*(float64(s.drawn[i].x)-centre)))
		depth, logScale := s.Over(b, p)
		logRatio -= float64(depth*float64(s.llr[p.Site])) + logScale
	}
	return logRatio + s.LogRatio(b, s.line.moments(s.llr[:s.Sites()], 1))
}
