package shape

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Sphere returns a geodesic sphere about the origin: an icosahedron with each
// edge cut into ν ≈ 1.2 radius/size parts, which has 30ν² unknowns. It is
// symmetric in the three coordinate planes.
func Sphere(radius, size float64, order int) (*mesh.Mesh, error) {
	if err := validate(order, dimension{name: "radius", metres: radius}, dimension{name: "size", metres: size}); err != nil {
		return nil, err
	}
	// 20ν² equilateral triangles of this edge have the sphere's area.
	nu := roundCount(math.Sqrt(4*math.Pi/(5*math.Sqrt(3))) * radius / size)
	if 20*float64(nu)*float64(nu) > maxTriangles {
		return nil, errTooFine
	}
	// A corner is named by its whole-number weights on the twelve vertices.
	type weights [len(icosahedronVertices)]int16
	b := newBuilder[weights](order)
	for _, face := range icosahedronFaces {
		add := func(lattice [3][2]int) {
			var corners [3]weights
			for c, ij := range lattice {
				for v, w := range [3]int{nu - ij[0] - ij[1], ij[0], ij[1]} {
					corners[c][face[v]] = int16(w)
				}
			}
			b.add(corners, func(l barycentric) r3.Vec {
				var r r3.Vec
				for _, v := range face {
					w := (l[0]*float64(corners[0][v]) + l[1]*float64(corners[1][v]) + l[2]*float64(corners[2][v])) / float64(nu)
					r = r3.Add(r, r3.Scale(math.Sin(w*spread), icosahedronVertices[v]))
				}
				return r3.Scale(radius, r3.Unit(r))
			})
		}
		for i := range nu {
			for j := range nu - i {
				add([3][2]int{{i, j}, {i + 1, j}, {i, j + 1}})
				if i+j < nu-1 {
					add([3][2]int{{i + 1, j}, {i + 1, j + 1}, {i, j + 1}})
				}
			}
		}
	}
	return b.mesh()
}

// spread is the angle that an icosahedron's edge subtends. A face maps to the
// sphere along Σ sin(λᵢ·spread) vᵢ, which cuts its edges into equal arcs.
var spread = math.Atan(2)

var icosahedronVertices = [...]r3.Vec{
	{X: -1, Y: math.Phi}, {X: 1, Y: math.Phi}, {X: -1, Y: -math.Phi}, {X: 1, Y: -math.Phi},
	{Y: -1, Z: math.Phi}, {Y: 1, Z: math.Phi}, {Y: -1, Z: -math.Phi}, {Y: 1, Z: -math.Phi},
	{Z: -1, X: math.Phi}, {Z: 1, X: math.Phi}, {Z: -1, X: -math.Phi}, {Z: 1, X: -math.Phi},
}

var icosahedronFaces = [...][3]int{
	{0, 11, 5}, {0, 5, 1}, {0, 1, 7}, {0, 7, 10}, {0, 10, 11},
	{1, 5, 9}, {5, 11, 4}, {11, 10, 2}, {10, 7, 6}, {7, 1, 8},
	{3, 9, 4}, {3, 4, 2}, {3, 2, 6}, {3, 6, 8}, {3, 8, 9},
	{4, 9, 5}, {2, 4, 11}, {6, 2, 10}, {8, 6, 7}, {9, 8, 1},
}
