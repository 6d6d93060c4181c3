// Package output writes the files that tdie solve leaves in its output folder.
package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

// CheckpointName is the name of the checkpoint in an output folder.
const CheckpointName = "checkpoint.bin"

// ModesName is the name of the file of a finished shard's modes, in the shard's folder.
const ModesName = "modes.bin"

const (
	summaryName    = "summary.json"
	bistaticName   = "rcs.csv"
	monostaticName = "monostatic.csv"
	seriesName     = "surface.pvd"
	framesName     = "surface"
)

// Run is a finished solve.
type Run struct {
	*solver.Result
	Growth growth.Result // of the case's own wave
	// Case is the fingerprint of the whole case, and Shard the part that was solved.
	Case  string
	Shard result.Shard
}

// file is one result, which a run may or may not have.
type file struct {
	name    string
	present func(Run) bool
	write   func(Run, io.Writer) error
}

func always(Run) bool          { return true }
func hasModes(r Run) bool      { return len(r.Modes) > 0 }
func hasBistatic(r Run) bool   { return !r.Unstable() && len(r.RCS) > 0 }
func hasMonostatic(r Run) bool { return !r.Unstable() && len(r.Monostatic) > 0 }

func plotted(figure func(Run) result.Figure) func(Run, io.Writer) error {
	return func(r Run, w io.Writer) error { return report.SVG(w, figure(r)) }
}

// files has the summary last, so a folder with a summary is complete.
var files = []file{
	{"current.csv", always, Run.writeCurrent},
	{bistaticName, hasBistatic, Run.writeBistatic},
	{monostaticName, hasMonostatic, Run.writeMonostatic},
	{"current.svg", always, plotted(Run.currentFigure)},
	{"probes.svg", always, plotted(Run.probeFigure)},
	{"modes.svg", hasModes, plotted(Run.modesFigure)},
	{"rcs.svg", hasBistatic, plotted(Run.bistaticFigure)},
	{"monostatic.svg", hasMonostatic, plotted(Run.monostaticFigure)},
	{summaryName, always, Run.writeSummary},
}

// Write writes the run's tables, plots and summary, and returns their names.
func (r Run) Write(dir string) (names []string, err error) {
	for _, f := range files {
		if !f.present(r) {
			continue
		}
		if err := fileio.Write(filepath.Join(dir, f.name), func(w io.Writer) error { return f.write(r, w) }); err != nil {
			return nil, err
		}
		names = append(names, f.name)
	}
	return names, nil
}

// temporary matches what fileio.Write leaves if it is killed.
var temporary = regexp.MustCompile(`^\.(.+)\.\d+\.tmp$`)

// Clear removes an earlier run's results, so that none is taken for this run's.
// It keeps the checkpoint, the frames of the steps already done, and files of other names.
func Clear(dir string, stepsDone int) error {
	if err := remove(filepath.Join(dir, summaryName)); err != nil {
		return err
	}
	err := removeFrom(dir, func(name string, partial bool) bool {
		return name == seriesName || name == ModesName || name == CheckpointName && partial ||
			slices.ContainsFunc(files, func(f file) bool { return f.name == name })
	})
	return errors.Join(err, removeFrom(filepath.Join(dir, framesName), func(name string, partial bool) bool {
		step, ok := frameStep(name)
		return ok && (partial || step >= stepsDone)
	}))
}

func removeFrom(dir string, stale func(name string, partial bool) bool) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, e := range entries {
		if name := temporary.ReplaceAllString(e.Name(), "$1"); stale(name, name != e.Name()) {
			err = errors.Join(err, remove(filepath.Join(dir, e.Name())))
		}
	}
	return err
}

func remove(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// RemoveCheckpoint removes the checkpoint of a finished run, if there is one.
func RemoveCheckpoint(dir string) error { return remove(filepath.Join(dir, CheckpointName)) }
