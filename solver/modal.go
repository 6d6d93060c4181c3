package solver

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/march"
)

// ModalState is a pass by modes, part-way through. The pass goes in rounds. In each,
// one mode after another is marched to the end of [State.Transform], and then the far
// field of their sum is judged. A run of set length is one round.
type ModalState struct {
	Columns []Column
	Modes   []ModeState
	// Squares holds each wave's ‖J‖² and ‖ΔJ‖², summed over the modes so far.
	Squares []Trace
	// Frames holds the round's currents for [Options.Observe], summed likewise.
	Frames []Frame
}

// Frame is the RWG coefficients at one step, in A.
type Frame struct {
	Step    int
	Current []float64
}

// modalPass marches a pass by modes. It takes a batch of modes at once, each on its own
// threads, and advances them by a slice of steps. Between slices their records are
// summed in the order of m, so the result does not depend on the number of threads.
type modalPass struct {
	*pass
	modal       *ModalState
	marches     []*modeMarch // of each of modal.Modes; nil unless its operator is formed
	drives      []drive      // by m; nil unless it is held
	weights     []float64    // see normWeights
	width       int          // the most modes marched at once
	drivenSteps int          // the number of steps that have a right-hand side
}

// A slice is the work between two chances to stop, report or save. It applies about
// sliceTaps taps, which takes under a second, within these bounds on its steps.
const (
	sliceTaps                    = 2e10
	minSliceSteps, maxSliceSteps = 16, 1024
)

func newModalPass(p *pass) *modalPass {
	m := &modalPass{pass: p, weights: normWeights(p.surface, p.basis), width: p.ModesAtOnce(p.options.Threads)}
	m.drivenSteps = m.countDrivenSteps()
	return m
}

// marchByModes marches round after round, until the pass is over. A share of the modes
// stops after the first, since it cannot judge the whole field.
func (p *pass) marchByModes(ctx context.Context) error {
	m := newModalPass(p)
	p.snapshot = m.snapshot
	if err := m.begin(ctx); ctx.Err() != nil {
		return p.interrupt(ctx)
	} else if err != nil {
		return err
	}
	defer m.closeAllBut(nil)
	for {
		if err := m.marchRound(ctx); err != nil || p.share.Count > 0 {
			return err
		}
		if !m.endRound() {
			return nil
		}
	}
}

// begin chooses the modes, or takes them from a checkpoint.
func (p *modalPass) begin(ctx context.Context) (err error) {
	if p.state.Modal == nil {
		if p.state.Modal, err = p.choose(ctx); err != nil {
			return err
		}
		p.state.Peak, p.state.Transform = 0, Transform{}
		p.planRound(p.shortestRun())
		if p.state.Pass == 0 {
			for _, mode := range p.state.Modal.Modes {
				p.result.Modes = append(p.result.Modes, Mode{M: mode.M, Share: mode.Share})
			}
		}
	}
	p.modal, p.marches = p.state.Modal, make([]*modeMarch, len(p.state.Modal.Modes))
	sums := 2 * len(p.frequencies) * len(p.weights) * len(p.modal.Columns)
	if len(p.modal.Squares) != len(p.waves) || slices.ContainsFunc(p.modal.Modes, func(m ModeState) bool {
		return m.Step > 0 && (len(m.Transform.Sum) != sums || len(m.Transform.Faded) != sums)
	}) {
		return errWrongSizes
	}
	return nil
}

// planRound extends the round by whole epochs until it reaches the step past, or the
// end of a run of set length.
func (p *modalPass) planRound(past int) {
	if p.Steps > 0 {
		past = p.Steps
	}
	for t := &p.state.Transform; t.End < min(past, MaxSteps); {
		t.begin(p.nextEnd(t.End))
	}
}

// end returns where the round ends: early, if a mode has blown up.
func (p *modalPass) end() int {
	end := p.state.Transform.End
	for _, mode := range p.modal.Modes {
		if mode.BlewUp {
			end = min(end, mode.Step)
		}
	}
	return end
}

// due returns the indices in modal.Modes of this share's modes that have yet to finish
// the round, and the mean number of steps that the share's modes have taken.
func (p *modalPass) due() (indices []int, steps int) {
	end, count := p.end(), 0
	for i, mode := range p.modal.Modes {
		if !p.share.holds(i) {
			continue
		}
		if steps, count = steps+mode.Step, count+1; mode.Step < end {
			indices = append(indices, i)
		}
	}
	return indices, steps / max(count, 1)
}

// marchRound takes every mode of this share to the end of the round.
func (p *modalPass) marchRound(ctx context.Context) error {
	for due, _ := p.due(); len(due) > 0; p.report() {
		if err := p.interrupt(ctx); err != nil {
			return err
		}
		// A mode that was cancelled while its operator was formed has taken no step. The next
		// call of interrupt saves the state and returns the error.
		if err := p.marchBatch(ctx, due); err != nil && ctx.Err() == nil {
			return err
		}
		due, p.step = p.due()
	}
	return nil
}

// marchBatch marches the first few of the modes that are due, by one slice.
func (p *modalPass) marchBatch(ctx context.Context, due []int) error {
	batch := due[:min(len(due), p.width)]
	p.closeAllBut(batch)
	if err := p.supplyDrives(ctx, due, batch); err != nil {
		return err
	}
	err := concurrently(batch, func(i int) (err error) {
		if p.marches[i] == nil {
			p.marches[i], err = p.open(ctx, &p.modal.Modes[i], max(1, team.Size(p.options.Threads)/len(batch)))
		}
		return err
	})
	if err != nil {
		return err
	}
	end, steps := p.end(), int(min(max(sliceTaps/float64(p.result.Operator.Taps), minSliceSteps), maxSliceSteps))
	err = concurrently(batch, func(i int) error {
		c := p.marches[i]
		p.marchSlice(c, min(c.Step+steps, end))
		return nil
	})
	for _, i := range batch {
		p.sum(i)
	}
	return err
}

// concurrently runs a task for each index at once, and raises any panic on the caller.
func concurrently(indices []int, task func(index int) error) error {
	var group errgroup.Group
	var fault team.Fault
	defer fault.Raise()
	for _, i := range indices {
		group.Go(func() error {
			defer fault.Catch()
			return task(i)
		})
	}
	return group.Wait()
}

// supplyDrives tabulates the next modes, if one of the batch is without its drive.
func (p *modalPass) supplyDrives(ctx context.Context, due, batch []int) error {
	if !slices.ContainsFunc(batch, func(i int) bool {
		mode := p.modal.Modes[i]
		return mode.Step < p.drivenSteps && (p.drives == nil || p.drives[mode.M] == nil)
	}) {
		return nil
	}
	modes := make([]int, len(due))
	for k, i := range due {
		modes[k] = p.modal.Modes[i].M
	}
	_, err := p.tabulate(ctx, modes)
	return err
}

// closeAllBut frees the operators of the modes outside a batch. It keeps the history of
// each that may be marched further.
func (p *modalPass) closeAllBut(batch []int) {
	for i, c := range p.marches {
		if c == nil || slices.Contains(batch, i) {
			continue
		}
		c.March = march.State{}
		if c.Step != p.Steps {
			c.March = c.marcher.State()
		}
		c.marcher.Close()
		p.marches[i] = nil
	}
}

// snapshot copies the history of each open mode into the state.
func (p *modalPass) snapshot() {
	for _, c := range p.marches {
		if c != nil {
			c.March = c.marcher.State()
		}
	}
}

// observed reports whether [Options.Observe] is to be given a step.
func (p *modalPass) observed(step int) bool {
	return p.state.Pass == 0 && p.options.Observe != nil && p.options.observes(step)
}
