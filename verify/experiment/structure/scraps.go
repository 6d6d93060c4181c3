package structure

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Scraps is a few triangles that lie awkwardly. They reach rules of the assembly that a
// regular mesh does not, and at little cost.
type Scraps int

// The kinds of scraps.
const (
	// Crowd is five tetrahedra, with every size of gap between them. One is a needle of
	// isosceles slivers, one a wedge whose aspect is just short of a sliver's, and one is far off.
	Crowd Scraps = iota
	// Neighbours is two bent quadrangles, side by side.
	Neighbours
	// Quadrangle is one of them.
	Quadrangle
	// Uneven is a tetrahedron with long and short sides, and a small one beside it.
	Uneven
	// Curved is two quadrangles in cubic triangles, one of them long and thin.
	Curved
	// Needle is a quadrangle of two slivers, each 60 times as long as it is wide.
	Needle
)

// scrapCorners holds the corners of each kind, four to a tetrahedron or a quadrangle.
var scrapCorners = [...][]r3.Vec{
	Crowd: {
		{}, {X: 1, Y: 0.1}, {X: 0.2, Y: 0.9, Z: 0.1}, {X: 0.3, Y: 0.3, Z: 0.8},
		{X: 1.07, Y: 0.15}, {X: 2.1, Y: 0.2, Z: 0.1}, {X: 1.4, Y: 1.1}, {X: 1.5, Y: 0.4, Z: 0.9},
		{Y: -0.2, Z: -0.1}, {X: 0.1, Y: -0.2, Z: -0.1}, {X: 0.05, Y: -0.11, Z: -0.09}, {X: 0.05, Y: -0.3, Z: 1.2},
		{X: 0.1, Y: 1.1}, {X: 0.41, Y: 1.13}, {X: 0.2, Y: 1.42, Z: 0.03}, {X: 0.3, Y: 1.2, Z: 1.02},
		{X: -3, Y: 1, Z: 2}, {X: -2.2, Y: 1.1, Z: 2.1}, {X: -2.8, Y: 1.9, Z: 1.9}, {X: -2.7, Y: 1.2, Z: 2.8},
	},
	Neighbours: {
		{}, {X: 1, Y: 0.1}, {X: 0.4, Y: 0.9, Z: 0.2}, {X: 0.6, Y: -0.7, Z: 0.3},
		{X: 0.1, Y: 1.7}, {X: 1, Y: 1.9, Z: 0.1}, {X: 0.4, Y: 2.6, Z: 0.3}, {X: 0.5, Y: 1.05, Z: 0.25},
	},
	Uneven: {
		{}, {X: 0.62, Y: 0.05}, {X: 0.3, Y: 0.55, Z: 0.05}, {X: 0.35, Y: 0.2, Z: 1},
		{X: 1.1, Z: 0.1}, {X: 1.6, Y: 0.1}, {X: 1.3, Y: 0.5, Z: 0.1}, {X: 1.3, Y: 0.2, Z: 0.55},
	},
	Curved: {
		{}, {X: 1, Y: 0.1}, {X: 0.4, Y: 0.9, Z: 0.2}, {X: 0.6, Y: -0.5, Z: 0.3},
		{Y: 1.3}, {X: 1.1, Y: 1.4, Z: 0.1}, {X: 0.9, Y: 1.6, Z: 0.1}, {X: 0.3, Y: 1.15},
	},
	Needle: {{}, {X: 1, Y: 0.003}, {X: 0.8, Y: 0.017, Z: 0.004}, {X: 0.3, Y: -0.016}},
}

// Corners returns the corners of the scraps, in metres.
func (s Scraps) Corners() []r3.Vec {
	if s == Quadrangle {
		return scrapCorners[Neighbours][:flakeNodes]
	}
	return scrapCorners[s]
}

func (s Scraps) mesh() (*mesh.Mesh, error) {
	faces := [][]int{{0, 1, 2}, {1, 0, 3}}
	if s == Crowd || s == Uneven {
		faces = [][]int{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}
	}
	var triangles [][]int
	for first := 0; first < len(s.Corners()); first += flakeNodes {
		for _, f := range faces {
			triangles = append(triangles, []int{first + f[0], first + f[1], first + f[2]})
		}
	}
	m, err := mesh.New(fixture.Flat, s.Corners(), triangles)
	if err != nil || s != Curved {
		return m, err
	}
	return fixture.Bend(m, fixture.Warp)
}
