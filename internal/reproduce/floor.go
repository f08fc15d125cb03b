package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/sim"
)

// Effective samples for a point of a floor: at first, and if time is left over.
const (
	floorSamples     = 100
	mostFloorSamples = 400
)

// floorEffort is the work of learning a point, in seconds of one core. It does
// not shrink with the run's time, as an estimate is no better than its learning.
const floorEffort = 30

func (c *Curve) floorFile() string { return "results/" + c.Name + c.draw.suffix() + ".floor.json" }

// floorsLack lists the points with fewer samples than that, or that were stopped before
// the estimators could check each other, the most urgent first.
func (r *run) floorsLack(samples uint64) (places []Place) {
	for _, m := range r.measures() {
		places = append(places, m.floors...)
	}
	for _, t := range r.tracks {
		for _, ebn0 := range t.Floor {
			places = append(places, Place{t.Curve, ebn0})
		}
	}
	point := func(place Place) floor.Point { p, _ := place.Curve.floorPoint(place.EbN0); return p }
	var lacking []Place
	for _, p := range places {
		short := point(p).EffectiveSamples < float64(samples) || point(p).Ended == sim.Unfinished
		if short && slices.Contains(p.Curve.Floor, p.EbN0) && !slices.Contains(lacking, p) {
			lacking = append(lacking, p)
		}
	}
	// One draw without an estimate leaves a measure without a value.
	known := func(p Place) float64 { return min(p.Curve.floorEstimate(p.EbN0).EffectiveSamples, 1) }
	slices.SortStableFunc(lacking, func(a, b Place) int {
		return cmp.Or(cmp.Compare(known(a), known(b)), cmp.Compare(point(a).Seconds, point(b).Seconds))
	})
	return lacking
}

func (r *run) floorConfig(c *Curve, points []float64, samples uint64) floor.Config {
	return floor.Config{
		Decoder: c.Decoder, Channel: c.Channel, Axis: sim.EbN0, Points: points, Seed: c.draw.seed(r.Seed),
		Stop: floor.Stop{Samples: samples}, Threads: r.Threads, Effort: cmp.Or(r.floorEffort, floorEffort),
		Resume: c.floor, Given: []string{"seed"},
	}
}

// checkFloor has package floor check the settings, and any stored result against them.
func (r *run) checkFloor(c *Curve) error {
	if _, err := floor.Describe(c.Code.built, r.floorConfig(c, c.Floor, floorSamples)); err != nil {
		return r.refusal(c.floorFile(), err)
	}
	return nil
}

// estimateFloors shares the time until an aim among the points that lack samples.
// A point that has begun may go on to the deadline, as its learning would be
// lost. Those with no estimate come first, then those that have had the least, and then
// the ones that a measure reads, so that one short run after another gets to them all.
func (r *run) estimateFloors(ctx context.Context, aim, deadline time.Time, samples uint64) error {
	timed, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	inTime := func() bool { return timed.Err() == nil && time.Now().Before(aim) }
	for places := r.floorsLack(samples); len(places) > 0 && inTime(); places = r.floorsLack(samples) {
		for i := 0; i < len(places) && inTime(); i++ {
			share := time.Until(aim) / time.Duration(len(places)-i)
			if err := r.estimateFloor(timed, places[i], samples, share); err != nil && !errors.Is(err, timed.Err()) {
				return err
			}
		}
	}
	return ctx.Err()
}

var errShareSpent = errors.New("the point has had its share of the time")

// estimateFloor takes more than its share where it would otherwise sample for
// less time than it learnt.
func (r *run) estimateFloor(ctx context.Context, place Place, samples uint64, share time.Duration) error {
	c, began := place.Curve, time.Now()
	var learning time.Duration
	result, err := floor.Run(ctx, c.Code.built, r.floorConfig(c, []float64{place.EbN0}, samples), func(p floor.Progress) error {
		if r.Note(fmt.Sprintf("floor of %s at %g dB: %s", c.Name+c.draw.suffix(), p.Value, p.Stage)); p.Point < 0 {
			return nil
		}
		if learning = cmp.Or(learning, time.Since(began)); time.Since(began) > max(share, 2*learning) {
			return errShareSpent
		}
		return r.floors[c].Update(p.Result, false)
	})
	switch {
	case result == nil:
		return r.refusal(c.floorFile(), err)
	case len(result.Points) == 0:
		return err
	case errors.Is(err, errShareSpent):
		err = nil
	}
	c.floor = result
	return cmp.Or(r.floors[c].Save(result), err)
}
