package bodies

import (
	"context"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Elements solves the EFIE on spheres of radius 1 m, in each kind of curved element.
type Elements struct{ experiment.Illumination }

// Element is the errors of the sphere in one kind of element.
type Element struct {
	Name  string
	Edge  float64 // the nominal length, in metres
	Error float64 // of the complex far field, in per cent
	Area  float64 // the error of the mesh's area, in per cent
}

// Curved is the outcome of [Elements].
type Curved struct {
	Elements []Element
	Flat     Element // the control: quadrangles of 4 nodes
}

// Perform solves quadratic triangles, and quadrangles of 8, 9, 12 and 16 nodes.
func (e Elements) Perform(ctx context.Context) (c Curved, err error) {
	const level = 2
	m, err := fixture.GeodesicSphere(level, fixture.Quadratic)
	if err != nil {
		return c, err
	}
	if m, err = fixture.ThroughGmsh(m); err != nil {
		return c, err
	}
	triangles, err := e.solve(ctx, "triangles of 6 nodes", m, experiment.GeodesicEdge(level))
	if err != nil {
		return c, err
	}
	c.Elements = append(c.Elements, triangles)
	for _, nodes := range []fixture.Quadrangle{8, 9, 12, 16} {
		element, err := e.quadrangles(ctx, nodes)
		if err != nil {
			return c, err
		}
		c.Elements = append(c.Elements, element)
	}
	c.Flat, err = e.quadrangles(ctx, 4)
	return c, err
}

func (e Elements) quadrangles(ctx context.Context, nodes fixture.Quadrangle) (Element, error) {
	m, err := fixture.ReadGmsh(fixture.CubedSphere{Element: nodes, Cuts: fixture.Thirds()}.Gmsh())
	if err != nil {
		return Element{}, err
	}
	return e.solve(ctx, fmt.Sprintf("quadrangles of %d nodes", nodes), m, experiment.CubedEdge)
}

func (e Elements) solve(ctx context.Context, name string, m *mesh.Mesh, edge float64) (Element, error) {
	run, err := fixture.SolveSettled(ctx, fixture.NewCase(e.Illumination, m, new(0.0)), solver.Options{})
	if err != nil {
		return Element{}, fmt.Errorf("%s: %w", name, err)
	}
	return Element{Name: name, Edge: edge, Error: fixture.MieSphere{}.Error(e.Wave, run), Area: 100 * math.Abs(m.Area()/(4*math.Pi)-1)}, nil
}
