package main

import (
	"fmt"
	"time"

	"github.com/spf13/cobra"
)

// analysisFlags are shared by the commands that analyse a code's graph.
type analysisFlags struct {
	threads     int
	json, quiet bool
}

func (f *analysisFlags) register(cmd *cobra.Command) {
	addThreadsFlag(cmd.Flags(), &f.threads)
	addJSONFlag(cmd.Flags(), &f.json)
	addQuietFlag(cmd.Flags(), &f.quiet)
}

func (f *analysisFlags) check(cmd *cobra.Command) error { return checkThreads(cmd, f.threads) }

// notes returns a function that prints a line of progress if one is due: the
// first after a few seconds, and then ever more rarely.
func (f *analysisFlags) notes(cmd *cobra.Command) func(format string, args ...any) {
	started, due := time.Now(), 3*time.Second
	return func(format string, args ...any) {
		if elapsed := time.Since(started); elapsed >= due && !f.quiet {
			due = elapsed + min(elapsed, time.Minute)
			cmd.PrintErrf("%s: %s\n", elapsed.Round(time.Second), fmt.Sprintf(format, args...))
		}
	}
}
