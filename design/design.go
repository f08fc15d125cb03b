// Package design finds a good code of a given length, dimension and field.
//
// It picks degree profiles and protographs by their thresholds, lifts each, and races
// them in the waterfall. Protographs are then bred by simulation. Those that promise
// most are lifted again with far more care. The finalists are compared near a target
// error rate, and the winner is measured on fresh noise. Each stage takes a share of
// the budget that is left, and does less, or nothing, if that is little.
package design

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/internal/run/setting"
)

type designer struct {
	Config
	lengths []*length
	// dualDiagonal says that codes of the shape are tried, beside any from starts.
	dualDiagonal bool
	shape
	starts  []start
	against *candidate // nil without Config.Against

	budget *budget
	seeds  *rand.PCG
	best   *code.Code // so far
	err    error
}

// Each stage's share of the budget that is left when it starts.
const (
	profilesShare, protographsShare           = 0.06, 0.08
	sketchShare, locateShare                  = 0.06, 0.06
	evolveShare, refineShare, wordsShare      = 0.45, 0.5, 0.04
	deepShare, rivalRaceShare, rivalDeepShare = 0.6, 0.25, 0.5
	distanceShare, setsShare                  = 0.08, 0.03
	floorShare, curveShare                    = 0.5, 0.95
)

var (
	// In the first race a code is only a quick lift, and so may miss the slack.
	firstHeat = heat{share: 0.15, margin: 1.5, mostErrors: 1500}
	finalHeat = heat{share: 0.15, mostErrors: 4000}
	// A finalist must be surely as good as the rival, where links are usually judged.
	finalHeatAgainst = heat{share: 0.3, margin: -1.25, mostErrors: 6000, deepest: 1e-3}
)

// Run designs a code. If ctx ends, it returns ctx's error, with a report on the
// best code so far if there is one.
func Run(ctx context.Context, config Config) (*Report, error) {
	config, err := config.normalise()
	if err != nil {
		return nil, err
	}
	if config.Checkpoint == "" {
		config.journal = runs.JournalOf(ctx)
		return run(ctx, config)
	}
	if config.journal, err = config.openJournal(); err != nil {
		return nil, err
	}
	report, err := run(config.journal.In(ctx), config)
	return report, cmp.Or(config.journal.Close(err == nil), err)
}

// newDesigner works out which kinds of code a normalised config allows.
func newDesigner(c Config) (d *designer, err error) {
	d = &designer{Config: c, lengths: c.newLengths(), budget: newBudget(c), seeds: rand.NewPCG(c.Seed, 0x64657369676e)}
	for _, l := range d.lengths {
		d.guessFloor(l)
	}
	c.MaxEdges = d.lengths[0].maxEdges
	shape, shapeErr := newShape(c)
	if d.shape = shape; c.Circulant < 0 {
		return nil, shapeErr
	}
	wanted := c.Base == nil && len(c.Shorter) == 0 && c.MinColumnWeight <= 2
	d.dualDiagonal = wanted && shapeErr == nil
	if d.starts, err = d.findStarts(); err != nil {
		return nil, err
	}
	switch {
	case d.dualDiagonal || len(d.starts) > 0:
	case wanted:
		return nil, shapeErr
	default:
		return nil, setting.Errorf("no base matrix fits: want more edges by {max_edges}, or a large common divisor of {n} and {k} that any {circulant} divides")
	}
	if len(c.Against) > 0 {
		d.against = &candidate{code: c.Against[0]}
		for _, rival := range c.Against {
			d.against.trials = append(d.against.trials, trial{code: rival})
		}
	}
	return d, nil
}

// stage does a piece of work with its share of the budget, unless the design has ended.
func (d *designer) stage(ctx context.Context, name string, share float64, work func(allowance)) {
	a := d.budget.allow(ctx, name, share)
	defer a.release()
	if ctx.Err() == nil && d.err == nil {
		d.Progress(name, d.best)
		work(a)
	}
}

func run(ctx context.Context, config Config) (*Report, error) {
	d, err := newDesigner(config)
	if err != nil {
		return nil, err
	}
	sketches := d.findSketches(ctx)
	if len(sketches) == 0 {
		return nil, cmp.Or(ctx.Err(), d.err)
	}
	sketches, contenders := d.findContenders(ctx, sketches)
	report := d.newReport(sketches)
	finalists, winner := d.holdFinal(ctx, report, sketches[0], contenders)
	report.describe(d, finalists, winner)
	if d.Rival != nil && d.Rival.Fingerprint() != winner.code.Fingerprint() {
		report.Outdone = !d.beatsEarlier(ctx, winner)
	}
	members := d.newMembers(winner)
	if !report.Outdone {
		d.test(ctx, report, winner, members)
	}
	report.finish(d, members)
	return report, ctx.Err()
}

// findSketches returns a quick lift of each profile that is worth a race.
func (d *designer) findSketches(ctx context.Context) (sketches []*candidate) {
	var profiles, protographs []profile
	if len(d.starts) > 0 {
		d.stage(ctx, "choosing protographs", protographsShare, func(a allowance) { protographs, d.err = d.chooseProtographs(a) })
	}
	if d.dualDiagonal {
		share := profilesShare
		if d.MayPuncture && len(protographs) > 0 { // they seldom lose
			share /= 4
		}
		d.stage(ctx, "choosing degree profiles", share, func(a allowance) { profiles, d.err = d.chooseProfiles(ctx, a) })
	}
	d.stage(ctx, "lifting each profile", sketchShare, func(a allowance) { sketches, d.err = d.sketch(alternate(protographs, profiles), a) })
	return sketches
}

// findContenders returns the sketches that raced, with the best waterfall first,
// and those of them that are worth a careful lift.
func (d *designer) findContenders(ctx context.Context, sketches []*candidate) (_, contenders []*candidate) {
	for _, l := range d.lengths {
		l.waterfall = d.guessWaterfall(l, sketches[0].profile)
	}
	contenders, d.best = slices.Clone(sketches[:1]), d.named(sketches[0])
	d.stage(ctx, "finding the waterfall", locateShare, func(a allowance) {
		for i, l := range d.lengths {
			d.locate(l, d.withRival(sketches)[0].trials[i].code, a.work/float64(len(d.lengths)), a)
		}
	})
	var near []*candidate
	raced := false
	d.stage(ctx, "racing the profiles", firstHeat.share, func(a allowance) { near, raced = d.screen(sketches, firstHeat, a) })
	if raced && len(d.starts) > 0 && d.Base == nil {
		d.best = d.named(d.byMerit(sketches, 0)[0])
		d.stage(ctx, "breeding protographs", evolveShare, func(a allowance) {
			for _, c := range d.evolve(sketches, a) {
				if !slices.Contains(sketches, c) {
					sketches = append(sketches, c)
				}
			}
			d.within(sketches, 0)
		})
	}
	if raced {
		contenders = d.shortlist(sketches, near)
	}
	d.best = d.named(contenders[0])
	return sketches, contenders
}

// holdFinal lifts the contenders with care, and compares the lifts.
func (d *designer) holdFinal(ctx context.Context, report *Report, quickest *candidate, contenders []*candidate) (finalists []*candidate, winner *candidate) {
	if !d.binary && !slices.Contains(contenders, quickest) { // it often wins, and its sketch has light words
		contenders = append(contenders, quickest)
	}
	finalists = slices.Clone(contenders)
	d.stage(ctx, "lifting the best profiles with care", refineShare, func(a allowance) { finalists = d.refine(contenders, a) })
	if d.against == nil && !slices.ContainsFunc(finalists, func(c *candidate) bool { return c.sameAs(quickest.profile) }) { // the slack is measured from the best waterfall
		finalists = append(finalists, quickest)
	}
	kept, final, words := slices.Clone(finalists), finalHeat, wordsShare
	if d.against != nil {
		final = finalHeatAgainst
	}
	if d.MinDistance > 0 {
		words *= 4
	}
	d.best = d.named(kept[0])
	d.stage(ctx, "looking for light words", words, func(a allowance) { kept = d.distant(kept, a) })
	entered := len(kept)
	d.best = d.named(kept[0])
	d.stage(ctx, "racing the finalists", final.share, func(a allowance) { kept, report.Raced = d.screen(kept, final, a) })
	d.best = d.named(kept[0])
	d.stage(ctx, "comparing them near the target", deepShare, func(a allowance) { report.RankedBy = d.rankDeep(kept, a) })
	report.warnOfFinal(entered, len(kept))
	d.best = d.named(kept[0])
	return finalists, kept[0]
}

// beatsEarlier reports whether the winner is shown to be better than Config.Rival.
func (d *designer) beatsEarlier(ctx context.Context, winner *candidate) bool {
	earlier := &candidate{code: d.Rival}
	if d.enter(earlier) != nil {
		return true
	}
	pair, raced := []*candidate{earlier, winner}, false
	if d.MinDistance > 0 {
		d.stage(ctx, "looking for the earlier design's light words", rivalRaceShare, func(a allowance) { pair = d.distant(pair, a) })
		if len(pair) == 1 {
			return pair[0] == winner
		}
	}
	d.stage(ctx, "racing the winner against the earlier design", rivalRaceShare, func(a allowance) { pair, raced = d.screen(pair, finalHeat, a) })
	d.stage(ctx, "comparing the two near the target", rivalDeepShare, func(a allowance) { d.rankDeep(pair, a) })
	return raced && pair[0] == winner
}

// test measures the winner and its rivals afresh.
func (d *designer) test(ctx context.Context, report *Report, winner *candidate, members []Member) {
	d.stage(ctx, "bounding the winner's distance", distanceShare, func(a allowance) {
		d.eachSubject(winner, members, a, func(s subject) { d.findWords(a, s.code, s.distance, s.work/2) })
		d.eachSubject(winner, members, a, func(s subject) { d.prove(a, s.code, s.distance, 0, s.work/2) })
	})
	d.stage(ctx, "counting its trapping sets", setsShare, func(a allowance) { report.TrappingSets = d.trappingSets(a, winner.code) })
	d.stage(ctx, "estimating the winner's floor", floorShare, func(a allowance) {
		d.eachSubject(winner, members, a, func(s subject) {
			if *s.floor = d.estimate(a, s.length, s.code, s.work); *s.floor != nil {
				s.distance.takeFloor(s.code, (*s.floor).Points[0])
			}
		})
	})
	d.stage(ctx, "measuring the winner on fresh noise", curveShare, func(a allowance) {
		d.eachSubject(winner, members, a, func(s subject) { *s.curve = d.curve(a, s.length, s.code, s.work) })
	})
}

// nextSeed returns a seed that is exact in any reader of JSON.
func (d *designer) nextSeed() uint64 { return d.seeds.Uint64() >> 11 }

// each does so many tasks in parallel, each with a seed of its own.
func (d *designer) each(tasks int, do func(task int, seed uint64) error) error {
	var group errgroup.Group
	group.SetLimit(d.Threads)
	for task := range tasks {
		seed := d.nextSeed()
		group.Go(func() error { return do(task, seed) })
	}
	return group.Wait()
}
