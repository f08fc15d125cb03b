// Command qcfast designs and measures quasi-cyclic LDPC codes.
package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/internal/version"
)

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)

	var profile profiler
	root := rootCommand()
	profile.register(root)
	err := cmp.Or(root.ExecuteContext(ctx), profile.stop())
	if err != nil {
		fmt.Fprintln(os.Stderr, "qcfast:", err)
	}
	return exitStatus(err)
}

const rootExamples = `  qcfast codes
  qcfast sim wimax:2304:1/2 --ebn0 1:2.5:0.5 --out curve.json
  qcfast plot curve.json --out curve.pdf
  qcfast search shifts --rows 3 --cols 6 --girth 10 --circulant 91 --out h.qc`

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "qcfast",
		Short:         "Design and measure quasi-cyclic LDPC codes",
		Example:       rootExamples,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
		codesCommand(),
		infoCommand(),
		encodeCommand(),
		decodeCommand(),
		vectorsCommand(),
		slurmCommand(),
		convertCommand(),
		plotCommand(),
		cyclesCommand(),
		distanceCommand(),
		trappingCommand(),
		thresholdCommand(),
		searchCommand(),
		constructCommand(),
		designCommand(),
		simCommand(),
		mergeCommand(),
		replayCommand(),
		floorCommand(),
		reproduceCommand(),
		compareCommand(),
		benchCommand(),
	)
	unifyUsage(root)
	addCompletion(root)
	return root
}
