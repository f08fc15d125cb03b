package design

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/internal/run/setting"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestAnySizeGivesAnEncodableCode(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	configs := []Config{
		{N: 4, K: 1}, {N: 7, K: 4}, {N: 1296, K: 648, Circulant: 54, MaxEdges: 4644}, {N: 1009, K: 503}, {N: 1002, K: 498},
		{N: 1296, K: 648, Circulant: 2}, {N: 2000, K: 1900}, {N: 600, K: 20}, {N: 240, K: 120, MaxEdges: 490},
		{N: 499, K: 251, Field: must(gfq.New(4, 0))}, {N: 216, K: 108, Field: must(gfq.New(4, 0)), MaxEdges: 432},
	}
	for range 12 {
		n := 10 + random.IntN(500)
		configs = append(configs, Config{N: n, K: 1 + random.IntN(n-3), Field: must(gfq.New(2<<random.IntN(2), 0))})
	}
	for _, config := range configs {
		config.Steps, config.Threads = 15, 1
		report, err := Run(t.Context(), config)
		if err != nil {
			t.Errorf("(%d,%d): %v", config.N, config.K, err)
			continue
		}
		c, got := report.Winner, report.Code
		if got.N != config.N || got.M != config.N-config.K || !systematic(c, config.K) ||
			config.Circulant > 0 && got.Circulant != config.Circulant || config.MaxEdges > 0 && got.Edges > config.MaxEdges {
			t.Errorf("%+v gave %+v", config, got)
			continue
		}
		word, information := make([]byte, c.N()), make([]byte, c.K())
		for i := range information {
			information[i] = byte(random.IntN(c.Q()))
		}
		if must(c.NewEncoder()).Encode(word, information); !c.IsCodeword(word) || !slices.Equal(word[:c.K()], information) {
			t.Errorf("(%d,%d) does not encode", config.N, config.K)
		}
	}
}

func TestStepsAndSeedDecideTheDesign(t *testing.T) {
	design := func(threads int, seed uint64) *Report {
		return must(Run(t.Context(), Config{N: 96, K: 48, Steps: 300, Seed: seed, Threads: threads}))
	}
	one, three := design(1, 1), design(3, 1)
	if one.Profiles[0].Frames == 0 || one.Curve == nil || one.Steps > 400 {
		t.Errorf("no race, no curve or too many steps: %+v", one)
	}
	if one.Code != three.Code || !reflect.DeepEqual(one.Profiles, three.Profiles) || !reflect.DeepEqual(one.Finalists, three.Finalists) {
		t.Errorf("one thread gave %+v, and three %+v", one, three)
	}
	if design(1, 2).Code == one.Code {
		t.Error("another seed gave the same code")
	}
}

func TestPinnedDesign(t *testing.T) {
	report := must(Run(t.Context(), Config{N: 96, K: 48, Steps: 20, Seed: 1}))
	if got := report.Code.Fingerprint; got != "f6cadd47c7ceb040" {
		t.Errorf("got %s", got)
	}
}

func TestAnInterruptedDesignKeepsItsBestCode(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	report, err := Run(ctx, Config{N: 96, K: 48, Steps: 200, Progress: func(stage string, _ *code.Code) {
		if strings.HasPrefix(stage, "racing") {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || report == nil || !systematic(report.Winner, 48) {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestRefusals(t *testing.T) {
	for want, config := range map[string]Config{
		"--n":                  {N: MaxLength + 1, K: 5},
		"--k":                  {N: 10, K: 8},
		"a divisor":            {N: 100, K: 50, Circulant: 20},
		"2 block rows":         {N: 100, K: 50, Circulant: 25},
		"at least 2646":        {N: 1296, K: 648, MaxEdges: 2600},
		"too near 0 or 1":      {N: 100000, K: 99995},
		"--target-fer":         {N: 100, K: 50, Target: 0.5},
		"--slack":              {N: 100, K: 50, Slack: -1},
		"--time -1ns: want a ": {N: 100, K: 50, Time: -1},
	} {
		config.Steps = 1
		if _, err := Run(t.Context(), config); err == nil || !strings.Contains(setting.AsFlags(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// A trimmed code is its lift shortened and punctured, so it must keep every word
// of the lift that is 0 on the columns dropped.
func TestTrimmingKeepsTheWords(t *testing.T) {
	s := shape{rows: 4, cols: 8, lift: 6, circulant: 2}
	const n, k = 42, 22
	lift := grown(t, s, 16, []int{2, 2, 2, 3, 3, 3, 4, 4})
	trimmed := must(s.trim(lift, n, k))
	word, information := make([]byte, lift.N()), make([]byte, lift.K())
	for i := range information {
		if i < 18 || i%3 != 2 {
			information[i] = byte(1 + i%15)
		}
	}
	must(lift.NewEncoder()).Encode(word, information)
	var split []byte
	for block := range slices.Chunk(word, s.lift) {
		split = append(split, block[0], block[3], block[1], block[4], block[2], block[5])
	}
	if kept := slices.Concat(split[:k], split[24:30], split[34:]); !trimmed.IsCodeword(kept) || trimmed.Form().Size != 2 || !systematic(trimmed, k) {
		t.Errorf("%v is no word of %+v", kept, trimmed.Summary())
	}
}

func TestWiFisSizeGetsAProfileAsGood(t *testing.T) {
	d := must(newDesigner(must(Config{N: 1296, K: 648, MaxEdges: 4644, Steps: 300}.normalise())))
	d.seeds = rand.NewPCG(1, 1)
	profiles := must(d.chooseProfiles(t.Context(), d.budget.allow(t.Context(), "profiles", 1)))
	wifi := slices.Sorted(slices.Values(columnWeights(must(code.Load("wifi:1296:1/2", code.Hints{})).Form())))
	// Wi-Fi's own base has 0.654 dB.
	asGood := func(p profile) bool { return p.growth < d.growth(wifi)+0.001 && p.threshold < 0.67 }
	if d.lift != 54 || profiles[0].threshold > 0.654 || !slices.ContainsFunc(profiles, asGood) {
		t.Errorf("circulants of %d, and %+v", d.lift, profiles)
	}
}

func TestADesignResumesFromEveryStage(t *testing.T) {
	config := Config{N: 96, K: 48, Steps: 400}
	gist := func(r *Report) string {
		last := r.Curve.Points[len(r.Curve.Points)-1]
		return fmt.Sprint(r.Code, r.Steps, r.Profiles, r.Finalists, last.Frames, last.BitErrors)
	}
	want := gist(must(Run(t.Context(), config)))
	saving := runs.Saving{Path: filepath.Join(t.TempDir(), "journal")}
	for last := 2; ; last++ {
		ctx, cancel := context.WithCancel(t.Context())
		stages := 0
		journal := must(runs.OpenJournal(saving, runs.DesignState, 0))
		config.Progress = func(string, *code.Code) {
			if stages++; stages == last {
				cancel()
			}
		}
		report, err := Run(journal.In(ctx), config)
		cancel()
		if closeErr := journal.Close(false); closeErr != nil {
			t.Fatal(closeErr)
		}
		if err == nil {
			if got := gist(report); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
			break
		}
	}
	// Steps that were done again would come out differently with another slack.
	journal := must(runs.OpenJournal(saving, runs.DesignState, 0))
	defer journal.Close(true)
	config.Slack, config.Progress = 1, nil
	if got := must(Run(journal.In(t.Context()), config)); !strings.Contains(want, got.Profiles[0].Fingerprint) {
		t.Errorf("the profiles were lifted again: %v", got.Profiles)
	}
}
