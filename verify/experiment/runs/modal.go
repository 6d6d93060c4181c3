package runs

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// longCone returns a cone in sectors. It is long enough that its modes' taps are applied by FFT,
// and wide enough that this includes the taps of a ring of edges with itself.
func longCone(sectors int) (*mesh.Mesh, error) {
	const radius, height, size = 1.7, 6, 1.5
	return fixture.Cone(radius, height, shape.Sectoring{Sectors: sectors, Size: size, Order: 1})
}

// LongCone solves the EFIE on a long cone by modes, in each way that a user can, and
// holds each to the plain march of the same mesh.
type LongCone struct {
	experiment.Illumination
	Sectors, Steps, Shares int
}

// ByModes is the outcome of a [LongCone]. Each difference from the plain march is the largest
// relative one of any output.
type ByModes struct {
	// Kernels is the worst difference with any vector kernel of this processor. Shared is the
	// difference when the modes are marched in separate shares and then joined.
	Kernels, Shared float64
	// Turned is the control: Shared, if the wave is turned by 1e-5°.
	Turned float64
	// Parseval is the error in two sums over the modes: their squared norms must give that of
	// the whole current, and their shares must give 1.
	Parseval float64
	// Ended is the error of the far field, in per cent, of a run by modes that ends by itself.
	Ended      float64
	EndedSteps int
	// Misobserved is the steps that such a run is observed at, less those that were asked for.
	Misobserved int
}

const watchEvery = 37 // steps

// watched is a run, and its current at some steps.
type watched struct {
	*solver.Result
	frames []float64
}

func (w *watched) watch(options solver.Options) solver.Options {
	options.Observed = func(step int) bool { return step%watchEvery == 0 }
	options.Observe = func(_ int, current []float64) { w.frames = append(w.frames, current...) }
	return options
}

func (w watched) from(plain watched) float64 {
	return max(fixture.RelativeError(w.frames, plain.frames), fixture.RelativeError(w.Norm, plain.Norm), fixture.RelativeError(w.Change, plain.Change),
		fixture.RelativeError(fixture.Components(w.Probes[0].Current), fixture.Components(plain.Probes[0].Current)), fixture.FarFieldError(w.RCS, plain.RCS)/100)
}

// Perform assembles the sector once for all the runs by modes.
func (s LongCone) Perform(ctx context.Context) (b ByModes, err error) {
	m, err := longCone(s.Sectors)
	if err != nil {
		return b, err
	}
	c := fixture.NewCase(s.Illumination, m, new(0.0))
	c.Steps, c.Modes = s.Steps, solver.Modes{Off: true}
	var plain watched
	if plain.Result, err = fixture.SolveSettled(ctx, c, plain.watch(solver.Options{Kernel: march.Stream})); err != nil {
		return b, err
	}
	c.Modes = solver.Modes{All: true}
	options, err := solver.Assembled(ctx, c, solver.Options{})
	if err != nil {
		return b, err
	}
	for _, kernel := range march.Kernels() {
		var run watched
		with := run.watch(options)
		with.Kernel = kernel
		if run.Result, err = fixture.SolveSettled(ctx, c, with); err != nil {
			return b, err
		}
		b.Kernels = max(b.Kernels, run.from(plain))
	}
	shared, err := s.inShares(ctx, c, options)
	if err != nil {
		return b, err
	}
	b.Shared, b.Parseval = shared.from(plain), parseval(shared.Result)
	turned := c
	turned.Wave.Direction.ThetaDeg += 1e-5
	if shared, err = s.inShares(ctx, turned, options); err != nil {
		return b, err
	}
	b.Turned = shared.from(plain)
	c.Steps, c.Modes = 0, solver.Modes{}
	var ended watched
	if ended.Result, err = fixture.SolveSettled(ctx, c, ended.watch(options)); err != nil {
		return b, err
	}
	b.Ended, b.EndedSteps = fixture.FarFieldError(ended.RCS, plain.RCS), ended.Steps
	b.Misobserved = len(ended.frames)/ended.Unknowns - (1 + (ended.Steps-1)/watchEvery)
	return b, nil
}

func (s LongCone) inShares(ctx context.Context, c solver.Case, options solver.Options) (run watched, err error) {
	options = run.watch(options)
	var whole *solver.State
	for index := range s.Shares {
		state, err := solver.SolveShare(ctx, c, solver.Share{Index: index + 1, Count: s.Shares}, options)
		if err == nil && index > 0 {
			err = state.Join(whole)
		}
		if err != nil {
			return run, err
		}
		whole = state
	}
	options.Resume = whole
	run.Result, err = fixture.SolveSettled(ctx, c, options)
	return run, err
}

func parseval(run *solver.Result) float64 {
	squared := func(x []float64) []float64 { return floats.MulTo(slices.Clone(x), x, x) }
	norm, change, share := make([]float64, run.Steps), make([]float64, run.Steps), 0.0
	for _, mode := range run.Modes {
		floats.Add(norm, squared(mode.Trace.Norm))
		floats.Add(change, squared(mode.Trace.Change))
		share += mode.Share
	}
	return max(fixture.RelativeError(norm, squared(run.Norm)), fixture.RelativeError(change, squared(run.Change)), math.Abs(share-1))
}
