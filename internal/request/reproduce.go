package request

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/qcfast/ldpc/internal/kernel/isa"
	"github.com/qcfast/ldpc/internal/reproduce"
	"github.com/qcfast/ldpc/internal/reproduce/papers"
	"github.com/qcfast/ldpc/internal/run/setting"
)

const (
	fullTime   = time.Hour
	quickTime  = 30 * time.Second
	quickDraws = 3
)

// Reproduce runs a paper's experiment, and judges its claims.
type Reproduce struct {
	options reproduce.Options
}

// ReproduceDocument is the result of Reproduce.
type ReproduceDocument struct {
	*reproduce.Report
	Dir string `json:"-"`
}

// Declare implements Request.
func (f *Reproduce) Declare(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.StringVar(&f.options.Dir, "out", "", "the `folder` to write to, and to resume from")
	flags.BoolVar(&f.options.Quick, "quick", false, "a first look, in under a minute")
	flags.DurationVar(&f.options.Time, "time", 0, "stop after this time, such as 20m (default 1h, or 30s with --quick)")
	flags.Uint64Var(&f.options.Seed, "seed", 1, "seed of the constructions and the noise")
	flags.IntVar(&f.options.Draws, "draws", 0, "build and measure each random code `N` times (default 6, or 3 with --quick)")
	AddThreads(flags, &f.options.Threads)
}

func (f *Reproduce) resolve(call *Call) error {
	o := &f.options
	if o.Dir == "" || o.Dir == "-" {
		return setting.Errorf("{out}: give the folder for the codes, results and plots")
	}
	if err := cmp.Or(checkPositive(call, "time", "draws"), CheckThreads(call, o.Threads)); err != nil {
		return err
	}
	if o.Draws > reproduce.MaxDraws {
		return setting.Errorf("{draws} %d: want 1 to %d", o.Draws, reproduce.MaxDraws)
	}
	if o.Quick {
		o.Time, o.Draws = cmp.Or(o.Time, quickTime), cmp.Or(o.Draws, quickDraws)
	}
	o.Time, o.Draws = cmp.Or(o.Time, fullTime), cmp.Or(o.Draws, reproduce.DefaultDraws)
	o.Note = func(text string) { call.logf(Note, "%s", text) }
	o.Force, o.LeftOut = call.Force, slices.DeleteFunc([]string{"seed", "draws"}, call.Given)
	o.Counting = func() { call.HasWork.Store(true) }
	_, err := isa.Select()
	return err
}

// Run implements Request.
func (f *Reproduce) Run(call *Call) error {
	name := call.Args[0]
	var names []string
	for _, paper := range papers.All {
		names = append(names, paper.Name)
		if paper.Name == name {
			if err := f.resolve(call); err != nil {
				return err
			}
			f.options.Name = name
			return f.reproduce(call, paper.Declare(f.options.Quick))
		}
	}
	return fmt.Errorf("no experiment is called %q: want %s", name, strings.Join(names, ", "))
}

func (f *Reproduce) reproduce(call *Call, e reproduce.Experiment) error {
	dir := f.options.Dir
	report, err := reproduce.Run(call.Context, e, f.options)
	var printErr error
	if report != nil {
		printErr = call.show(ReproduceDocument{report, dir})
	}
	switch {
	case errors.Is(err, context.Canceled):
		return interruption{dir}
	case errors.Is(err, reproduce.ErrFolder):
		return setting.Errorf("{out} %s: %w", dir, err)
	}
	return Failed(errors.Join(err, printErr))
}
