package runs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/checkpoint"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
)

// Interrupted is a run with a monostatic sweep that is cancelled many times. Each time it resumes
// from its checkpoint file alone. The solver chooses its length.
type Interrupted struct {
	experiment.Illumination
	// Sectors makes the body a long cone that is marched by modes. With 0 it has no symmetry.
	Sectors int
	Radars  int
	// Every is the number of progress reports between two interruptions.
	Every int
}

// Resumed is the outcome of [Interrupted].
type Resumed struct {
	// Breaks counts the interruptions under the case's own wave, and SweepBreaks those in the
	// sweep.
	Breaks, SweepBreaks int
	// Numbers counts the values in the uninterrupted run's result, and Different those that
	// the resumed run does not repeat bit for bit.
	Numbers, Different int
	// Perturbed is the control: Different, if the first checkpoint's Fourier sums are
	// changed by one part in 10¹².
	Perturbed int
}

// Perform solves the case without interruptions, with them, and with a perturbed checkpoint.
func (b Interrupted) Perform(ctx context.Context) (r Resumed, err error) {
	c, options, err := b.pose(ctx)
	if err != nil {
		return r, err
	}
	whole, err := fixture.SolveSettled(ctx, c, options)
	if err != nil {
		return r, err
	}
	broken, err := b.solve(ctx, c, options, func(state *solver.State) (again bool) {
		if state.Pass == 0 {
			r.Breaks++
		} else {
			r.SweepBreaks++
		}
		return true
	})
	if err != nil {
		return r, err
	}
	perturbed, err := b.solve(ctx, c, options, func(state *solver.State) (again bool) {
		perturb(state)
		return false
	})
	if err != nil {
		return r, err
	}
	want := numbers(whole)
	r.Numbers, r.Different, r.Perturbed = len(want), differences(numbers(broken), want), differences(numbers(perturbed), want)
	return r, nil
}

func perturb(state *solver.State) {
	const gain = 1 + 1e-12
	sums := []solver.Transform{state.Transform}
	if state.Modal != nil {
		for _, mode := range state.Modal.Modes {
			sums = append(sums, mode.Transform)
		}
	}
	for _, t := range sums {
		floats.Scale(gain, t.Sum)
		floats.Scale(gain, t.Faded)
	}
}

// pose returns the case, and options that hold its operator. They take one thread,
// so that the breaks fall at the same steps on every machine.
func (b Interrupted) pose(ctx context.Context) (c solver.Case, options solver.Options, err error) {
	m, err := b.body()
	if err != nil {
		return c, options, err
	}
	c = fixture.NewCase(b.Illumination, m, nil)
	c.Monostatic = fixture.SpiralDirections(b.Radars)
	options, err = solver.Assembled(ctx, c, options)
	options.Threads, options.Judge = 1, growth.Judge
	return c, options, err
}

func (b Interrupted) body() (*mesh.Mesh, error) {
	if b.Sectors == 0 {
		return fixture.WarpedSphere()
	}
	return longCone(b.Sectors)
}

// solve interrupts and resumes the run. It passes each state that it reads back to loaded, and
// stops interrupting once that returns false.
func (b Interrupted) solve(ctx context.Context, c solver.Case, options solver.Options, loaded func(*solver.State) (again bool)) (*solver.Result, error) {
	const mostBreaks = 200 // so that a run which loses its progress ends
	dir, err := os.MkdirTemp("", "tdie-resume-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path, identity, again := filepath.Join(dir, "checkpoint.bin"), c.Fingerprint(), true
	options.Checkpoint = func(state *solver.State) error { return checkpoint.Save(path, identity, state) }
	for range mostBreaks {
		leg, cancel := context.WithCancel(ctx)
		reports := 0
		options.Progress = func(solver.Progress) {
			reports++
			if again && reports == b.Every {
				cancel()
			}
		}
		run, err := solver.Solve(leg, c, options)
		cancel()
		if ctx.Err() != nil || !errors.Is(err, context.Canceled) {
			return run, err
		}
		if options.Resume, err = checkpoint.Load(path, identity); err != nil {
			return nil, err
		}
		again = loaded(options.Resume)
	}
	return nil, fmt.Errorf("the run had not ended after %d breaks", mostBreaks)
}

// numbers returns all that a run computed, but for its timings.
func numbers(run *solver.Result) []float64 {
	all := slices.Concat([]float64{float64(run.Steps), float64(run.PulseSteps), run.Unsettled},
		run.Norm, run.Change, fixture.FarFieldParts(run.RCS), fixture.FarFieldParts(fixture.Echoes(run)))
	for _, probe := range run.Probes {
		all = append(all, fixture.Components(probe.Current)...)
	}
	for _, current := range run.Currents {
		for _, z := range current {
			all = append(all, real(z), imag(z))
		}
	}
	for _, wave := range run.Sweep {
		all = append(all, float64(wave.Steps), wave.Rate)
	}
	for _, mode := range run.Modes {
		all = slices.Concat(all, []float64{mode.Share}, mode.Trace.Norm)
	}
	return all
}

// differences counts the places in which two lists do not have the same bits.
func differences(got, want []float64) int {
	count := max(len(got), len(want))
	for i := range min(len(got), len(want)) {
		if math.Float64bits(got[i]) == math.Float64bits(want[i]) {
			count--
		}
	}
	return count
}
