package channel

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/internal/numeric/random"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// Tilted makes the frames of a Tilt, for one goroutine. A frame is made by Push
// and then Complete, or by Hold, and stands until the next.
type Tilted struct {
	*Tilt
	noisy    *Link     // makes the sites that nothing pushes
	out      *Link     // hands on llr
	receiver *receiver // nil if each site is an LLR

	pushes []Push
	drawn  []drawn
	sums   []float64

	llr, evidence []float32
	labels        []byte // sent at each site
	symmetric     bool   // the labels are all 0
	scrambled     []float32
	fresh         []float32 // for Move
}

// drawn is what became of a pushed site: its LLR, or its label, the point
// received and the power gain.
type drawn struct {
	x, y, power float32
	label       uint8
}

// NewTilted returns a source of frames for one goroutine.
func (t *Tilt) NewTilted(q Quantiser) *Tilted {
	c := t.channel
	s := &Tilted{Tilt: t, noisy: c.NewLink(Quantiser{}), llr: make([]float32, blocks(c.bits))}
	direct := *c
	direct.settings, direct.order, direct.places = Settings{Channel: BSC}, nil, nil // its medium is replaced
	direct.value = 0.5
	s.out = direct.NewLink(q)
	s.out.medium = heldBits{s}
	switch m := s.noisy.medium.(type) {
	case *demapper:
		s.receiver, m.held = m.receiver, true
	case *fadingBits:
		s.receiver, m.held = m.receiver, true
	}
	s.labels, s.symmetric = make([]byte, blocks(t.Sites())), c.settings.Symmetric()
	return s
}

// Push draws the sites of pushes, which must be Independent. It returns the
// logarithm of how many times likelier the pushes make what it drew.
func (s *Tilted) Push(pushes []Push, rng *rand.PCG) (logRatio float64) {
	s.pushes, s.drawn = pushes, s.drawn[:0]
	for _, p := range pushes {
		d, evidence := s.draw(p, rng)
		s.drawn = append(s.drawn, d)
		logRatio += float64(p.Depth()*float64(evidence)) - s.LogScale(p)
	}
	return logRatio
}

// Normal returns a standard normal number.
func Normal(rng *rand.PCG) float64 {
	bits := rng.Uint64()
	return float64(random.Quantile(uint32(bits>>32), bits<<32))
}

// Uniform returns a number from 0 up to 1.
func Uniform(rng *rand.PCG) float64 { return float64(rng.Uint64()>>11) * 0x1p-53 }

func (s *Tilted) draw(p Push, rng *rand.PCG) (d drawn, evidence float32) {
	if s.weights == nil && s.reads == nil {
		d.x = s.line.at(float32(Normal(rng) - float64(p.Depth()*float64(s.line.slope))))
		return d, -d.x
	}
	s.sums = s.odds(s.sums[:0], p)
	choice := s.choose(rng)
	if s.reads != nil {
		return drawn{x: s.reads[choice].llr}, s.reads[choice].evidence
	}
	if !s.symmetric {
		d.label = uint8(choice)
	}
	from, gap, power := s.weights[d.label], s.gap(d.label, p.Mask), 1.0
	if s.shared > 0 {
		power = -stablemath.Log(1-Uniform(rng)) * s.meanOverFades(float64(p.Depth()*(1-p.Depth())*gap.energy()/2))
	}
	receive := func(sent float32, gap float64) float32 {
		return float32(float64(power*(float64(sent)+float64(p.Depth()*gap))) + float64(math.Sqrt(power)*Normal(rng)))
	}
	d.power, d.x = float32(power), receive(from.X, gap[0])
	if s.channel.alphabet.planar {
		d.y = receive(from.Y, gap[1])
	}
	return d, s.evidenceOf(d, p.Mask)
}

func (s *Tilted) evidenceOf(d drawn, mask uint8) float32 {
	from, gap, power := s.weights[d.label], s.gap(d.label, mask), float64(d.power)
	x, y := float64(d.x)-float64(power*float64(from.X)), float64(d.y)-float64(power*float64(from.Y))
	return float32(float64(x*gap[0]) + float64(y*gap[1]) - float64(power*gap.energy()/2))
}

// Complete gives the other sites the noise of a frame.
func (s *Tilted) Complete(frame uint64) {
	var sent []byte
	if !s.symmetric {
		sent = s.labels
		s.noisy.source.Symbols(sent[:s.Sites()], s.width, frame, random.Data)
	}
	r := s.receiver
	if r == nil {
		s.noisy.medium.send(s.llr, sent, frame)
		s.descramble()
		for i, p := range s.pushes {
			s.llr[p.Site] = s.drawn[i].x
		}
		return
	}
	if s.shared > 0 {
		r.drawFading(frame)
		for i, p := range s.pushes {
			r.power[p.Site], r.power[p.Site^(s.shared-1)] = s.drawn[i].power, s.drawn[i].power
		}
	}
	r.transmit(r.inPhase, r.axes[0], s.labels, frame, random.Noise)
	if r.alphabet.planar {
		r.transmit(r.quadrature, r.axes[1], s.labels, frame, random.NoiseQuadrature)
	}
	for i, p := range s.pushes {
		d := s.drawn[i]
		r.quadrature[p.Site] = d.y // without a second axis this is inPhase
		r.inPhase[p.Site], s.labels[p.Site] = d.x, d.label
	}
}

func (s *Tilted) sentBit(bit int) byte {
	p := s.Flip(bit, 0)
	return min(s.labels[p.Site]&p.Mask, 1)
}

func (s *Tilted) descramble() {
	for bit := 0; !s.symmetric && bit < s.channel.bits; bit++ {
		if s.sentBit(bit) != 0 {
			s.llr[bit] = 0 - s.llr[bit] // never -0
		}
	}
}

// Evidence returns the frame's evidence, by Index. The next call overwrites it.
func (s *Tilted) Evidence() []float32 {
	evidence, last := s.evidence[:0], 0
	for site := range s.Sites() {
		switch r := s.receiver; {
		case r != nil:
			d := drawn{r.inPhase[site], r.quadrature[site], r.power[site], s.labels[site]}
			for mask := range s.Masks() {
				evidence = append(evidence, s.evidenceOf(d, uint8(mask+1)))
			}
		case s.reads != nil:
			if s.llr[site] != s.reads[last].llr { // most reads are the surest one
				last, _ = slices.BinarySearchFunc(s.reads, s.llr[site], func(r read, llr float32) int { return cmp.Compare(r.llr, llr) })
			}
			evidence = append(evidence, s.reads[last].evidence)
		default:
			evidence = append(evidence, -s.llr[site])
		}
	}
	s.evidence = evidence
	return evidence
}

// heldBits is the medium that gives a Tilted's frame.
type heldBits struct{ *Tilted }

func (h heldBits) send(llr []float32, _ []byte, _ uint64) {
	if h.receiver != nil {
		h.noisy.send(h.llr, nil, 0)
		h.descramble()
	}
	copy(llr, h.llr)
}

// Float32 writes the frame's LLRs, as Link's does.
func (s *Tilted) Float32(llr []float32) { s.out.Float32(llr, nil, 0) }

// Int8 writes the frame's LLRs, quantised.
func (s *Tilted) Int8(llr []int8) { s.out.Int8(llr, nil, 0) }

// Int16 writes the frame's LLRs, quantised.
func (s *Tilted) Int16(llr []int16) { s.out.Int16(llr, nil, 0) }

// Likelihoods writes the frame's likelihoods, as Link's does.
func (s *Tilted) Likelihoods(p []float32) {
	if s.receiver == nil {
		s.out.Likelihoods(p, nil, 0)
		return
	}
	s.scrambled = slices.Grow(s.scrambled[:0], len(p))[:len(p)]
	s.noisy.Likelihoods(s.scrambled, nil, 0)
	shape := s.channel.shape
	for i := range shape.Symbols {
		sent := 0
		for k := range shape.Bits {
			sent |= int(s.sentBit(i*shape.Bits+k)) << k
		}
		to, from := p[i<<shape.Bits:][:1<<shape.Bits], s.scrambled[i<<shape.Bits:][:1<<shape.Bits]
		for v := range to {
			to[v] = from[v^sent]
		}
	}
}
