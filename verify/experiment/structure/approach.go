package structure

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Level is one separable scheme: its expansion order N, and the refinement of its quadrature.
type Level struct{ Order, Refine int }

func (l Level) String() string { return fmt.Sprintf("N = %d, refined by %d", l.Order, l.Refine) }

// Approach raises N and the quadrature together, and measures how the separable scheme
// converges to exact integration.
type Approach struct {
	Levels []Level
	// Refine is that of the exact kernel's outer rules, which is taken as the limit.
	Refine int
	Wave   field.Wave
	Steps  int
	// NacelleSize is the edge in [Approach.OnNacelle], in metres.
	NacelleSize float64
}

// Distance is the relative L2 difference of one level from the exact scheme.
type Distance struct {
	Level
	Operator, Current float64
}

// Approached is one equation's levels on the three solids.
type Approached struct {
	Alpha     float64
	Distances []Distance
	// Unrefined and HalfRefined are the exact kernel's own operator errors, with coarser rules.
	Unrefined, HalfRefined float64
}

// marched is one discretisation of a case, and what it gave.
type marched struct {
	op       *operator.Operator
	result   *solver.Result
	currents []float64 // every RWG coefficient, step after step
}

func marchWith(ctx context.Context, c solver.Case, kernel operator.Kernel, level Level) (run marched, err error) {
	c.Kernel, c.ExpansionOrder, c.Quadrature = kernel, level.Order, operator.Quadrature{Refine: level.Refine}
	if run.op, err = solver.Assemble(ctx, c, solver.Options{}); err != nil {
		return run, err
	}
	run.result, err = solver.Solve(ctx, c, solver.Options{
		Operator: run.op,
		Observe:  func(_ int, current []float64) { run.currents = append(run.currents, current...) },
	})
	return run, err
}

// currentError is the relative L2 difference over the first steps; NaN if a run ended sooner.
func (run marched) currentError(want marched, steps int) float64 {
	size := steps * run.op.Unknowns()
	if min(len(run.currents), len(want.currents)) < size {
		return math.NaN()
	}
	return fixture.RelativeError(run.currents[:size], want.currents[:size])
}

// compareLevels returns the exact run, and each level's distance from it.
func (a Approach) compareLevels(ctx context.Context, c solver.Case) (want marched, distances []Distance, err error) {
	if want, err = marchWith(ctx, c, operator.Exact, Level{Refine: a.Refine}); err != nil {
		return want, nil, err
	}
	for _, level := range a.Levels {
		got, err := marchWith(ctx, c, operator.Separable, level)
		if err != nil {
			return want, nil, err
		}
		distances = append(distances, Distance{Level: level, Operator: operatorError(got.op, want.op), Current: got.currentError(want, c.Steps)})
	}
	return want, distances, nil
}

// OnSolids solves the EFIE and then the CFIE.
func (a Approach) OnSolids(ctx context.Context) (equations []Approached, err error) {
	m, err := threeSolids()
	if err != nil {
		return nil, err
	}
	for _, alpha := range []float64{0, experiment.PaperAlpha} {
		c := solver.Case{Mesh: m, Wave: a.Wave, Alpha: &alpha, TimeStep: SolidStep / field.SpeedOfLight, Steps: a.Steps}
		want, distances, err := a.compareLevels(ctx, c)
		if err != nil {
			return nil, err
		}
		var coarser [2]float64
		for i := range coarser {
			c.Kernel, c.Quadrature.Refine = operator.Exact, i*a.Refine/2
			op, err := solver.Assemble(ctx, c, solver.Options{})
			if err != nil {
				return nil, err
			}
			coarser[i] = operatorError(op, want.op)
		}
		equations = append(equations, Approached{Alpha: alpha, Distances: distances, Unrefined: coarser[0], HalfRefined: coarser[1]})
	}
	return equations, nil
}

// Kernels is the EFIE on a nacelle of flat triangles, by each kernel.
type Kernels struct {
	Distances []Distance
	// Separable is the default scheme, and Direct the control, on the same points.
	Exact, Separable, Direct *solver.Result
	// SeparableError is that of the current over the whole run, and DirectError up to the pulse's peak.
	SeparableError, DirectError float64
}

// Peak returns the exact ‖J‖ as the pulse's peak passes.
func (k Kernels) Peak() float64 { return k.Exact.Norm[k.Exact.PulseSteps/2] }

// FinalOverPeak returns a run's last ‖J‖ over [Kernels.Peak].
func (k Kernels) FinalOverPeak(run *solver.Result) float64 {
	return run.Norm[len(run.Norm)-1] / k.Peak()
}

// OnNacelle marches the levels and the three kernels.
func (a Approach) OnNacelle(ctx context.Context) (Kernels, error) {
	m, err := shape.Nacelle(a.NacelleSize, 1)
	if err != nil {
		return Kernels{}, err
	}
	c := solver.Case{Mesh: m, Wave: a.Wave, Alpha: new(0.0), Steps: a.Steps, Probes: []r3.Vec{{X: -1.6, Y: 0.1, Z: 1.4}}}
	want, distances, err := a.compareLevels(ctx, c)
	if err != nil {
		return Kernels{}, err
	}
	separable, err := marchWith(ctx, c, operator.Separable, Level{})
	if err != nil {
		return Kernels{}, err
	}
	direct, err := marchWith(ctx, c, operator.Direct, Level{})
	if err != nil {
		return Kernels{}, err
	}
	return Kernels{
		Distances: distances, Exact: want.result, Separable: separable.result, Direct: direct.result,
		SeparableError: separable.currentError(want, c.Steps), DirectError: direct.currentError(want, want.result.PulseSteps/2),
	}, nil
}
