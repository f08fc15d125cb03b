package channel

import (
	"math"
	"math/rand/v2"

	"github.com/qcfast/ldpc/internal/kernel/kernelargs"
	"github.com/qcfast/ldpc/internal/numeric/random"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// Noise is all that is random in a frame, in a form that can be changed a little
// at a time. Whatever the channel, it is made of standard normal samples: on one
// that carries bits, the larger a sample's size, the worse the read.
type Noise struct {
	// Length is that of the vector of the samples of noise, without the fading.
	Length float64
	// rows has the noise of each axis, and then the two parts of the fading gains.
	rows   [][]float32
	labels []byte
}

func (t *Tilt) axes() int {
	if t.channel.alphabet.planar {
		return 2
	}
	return 1
}

// Dimensions returns the number of samples of noise, without those of fading.
func (t *Tilt) Dimensions() int { return t.axes() * t.Sites() }

// NewNoise returns room for a frame's noise.
func (t *Tilt) NewNoise() *Noise {
	n, size := new(Noise), blocks(t.Sites())
	for range t.axes() {
		n.rows = append(n.rows, make([]float32, size))
	}
	if t.shared > 0 {
		gains := blocks(size / int(t.shared))
		n.rows = append(n.rows, make([]float32, gains), make([]float32, gains))
	}
	if t.weights != nil {
		n.labels = make([]byte, size)
	}
	return n
}

// Set makes n a copy of other.
func (n *Noise) Set(other *Noise) {
	for i, row := range other.rows {
		copy(n.rows[i], row)
	}
	copy(n.labels, other.labels)
	n.Length = other.Length
}

var noiseStreams = [...]random.Stream{random.Noise, random.NoiseQuadrature, random.Fading, random.FadingQuadrature}

// Draw sets n to the fresh noise of a frame.
func (s *Tilted) Draw(n *Noise, frame uint64) {
	for i, row := range n.rows {
		s.noisy.source.Normal(row, frame, noiseStreams[i])
	}
	if n.labels != nil && !s.symmetric {
		s.noisy.source.Symbols(n.labels[:s.Sites()], s.width, frame, random.Data)
	}
	s.measure(n)
}

// Move sets to √(1-step²)·from + step·(the fresh noise of a frame), and draws a
// few of the labels again. A move is as likely as its reverse, so that noise
// keeps its distribution. The two may be the same.
func (s *Tilted) Move(to, from *Noise, step float64, frame uint64, rng *rand.PCG) {
	if s.reads != nil && rng.Uint64()&1 == 0 {
		s.redraw(to, from, float64(3*step*step), rng) // about as likely to keep a failure
		return
	}
	if s.fresh == nil {
		s.fresh = make([]float32, len(from.rows[0]))
	}
	ops, kept := s.noisy.ops, float32(math.Sqrt(1-float64(step*step)))
	for i, row := range to.rows {
		fresh := s.fresh[:len(row)]
		s.noisy.source.Normal(fresh, frame, noiseStreams[i])
		ops.affine.call(kernelargs.Affine{Dst: fresh, Src: fresh, Slope: float32(step)})
		ops.affine.call(kernelargs.Affine{Dst: row, Src: from.rows[i], Slope: kept})
		ops.apply(ops.sum, row, row, fresh)
	}
	if copy(to.labels, from.labels); to.labels != nil && !s.symmetric {
		sites := float64(s.Sites())
		for range int(float64(step*step*sites/4) + Uniform(rng)) {
			to.labels[int(Uniform(rng)*sites)] = uint8(rng.Uint64() >> (64 - s.width))
		}
	}
	s.measure(to)
}

// redraw draws a part of the samples again. It is half of the moves on a channel that
// carries bits, where a small change of them all turns the same few reads to and fro.
func (s *Tilted) redraw(to, from *Noise, part float64, rng *rand.PCG) {
	to.Set(from)
	row := to.rows[0][:s.Sites()]
	sites := float64(len(row))
	for range int(float64(part*sites) + Uniform(rng)) {
		row[int(Uniform(rng)*sites)] = float32(Normal(rng))
	}
	s.measure(to)
}

func (s *Tilted) measure(n *Noise) {
	var a, b, c, d float32 // four sums, so that no addition waits for the last
	for _, row := range n.rows[:s.axes()] {
		for row = row[:s.Sites()]; len(row) >= 4; row = row[4:] {
			a, b, c, d = a+float32(row[0]*row[0]), b+float32(row[1]*row[1]), c+float32(row[2]*row[2]), d+float32(row[3]*row[3])
		}
		for _, x := range row {
			a += float32(x * x)
		}
	}
	n.Length = math.Sqrt(max(float64(a)+float64(b)+float64(c)+float64(d), 1e-30))
}

// Hold makes the frame whose noise is n, stretched to a length.
func (s *Tilted) Hold(n *Noise, length float64) {
	ops, stretch := s.noisy.ops, float32(length/n.Length)
	switch r := s.receiver; {
	case r != nil:
		if copy(s.labels, n.labels); s.shared > 0 {
			r.fade(n.rows[s.axes()], n.rows[s.axes()+1])
		}
		for axis, received := range [][]float32{r.inPhase, r.quadrature}[:s.axes()] {
			ops.affine.call(kernelargs.Affine{Dst: r.noise, Src: n.rows[axis], Slope: stretch})
			r.addNoise(received, r.axes[axis], s.labels)
		}
	case s.reads != nil:
		s.holdReads(n.rows[0][:s.Sites()], stretch)
	default:
		ops.affine.call(kernelargs.Affine{Dst: s.llr, Src: n.rows[0], Offset: s.line.offset, Slope: s.line.slope * stretch})
	}
}

func (s *Tilted) holdReads(samples []float32, stretch float32) {
	llr, bounds, reads := s.llr[:len(samples)], s.bounds, s.reads
	for site, x := range samples {
		size, i := math.Float32frombits(math.Float32bits(x*stretch)&^(1<<31)), len(reads)-1
		for i > 0 && size >= bounds[i-1] {
			i--
		}
		llr[site] = reads[i].llr
	}
}

// normalBounds returns, for each read, the size that a standard normal sample
// exceeds with the probability of that read or a worse one.
func normalBounds(reads []read) (bounds []float32) {
	worse := 0.0
	for _, r := range reads {
		worse += r.probability
		low, high := 0.0, 37.0
		for range 40 {
			if middle := float64((low + high) / 2); 2*stablemath.NormalTail(middle) > worse {
				low = middle
			} else {
				high = middle
			}
		}
		bounds = append(bounds, float32(low))
	}
	return bounds
}
