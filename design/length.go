package design

import (
	"math"

	"github.com/qcfast/ldpc/channel"
	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
	"github.com/qcfast/ldpc/sim"
)

// A length is one code of a request, which has several if it is for a family.
type length struct {
	index, n int
	maxEdges int // 0 if the request has no limit

	// bhattacharyya is that parameter of the channel near the target, and floorWeight
	// about the weight of the words that make a good code's floor there.
	bhattacharyya, floorWeight float64

	waterfall waterfall
	rate      float64 // at which waterfalls are compared
}

// newLengths lists the lengths, the longest first.
func (c Config) newLengths() (lengths []*length) {
	for i, n := range append([]int{c.N}, c.Shorter...) {
		l := &length{index: i, n: n, maxEdges: c.MaxEdges, rate: waterfallRate}
		if l.maxEdges == 0 && i < len(c.Against) {
			l.maxEdges = c.Against[i].Edges()
		}
		lengths = append(lengths, l)
	}
	return lengths
}

// of returns the member of a family that has the length.
func (l *length) of(c *code.Code) (*code.Code, error) {
	if c.Transmitted() == l.n {
		return c, nil
	}
	return c.WithTransmitted(l.n)
}

// A trial is what has been measured of a candidate at one length.
type trial struct {
	code           *code.Code
	ebn0           float64 // at which the counts are
	frames, errors uint64
	loss, noise    float64     // dB behind the rival or the best, and its standard error
	deep           floor.Point // the estimate near the target, if any
}

// enter readies a candidate for races.
func (d *designer) enter(c *candidate) error {
	c.trials = make([]trial, len(d.lengths))
	for i, l := range d.lengths {
		member, err := l.of(c.code)
		if err != nil {
			return err
		}
		c.trials[i].code = member
	}
	return nil
}

// point returns the channel at a level, which is Eb/N0 where there is a modem. On
// a channel of bits it is the Eb/N0 of BPSK with as many errors, or for erasures
// with the same Bhattacharyya parameter, so that one model of a waterfall fits all.
func (d *designer) point(l *length, level float64) float64 {
	if !d.carriesBits() {
		return level
	}
	snr := float64(fromDB(level) * float64(d.K) / float64(l.n))
	p := stablemath.NormalTail(math.Sqrt(2 * snr))
	if s, _ := channel.Settings(d.Channel).Normalise(); s.Channel == channel.BEC {
		p = stablemath.Exp(-snr)
	}
	const leastProbability, digits = 1e-12, 1e3
	p = max(p, leastProbability)
	scale := 1.0
	for p*scale < digits {
		scale *= 10
	}
	return math.Round(p*scale) / scale
}

func (d *designer) carriesBits() bool {
	return channel.Settings(d.Channel).Axes()[0] == sim.Probability
}

// deepPoint is where the finalists are compared, and the winner must meet the target.
func (d *designer) deepPoint(l *length) float64 {
	const rivalsPart = 100 // a good rival's curve runs beside the winner's until this much lower
	switch {
	case d.Axis == "" && d.against != nil:
		return d.point(l, l.waterfall.at(d.Target/floorAbove/rivalsPart))
	case d.Axis == "":
		return d.point(l, l.waterfall.at(d.Target/floorAbove))
	case d.Axis == sim.EsN0:
		s, _ := channel.Settings(d.Channel).Normalise()
		return d.Point - 10*stablemath.Log(float64(s.ModemBits()*d.K)/float64(l.n))/math.Ln10
	}
	return d.Point
}
