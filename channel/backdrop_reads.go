package channel

import (
	"math/rand/v2"
	"slices"

	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// doubt is the noise of a read, for a Backdrop. Reads that are right and fairly
// sure have none, as a decoder hardly tells them apart.
func doubt(evidence float32) float64 {
	const sure = 3
	return float64(max(evidence+sure, 0))
}

func doubts(evidence []float32) Moments {
	m := Moments{Sites: float64(len(evidence))}
	for _, e := range evidence {
		m.Sum += doubt(e)
	}
	return m
}

// odds is the read's probability under a backdrop and a push, before scaling.
func (r read) odds(excess, depth float64) float64 {
	return float64(r.probability * stablemath.Exp(float64(excess*doubt(r.evidence))+float64(depth*float64(r.evidence))))
}

// readMeans has the logarithm of the sum of the reads' odds, and their means.
type readMeans struct{ logScale, doubt, evidence float64 }

func (t *Tilt) worsened(excess, depth float64) (m readMeans) {
	sum := 0.0
	for _, r := range t.reads {
		odds := r.odds(excess, depth)
		sum, m.doubt, m.evidence = sum+odds, m.doubt+float64(odds*doubt(r.evidence)), m.evidence+float64(odds*float64(r.evidence))
	}
	sum = max(sum, 1e-300)
	return readMeans{stablemath.Log(sum), m.doubt / sum, m.evidence / sum}
}

// excessFor returns the Excess that gives reads a mean doubt, or 0 if they have more without.
func (t *Tilt) excessFor(mean float64) float64 {
	low, high := 0.0, 4.0 // at 1, a read is about as likely to be wrong as right
	for range 24 {
		if middle := float64((low + high) / 2); t.worsened(middle, 0).doubt < mean {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// worsenReads is Worsen on a channel that carries bits. Most of a backdrop's
// distribution is the true channel's, so only a few sites are drawn again, from the rest.
func (s *Tilted) worsenReads(b Backdrop, rng *rand.PCG) (logRatio float64) {
	tabulate := func(odds func(read) float64) (sum float64) {
		s.sums = s.sums[:0]
		for _, r := range s.reads {
			sum += odds(r)
			s.sums = append(s.sums, sum)
		}
		return sum
	}
	if rest := tabulate(func(r read) float64 { return max(r.odds(b.Excess, 0)-r.probability, 0) }); rest > 0 {
		perGap := 1 / stablemath.Log(1+rest)
		gap := func() int { return int(min(-stablemath.Log(1-Uniform(rng))*perGap, 1<<30)) }
		for site, sites := gap(), s.Sites(); site < sites; site += 1 + gap() {
			s.llr[site] = s.reads[s.choose(rng)].llr
		}
	}
	for _, p := range s.pushes {
		tabulate(func(r read) float64 { return r.odds(b.Excess, p.Depth()) })
		r := s.reads[s.choose(rng)]
		depth, logScale := s.Over(b, p)
		s.llr[p.Site] = r.llr
		logRatio += float64(depth*float64(r.evidence)) - logScale
	}
	return logRatio + s.LogRatio(b, doubts(s.Evidence()))
}

// choose draws an index by the running sums of odds in s.sums.
func (s *Tilted) choose(rng *rand.PCG) int {
	choice, _ := slices.BinarySearch(s.sums, Uniform(rng)*s.sums[len(s.sums)-1])
	return choice
}
