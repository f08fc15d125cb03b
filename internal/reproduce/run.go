package reproduce

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/qcfast/ldpc/floor"
	"github.com/qcfast/ldpc/internal/run/runs"
	"github.com/qcfast/ldpc/internal/run/setting"
	"github.com/qcfast/ldpc/internal/version"
	"github.com/qcfast/ldpc/sim"
)

// Options says how an experiment is run.
type Options struct {
	// Name is the experiment's, and Dir the folder that keeps its files.
	Name, Dir string
	Seed      uint64
	Quick     bool // only recorded
	// Draws is how often an experiment on random codes is made. 0 means DefaultDraws.
	Draws int
	// Time limits this call. One of under a second only builds the codes and gives
	// every curve a first point, however long that takes.
	Time    time.Duration
	Threads int
	// LeftOut may name "seed", which is then that of the run in the folder, and
	// "draws", which are then at least as many as there.
	LeftOut []string
	// Force replaces the files of the folder that would otherwise be refused.
	Force bool
	// Note, if set, hears what is being done.
	Note func(string)
	// Counting, if set, is called once the codes are built and frames start to count.
	Counting func()

	floorEffort float64 // less than usual, for tests
}

// ErrFolder is wrapped by errors that lie with the folder or what it holds.
var ErrFolder = errors.New("unusable folder")

type folderError struct{ error }

func (f folderError) Unwrap() []error { return []error{f.error, ErrFolder} }

type run struct {
	Experiment
	Options
	workshops  []*Workshop // one for each draw that is begun
	tracks     []*track
	unprepared bool // time ended before every curve had a point
	drawsLeft  bool // or before those of every draw had
	report     *runs.Store[Report]
	curves     map[*Curve]*runs.Store[sim.Result]
	floors     map[*Curve]*runs.Store[floor.Result]
}

// Run builds the codes, adds frames to the curves in the folder until nothing
// is left to do or time is up, and writes the plots and the report. If ctx ends
// during the simulations, it does the same and returns ctx's error too.
func Run(ctx context.Context, e Experiment, options Options) (*Report, error) {
	deadline := time.Now().Add(options.Time)
	if err := e.Check(); err != nil {
		return nil, err
	}
	if options.Note == nil {
		options.Note = func(string) {}
	}
	r := &run{
		Experiment: e, Options: options, tracks: e.tracks(),
		curves: map[*Curve]*runs.Store[sim.Result]{}, floors: map[*Curve]*runs.Store[floor.Result]{},
	}
	defer r.close()
	if err := r.open(); err != nil {
		return nil, folderError{err}
	}
	if err := r.prepareDraws(ctx, deadline); err != nil {
		return nil, err
	}
	var simErr error
	if !r.unprepared {
		simErr = r.spend(ctx, deadline)
	}
	if simErr != nil && ctx.Err() == nil {
		return nil, simErr
	}
	report, err := r.publish()
	return report, cmp.Or(err, simErr)
}

func (c *Curve) file() string { return "results/" + c.Name + c.draw.suffix() + ".json" }

func (r *run) saving(file string) runs.Saving {
	return runs.Saving{Path: filepath.Join(r.Dir, file), Every: saveEvery, Force: r.Force}
}

// open claims the folder.
func (r *run) open() error {
	for _, folder := range []string{"codes", "results"} {
		if err := os.MkdirAll(filepath.Join(r.Dir, folder), 0o777); err != nil {
			return err
		}
	}
	return r.claim()
}

// read locks and reads the results of some curves.
func (r *run) read(tracks []*track) (err error) {
	for _, t := range tracks {
		if r.curves[t.Curve], t.result, err = runs.Open(r.saving(t.file()), sim.ReadResult); t.result != nil {
			slices.SortFunc(t.result.Points, func(a, b sim.Point) int { return cmp.Compare(a.Value, b.Value) })
		}
		if err == nil && len(t.Floor) > 0 {
			r.floors[t.Curve], t.floor, err = runs.Open(r.saving(t.floorFile()), floor.ReadResult)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// claim locks the report's file, which ties the folder's codes to one experiment
// and seed from before the first is built.
func (r *run) claim() (err error) {
	var stored *Report
	if r.report, stored, err = runs.Open(r.saving(reportFile), readReport); err != nil {
		return err
	}
	if stored != nil && stored.Name == r.Name && (stored.Seed == r.Seed || slices.Contains(r.LeftOut, "seed")) {
		r.Seed = stored.Seed
		if slices.Contains(r.LeftOut, "draws") {
			r.Draws = min(max(r.Draws, stored.Draws), MaxDraws)
		}
		return nil
	}
	if stored != nil && !r.Force {
		return setting.Errorf("it holds the experiment %q with seed %d; use another folder, or give {force}", stored.Name, stored.Seed)
	}
	files := []string{markdownFile}
	for _, f := range r.Figures {
		files = append(files, f.file())
	}
	for _, t := range r.tracks {
		files = append(files, t.Code.file(), t.file(), t.floorFile())
	}
	later, err := fs.Glob(os.DirFS(r.Dir), "*/*.draw[1-9]*.*")
	if err != nil {
		return err
	}
	for _, file := range later {
		if slices.Contains(files, drawSuffix.ReplaceAllString(file, "")) {
			files = append(files, file)
		}
	}
	for _, file := range files {
		path := filepath.Join(r.Dir, file)
		if _, err := os.Lstat(path); err == nil && !r.Force {
			return setting.Errorf("its %s is not of this experiment, and would be lost; use another folder, or give {force}", file)
		} else if err == nil {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	return r.report.Save(&Report{Format: reportFormat, Version: version.String(), Name: r.Name, Seed: r.Seed})
}

func (r *run) close() {
	for c, store := range r.curves {
		store.Close()
		r.floors[c].Close()
	}
	r.report.Close()
}
