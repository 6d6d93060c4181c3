package solve

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/checkpoint"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/output"
	"github.com/tdie/tdie/verify/result"
)

// marching connects a run of the solver to its folder and its terminal.
type marching struct {
	*job
	series     *output.Series
	checkpoint string // its path
	identity   string // see runIdentity
	resumedAt  int    // the step that the run resumed at, or 0
	cleared    bool   // an earlier run's results have been removed
	// fault is the error of an output that could not be written. It ends the run.
	fault error
	stop  context.CancelFunc
}

func (j *job) march(fingerprint string, series *output.Series) (solved *solver.Result, err error) {
	err = j.supervise(fingerprint, series, func(ctx context.Context, options solver.Options) (err error) {
		solved, err = solver.Solve(ctx, j.File.Case, options)
		return err
	})
	return solved, err
}

// runIdentity describes all that must be the same for a checkpoint to be resumed.
func runIdentity(fingerprint string, shard result.Shard, series *output.Series) string {
	return fmt.Sprintf("%s, shard %d/%d, %s", fingerprint, shard.Index, shard.Count, series.Plan())
}

// supervise runs solve with the options that show its progress, write its frames
// and keep its checkpoint.
func (j *job) supervise(fingerprint string, series *output.Series, solve func(context.Context, solver.Options) error) error {
	ctx, stop := context.WithCancel(j.ctx)
	defer stop()
	m := &marching{
		job: j, series: series, stop: stop,
		checkpoint: filepath.Join(j.dir, output.CheckpointName),
		identity:   runIdentity(fingerprint, j.Shard, series),
	}
	if err := fileio.PrepareDir(j.dir); err != nil {
		return err
	}
	state, err := m.restore()
	if err != nil {
		return err
	}
	if err := series.Prepare(); err != nil {
		return err
	}
	options := solver.Options{
		Threads: j.Threads, Progress: m.show, Observe: m.observe, Judge: growth.Judge,
		Checkpoint: m.save, CheckpointEvery: j.File.Output.CheckpointEvery, Resume: state,
	}
	if j.File.Case.ByModes() {
		options.Observed = series.Wants
	}
	err = solve(ctx, options)
	m.Meter.Clear()
	switch {
	case m.fault != nil:
		return m.fault
	case errors.Is(err, context.Canceled) && exists(m.checkpoint):
		j.logf("tdie: interrupted; the checkpoint is %s. Add --resume to continue.", m.checkpoint)
		return ErrInterrupted
	case err != nil:
		return err
	}
	return m.clear()
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// restore returns the state to resume from, or nil for a fresh start.
func (m *marching) restore() (*solver.State, error) {
	if !m.Resume {
		if exists(m.checkpoint) {
			return nil, fmt.Errorf("%s is the checkpoint of an unfinished run: add --resume to continue it, or delete it to start again", m.checkpoint)
		}
		return nil, nil
	}
	state, err := checkpoint.Load(m.checkpoint, m.identity)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		m.warn("there is no checkpoint in " + m.dir + ", so the run starts from the beginning")
		return nil, nil
	case errors.Is(err, checkpoint.ErrOtherCase):
		return nil, fmt.Errorf("%w: the mesh or a setting of %s differs. Restore it, or delete the checkpoint to start again", err, m.Path)
	case errors.Is(err, checkpoint.ErrDamaged):
		return nil, fmt.Errorf("%w. Delete it to start again", err)
	case err != nil:
		return nil, err
	}
	m.resumedAt = state.Result.Steps
	switch {
	case state.Pass > 0:
		m.logf("resuming the monostatic sweep")
	case state.Modal != nil:
		var steps int
		for _, mode := range state.Modal.Modes {
			steps += mode.Step
		}
		m.logf("resuming after %d steps among %d modes", steps, len(state.Modal.Modes))
	default:
		m.logf("resuming at step %d", m.resumedAt)
	}
	return state, nil
}

// clear removes an earlier run's results, once. It is put off until this run has
// something to write, so that a case that is refused costs the user nothing.
func (m *marching) clear() error {
	if m.cleared {
		return nil
	}
	m.cleared = true
	err := output.Clear(m.dir, m.resumedAt)
	if m.sharesModes() {
		err = errors.Join(err, output.Clear(m.Out, 0))
	} else if m.sharded() {
		err = errors.Join(err, output.Unjoin(m.Out))
	}
	return err
}

func (m *marching) observe(step int, current []float64) {
	if m.fault != nil {
		return
	}
	if m.fault = m.clear(); m.fault == nil {
		m.fault = m.series.Observe(step, current)
	}
	if m.fault != nil {
		m.stop()
	}
}

// save writes a checkpoint. While the run goes on, a failure to do so is only a warning.
func (m *marching) save(state *solver.State) error {
	if m.fault != nil {
		return m.fault // a checkpoint now would skip the frame that failed
	}
	if err := m.clear(); err != nil {
		return err
	}
	err := checkpoint.Save(m.checkpoint, m.identity, state)
	if err == nil && !m.sharesModes() {
		_, _, err = m.series.Index(state.Result.Steps)
	}
	if err != nil && m.ctx.Err() == nil {
		m.Meter.Clear()
		m.warn(fmt.Sprintf("the run goes on, but its checkpoint failed: %v", err))
		return nil
	}
	return err
}

func (m *marching) show(p solver.Progress) {
	m.Meter.Update(string(p.Stage), p.Done, p.Total, p.Open)
}
