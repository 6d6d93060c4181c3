package solve

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/checkpoint"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/output"
	"github.com/tdie/tdie/verify/result"
)

// sharesModes reports whether the shards divide the case's azimuthal modes among them.
// If the case has a monostatic sweep, they divide that instead.
func (j *job) sharesModes() bool {
	return j.sharded() && j.File.Case.ByModes() && len(j.File.Case.Monostatic) == 0
}

// solveShare marches one shard's modes into its own folder. The last shard to finish
// sums them all, and writes the results of the whole case.
func (j *job) solveShare(fingerprint string) error {
	series := output.NewSeries(j.Out, j.File.Case, j.File.Output)
	if _, err := j.loadShare(fingerprint, j.Shard.Index, series); j.Resume && err == nil {
		j.logf("this shard has finished already")
	} else if err := j.marchShare(fingerprint, series); err != nil {
		return err
	}
	var whole *solver.State
	var missing []int
	for index := 1; index <= j.Shard.Count; index++ {
		switch state, err := j.loadShare(fingerprint, index, series); {
		case errors.Is(err, fs.ErrNotExist) || errors.Is(err, checkpoint.ErrOtherCase):
			missing = append(missing, index)
		case err != nil:
			return fmt.Errorf("%w. Run shard %d/%d again", err, index, j.Shard.Count)
		case whole == nil:
			whole = state
		default:
			if err := whole.Join(state); err != nil {
				return err
			}
		}
	}
	if len(missing) > 0 {
		j.printf("%d of %d shards have yet to finish in %s; the last sums their modes and gives the verdict.", len(missing), j.Shard.Count, j.Out)
		return nil
	}
	j.printf("Joined all %d shards.", j.Shard.Count)
	j.dir, j.Shard = j.Out, result.Shard{}
	return j.finishJoined(fingerprint, whole, series)
}

func (j *job) loadShare(fingerprint string, index int, series *output.Series) (*solver.State, error) {
	shard := result.Shard{Index: index, Count: j.Shard.Count}
	return checkpoint.Load(filepath.Join(output.ShardDir(j.Out, shard), output.ModesName), runIdentity(fingerprint, shard, series))
}

func (j *job) marchShare(fingerprint string, series *output.Series) error {
	j.logf("solving shard %d/%d of: %s", j.Shard.Index, j.Shard.Count, j.Forecast(j.File.Case))
	var state *solver.State
	err := j.supervise(fingerprint, series, func(ctx context.Context, options solver.Options) (err error) {
		state, err = solver.SolveShare(ctx, j.File.Case, solver.Share(j.Shard), options)
		return err
	})
	if _, ok := errors.AsType[*solver.CaseError](err); ok {
		return fmt.Errorf("%s: %w", j.Path, err)
	} else if err != nil {
		return err
	}
	path := filepath.Join(j.dir, output.ModesName)
	if err := checkpoint.Save(path, runIdentity(fingerprint, j.Shard, series), state); err != nil {
		return err
	}
	var modes []int
	for _, mode := range state.Modal.Modes {
		if mode.Step > 0 {
			modes = append(modes, mode.M)
		}
	}
	j.printf("Wrote the modes %d, of %d in all, to %s", modes, len(state.Modal.Modes), path)
	return output.RemoveCheckpoint(j.dir)
}

// finishJoined writes the results of a state that holds every mode. It removes no
// files, as each shard did that when it began. So two shards that finish together just
// write the same files twice.
func (j *job) finishJoined(fingerprint string, whole *solver.State, series *output.Series) error {
	var fault error
	solved, err := solver.Solve(j.ctx, j.File.Case, solver.Options{
		Threads: j.Threads, Judge: growth.Judge, Resume: whole, Observed: series.Wants,
		Observe: func(step int, current []float64) {
			if fault == nil {
				fault = series.Observe(step, current)
			}
		},
	})
	if err := errors.Join(err, fault); err != nil {
		return err
	}
	return j.finish(output.Run{Result: solved, Case: fingerprint, Growth: growth.OfRun(solved)}, series)
}
