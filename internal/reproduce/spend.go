package reproduce

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/qcfast/ldpc/sim"
)

const saveEvery = 15 * time.Second

// spend divides the time. Floors, if there are any, get about 40% in the middle,
// and whatever the simulations leave at the end.
func (r *run) spend(ctx context.Context, deadline time.Time) error {
	if r.Counting != nil {
		r.Counting()
	}
	now, tenth := time.Now(), time.Until(deadline)/10
	if len(r.floorsLack(floorSamples)) > 0 {
		if err := r.simulate(ctx, now.Add(3*tenth)); err != nil {
			return err
		}
		if err := r.estimateFloors(ctx, time.Now().Add(4*tenth), deadline, floorSamples); err != nil {
			return err
		}
	}
	if err := r.simulate(ctx, deadline); err != nil {
		return err
	}
	return r.estimateFloors(ctx, deadline, deadline, mostFloorSamples)
}

func (r *run) simulate(ctx context.Context, deadline time.Time) error {
	timed, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	for timed.Err() == nil {
		s, found := nextStep(r.tracks, r.Claims)
		if !found {
			break
		}
		if err := r.take(timed, s); err != nil && !errors.Is(err, timed.Err()) {
			return err
		}
	}
	return ctx.Err()
}

func (r *run) take(ctx context.Context, s step) error {
	c := s.Curve
	config := sim.Config{
		Decoder: c.Decoder, Channel: c.Channel, Axis: sim.EbN0, Points: []float64{s.EbN0}, Seed: c.draw.seed(r.Seed),
		Stop: sim.Stop{Errors: s.errors, MaxFrames: s.frames}, Threads: r.Threads, Resume: c.result, Given: []string{"seed"},
	}
	result, err := sim.Run(ctx, c.Code.built, config, func(p sim.Progress) error {
		point := p.Result.Points[p.Point]
		r.Note(fmt.Sprintf("%s at %g dB: %d of %d errors in %d frames", c.Name+c.draw.suffix(), s.EbN0, point.FrameErrors, s.errors, point.Frames))
		return r.curves[c].Update(p.Result, false)
	})
	if result == nil {
		return r.refusal(c.file(), err)
	}
	c.result = result
	return cmp.Or(r.curves[c].Save(result), err)
}

// refusal explains why a run for a file could not start.
func (r *run) refusal(file string, err error) error {
	if errors.Is(err, sim.ErrCannotResume) {
		return folderError{fmt.Errorf("%s: %w; remove that file, or use another folder", filepath.Join(r.Dir, file), err)}
	}
	return fmt.Errorf("%s: %w", file, err)
}
