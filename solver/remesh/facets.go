package remesh

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/remesh/internal/adapt"
	"github.com/tdie/tdie/solver/remesh/internal/geom"
	"github.com/tdie/tdie/solver/remesh/internal/surface"
)

// facets is the flat copy of the given mesh that the remesher works on. Each curved
// triangle is cut into cuts² flat parts. The points are rounded to a grid, so that
// the last bits of the given coordinates do not affect the result.
type facets struct {
	*surface.Surface
	given *mesh.Mesh
	cuts  int
	parts [][3]lattice // the corners of each part of a triangle
}

// cutsFor returns the number of parts into which the sides of the given triangles are
// cut. A curved side is cut into parts well below the new edge length, so that the
// bends between them are not taken for creases.
func cutsFor(m *mesh.Mesh, edge float64) int {
	const (
		cutsPerEdge = 3 // along one new edge
		usualCuts   = 4 // the fewest, unless that makes too many parts
		minCuts     = 2
		maxParts    = 1_000_000 // bounds the memory
		digits      = 6         // so that rounding does not decide the count
	)
	if m.Order() == 1 {
		return 1
	}
	cuts := max(usualCuts, math.Ceil(roundDigits(cutsPerEdge*m.MeanEdge()/edge, digits)))
	return int(max(minCuts, min(cuts, math.Sqrt(maxParts/float64(len(m.Triangles()))))))
}

func newFacets(given *mesh.Mesh, scale surface.Scale) *facets {
	f := &facets{given: given, cuts: cutsFor(given, scale.Edge())}
	f.parts = latticeTriangles(f.cuts)
	// The given nodes keep their numbers.
	round := newGrid(given)
	points := make([]geom.Vec, len(given.Nodes()))
	triangles := make([][3]int, 0, len(f.parts)*len(given.Triangles()))
	numbers := make(map[nodeKey]int)
	for t, nodes := range given.Triangles() {
		number := func(l lattice) int {
			for k := range 3 {
				if l[k] == f.cuts {
					points[nodes[k]] = round(given.Nodes()[nodes[k]])
					return nodes[k]
				}
			}
			key := newNodeKey([3]int(nodes[:3]), l)
			if _, ok := numbers[key]; !ok {
				r, _, _ := given.Patches()[t].At(float64(l[1])/float64(f.cuts), float64(l[2])/float64(f.cuts))
				numbers[key], points = len(points), append(points, round(r))
			}
			return numbers[key]
		}
		for _, part := range f.parts {
			triangles = append(triangles, [3]int{number(part[0]), number(part[1]), number(part[2])})
		}
	}
	f.Surface = surface.New(points, triangles, scale)
	return f
}

// newGrid returns a function that rounds points to a grid. The pitch is about 2⁻³² of
// the body's extent, and the origin is one of its vertices.
func newGrid(m *mesh.Mesh) func(r3.Vec) geom.Vec {
	// The factors of π keep round dimensions off the ties of rounding.
	const bits = 34 // 32, and two for the factor π
	_, exponent := math.Frexp(extent(m) * math.Pi)
	pitch, origin := math.Ldexp(1, exponent-bits), m.Patches()[0].Nodes[0]
	round := func(x float64) float64 { return pitch * math.Floor(x/pitch+1/math.Pi) }
	return func(r r3.Vec) geom.Vec {
		return geom.Vec{X: round(r.X - origin.X), Y: round(r.Y - origin.Y), Z: round(r.Z - origin.Z)}
	}
}

// point returns the point of the given, perhaps curved, mesh that corresponds to a
// point of the flat copy.
func (f *facets) point(foot surface.Foot) r3.Vec {
	w := foot.Weights
	if f.Reversed[foot.Triangle] {
		w[1], w[2] = w[2], w[1]
	}
	var u, v float64
	for k, l := range f.parts[foot.Triangle%len(f.parts)] {
		u, v = u+w[k]*float64(l[1]), v+w[k]*float64(l[2])
	}
	r, _, _ := f.given.Patches()[foot.Triangle/len(f.parts)].At(u/float64(f.cuts), v/float64(f.cuts))
	return r
}

// lift returns the new mesh, of the given order, with every node on the given mesh.
func (f *facets) lift(result adapt.Result) (*mesh.Mesh, error) {
	order := f.given.Order()
	reference := nodeLattice(order)
	var nodes []r3.Vec
	var triangles [][]int
	numbers := make(map[nodeKey]int)
	for _, t := range result.Triangles() {
		triangle := make([]int, len(reference))
		for i, l := range reference {
			key := newNodeKey(t.Corners, l)
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(nodes)
				if i < 3 && t.Corners[i] < len(f.given.Nodes()) && result.Kept(t.Corners[i]) {
					nodes = append(nodes, f.given.Nodes()[t.Corners[i]])
				} else {
					n := float64(order)
					nodes = append(nodes, f.point(result.Foot(t, geom.Weights{float64(l[0]) / n, float64(l[1]) / n, float64(l[2]) / n})))
				}
			}
			triangle[i] = numbers[key]
		}
		triangles = append(triangles, triangle)
	}
	m, err := mesh.New(order, nodes, triangles)
	if err != nil {
		return nil, fmt.Errorf("the surface could not be remeshed, for a new %w", err)
	}
	m, _ = m.Oriented()
	return m, nil
}
