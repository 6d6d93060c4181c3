package stability

import (
	"context"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Nacelle is the paper's second experiment, at a chosen centre frequency.
type Nacelle struct {
	Size             float64 // of the triangles' edges, in metres
	CenterHz, Alpha  float64
	PerPeriod, Steps int
	Flat             bool // the triangles are flat, and not cubic
}

// Pose returns the case.
func (n Nacelle) Pose() (solver.Case, error) {
	order := mesh.MaxOrder
	if n.Flat {
		order = fixture.Flat
	}
	m, err := shape.Nacelle(n.Size, order)
	wave := experiment.NacelleWave(n.CenterHz)
	return solver.Case{
		Mesh: m, Wave: wave, Alpha: &n.Alpha, Steps: n.Steps,
		TimeStep: 1 / (float64(n.PerPeriod) * wave.MaxHz()), Probes: []r3.Vec{experiment.NacelleProbe()},
	}, err
}

// LongRun is one march of a [Nacelle].
type LongRun struct {
	Nacelle
	Mesh   *mesh.Mesh
	Result *solver.Result
	Growth growth.Result
}

// AxialCurrent returns J_z at the probe, for at most so many steps.
func (r LongRun) AxialCurrent(steps int) []float64 {
	return reduce.Map(r.Result.Probes[0].Current[:min(steps, r.Result.Steps)], func(j r3.Vec) float64 { return j.Z })
}

// EarlyCurrent returns J_z at the probe until soon after the pulse, four times a period.
func (r LongRun) EarlyCurrent() (current []float64, stride int) {
	stride = r.PerPeriod / 4
	return reduce.EveryNth(r.AxialCurrent(3*r.Result.PulseSteps/2), stride), stride
}

// Perform marches the default scheme.
func (n Nacelle) Perform(ctx context.Context) (LongRun, error) {
	return n.march(ctx, func(*solver.Case) {})
}

func (n Nacelle) march(ctx context.Context, change func(*solver.Case)) (LongRun, error) {
	c, err := n.Pose()
	if err != nil {
		return LongRun{}, err
	}
	change(&c)
	result, err := solver.Solve(ctx, c, solver.Options{})
	if err != nil {
		return LongRun{}, err
	}
	return LongRun{Nacelle: n, Mesh: c.Mesh, Result: result, Growth: growth.OfRun(result)}, nil
}

// Comparison is a march by direct quadrature, and the separable scheme marched for as many
// steps.
type Comparison struct {
	Direct, Separable LongRun
	// EarlyDifference is that of the probe's current, in per cent, over the first
	// EarlySteps: two thirds of the pulse.
	EarlyDifference float64
	EarlySteps      int
}

// Compare marches both schemes.
func (n Nacelle) Compare(ctx context.Context) (c Comparison, err error) {
	c.Direct, err = n.march(ctx, func(posed *solver.Case) { posed.Kernel = operator.Direct })
	if err != nil {
		return c, err
	}
	direct := c.Direct.Result
	if c.Separable, err = n.march(ctx, func(posed *solver.Case) { posed.Steps = max(direct.Steps, direct.PulseSteps) }); err != nil {
		return c, err
	}
	c.EarlySteps, c.EarlyDifference = c.Direct.EarlyDifference(c.Separable)
	return c, nil
}

// EarlyDifference returns the steps in two thirds of the pulse, and the distance of
// the probe's current from another run's over them, in per cent.
func (r LongRun) EarlyDifference(other LongRun) (steps int, percent float64) {
	steps = 2 * r.Result.PulseSteps / 3
	if min(r.Result.Steps, other.Result.Steps) < steps {
		return steps, math.NaN()
	}
	return steps, fixture.PercentError(r.AxialCurrent(steps), other.AxialCurrent(steps))
}

// Kernels is one nacelle under three kernels. Collocated is the paper's comparator,
// and Direct is the control.
type Kernels struct{ Separable, Collocated, Direct LongRun }

// RateDifference returns the relative distance of the comparator's decay from the separable scheme's.
func (k Kernels) RateDifference() float64 {
	return math.Abs(k.Collocated.Growth.Rate/k.Separable.Growth.Rate - 1)
}

// MarchKernels marches each kernel to the end, or until it blows up. The nacelle must be Flat.
func (n Nacelle) MarchKernels(ctx context.Context) (k Kernels, err error) {
	march := func(kernel operator.Kernel) (LongRun, error) {
		return n.march(ctx, func(posed *solver.Case) { posed.Kernel = kernel })
	}
	if k.Separable, err = march(operator.Separable); err != nil {
		return k, err
	}
	if k.Collocated, err = march(operator.Collocated); err != nil {
		return k, err
	}
	k.Direct, err = march(operator.Direct)
	return k, err
}
