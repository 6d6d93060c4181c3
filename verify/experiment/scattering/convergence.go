package scattering

import (
	"context"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Study lights a sphere of radius 1 m at several levels of refinement, and
// observes it at every 30° of both principal planes.
type Study struct {
	Wave        field.Wave
	Frequencies []float64
	Periods     int
	Equation    experiment.Equation
	// Meshes have 30ν² unknowns each, and PerPeriod is in steps. A study refines
	// one of them, and takes the first of the other.
	Meshes, PerPeriod []int
}

func (s Study) pose(m *mesh.Mesh, perPeriod int) solver.Case {
	c := s.Equation.Pose(m, s.Wave, perPeriod, s.Periods)
	c.Frequencies, c.Directions = s.Frequencies, fixture.PrincipalCuts(30)
	return c
}

func (s Study) solve(ctx context.Context, nu, order, perPeriod int) (*mesh.Mesh, []solver.Scattered, error) {
	m, err := fixture.GeodesicSphere(nu, order)
	if err != nil {
		return nil, nil, err
	}
	run, err := fixture.SolveSettled(ctx, s.pose(m, perPeriod), solver.Options{})
	if err != nil {
		return nil, nil, err
	}
	return m, run.RCS, nil
}

// Extrapolation is Richardson extrapolation from the three finest levels. LastChange, between
// the finest two, and the estimated Error of the finest are in per cent.
type Extrapolation struct{ LastChange, Order, Error float64 }

// trajectory follows a far field from level to level. The field's error keeps one shape and
// shrinks as stepᵖ, so the sum of its changes converges at the same order. The field in one
// direction might not, since two terms of its error can cancel there.
type trajectory struct {
	last      []float64
	changes   experiment.Ladder // from each level to the next
	travelled experiment.Ladder // the sum of the changes so far
}

func (p *trajectory) add(step float64, far []float64) {
	distance := 0.0
	if p.last != nil {
		p.changes.Add(step, fixture.PercentError(p.last, far))
		distance = p.travelled.Finest() + p.changes.Finest()
	}
	p.travelled.Add(step, distance)
	p.last = far
}

func (p *trajectory) extrapolate() (Extrapolation, error) {
	e, err := convergence.Richardson(p.travelled, experiment.LadderNoise)
	if err != nil {
		return Extrapolation{}, fmt.Errorf("extrapolating the far field: %w", err)
	}
	return Extrapolation{LastChange: p.changes.Finest(), Order: e.Order, Error: e.Error}, nil
}

// SpaceConvergence is the outcome of [Study.InSpace].
type SpaceConvergence struct {
	Study
	// Errors are those of the RCS against the Mie series.
	Errors experiment.Ladder
	// Larger is the control: the same against a sphere 1% larger.
	Larger     experiment.Ladder
	Richardson Extrapolation
}

// InSpace refines the mesh at one time step.
func (s Study) InSpace(ctx context.Context) (c SpaceConvergence, err error) {
	c.Study = s
	var far trajectory
	for _, nu := range s.Meshes {
		m, rows, err := s.solve(ctx, nu, mesh.MaxOrder, s.PerPeriod[0])
		if err != nil {
			return c, err
		}
		exact, err := fixture.MieRCS(1, rows)
		if err != nil {
			return c, err
		}
		larger, err := fixture.MieRCS(1.01, rows)
		if err != nil {
			return c, err
		}
		rcs := fixture.CrossSections(rows)
		c.Errors.Add(m.MeanEdge(), fixture.PercentError(rcs, exact))
		c.Larger.Add(m.MeanEdge(), fixture.PercentError(rcs, larger))
		far.add(m.MeanEdge(), rcs)
	}
	c.Richardson, err = far.extrapolate()
	return c, err
}

// GeometryConvergence is the outcome of [Study.InGeometry], indexed by the triangles' order.
type GeometryConvergence struct {
	// Area is the error of the area, and Field the far field's distance from that
	// of cubic triangles.
	Area, Field [mesh.MaxOrder + 1]experiment.Ladder
}

// InGeometry refines flat, quadratic and cubic triangles that share their corners.
func (s Study) InGeometry(ctx context.Context) (g GeometryConvergence, err error) {
	for _, nu := range s.Meshes {
		var cubic []float64
		for order := mesh.MaxOrder; order >= 1; order-- {
			m, rows, err := s.solve(ctx, nu, order, s.PerPeriod[0])
			if err != nil {
				return g, err
			}
			g.Area[order].Add(m.MeanEdge(), 100*math.Abs(m.Area()/(4*math.Pi)-1))
			if order == mesh.MaxOrder {
				cubic = fixture.FarFieldParts(rows)
			} else {
				g.Field[order].Add(m.MeanEdge(), fixture.PercentError(fixture.FarFieldParts(rows), cubic))
			}
		}
	}
	return g, nil
}
