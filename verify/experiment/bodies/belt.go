package bodies

import (
	"context"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Belt solves the EFIE on a sphere of radius 1 m that has a belt of slivers round its equator.
type Belt struct {
	experiment.Illumination
	Width float64 // of the belt, as a share of 90° of latitude
	Steps int
}

// Slivers is the outcome of a [Belt].
type Slivers struct {
	Element
	Aspect float64 // of the thinnest triangle
	Result *solver.Result
	Growth growth.Result
	// Dropped is the control: the error if the slivers are left out, as if they had no area.
	Dropped float64
}

// Perform solves the sphere with its belt, and without.
func (b Belt) Perform(ctx context.Context) (s Slivers, err error) {
	cuts := fixture.Thirds()
	cuts[2] = []float64{-1, -b.Width, b.Width, 1}
	m, err := fixture.ReadGmsh(fixture.CubedSphere{Element: 9, Cuts: cuts}.Gmsh())
	if err != nil {
		return s, err
	}
	c := fixture.NewCase(b.Illumination, m, new(0.0))
	c.Steps = b.Steps
	if s.Result, err = fixture.SolveSettled(ctx, c, solver.Options{}); err != nil {
		return s, err
	}
	s.Element = Element{Name: "slivers", Edge: experiment.CubedEdge, Error: fixture.MieSphere{}.Error(b.Wave, s.Result)}
	s.Aspect, s.Growth = reduce.Largest(m.Patches(), mesh.Patch.Aspect), growth.OfRun(s.Result)
	var wellShaped [][]int
	for t, patch := range m.Patches() {
		if patch.Aspect() < s.Aspect/2 {
			wellShaped = append(wellShaped, m.Triangles()[t])
		}
	}
	if c.Mesh, err = mesh.New(m.Order(), m.Nodes(), wellShaped); err != nil {
		return s, err
	}
	split, err := fixture.SolveBounded(ctx, c, solver.Options{})
	if err != nil {
		return s, err
	}
	s.Dropped = fixture.MieSphere{}.Error(b.Wave, split)
	return s, nil
}
