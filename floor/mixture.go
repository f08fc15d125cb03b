package floor

import (
	"math"
	"slices"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// A mixture is the distribution that frames are drawn from: each copy of each
// component, with a probability.
type mixture struct {
	components []*component
	backdrops  []backdrop // of each component
	worsens    bool       // any has one
	copies     []variant
	terms      []term
	cumulative []float64 // of the copies' probabilities
	// heavy is the most that a failure may weigh in the mixture. Splitting answers
	// for what is over.
	heavy float64
	// light is the weight under which frames play Russian roulette: most are
	// passed over, and the others count the more. That saves decoding and
	// weighing those that are far too noisy to matter.
	light float64
}

// backdrop is a component's, with what each moment adds to its exponents.
type backdrop struct {
	channel.Backdrop
	bySum, bySquares float64
}

// variant is a copy of a component. It makes a frame e^(offset + Σ depth·evidence)
// times as likely as the true channel does, its probability included.
type variant struct {
	pushes         []channel.Push
	owner, end     int32 // its component, and the end of its terms
	logOdds, shift float64
}

type term struct {
	index int32
	depth float32
}

func (j *job) newMixture(components []*component, light, heavy float64) *mixture {
	m := &mixture{components: components, light: light, heavy: heavy}
	total, sum := 0.0, 0.0
	for _, c := range components {
		total += c.share
	}
	for i, c := range components {
		b := j.felt(c.backdrop)
		m.backdrops = append(m.backdrops, backdrop{b, j.tilt.LogRatio(b, channel.Moments{Sum: 1}), j.tilt.LogRatio(b, channel.Moments{Squares: 1})})
		m.worsens = m.worsens || b != channel.Backdrop{}
		bySites := j.tilt.LogRatio(b, channel.Moments{Sites: float64(j.tilt.Sites())})
		odds := slices.Clone(c.odds)
		if odds == nil {
			odds = slices.Repeat([]float64{1}, len(c.copies))
		}
		normalise(odds)
		over := map[[2]uint8][2]float64{} // by mask and level, which the copies share
		for k, pushes := range c.copies {
			probability := float64(c.share / total * odds[k])
			sum += probability
			m.cumulative = append(m.cumulative, sum)
			logOdds := stablemath.Log(probability)
			shift := logOdds + bySites
			for _, p := range pushes {
				known, ok := over[[2]uint8{p.Mask, p.Level}]
				if !ok {
					known[0], known[1] = j.tilt.Over(b, p)
					over[[2]uint8{p.Mask, p.Level}] = known
				}
				m.terms = append(m.terms, term{int32(j.tilt.Index(p)), float32(known[0])})
				shift -= known[1]
			}
			m.copies = append(m.copies, variant{pushes, int32(i), int32(len(m.terms)), logOdds, shift})
		}
	}
	m.cumulative[len(m.copies)-1] = 1
	return m
}

// part returns the part of a failure of some weight that the mixture answers for.
// Splitting answers for the rest, so nothing is counted twice.
func (m *mixture) part(weight float64) float64 { return min(m.heavy/weight, 1) }

// aim makes a frame, and returns its chance of being decoded, or
// 0 if it is passed over. The copy is drawn too, so that the estimate holds
// even where the decoder or the modem lacks the code's symmetry.
func (m *mixture) aim(w *worker, frame uint64) (chance float64) {
	i, _ := slices.BinarySearch(m.cumulative, channel.Uniform(&w.rng))
	v := &m.copies[i]
	// The frame's own copy is one term of the mixture, so its ratio bounds the weight.
	if b := m.backdrops[v.owner].Backdrop; b != (channel.Backdrop{}) {
		return m.roulette(w, v.logOdds+w.makeFrame(v.pushes, b, frame))
	}
	if chance = m.roulette(w, v.logOdds+w.frames.Push(v.pushes, &w.rng)); chance > 0 {
		w.frames.Complete(frame)
		w.tally.made++
	}
	return chance
}

func (m *mixture) roulette(w *worker, logRatio float64) (chance float64) {
	switch bound := stablemath.Exp(-logRatio); {
	case bound >= m.light:
		return 1
	case channel.Uniform(&w.rng)*m.light < bound:
		return bound / m.light
	}
	return 0
}

// makeFrame returns the logarithm of how many times likelier the pushes and the
// backdrop make the frame.
func (w *worker) makeFrame(pushes []channel.Push, b channel.Backdrop, frame uint64) (logRatio float64) {
	logRatio = w.frames.Push(pushes, &w.rng)
	w.tally.made++
	if w.frames.Complete(frame); b != (channel.Backdrop{}) {
		return w.frames.Worsen(b, &w.rng)
	}
	return logRatio
}

// negligible is the logarithm of a term too small to change a sum that holds 1.
const negligible = -30

// weigh returns p/q for a frame's evidence, and the copy that explains it best.
// It leaves in w.exponents the part that each copy has in q.
func (m *mixture) weigh(w *worker, evidence []float32) (weight float64, best *variant) {
	parts := slices.Grow(w.exponents[:0], len(m.copies))[:len(m.copies)]
	w.exponents = parts
	var noise channel.Moments
	if m.worsens {
		noise = w.tilt.Moments(evidence, nil)
	}
	peak, start := math.Inf(-1), int32(0)
	for i := range m.copies {
		v := &m.copies[i]
		b := &m.backdrops[v.owner]
		exponent := v.shift + float64(b.bySum*noise.Sum) + float64(b.bySquares*noise.Squares)
		for _, t := range m.terms[start:v.end] {
			exponent += float64(t.depth) * float64(evidence[t.index]) // an exact product
		}
		parts[i], start = exponent, v.end
		if exponent > peak {
			peak, best = exponent, v
		}
	}
	sum := 0.0
	for i, exponent := range parts {
		parts[i] = 0
		if exponent-peak > negligible {
			parts[i] = stablemath.Exp(exponent - peak)
			sum += parts[i]
		}
	}
	for i := range parts {
		parts[i] /= sum
	}
	return stablemath.Exp(-peak) / sum, best
}

// A sample is a failure with its weight.
type sample struct {
	failure
	weight   float64
	part     float64 // that the mixture answers for
	best     *variant
	evidence []float32 // valid until the next sample
}

// sample decodes frames of the mixture, and visits those that fail, in order.
func (m *mixture) sample(w *worker, first, stride uint64, count int, visit func(sample)) {
	chance := 0.0
	aim := func(_ int, frame uint64) bool {
		chance = m.aim(w, frame)
		return chance > 0
	}
	for _, f := range w.decode(batch{first, stride, count, aim}) {
		if w.stopped() {
			return
		}
		s := sample{failure: f, evidence: w.evidence(f)}
		s.weight, s.best = m.weigh(w, s.evidence)
		s.part = m.part(s.weight)
		if s.weight /= chance; s.weight > 0 {
			visit(s)
		}
	}
}
