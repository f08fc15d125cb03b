package reproduce

import (
	"cmp"
	"context"
	"fmt"
	"time"
)

// prepareDraws readies one draw after another, and joins those that are ready in time.
// The first may take all of it, and the others must leave half for the simulations.
func (r *run) prepareDraws(ctx context.Context, deadline time.Time) error {
	if r.Draws = cmp.Or(r.Draws, DefaultDraws); r.Again == nil {
		r.Draws = 1
	}
	draws := []Experiment{r.Experiment}
	ready, err := r.prepareBy(ctx, deadline.Add(time.Second), &r.Experiment, r.tracks)
	r.unprepared = !ready
	for ready && len(draws) < r.Draws {
		next := r.redrawn(draw(len(draws)))
		tracks := next.tracks()
		if ready, err = r.prepareBy(ctx, deadline.Add(-r.Time/2), &next, tracks); ready {
			draws, r.tracks = append(draws, next), append(r.tracks, tracks...)
		}
	}
	r.Experiment, r.drawsLeft = joinDraws(draws), len(draws) < r.Draws
	return err
}

// prepareBy reports whether a draw is ready by a deadline. A run of under a second has none.
func (r *run) prepareBy(ctx context.Context, deadline time.Time, e *Experiment, tracks []*track) (bool, error) {
	timed, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	if r.Time < time.Second {
		timed = ctx
	}
	if err := r.read(tracks); err != nil {
		return false, folderError{err}
	}
	d := draw(len(r.workshops))
	w := &Workshop{Seed: d.seed(r.Seed), Threads: r.Threads, dir: r.Dir, note: r.Note, draw: d}
	r.workshops = append(r.workshops, w)
	err := r.prepare(timed, w, e, tracks)
	if err != nil && ctx.Err() == nil && timed.Err() != nil {
		return false, nil
	}
	return err == nil, err
}

// prepare builds the codes, gives each curve a point and works out the facts.
// The simulator thereby checks every stored result against its code and settings.
func (r *run) prepare(ctx context.Context, w *Workshop, e *Experiment, tracks []*track) error {
	for _, t := range tracks {
		if _, err := w.Code(ctx, t.Code); err != nil {
			return err
		}
		first := step{goal: goal{Place{t.Curve, t.First}, deepestErrors}, frames: firstFrames}
		if p, ok := first.Point(); ok {
			first.errors, first.frames = 0, p.Frames
		}
		if err := r.take(ctx, first); err != nil {
			return err
		}
		if len(t.Floor) > 0 {
			if err := r.checkFloor(t.Curve); err != nil {
				return err
			}
		}
	}
	for _, m := range e.measures() {
		if err := ctx.Err(); err != nil {
			return err
		}
		if m.prepare != nil {
			r.Note("finding the " + m.What)
			if err := m.prepare(ctx, w); err != nil {
				return fmt.Errorf("%s: %w", m.What, err)
			}
		}
	}
	return nil
}
