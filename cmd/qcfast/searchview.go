package main

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/code"
	"github.com/qcfast/ldpc/internal/race"
	"github.com/qcfast/ldpc/search"
	"github.com/qcfast/ldpc/sim"
)

// searchView shows a search as it goes, and keeps its codes on disk.
type searchView struct {
	cmd        *cobra.Command
	flags      *searchFlags
	describe   func(search.Candidate) string
	race       *race.Report
	merged     sim.Merged
	savesEarly bool
	started    bool
	best       string             // as last shown
	shownAt    time.Duration      // of the last line
	saved      map[int]*code.Code // by place
}

func (v *searchView) update(r search.Result) error {
	const heartbeat = 10 * time.Second
	best := "nothing found yet"
	if len(r.Candidates) > 0 {
		best = v.describe(r.Candidates[0])
	}
	switch {
	case v.flags.quiet || !v.started && !r.Resumed:
	case !v.started:
		v.cmd.PrintErrf("resuming after %s: %s\n", spent(r), best)
	case best != v.best && !r.Complete || r.Elapsed >= v.shownAt+heartbeat:
		v.cmd.PrintErrf("%s: %s\n", spent(r), best)
		v.shownAt = r.Elapsed
	}
	if !v.started || best != v.best {
		if err := v.saveReport(r); err != nil {
			return err
		}
	}
	if !v.started {
		v.started, v.shownAt = true, r.Elapsed
	}
	if v.best = best; v.savesEarly {
		return v.save(r)
	}
	return nil
}

func spent(r search.Result) string {
	return fmt.Sprintf("%.1f s and %d steps", r.Elapsed.Seconds(), r.Steps)
}

// file names the file of the candidate in a place, from 0, or is "".
func (v *searchView) file(place int) string {
	out := v.flags.out
	if place == 0 {
		return out
	}
	if !v.savesEarly {
		return ""
	}
	stem := strings.TrimSuffix(out, ".gz")
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	return fmt.Sprintf("%s-%d%s", stem, place+1, out[len(stem):])
}

func (v *searchView) save(r search.Result) error {
	for place, c := range r.Candidates {
		if v.file(place) == "" || v.saved[place] == c.Code {
			continue
		}
		var warn func(string)
		if v.saved == nil {
			v.saved, warn = map[int]*code.Code{}, warner(v.cmd)
		}
		if err := saveWithOrigin(c.Code, v.file(place), v.savesEarly, warn); err != nil {
			return err
		}
		v.saved[place] = c.Code
	}
	return nil
}

func (v *searchView) finish(r search.Result) error {
	if err := cmp.Or(v.save(r), v.saveReport(r)); err != nil {
		return err
	}
	out := v.cmd.OutOrStdout()
	switch {
	case v.flags.json:
		return printJSON(out, v.report(r))
	case len(r.Candidates) == 0:
		return nil
	case v.flags.out != "":
		return v.printSummary(out, r)
	}
	if err := v.printSummary(v.cmd.ErrOrStderr(), r); err != nil {
		return err
	}
	_, err := io.WriteString(out, codeText(r.Candidates[0].Code))
	return err
}

func (v *searchView) printSummary(w io.Writer, r search.Result) error {
	var text strings.Builder
	for place, c := range r.Candidates {
		if file := v.file(place); file != "" {
			text.WriteString(file + ": ")
		}
		text.WriteString(v.describe(c))
		if v.race != nil && len(r.Candidates) > 1 {
			s := v.race.Standings[place]
			fmt.Fprintf(&text, "; %d errors in %d frames", s.FrameErrors, s.Frames)
		}
		text.WriteString("\n")
	}
	if v.race != nil {
		text.WriteString(retestText(v.race))
	}
	ending := "stopped"
	if r.Complete {
		ending = "complete"
	}
	_, err := fmt.Fprintf(w, "%s%s after %s\n", &text, ending, spent(r))
	return err
}
