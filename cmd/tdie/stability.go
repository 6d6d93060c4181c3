package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/cmd/tdie/internal/progress"
	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/spectrum"
)

func stabilityCommand() *cobra.Command {
	var job stabilityJob
	cmd := &cobra.Command{
		Use:   "stability CASE",
		Short: "Judge a case's late-time stability from its eigenvalues, without a long run",
		Long: `Stability finds the spectral radius of the marching scheme, and the frequencies and
decay rates of the slowest modes. The case is stable if the radius is below 1. Static
modes, the steady currents that neither grow nor decay, are counted apart. The
verdict holds for every incident wave and any number of steps. It is "undecided" if
an eigenvalue's uncertainty reaches the unit circle.

A body in sectors is analysed one azimuthal mode at a time: all of them, driven or
not, unless solver.modes lists some.

Exit status: 0 stable; 1 unstable; 2 bad input; 3 undecided or interrupted.`,
		Example: `  tdie stability nacelle.toml
  tdie stability nacelle.toml --json --modes 20`,
		Args:              oneFile("case file"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case job.modes < 1:
				return errors.New("--modes must be at least 1")
			case job.options.MaxSteps < 1:
				return errors.New("--max-steps must be at least 1")
			case job.options.Threads < 0:
				return errors.New("--threads cannot be negative")
			}
			if job.options.Method, err = spectrum.ParseMethod(job.method); err != nil {
				return fmt.Errorf("--method: %w", err)
			}
			return job.run(cmd, args[0])
		},
	}
	f := cmd.Flags()
	f.BoolVar(&job.asJSON, "json", false, "print JSON")
	f.IntVar(&job.modes, "modes", 8, "show at most the `N` slowest modes")
	f.StringVar(&job.method, "method", "auto", "`NAME` of the method: dense, matrix-free, or auto to choose by size")
	f.IntVar(&job.options.MaxSteps, "max-steps", spectrum.DefaultMaxSteps, "give up after marching `N` steps")
	f.IntVar(&job.options.Threads, "threads", 0, "use at most `N` threads (default: every core)")
	_ = cmd.RegisterFlagCompletionFunc("method",
		cobra.FixedCompletions([]string{"auto", "dense", "matrix-free"}, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

// stabilityJob is one invocation of stability.
type stabilityJob struct {
	asJSON  bool
	modes   int
	method  string
	options spectrum.Options
}

func (j stabilityJob) run(cmd *cobra.Command, path string) error {
	file, err := loadCase(cmd, path)
	if err != nil {
		return err
	}
	s, each, err := j.analyze(cmd, file.Case)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	facts := newStabilityFacts(file.Case, s, j.modes)
	facts.addAzimuthal(each)
	if facts.StaticModes != facts.ExpectedStaticModes && facts.coversAll(file.Case) {
		cmd.PrintErrf("warning: the operator has %d static modes, where the mesh's topology gives %d\n",
			facts.StaticModes, facts.ExpectedStaticModes)
	}
	if j.asJSON {
		err = printJSON(cmd.OutOrStdout(), facts)
	} else {
		err = facts.writeText(cmd.OutOrStdout(), path)
	}
	switch {
	case err != nil:
		return err
	case s.Verdict == spectrum.Stable:
		return nil
	case s.Verdict == spectrum.Unstable:
		return failed
	case s.Method == spectrum.MatrixFree:
		cmd.PrintErrf("tdie: undecided after %d steps; a larger --max-steps may decide it\n", s.Steps)
	}
	return incomplete
}

// analyze returns the spectrum of the case and, for a body in sectors, that of each
// azimuthal mode.
func (j stabilityJob) analyze(cmd *cobra.Command, c solver.Case) (*spectrum.Spectrum, []spectrum.Azimuthal, error) {
	meter := progress.New(cmd.ErrOrStderr())
	defer meter.Clear()
	j.options.Progress = func(p solver.Progress) { meter.Update(string(p.Stage), p.Done, p.Total, p.Open) }
	ctx, options := cmd.Context(), solver.Options{Threads: j.options.Threads, Progress: j.options.Progress}
	if c.ByModes() {
		atOnce := c.ModesAtOnce(options.Threads)
		options.ReserveBytes = int64(atOnce) * spectrum.EstimateMemory(c.Mesh.Unknowns()/c.Mesh.Sectors())
		c.Steps = 1 // so that no memory is set aside for the traces of a run
		sector, err := solver.AssembleSector(ctx, c, options)
		if err != nil {
			return nil, nil, err
		}
		return spectrum.AnalyzeSector(ctx, sector, c.MarchedModes(), atOnce, j.options)
	}
	options.ReserveBytes = spectrum.EstimateMemory(c.Mesh.Unknowns())
	op, err := solver.Assemble(ctx, c, options)
	if err != nil {
		return nil, nil, err
	}
	s, err := spectrum.Analyze(ctx, op, j.options)
	return s, nil, err
}
