package scattering

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// TimeStudy halves the time step on one mesh, which takes the place of the Study's.
//
// The march sees the body at ω + 2πm/Δt, for every m, through the hat function's
// spectrum. So its error is (ωΔt)²/12 times a factor that holds the body's response
// at those aliases. On a cone or a plate that response tends to a limit, and the
// factor with it. A sphere focuses an echo at every frequency, whose phase changes
// with each step: there the factor is bounded, and never settles.
type TimeStudy struct {
	Study
	Body string
	Mesh func() (*mesh.Mesh, error)
	// ExpansionOrder, if set, keeps N and the quadrature the same at every step.
	ExpansionOrder int
}

// TimeConvergence is the outcome of a [TimeStudy].
type TimeConvergence struct {
	TimeStudy
	Unknowns int
	// Changes are those of the complex far field on halving Δt.
	Changes experiment.Ladder
	// Displaced is the control: the same over the coarser levels, with the body half
	// a step of light downstream. That is an error of first order.
	Displaced  experiment.Ladder
	Richardson Extrapolation
}

// Perform solves at each step.
func (s TimeStudy) Perform(ctx context.Context) (TimeConvergence, error) {
	const controlLevels, halfStep = 4, 0.5
	m, err := s.Mesh()
	if err != nil {
		return TimeConvergence{}, err
	}
	far, err := s.refine(ctx, m, s.PerPeriod, 0)
	if err != nil {
		return TimeConvergence{}, err
	}
	displaced, err := s.refine(ctx, m, s.PerPeriod[:min(controlLevels, len(s.PerPeriod))], halfStep)
	if err != nil {
		return TimeConvergence{}, err
	}
	t := TimeConvergence{TimeStudy: s, Unknowns: m.Unknowns(), Changes: far.changes, Displaced: displaced.changes}
	t.Richardson, err = far.extrapolate()
	return t, err
}

// refine solves at each number of steps a period, with the body moved along the wave by
// moved·cΔt.
func (s TimeStudy) refine(ctx context.Context, m *mesh.Mesh, levels []int, moved float64) (far trajectory, err error) {
	travel, _ := s.Wave.Axes()
	for _, perPeriod := range levels {
		c := s.pose(m, perPeriod)
		c.ExpansionOrder = s.ExpansionOrder
		shift := r3.Scale(moved*field.SpeedOfLight*c.TimeStep, travel)
		if c.Mesh, err = fixture.Translate(m, shift); err != nil {
			return far, err
		}
		run, err := fixture.SolveSettled(ctx, c, solver.Options{})
		if err != nil {
			return far, err
		}
		far.add(1/float64(perPeriod), fixture.FarFieldParts(run.RCS))
	}
	return far, nil
}

// Factors returns each relative change over (ωΔt)², for the top frequency and the
// finer of its two steps.
func (s TimeStudy) Factors(changes experiment.Ladder) (factors []float64) {
	for _, level := range changes {
		theta := 2 * math.Pi * slices.Max(s.Frequencies) / s.Wave.MaxHz() * level.Step
		factors = append(factors, level.Value/100/(theta*theta))
	}
	return factors
}
