package design

import (
	"context"
	"math"
	"time"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/decoding/decode"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/qcfast"
)

// stepSeconds is the work of one step. Work is reckoned in the seconds that one
// core would take, by formulas and never by the clock, so that a number of steps
// always buys the same.
const stepSeconds = 1e-3

// A budget deals out work. Under a time limit it learns how fast work gets done.
type budget struct {
	work, spent float64   // work is 0 without a limit in steps
	began, end  time.Time // end is zero without a limit in time
	threads     int
	journal     *runs.Journal
}

func newBudget(c Config) *budget {
	b := &budget{work: float64(c.Steps) * stepSeconds, began: c.journal.Began(), threads: c.Threads, journal: c.journal}
	if c.Time > 0 {
		b.end = b.began.Add(c.Time - min(c.Time/20, time.Second)) // the rest is for writing
	}
	return b
}

// An allowance is a stage's part of the budget.
type allowance struct {
	work float64
	time time.Duration // that the work should take; 0 without a limit in time
	// soon ends when the stage has run well over its time, and whole with the design.
	soon, whole context.Context
	release     context.CancelFunc
}

// allow returns a share of what is left, or what the stage got in an earlier run.
func (b *budget) allow(ctx context.Context, stage string, share float64) allowance {
	left := max(time.Until(b.end), time.Millisecond)
	dealt, _ := runs.Step(ctx, b.journal, stage, func() ([2]float64, error) {
		work, seconds := math.Inf(1), 0.0
		if b.work > 0 {
			work = float64(share * max(b.work-b.spent, 0))
		}
		if !b.end.IsZero() {
			const trust = 0.2 // seconds for which every thread is taken to have had a core
			speed := (b.spent + trust*float64(b.threads)) / (time.Since(b.began).Seconds() + trust)
			seconds = share * left.Seconds()
			work = min(work, speed*seconds)
		}
		return [2]float64{work, seconds}, nil
	})
	a := allowance{work: dealt[0], time: runs.Duration(dealt[1]), whole: ctx}
	a.soon, a.release = runs.Within(ctx, min(a.time*3/2, left))
	return a
}

// frameWork is the work of a frame that takes so many iterations.
func frameWork(c *code.Code, o qcfast.Options, iterations float64) float64 {
	const frameNanoseconds = 300 // whatever the length
	edge, channel := decode.Options(o).EdgeNanoseconds(c.Q()), c.N()/2
	if c.Q() > 2 {
		edge, channel = edge+3, 2*c.N()*c.Q() // small fields do not fill the vectors
	}
	return float64((float64(edge*iterations*float64(c.Edges())) + float64(channel+frameNanoseconds)) * 1e-9)
}
