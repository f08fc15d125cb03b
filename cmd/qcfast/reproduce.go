package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/internal/reproduce/papers"
	"github.com/qcfast/ldpc/internal/request"
)

const reproduceHelp = `Build a paper's codes and baselines, simulate and plot them, and print each of
its claims beside what was measured over several draws of the codes. A claim holds
if the whole 95% interval is in the range claimed, fails if none of it is, and
otherwise cannot be told. One about codes that are not at hand is not tested.

The folder gets the codes, results as sim writes them, plots, report.md and
report.json. The same command goes on from what it holds, for --time more.

NAME is one of:
`

func reproduceCommand() *cobra.Command {
	cmd := job(new(request.Reproduce), &cobra.Command{
		Use:   "reproduce NAME --out DIR",
		Short: "Run a paper's experiment and judge its claims",
		Long:  reproduceHelp,
		Example: `  qcfast reproduce multiedge --quick --out multiedge
  qcfast reproduce bonello --time 20m --threads 4 --out bonello`,
		Args: cobra.ExactArgs(1),
	})
	for _, paper := range papers.All {
		cmd.Long += fmt.Sprintf("  %-10s %s\n", paper.Name, paper.Summary)
		cmd.ValidArgs = append(cmd.ValidArgs, paper.Name)
	}
	return cmd
}
