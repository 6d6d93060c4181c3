// Package solve does the work of tdie solve: it marches a case file, judges the run's
// stability, and fills an output folder. It is separate from the command so that a
// check can run it.
package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/casefile"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/output"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

// [Job.Run] returns these errors after it has explained them on Stderr.
var (
	ErrUnstable    = errors.New("the run is unstable")
	ErrInterrupted = errors.New("the run was interrupted, and left a checkpoint")
)

// Job is one case file and its output folder. Only File and Out are required.
type Job struct {
	File *casefile.File
	Path string // the case file's name, for messages
	Out  string // the output folder
	// Resume continues from the folder's checkpoint, if there is one.
	Resume  bool
	Shard   result.Shard // zero if the case is solved whole
	Threads int          // 0 is every core

	// Stdout takes the summary, and Stderr the warnings.
	Stdout, Stderr io.Writer
	Meter          Meter
	// Forecast describes the memory and time that a case needs. It is printed first.
	Forecast func(solver.Case) string
}

// Meter shows the progress of a stage. Clear takes it away before other text is written.
type Meter interface {
	Update(stage string, done, total float64, open bool)
	Clear()
}

type noMeter struct{}

func (noMeter) Update(string, float64, float64, bool) {}
func (noMeter) Clear()                                {}

// Run does the job. It locks the folder against every other run, except the other shards.
func (j Job) Run(ctx context.Context) error {
	if j.Stdout == nil {
		j.Stdout = io.Discard
	}
	if j.Stderr == nil {
		j.Stderr = io.Discard
	}
	if j.Meter == nil {
		j.Meter = noMeter{}
	}
	if j.Forecast == nil {
		j.Forecast = func(c solver.Case) string { return fmt.Sprintf("%d unknowns", c.Mesh.Unknowns()) }
	}
	j.File = new(*j.File) // a copy, since a shard trims its sweep
	return (&job{Job: j, ctx: ctx}).run()
}

// job is a [Job] under way.
type job struct {
	Job
	ctx context.Context
	dir string // Out, or the shard's folder within it
}

func (j *job) sharded() bool { return j.Shard.Count > 0 }

func (j *job) warn(warnings ...string) {
	for _, w := range warnings {
		j.logf("warning: %s", w)
	}
}

func (j *job) run() (err error) {
	run := output.Run{Case: j.File.Case.Fingerprint(), Shard: j.Shard}
	var share string
	j.dir = j.Out
	if j.sharded() {
		if err := j.takeShard(); err != nil {
			return err
		}
		share = filepath.Base(j.dir)
	}
	release, err := fileio.LockDir(j.Out, share)
	if err != nil {
		return err
	}
	defer release()
	if j.sharesModes() {
		return j.solveShare(run.Case)
	}
	j.logf("solving: %s", j.Forecast(j.File.Case))
	series := output.NewSeries(j.dir, j.File.Case, j.File.Output)
	if run.Result, err = j.march(run.Case, series); err != nil {
		if _, ok := errors.AsType[*solver.CaseError](err); ok {
			return fmt.Errorf("%s: %w", j.Path, err)
		}
		return err
	}
	run.Growth = growth.OfRun(run.Result)
	return j.finish(run, series)
}

// takeShard narrows the case to a run of neighbouring directions, so that the
// shards' tables join end to end. If the shards divide modes, the case stays whole.
func (j *job) takeShard() error {
	j.dir = output.ShardDir(j.Out, j.Shard)
	all := j.File.Case.Monostatic
	switch {
	case j.sharesModes() && j.File.Case.Steps == 0:
		return fmt.Errorf("%s: set solver.steps to share the modes among shards, since none of them can tell when the whole field has died away", j.Path)
	case j.sharesModes():
		return nil
	case len(all) == 0:
		return fmt.Errorf("%s: --shard splits a monostatic sweep or the modes of a body in sectors, and this case has no [monostatic] table and is not marched by modes", j.Path)
	case len(all) < j.Shard.Count:
		return fmt.Errorf("%s: %d monostatic directions cannot be split into %d shards", j.Path, len(all), j.Shard.Count)
	}
	j.File.Case.Monostatic = all[(j.Shard.Index-1)*len(all)/j.Shard.Count : j.Shard.Index*len(all)/j.Shard.Count]
	// Every shard marches the same [wave]; one copy of its frames is enough.
	j.File.Output.NoVTK = j.File.Output.NoVTK || j.Shard.Index > 1
	return nil
}

// finish writes a run's files and summary. It returns [ErrUnstable] for an unstable run.
func (j *job) finish(run output.Run, series *output.Series) error {
	indexed, warnings, err := series.Index(run.Steps)
	if err != nil {
		return err
	}
	if run.Verdict() == growth.Undecided {
		warnings = append(warnings, "stability is undecided: "+run.Finding().Reason)
	}
	if run.Unstable() {
		warnings = append(warnings, "the likely cause of the instability is "+j.File.Case.LikelyCause())
	}
	run.Warnings = append(run.Warnings, warnings...)
	for _, w := range run.Warnings {
		if !j.warnedOf(w) {
			j.warn(w)
		}
	}
	written, err := run.Write(j.dir)
	if err != nil {
		return err
	}
	if err := errors.Join(output.RemoveCheckpoint(j.dir), report.Table(j.Stdout, run.Table(j.Path))); err != nil {
		return err
	}
	j.printf("Wrote to %s: %s", j.dir, strings.Join(append(written, indexed...), ", "))
	switch {
	case run.BlewUp:
		j.logf("tdie: the run blew up and was stopped; its traces of %d steps are kept, and there is no RCS", run.Steps)
		return ErrUnstable
	case run.Unstable():
		j.logf("tdie: the run is unstable; its traces are kept, and there is no RCS")
		return ErrUnstable
	case j.sharded():
		return j.join(run)
	}
	return nil
}

// warnedOf reports whether a warning was given when the case was read.
func (j *job) warnedOf(warning string) bool {
	return slices.ContainsFunc(j.File.Warnings, func(w string) bool { return strings.HasSuffix(w, warning) })
}

// join writes the whole monostatic table, if this shard is the last to finish.
func (j *job) join(run output.Run) error {
	path, missing, err := run.Join(j.Out)
	if missing > 0 {
		j.printf("%d of %d shards have yet to finish in %s; the last joins their tables.", missing, j.Shard.Count, j.Out)
	} else if err == nil {
		j.printf("Joined all %d shards in %s", j.Shard.Count, path)
	}
	return err
}

// printf writes a line of the summary.
func (j *job) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(j.Stdout, format+"\n", args...)
}

// logf writes a line of progress or a warning.
func (j *job) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(j.Stderr, format+"\n", args...)
}
