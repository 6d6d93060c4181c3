package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/cmd/tdie/internal/progress"
	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/solve"
)

func convergeCommand() *cobra.Command {
	var job convergeJob
	cmd := &cobra.Command{
		Use:   "converge CASE --out DIR",
		Short: "Solve a case on three meshes, and put an error bar on its RCS",
		Long: `Converge solves a case at three levels, each with a finer mesh and time step. The
case as given is the coarsest level or, if memory is short, the finest. From the
three it finds the order of convergence, the extrapolated RCS and an uncertainty
at every frequency and angle.

It writes rcs.csv, report.html and convergence.json into DIR, and monostatic.csv
if the case has a sweep. If it does not finish, an earlier study's files are left
as NAME.old.

Exit status: 0 converged; 1 a level is unstable; 2 bad input; 3 not converged, or
interrupted.`,
		Example: `  tdie converge sphere.toml --out out
  tdie converge wing.toml --out out --end-at-case`,
		Args:              oneFile("case file"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"toml"}, cobra.ShellCompDirectiveFilterFileExt),
		RunE: func(cmd *cobra.Command, args []string) error {
			if job.out == "" {
				return errors.New("give the output folder with --out DIR")
			}
			job.cmd, job.path = cmd, args[0]
			return job.run()
		},
	}
	f := cmd.Flags()
	f.StringVar(&job.out, "out", "", "`DIR` for the results (required)")
	f.BoolVar(&job.options.EndAtCase, "end-at-case", false, "make the case the finest level, whatever the memory")
	f.BoolVarP(&job.verbose, "verbose", "v", false, "print every row of the RCS")
	f.IntVar(&job.options.Threads, "threads", 0, "use at most `N` threads (default: every core)")
	_ = cmd.MarkFlagDirname("out")
	return cmd
}

// convergeJob is one invocation of converge.
type convergeJob struct {
	cmd       *cobra.Command
	path, out string
	verbose   bool
	options   convergence.Options
}

// run makes and prints the study. An earlier study's files are first renamed, so that
// they cannot pass for this one's, and are removed only once it is written.
func (j *convergeJob) run() error {
	aside, err := solve.SetStudyAside(j.out)
	if err != nil {
		return err
	}
	study, err := j.study()
	if err != nil {
		if len(aside) > 0 {
			j.cmd.PrintErrf("The earlier study is kept as %s.\n", strings.Join(aside, ", "))
		}
		return err
	}
	for _, path := range aside {
		if err := os.Remove(path); err != nil {
			j.cmd.PrintErrln("warning:", err)
		}
	}
	return j.print(study)
}

// writtenStudy is a study with the names of its files.
type writtenStudy struct {
	solve.Study
	files []string
}

// study solves the levels and writes their files.
func (j *convergeJob) study() (out writtenStudy, err error) {
	if j.options.Threads < 0 {
		return out, errors.New("--threads cannot be negative")
	}
	file, err := loadCase(j.cmd, j.path)
	if err != nil {
		return out, err
	}
	release, err := fileio.LockDir(j.out, "")
	if err != nil {
		return out, err
	}
	defer release()
	meter := progress.New(j.cmd.ErrOrStderr())
	j.options.Mesher, j.options.Surface = file.Mesher, file.Surface
	j.options.Progress = func(level int, p solver.Progress) {
		meter.Update(fmt.Sprintf("level %d, %s", level+1, p.Stage), p.Done, p.Total, p.Open)
	}
	ladder, err := convergence.Plan(j.cmd.Context(), file.Case, j.options)
	if err != nil {
		return out, fmt.Errorf("%s: %w", j.path, err)
	}
	j.cmd.PrintErrln(ladder.Reason)
	for i, c := range ladder.Cases {
		j.cmd.PrintErrf("level %d: %s\n", i+1, forecast(c, j.options.Threads))
	}
	defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	study, err := ladder.Solve(j.cmd.Context())
	if meter.Clear(); err != nil {
		return out, fmt.Errorf("%s: %w", j.path, err)
	}
	out.Study = solve.Study{Study: study, Ladder: ladder, Path: j.path, Case: file.Case.Fingerprint(), Warnings: file.Warnings, Provenance: certify.Revision()}
	out.Provenance.Date = time.Now().UTC().Format(time.RFC3339)
	out.files, err = out.Write(j.out)
	return out, err
}

func (j *convergeJob) print(study writtenStudy) error {
	rows, w := terminalRows, j.cmd.OutOrStdout()
	if j.verbose {
		rows = solver.MaxRows
	}
	for _, t := range study.Tables(rows) {
		if err := report.Table(w, t); err != nil {
			return err
		}
	}
	_, err := fmt.Fprintf(w, "The bars cannot see:\n- %s\nWrote to %s: %s\n%s: %s.\n",
		strings.Join(study.Unseen, "\n- "), j.out, strings.Join(study.files, ", "), strings.ToUpper(study.Verdict.String()), study.Reason)
	switch {
	case err != nil:
		return err
	case study.Verdict == convergence.Unstable:
		return failed
	case study.Verdict != convergence.Converged:
		return incomplete
	}
	return nil
}
