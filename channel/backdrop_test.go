package channel

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qcfast/ldpc/internal/kernel/isa"
	"github.com/qcfast/ldpc/internal/numeric/stablemath"
)

// The sum of a frame's LLRs is normal, so the chance that it is negative is known.
func TestFramesWithABackdropWeighToThePlainChannel(t *testing.T) {
	const bits, frames = 13, 20000
	set, err := isa.Select()
	if err != nil {
		t.Fatal(err)
	}
	for _, modulation := range []string{BPSK, QPSK} {
		link, err := NewOn(Settings{Modulation: modulation}, Shape{Symbols: bits, Bits: 1}, EsN0, -2, 1, set)
		if err != nil {
			t.Fatal(err)
		}
		tilt := link.NewTilt()
		tilted, rng, backdrop := tilt.NewTilted(Quantiser{}), rand.NewPCG(1, 2), Backdrop{Mean: 0.7, Excess: 0.2}
		pushes := []Push{tilt.Flip(7, FullLevel*3/4)}
		var weighed, squares float64
		var moments Moments
		for frame := range uint64(frames) {
			tilted.Push(pushes, rng)
			tilted.Complete(frame)
			logRatio, evidence, sum := tilted.Worsen(backdrop, rng), tilted.Evidence(), float32(0)
			depth, logScale := tilt.Over(backdrop, pushes[0])
			if again := depth*float64(evidence[7]) - logScale + tilt.LogRatio(backdrop, tilt.Moments(evidence, nil)); math.Abs(again-logRatio) > 1e-9 {
				t.Fatalf("the evidence gives a log ratio of %g, but Worsen gave %g", again, logRatio)
			}
			moments.Add(tilt.Moments(evidence, pushes), 1)
			for _, e := range evidence {
				sum += e
			}
			if sum > 0 {
				weighed, squares = weighed+math.Exp(-logRatio), squares+math.Exp(-2*logRatio)
			}
		}
		want := frames * stablemath.NormalTail(math.Sqrt(bits)*float64(tilt.line.offset/tilt.line.slope))
		if spread := math.Sqrt(squares); spread > want/20 || math.Abs(weighed-want) > 4*spread {
			t.Errorf("%s: the failures weigh %.3g ± %.1g, want %.3g", modulation, weighed, spread, want)
		}
		if got := tilt.Backdrop(moments); math.Abs(got.Mean-backdrop.Mean) > 0.01 || math.Abs(got.Excess-backdrop.Excess) > 0.02 {
			t.Errorf("%s: the frames fit %v, want %v", modulation, got, backdrop)
		}
	}
}

// The number of a frame's reads that are not right is binomial.
func TestReadsWithABackdropWeighToThePlainChannel(t *testing.T) {
	const bits, least, frames = 40, 12, 20000
	set, err := isa.Select()
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		settings      Settings
		axis          Axis
		value, excess float64
	}{
		"bsc":   {Settings{Channel: BSC}, Probability, 0.05, 0.35},
		"bec":   {Settings{Channel: BEC}, Probability, 0.05, 0.7},
		"table": {Settings{Table: []Outcome{{0.88, 0.02, 3}, {0.09, 0.05, 0.5}, {0.03, 0.93, -2}}}, NoAxis, 0, 0.4},
	} {
		link, err := NewOn(c.settings, Shape{Symbols: bits, Bits: 1}, c.axis, c.value, 1, set)
		if err != nil {
			t.Fatal(err)
		}
		tilt := link.NewTilt()
		tilted, rng, backdrop := tilt.NewTilted(Quantiser{}), rand.NewPCG(1, 2), Backdrop{Excess: c.excess}
		pushes, llr := []Push{tilt.Flip(7, 1)}, make([]float32, bits)
		var weighed, squares float64
		var moments Moments
		for frame := range uint64(frames) {
			tilted.Push(pushes, rng)
			tilted.Complete(frame)
			logRatio, evidence, wrong := tilted.Worsen(backdrop, rng), tilted.Evidence(), 0
			depth, logScale := tilt.Over(backdrop, pushes[0])
			if again := depth*float64(evidence[7]) - logScale + tilt.LogRatio(backdrop, tilt.Moments(evidence, nil)); math.Abs(again-logRatio) > 1e-9 {
				t.Fatalf("%s: the evidence gives a log ratio of %g, but Worsen gave %g", name, again, logRatio)
			}
			moments.Add(tilt.Moments(evidence, pushes), 1)
			tilted.Float32(llr)
			for _, x := range llr {
				if x <= 0 {
					wrong++
				}
			}
			if wrong >= least {
				weighed, squares = weighed+math.Exp(-logRatio), squares+math.Exp(-2*logRatio)
			}
		}
		p := map[string]float64{"bsc": 0.05, "bec": 0.05, "table": (0.03 + 0.02 + 0.05) / 2}[name]
		want, term := 0.0, frames*math.Pow(1-p, bits)
		for k := range bits {
			if term *= float64(bits-k) / float64(k+1) * p / (1 - p); k+1 >= least {
				want += term
			}
		}
		if spread := math.Sqrt(squares); spread > want/10 || math.Abs(weighed-want) > 4*spread {
			t.Errorf("%s: the failures weigh %.3g ± %.1g, want %.3g", name, weighed, spread, want)
		}
		if got := tilt.Backdrop(moments); math.Abs(got.Excess-c.excess) > 0.01 {
			t.Errorf("%s: the frames fit %v, want %v", name, got, backdrop)
		}
	}
}
