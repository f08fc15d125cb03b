//go:build unix

package floor

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/numeric/stats"
	"github.com/qcfast/ldpc/sim"
)

const calibrationDir = "testdata/calibration"

// A reference is what sim counted for a line of cases.tsv.
type reference struct {
	Case       int
	Set, Code  string
	Settings   sim.Settings
	Axis       sim.Axis
	Value      float64
	Frames     uint64
	WordErrors uint64 `json:"word_errors"`
	// Deep is a value at which the rate is near 1e-12, if the case has that test.
	Deep float64
}

func references(t *testing.T) (all []reference) {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(calibrationDir, "counts.jsonl"))
	stopOn(t, err)
	for line := range strings.Lines(string(data)) {
		var r reference
		stopOn(t, json.Unmarshal([]byte(line), &r))
		all = append(all, r)
	}
	return all
}

func (r reference) load(t *testing.T) *code.Code {
	t.Helper()
	if strings.Contains(r.Code, ":") {
		return load(t, r.Code)
	}
	return load(t, filepath.Join(calibrationDir, r.Code))
}

// estimate does the work of floor --threads 1 with that --time.
func (r reference) estimate(t *testing.T, seconds, value float64, seed uint64) Point {
	t.Helper()
	path := checkFile(t, fmt.Sprintf("case%d-at%g-seed%d-%gs", r.Case, value, seed, seconds))
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		stored, err := ReadResult(file)
		stopOn(t, err)
		return stored.Points[0]
	}
	began := cpuSeconds()
	result := runChecked(t, r.load(t), Config{
		Decoder: r.Settings.Options, Channel: r.Settings.ChannelSettings, Axis: r.Axis, Points: []float64{value}, Seed: seed,
		Stop: Stop{Samples: DefaultStop().Samples, Seconds: seconds}, Threads: 1,
	}, nil)
	if len(result.Points) == 0 {
		return Point{Warnings: []string{"time ran out before the first round"}}
	}
	result.Points[0].Seconds = cpuSeconds() - began
	data, err := json.Marshal(result)
	stopOn(t, errors.Join(err, os.WriteFile(path, data, 0o600)))
	return result.Points[0]
}

// poissonWithin returns the chance that a count of some mean lies between two limits.
func poissonWithin(mean, low, high float64) (chance float64) {
	for k := math.Ceil(low); mean > 0 && k <= min(high, 10*mean+100); k++ {
		logFactorial, _ := math.Lgamma(k + 1)
		chance += math.Exp(k*math.Log(mean) - mean - logFactorial)
	}
	return chance
}

func TestLongCalibration(t *testing.T) {
	checkFile(t, "")
	for _, set := range []string{"main", "new", "shallow"} {
		var cases, warned, held, agreed int
		var counted, expected, heldIfExact float64
		for _, r := range references(t) {
			if r.Set != set {
				continue
			}
			t.Run(fmt.Sprintf("%s/%d", set, r.Case), func(t *testing.T) {
				p, rate := r.estimate(t, 60, r.Value, 1), float64(r.WordErrors)/float64(r.Frames)
				t.Logf("%s: counted %.2e, estimated %.2e %.1e, ratio %.2f; aimed %.1e, splitting %.1e; %.0f samples in %.0f s %q",
					r.Code, rate, p.FER, p.FERInterval, p.FER/rate, p.AimedFER, p.SplittingFER, p.EffectiveSamples, p.Seconds, p.Warnings)
				cases++
				if len(p.Warnings) > 0 {
					warned++
				} else if math.Abs(math.Log(p.FER/rate)) > math.Ln2 {
					t.Error("off by more than a factor of 2, without a warning")
				}
				if p.FERInterval[0] <= rate && rate <= p.FERInterval[1] {
					held++
				}
				mean := p.FER * float64(r.Frames)
				counted, expected = counted+float64(r.WordErrors), expected+mean
				heldIfExact += poissonWithin(mean, p.FERInterval[0]*float64(r.Frames), p.FERInterval[1]*float64(r.Frames))
				// A count of 30 errors is itself uncertain by more than a third.
				if ratio := stats.Rate(p.FER, p.FERInterval).Over(stats.Rate(rate, stats.Binomial(r.WordErrors, r.Frames))); ratio.Low <= 1 && 1 <= ratio.High {
					agreed++
				}
			})
		}
		t.Logf("%s: of %d cases, %d are warned, %d intervals hold the counted rate, and %d agree with it within both intervals", set, cases, warned, held, agreed)
		t.Logf("%s: the estimates expect %.0f errors, and %.0f were counted; were they exact, %.1f intervals would hold the count", set, expected, counted, heldIfExact)
		if math.Abs(counted-expected) > 0.05*expected+3*math.Sqrt(expected) {
			t.Error("want no bias over 5%, beyond the chance of the counts")
		}
		if warned > 4 || 5*agreed < 4*cases {
			t.Error("want at most 4 warned, and at least 80% to agree")
		}
	}
}

func TestLongSeedsAgreeDeepDown(t *testing.T) {
	checkFile(t, "")
	for _, r := range references(t) {
		if r.Deep == 0 {
			continue
		}
		t.Run(strconv.Itoa(r.Case), func(t *testing.T) {
			var rates []float64
			bound, warned := 0.0, 0
			for seed := range uint64(5) {
				p := r.estimate(t, 10, r.Deep, seed+1)
				if len(p.Warnings) > 0 { // they ask for more time
					p = r.estimate(t, 60, r.Deep, seed+1)
				}
				rates, bound, warned = append(rates, p.FER), max(bound, p.LowerBound), warned+min(len(p.Warnings), 1)
			}
			spread := slices.Max(rates) / slices.Min(rates)
			t.Logf("%s at %g: %.2e, a factor of %.2f; the bound is %.1e, and %d are warned", r.Code, r.Deep, rates, spread, bound, warned)
			if !(spread <= 2) || slices.Min(rates) < bound {
				t.Error("want five seeds within a factor of 2, and none under the bound")
			}
		})
	}
}
