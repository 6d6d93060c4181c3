package main

import (
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/cmd/tdie/internal/progress"
	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/casefile"
	"github.com/tdie/tdie/verify/solve"
)

// gcPercent is the garbage collector's target while solving. At Go's default of 100,
// garbage could grow as large as the operator, and double the memory needed.
const gcPercent = 10

func solveCommand() *cobra.Command {
	var job solve.Job
	var shard string
	cmd := &cobra.Command{
		Use:   "solve CASE --out DIR",
		Short: "Solve a case file: currents, RCS and a stability verdict",
		Long: `Solve marches a TOML case file in time. It writes rcs.csv, current.csv,
summary.json, plots and a VTK time series into DIR, and monostatic.csv if the case
has a sweep. docs/cases.md, in the source, lists the keys of a case file.

Ctrl-C, SIGTERM and a timer write a checkpoint, from which --resume continues.

Exit status: 0 solved; 1 unstable; 2 bad input; 3 interrupted.`,
		Example: `  tdie solve sphere.toml --out out
  tdie solve sphere.toml --out out --resume
  tdie solve sweep.toml --out out --shard 2/4`,
		Args:              oneFile("case file"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case job.Out == "":
				return errors.New("give the output folder with --out DIR")
			case job.Threads < 0:
				return errors.New("--threads cannot be negative")
			case cmd.Flags().Changed("shard"):
				if job.Shard, err = parseShard(shard); err != nil {
					return err
				}
			}
			job.Path = args[0]
			return runSolve(cmd, job)
		},
	}
	f := cmd.Flags()
	f.StringVar(&job.Out, "out", "", "`DIR` for the results (required)")
	f.BoolVar(&job.Resume, "resume", false, "continue from the checkpoint in DIR, if there is one")
	f.StringVar(&shard, "shard", "", "solve part `I/N` of the monostatic sweep, or else of the azimuthal modes, in DIR/shard-I-of-N")
	f.IntVar(&job.Threads, "threads", 0, "use at most `N` threads (default: every core)")
	_ = cmd.MarkFlagDirname("out")
	return cmd
}

func runSolve(cmd *cobra.Command, job solve.Job) (err error) {
	if job.File, err = loadCase(cmd, job.Path); err != nil {
		return err
	}
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	job.Stdout, job.Stderr, job.Meter = cmd.OutOrStdout(), cmd.ErrOrStderr(), progress.New(cmd.ErrOrStderr())
	job.Forecast = func(c solver.Case) string { return forecast(c, job.Threads) }
	switch err = job.Run(cmd.Context()); {
	case errors.Is(err, solve.ErrUnstable):
		return failed
	case errors.Is(err, solve.ErrInterrupted):
		return incomplete
	}
	return err
}

// loadCase reads a case file, and prints its repairs and warnings.
func loadCase(cmd *cobra.Command, path string) (*casefile.File, error) {
	file, err := casefile.Load(path)
	if err != nil {
		return nil, err
	}
	for _, repair := range file.Repairs {
		cmd.PrintErrln("repaired:", repair)
	}
	for _, warning := range file.Warnings {
		cmd.PrintErrln("warning:", warning)
	}
	return file, nil
}

// forecast estimates the memory and the time that a case needs, as a line of text.
func forecast(c solver.Case, threads int) string {
	took := solver.EstimateTime(c, solver.Options{Threads: threads})
	text := fmt.Sprintf("%d unknowns, about %s of memory, estimated time %s", c.Mesh.Unknowns(), byteSize(solver.EstimateMemory(c)), roughly(took))
	if c.ByModes() {
		text = fmt.Sprintf("%d sectors, %s", c.Mesh.Sectors(), text)
	}
	if c.Steps == 0 {
		text += ", or more if the body rings"
	}
	// Slivers that lie close together need costly quadrature rules, which the estimate leaves out.
	const areaShare, sliverAspect = 0.1, 20
	if c.Mesh.ExceededOn(areaShare, func(t int) float64 { return c.Mesh.Patches()[t].Aspect() }) > sliverAspect {
		text += "; its slivers may make that tens of times longer"
	}
	return text
}

// roughly writes a time to no more digits than an estimate has.
func roughly(d time.Duration) string {
	switch {
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", max(1, d.Seconds()))
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.0f h", d.Hours())
}
