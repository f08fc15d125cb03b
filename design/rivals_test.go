package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/qcfast"
	"github.com/qcfast/ldpc/search/construct"
	"github.com/qcfast/ldpc/sim"
)

// checkVariable names the folder of the long checks.
const checkVariable = "QCFAST_CHECK_DESIGN"

// A check keeps its designs and measurements in a folder, and so resumes.
type check struct {
	*testing.T
	ctx context.Context
	dir string
}

func newCheck(t *testing.T) check {
	dir := os.Getenv(checkVariable)
	if dir == "" {
		t.Skipf("it takes hours: set %s to a folder, or run make check-design", checkVariable)
	}
	ctx, stop := signal.NotifyContext(t.Context(), os.Interrupt)
	t.Cleanup(stop)
	return check{t, ctx, dir}
}

func (c check) must(err error) {
	if c.Helper(); err != nil {
		c.Fatal(err)
	}
}

// design takes ten minutes of two threads, or the steps in QCFAST_DESIGN_STEPS, unless
// its code is there already.
func (c check) design(name string, config Config) *code.Code {
	path := filepath.Join(c.dir, name+".qcf")
	if _, err := os.Stat(path); err == nil {
		return must(code.Load(path, code.Hints{}))
	}
	config.Time, config.Threads, config.Checkpoint = 10*time.Minute, 2, path
	if steps := os.Getenv("QCFAST_DESIGN_STEPS"); steps != "" {
		config.Time, config.Steps = 0, uint64(must(strconv.ParseFloat(steps, 64)))
	}
	report, err := Run(c.ctx, config)
	c.must(err)
	c.Logf("designed in %.0f s and %d steps", report.Seconds, report.Steps)
	for _, f := range report.Finalists {
		c.Logf("%+v", f)
	}
	c.must(report.Winner.Save(path, "", nil))
	return report.Winner
}

// Change it after tuning the method on these checks.
const designSeed = 53

// A design draws the seeds of its noise at random, and so has never used this one.
const freshSeed = 2

func (c check) simulate(subject *code.Code, what string, config sim.Config) *sim.Result {
	saver, stored, err := runs.Open(runs.Saving{Path: c.file(subject, what)}, sim.ReadResult)
	c.must(err)
	defer saver.Close()
	config.Seed, config.Resume = freshSeed, stored
	result, err := sim.Run(c.ctx, subject, config, func(p sim.Progress) error { return saver.Update(p.Result, false) })
	if result != nil {
		c.must(saver.Save(result))
	}
	c.must(err)
	return result
}

func (c check) file(subject *code.Code, what string) string {
	return filepath.Join(c.dir, fmt.Sprintf("%s-%d-%s.json", subject.Fingerprint(), subject.Transmitted(), what))
}

// needs returns the Eb/N0 at which a code has a frame error rate.
func (c check) needs(subject *code.Code, decoder qcfast.Options, rate float64) float64 {
	target := c.simulate(subject, fmt.Sprint(rate), sim.Config{Decoder: decoder, Stop: sim.Stop{Errors: 2000, TargetFER: rate}}).Target
	if target.Value == nil {
		c.Fatalf("%s does not fall through %g", subject.Fingerprint(), rate)
	}
	c.Logf("%s needs %.3f dB %.3f for %g", subject.Fingerprint(), *target.Value, *target.Interval, rate)
	return *target.Value
}

// estimate takes the decoder, the effort and any limits from config.
func (c check) estimate(subject *code.Code, config floor.Config, ebn0 float64) floor.Point {
	saver, stored, err := runs.Open(runs.Saving{Path: c.file(subject, fmt.Sprint("floor-", ebn0, "-", config.Effort))}, floor.ReadResult)
	c.must(err)
	defer saver.Close()
	config.Points, config.Seed, config.Resume = []float64{ebn0}, freshSeed, stored
	config.Stop = cmp.Or(config.Stop, floor.Stop{Samples: 100, MaxFrames: 4e6})
	result, err := floor.Run(c.ctx, subject, config, func(p floor.Progress) error { return saver.Update(p.Result, false) })
	if result != nil {
		c.must(saver.Save(result))
	}
	c.must(err)
	p := result.Points[0]
	c.Logf("%s at %g dB: WER %.1e %.1e, FER %.1e %v", subject.Fingerprint(), ebn0, p.FER, p.FERInterval, p.InfoFER, p.Warnings)
	return p
}

// descend steps from a point until a code's estimated rate is about the one wanted.
func (c check) descend(subject *code.Code, ebn0, wanted float64, rate func(floor.Point) float64) floor.Point {
	const near, mostSteps = 1.5, 8
	decadesADB := 2 + math.Sqrt(float64(subject.K()))/12
	ebn0 = math.Round(50*ebn0) / 50
	p := c.estimate(subject, floor.Config{Effort: 15}, ebn0)
	for step := 0; step < mostSteps && (rate(p) > wanted || rate(p) < wanted/near/near); step++ {
		next := math.Round(50*(ebn0+math.Log10(rate(p)*near/wanted)/decadesADB)) / 50
		if next == ebn0 {
			break
		}
		q := c.estimate(subject, floor.Config{Effort: 15}, next)
		decadesADB = max(math.Log10(rate(p)/rate(q))/(next-ebn0), 1)
		p, ebn0 = q, next
	}
	return p
}

func words(p floor.Point) float64  { return p.FER }
func frames(p floor.Point) float64 { return p.InfoFER }

// A bar is what a design must do against its rival.
type bar struct {
	waterfall, mostLoss float64 // a frame error rate, and dB there
	deep, leastGain     float64 // the rival's rate, and a factor there
	rate                func(floor.Point) float64
}

func (c check) compare(ours, theirs *code.Code, b bar) {
	if ours.Edges() > theirs.Edges() {
		c.Errorf("%d edges, against %d", ours.Edges(), theirs.Edges())
	}
	level := c.needs(theirs, qcfast.Options{}, b.waterfall)
	if loss := c.needs(ours, qcfast.Options{}, b.waterfall) - level; loss > b.mostLoss {
		c.Errorf("the design needs %+.3f dB at %g; want at most %g", loss, b.waterfall, b.mostLoss)
	}
	p := c.descend(theirs, level+1.2, b.deep, b.rate)
	q := c.estimate(ours, floor.Config{Effort: 15}, p.Value)
	if len(q.Warnings) > 0 { // they ask for more time
		q = c.estimate(ours, floor.Config{Effort: 75}, p.Value)
	}
	if gain := b.rate(p) / b.rate(q); !(gain >= b.leastGain) || len(q.Warnings) > 0 {
		c.Errorf("at %g dB the design's rate is %.1f times lower, with the warnings %q; want %g and none", p.Value, gain, q.Warnings, b.leastGain)
	}
}

func TestCheckAgainstRivals(t *testing.T) {
	to5G := bar{1e-3, 0, 1e-7, 10, words}
	for _, r := range []struct {
		name string
		bar
	}{{"5g:256:512", to5G}, {"5g:1000:2000", to5G}, {"5g:512:1536", to5G}, {"wifi:1296:1/2", bar{1e-2, 0.03, 1e-6, 10, frames}}} {
		rival := against(r.name)[0]
		name := fmt.Sprintf("%d-%d", rival.Transmitted(), rival.K())
		t.Run(name, func(t *testing.T) {
			c := newCheck(t)
			c.compare(c.design(name, Config{N: rival.Transmitted(), K: rival.K(), Against: []*code.Code{rival}, MayPuncture: true, Seed: designSeed}), rival, r.bar)
		})
	}
}

func TestCheckAFamilyAgainst5G(t *testing.T) {
	c, rivals := newCheck(t), against("5g:1024:3072", "5g:1024:2048", "5g:1024:1536", "5g:1024:1229")
	family := c.design("family", Config{N: 3072, K: 1024, Shorter: []int{2048, 1536, 1229}, Against: rivals, Slack: 0.04, Seed: designSeed})
	for _, rival := range rivals {
		c.compare(must(family.WithTransmitted(rival.Transmitted())), rival, bar{1e-3, 0.05, 1e-7, 1, words})
	}
}

func TestCheckACodeForFlash(t *testing.T) {
	c := newCheck(t)
	decoder := qcfast.Options{Algorithm: qcfast.NormalisedMinSum, Iterations: 10, ChannelBits: 5, MessageBits: 5}
	designed := c.design("flash", Config{N: 18432, K: 16640, Decoder: decoder, Target: 1e-12, Seed: designSeed})
	const past = 0.44 // dB from 1e-2, at which the waterfall alone is just under 1e-12
	level := math.Round(100*(c.needs(designed, decoder, 1e-2)+past)) / 100
	if p := c.estimate(designed, floor.Config{Decoder: decoder, Effort: 60, Stop: floor.Stop{Samples: 60, MaxFrames: 1.2e7}}, level); p.FER > 1e-12 || len(p.Warnings) > 0 {
		t.Error("want a rate under 1e-12, with no warning")
	}
}

func TestCheckGF64HasNoUndetectedErrors(t *testing.T) {
	c, field := newCheck(t), must(gfq.New(64, 0))
	for seed := uint64(designSeed); seed < designSeed+10; seed++ {
		for method, subject := range map[string]*code.Code{
			"design":    c.design(fmt.Sprint("gf64-", seed), Config{N: 560, K: 336, Field: field, Seed: seed}),
			"sulek2022": must(construct.Sulek2022(c.ctx, construct.SulekSettings{N: 560, K: 336, Circulant: 28, Field: field, Seed: seed}, "")),
		} {
			p := c.simulate(subject, "1.9", sim.Config{Points: []float64{1.9}, Stop: sim.Stop{MaxFrames: 1e5}}).Points[0]
			if t.Logf("%s, seed %d: %d word errors in %d frames", method, seed, p.WordErrors, p.Frames); p.Undetected > 0 {
				t.Errorf("%s, seed %d: %d are undetected", method, seed, p.Undetected)
			}
		}
	}
}
