package scattering

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
)

// Sphere is the paper's first experiment: its pulse on a sphere of radius 1 m in
// cubic triangles, observed at every degree of both principal planes.
type Sphere struct {
	Size  float64 // of an edge, in metres
	Alpha float64
	Steps int
	// Control also solves it on flat triangles.
	Control bool
}

// SphereRun is the outcome of a [Sphere].
type SphereRun struct {
	Sphere
	Mesh   *mesh.Mesh
	Result *solver.Result
	Growth growth.Result
	// Patterns are against the Mie series at 50, 150 and 250 MHz. A run that blew up has none.
	Patterns Patterns
	// Faceted is the control: the same on flat triangles.
	Faceted Patterns
}

// Pose returns the case.
func (s Sphere) Pose() (solver.Case, error) { return s.pose(mesh.MaxOrder) }

func (s Sphere) pose(order int) (solver.Case, error) {
	m, err := shape.Sphere(1, s.Size, order)
	return solver.Case{
		Mesh: m, Wave: experiment.SphereWave(), Alpha: &s.Alpha, Steps: s.Steps,
		Frequencies: []float64{50e6, 150e6, 250e6}, Directions: fixture.PrincipalCuts(1),
	}, err
}

// Perform solves the sphere once, for all its frequencies.
func (s Sphere) Perform(ctx context.Context) (SphereRun, error) {
	run, err := s.solve(ctx, mesh.MaxOrder)
	if err != nil || !s.Control {
		return run, err
	}
	flat, err := s.solve(ctx, fixture.Flat)
	run.Faceted = flat.Patterns
	return run, err
}

func (s Sphere) solve(ctx context.Context, order int) (SphereRun, error) {
	c, err := s.pose(order)
	if err != nil {
		return SphereRun{}, err
	}
	result, err := solver.Solve(ctx, c, solver.Options{})
	if err != nil {
		return SphereRun{}, err
	}
	exact, err := fixture.MieRCS(1, result.RCS)
	if err != nil {
		return SphereRun{}, err
	}
	return SphereRun{Sphere: s, Mesh: c.Mesh, Result: result, Growth: growth.OfRun(result), Patterns: byFrequency(result.RCS, exact)}, nil
}
