package reproduce

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/sim"
)

func TestFloorsAreEstimatedKeptAndChecked(t *testing.T) {
	// One bit is sent three times, so a word fails at the rate Q(√(2·Eb/N0)).
	repetition := func(context.Context, *Workshop) (*code.Code, error) {
		return code.Read("H", strings.NewReader("2 3 2\n0 0 1\n0 1 1\n1 1 1\n1 2 1\n"), code.Hints{Format: code.Edges})
	}
	want := math.Erfc(math.Sqrt(math.Pow(10, 1.4))) / 2
	declare := func(iterations int) Experiment {
		c := &Curve{
			Name: "a", Label: "Repetition", Code: &Code{Name: "r", Build: repetition}, First: 1, Step: 1, Depth: 0.05, Floor: []float64{14},
			Decoder: qcfast.Options{Algorithm: qcfast.SumProduct, Iterations: iterations},
		}
		return Experiment{
			Figures: []Figure{{Name: "floor", Curves: []*Curve{c}, Floors: true}},
			Claims:  []Claim{{"The floor is as in theory", FloorAt(c, FER, 14), Range{want / 1.5, want * 1.5}}},
		}
	}
	o := options(t.TempDir())
	o.floorEffort = 0.1
	first := mustRun(t, declare(20), o)
	if !first.Complete || first.Claims[0].Verdict != Holds {
		t.Fatal(first.Text())
	}
	o.Time = time.Nanosecond
	if again := mustRun(t, declare(20), o); again.Markdown() != first.Markdown() {
		t.Errorf("resumed:\n%s\nat first:\n%s", again.Text(), first.Text())
	}
	if err := os.Remove(filepath.Join(o.Dir, first.Curves[0].File)); err != nil {
		t.Fatal(err)
	}
	if _, err := Run(t.Context(), declare(5), o); !errors.Is(err, ErrFolder) {
		t.Errorf("the floor of another decoder: %v", err)
	}
}

func TestADoubtfulFloorSettlesOnlyByItsBound(t *testing.T) {
	c := &Curve{floor: &floor.Result{Points: []floor.Point{
		{Value: 5, Failures: 90, EffectiveSamples: 60, FER: 1e-9, FERInterval: [2]float64{5e-10, 2e-9}},
		{Value: 6, Failures: 90, EffectiveSamples: 20, FER: 1e-12, FERInterval: [2]float64{5e-13, 2e-12}, LowerBound: 1e-13, Warnings: []string{"few samples"}},
	}}}
	sound, doubtful := FloorAt(c, FER, 5), FloorAt(c, FER, 6)
	ratio := Quotient("", doubtful, sound).Estimate()
	if AtMost(1e-6).judge(sound.Estimate()) != Holds || AtMost(1).judge(ratio) != Undecided || math.Abs(ratio.Value-1e-3) > 1e-9 {
		t.Errorf("%+v, and the ratio %+v", sound.Estimate(), ratio)
	}
	if e := doubtful.Estimate(); AtLeast(5e-14).judge(e) != Holds || AtLeast(2e-13).judge(e) != Undecided {
		t.Errorf("only its bound counts, but it is %+v", e)
	}
}

func TestAFloorThatWasCutShortGoesOn(t *testing.T) {
	c := &Curve{Floor: []float64{5, 6, 7}, floor: &floor.Result{Points: []floor.Point{
		{Value: 5, EffectiveSamples: 600, Ended: sim.ByErrors}, {Value: 6, EffectiveSamples: 600, Ended: sim.Unfinished},
		{Value: 7, EffectiveSamples: 2, Seconds: 100, Ended: sim.Unfinished},
	}}}
	r := run{tracks: []*track{{Curve: c}}}
	if got := r.floorsLack(floorSamples); len(got) != 2 || got[0].EbN0 != 7 || got[1].EbN0 != 6 {
		t.Errorf("got %+v", got)
	}
}
