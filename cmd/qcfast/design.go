package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qcfast/ldpc/gfq"
	"github.com/qcfast/ldpc/internal/chart"
	"github.com/qcfast/ldpc/internal/checkpoint"
	"github.com/qcfast/ldpc/internal/design"
)

const designHelp = `Find a good code with N symbols, of which the first K carry the information.

It picks degree profiles by their thresholds, lifts and labels them, races the
codes on BPSK over AWGN, and tests the winner again on fresh noise. The decoder is
belief propagation with 50 iterations, unless decoder flags change it.

It ends within --time. With --steps in its place, the code depends only on the
settings and the seed. The name given to --out chooses the format: .qc, .alist,
.edges, .mtx or .qcf (native). A report and a plot go beside it.`

const designExamples = `  qcfast design --n 1296 --k 648 --out code.qc
  qcfast design --n 1296 --k 648 --circulant 54 --max-edges 4644 --time 5m --out code.qc
  qcfast design --n 96 --k 48 --field 64 --steps 1e5 --out code.qcf
  qcfast design --n 4000 --k 3500 --decoder nms --precision int8 --iterations 10 --out code.qc`

type designFlags struct {
	config            design.Config
	field             int
	polynomial        polynomialValue
	out, report, plot string
	decoder           *decoderFlags
	analysis          analysisFlags
}

func designCommand() *cobra.Command {
	var f designFlags
	cmd := &cobra.Command{
		Use:     "design --n N --k K --out FILE",
		Short:   "Find a good code of a given size",
		Long:    designHelp,
		Example: designExamples,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	flags, c := cmd.Flags(), &f.config
	flags.SortFlags = false
	flags.IntVar(&c.N, "n", 0, "length, in `symbols`")
	flags.IntVar(&c.K, "k", 0, "information, in `symbols`")
	flags.IntVar(&f.field, "field", 2, "field size `Q`")
	flags.Var(&f.polynomial, "polynomial", "the field's primitive polynomial, such as 67, 0x43 or x^6+x+1")
	flags.IntVar(&c.Circulant, "circulant", 0, "circulant size `Z`, a divisor of N and K (default: chosen)")
	flags.IntVar(&c.MaxEdges, "max-edges", 0, "most non-zero `entries` of H (default: about 4 a column)")
	flags.Float64Var(&c.Target, "target-fer", design.DefaultTarget, "frame error `rate` near which the finalists are compared")
	flags.Float64Var(&c.Slack, "slack", design.DefaultSlack, "most `dB` of waterfall to give up for a lower floor")
	flags.DurationVar(&c.Time, "time", time.Minute, "time limit; --steps lifts the default")
	flags.Var((*countValue)(&c.Steps), "steps", "limit in steps, each about a millisecond of one core")
	flags.Uint64Var(&c.Seed, "seed", 1, "seed of the search and the noise")
	flags.StringVar(&f.out, "out", "", "`file` for the code")
	flags.StringVar(&f.report, "report", "", "`file` for the report, in JSON (default: NAME.report.json)")
	flags.StringVar(&f.plot, "plot", "", "`file` for the plot: .svg, .png or .pdf (default: NAME.svg)")
	f.decoder = addDecoderChanges(flags)
	f.analysis.register(cmd)
	requireFlags(cmd, "n", "k", "out")
	return cmd
}

func (f *designFlags) resolve(cmd *cobra.Command) (err error) {
	given, c := cmd.Flags().Changed, &f.config
	if err := checkPositive(cmd, "circulant", "max-edges", "target-fer", "slack", "steps"); err != nil {
		return err
	}
	if given("steps") && !given("time") {
		c.Time = 0
	}
	if c.Field, err = gfq.New(f.field, int(f.polynomial)); err != nil {
		return fmt.Errorf("--field: %w", err)
	}
	if c.Decoder, err = design.DefaultDecoder(f.field); err != nil {
		return err
	}
	c.Decoder, err = f.decoder.over(c.Decoder, f.field)
	c.Threads = f.analysis.threads
	return cmp.Or(err, f.analysis.check(cmd), f.resolvePaths(), checkCodeOutput(cmd, f.out, f.field))
}

func (f *designFlags) resolvePaths() error {
	stem := strings.TrimSuffix(f.out, ".gz")
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	f.report, f.plot = cmp.Or(f.report, stem+".report.json"), cmp.Or(f.plot, stem+".svg")
	same := func(a, b string) bool { return filepath.Clean(a) == filepath.Clean(b) }
	switch _, err := chart.FormatOf(f.plot); {
	case err != nil:
		return fmt.Errorf("--plot: %w", err)
	case f.out == "-" || f.report == "-":
		return errors.New("--out and --report need files; --json prints the report")
	case same(f.out, f.report) || same(f.out, f.plot) || same(f.report, f.plot):
		return errors.New("--out, --report and --plot must name three files")
	}
	return nil
}

func (f *designFlags) run(cmd *cobra.Command) error {
	if err := f.resolve(cmd); err != nil {
		return err
	}
	files := map[string]*checkpoint.File{}
	for _, flag := range [][2]string{{"out", f.out}, {"report", f.report}, {"plot", f.plot}} {
		file, err := checkpoint.Open(flag[1])
		if err != nil {
			return fmt.Errorf("--%s: %w", flag[0], err)
		}
		defer file.Close()
		files[flag[0]] = file
	}
	started, began := false, time.Now()
	f.config.Progress = func(stage string) {
		if started = true; !f.analysis.quiet {
			cmd.PrintErrf("%s: %s\n", time.Since(began).Round(time.Second), stage)
		}
	}
	report, err := design.Run(cmd.Context(), f.config)
	switch {
	case report == nil && errors.Is(err, context.Canceled):
		return unfinished{}
	case report == nil && started:
		return failed(err)
	case report == nil:
		return err
	case err != nil:
		err = fmt.Errorf("%w; the best code so far is in %s", plainly(err), f.out)
	}
	saveErr := errors.Join(
		saveWithOrigin(report.Winner, f.out, true, warner(cmd)),
		checkpoint.SaveJSON(files["report"], report),
		f.savePlot(cmd, files["plot"], report),
	)
	return cmp.Or(failed(saveErr), f.print(cmd, report), err)
}
