package reproduce

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/numeric/stats"
	"github.com/qcfast/ldpc/sim"
)

func measureOf(unit string, e Estimate) Measure {
	return Measure{Unit: unit, Estimate: func() Estimate { return e }}
}

func pool(each ...Measure) Measure { return overDraws(each, func(m Measure) Measure { return m }) }

// The draws differ by far more than the noise of each.
func TestIntervalsCoverTheLuckOfTheDraw(t *testing.T) {
	const runs, noise, luck = 1000, 0.01, 0.05
	random, covered, coveredAlone := rand.New(rand.NewPCG(5, 6)), 0, 0
	for range runs {
		var each []Measure
		for range DefaultDraws {
			gain := luck*random.NormFloat64() + noise*random.NormFloat64()
			each = append(each, measureOf("dB", Estimate{Value: gain, Low: gain - 1.96*noise, High: gain + 1.96*noise}))
		}
		if Exactly(0).judge(pool(each...).Estimate()) == Undecided {
			covered++
		}
		if Exactly(0).judge(each[0].Estimate()) == Undecided {
			coveredAlone++
		}
	}
	if covered < 930 || covered > 975 || coveredAlone > runs/2 {
		t.Errorf("of %d intervals, %d over draws and %d of one draw hold the mean", runs, covered, coveredAlone)
	}
}

func TestHowDrawsArePooled(t *testing.T) {
	rate := func(x float64) Measure { return measureOf("", Estimate{Value: x, Low: x / 1.2, High: x * 1.2}) }
	gain := func(x float64) Measure { return measureOf("dB", Estimate{Value: x, Low: x - 0.01, High: x + 0.01}) }
	count := func(x float64) Measure { m := measureOf("", Exact(x)); m.byRange = true; return m }
	if e := pool(rate(0.1), rate(10), rate(1000)).Estimate(); math.Abs(e.Value-10) > 1e-9 || e.Low > 0.1 {
		t.Errorf("ratios: %+v", e)
	}
	if e := pool(count(6), count(8), count(10)).Estimate(); e != (Estimate{Value: 8, Low: 6, High: 10}) {
		t.Errorf("counts: %+v", e)
	}
	if e := pool(gain(1), gain(1), measureOf("dB", Unknown())).Estimate(); AtLeast(0).judge(e) != Undecided {
		t.Errorf("with a draw that is not reached: %+v", e)
	}
	loose := Unknown()
	loose.Value = 4
	if e := pool(gain(1), gain(1), measureOf("dB", loose)).Estimate(); e.Value != 2 || AtLeast(0).judge(e) != Undecided {
		t.Errorf("with a draw that has no interval: %+v", e)
	}
	least := pool(Least("", gain(-1), gain(1.5)), Least("", gain(1), gain(-1)))
	if e, each := least.Estimate(), least.eachDraw(); e.Value != 0 || len(each) != 2 || each[0] != -1 || each[1] != 1 {
		t.Errorf("the least of two: %+v, from %v", e, each)
	}
}

func TestEachDrawHasItsOwnCodesAndNoise(t *testing.T) {
	var seeds []uint64
	var declare func() Experiment
	declare = func() Experiment {
		e, many, few := iterations(1e-1)
		few.Code = &Code{Name: "drawn", Build: func(_ context.Context, w *Workshop) (*code.Code, error) {
			seeds = append(seeds, w.Seed)
			return code.Load("tanner:155", code.Hints{})
		}}
		e.Claims[1].Measure, e.Claims[3].Measure = StandIn(Gain(few, many, FER, 1e-1)), Once(e.Claims[3].Measure)
		e.Again = declare
		return e
	}
	o := options(t.TempDir())
	o.Draws = 1
	if report := mustRun(t, declare(), o); report.Claims[0].Verdict != Undecided || report.Claims[3].Verdict != Holds {
		t.Errorf("with one draw:\n%s", report.Text())
	}
	o.Draws = 4
	report := mustRun(t, declare(), o)
	better := report.Claims[0]
	if better.Verdict != Holds || better.Draws != 4 || better.Spread == nil || !(better.Spread[0] < *better.Value && *better.Value < better.Spread[1]) ||
		report.Claims[1].Verdict != NotTested || report.Claims[3].Draws != 0 || !strings.Contains(report.Text(), "4 draws") {
		t.Errorf("with four:\n%s", report.Text())
	}
	if _, err := os.Stat(filepath.Join(o.Dir, "codes/drawn.draw4.qcf")); err != nil || len(seeds) != 4 || seeds[3] != 3001 {
		t.Errorf("codes were built with the seeds %v: %v", seeds, err)
	}
	o.Draws, o.Time = 0, time.Nanosecond
	o.LeftOut = []string{"draws"}
	if again := mustRun(t, declare(), o); again.Markdown() != report.Markdown() {
		t.Errorf("resumed:\n%s", again.Text())
	}
}

func TestANominalRateTakesBackWhatRedundantRowsGive(t *testing.T) {
	point := func(ebn0 float64, errors uint64) sim.Point {
		const frames = 1_000_000
		return sim.Point{Value: ebn0, FER: float64(errors) / frames, FERInterval: stats.Binomial(errors, frames)}
	}
	c := &Curve{NominalRate: 0.5, result: &sim.Result{Code: code.Summary{K: 508, Transmitted: 1008}, Points: []sim.Point{point(1, 10000), point(2, 100)}}}
	if got := Needed(c, FER, 1e-3).Estimate().Value; math.Abs(got-1.534) > 0.001 {
		t.Errorf("%g dB", got)
	}
}
