package meshio

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// split cuts every face into triangles. Polygons whose corners lie on a line have no
// triangles, and are returned in collapsed.
func (s *soup) split() (triangles []triangle, collapsed [][]int) {
	triangles = make([]triangle, 0, s.triangleCount)
	seen := map[string][2]int{} // the range of each polygon's triangles
	halves := s.halvesOfQuadrangles()
	for _, f := range s.faces {
		ring := distinctCorners(f.nodes[:f.corners])
		switch {
		case len(ring) < f.corners && f.order > 1:
			_ = s.failf(f.at, "the curved element has two corners at one point")
		case len(ring) < 3:
			s.repairs.Degenerate++
		case len(ring) == 3 && halves[topology.Sorted([3]int(ring))]:
			s.repairs.Repeated++
		case len(ring) == 3:
			triangles = append(triangles, triangle{corners: [3]int(ring), curve: s.curve(f), at: f.at})
		default:
			// A repeat that begins at another corner might be cut another way.
			key := fmt.Sprint(slices.Sorted(slices.Values(ring)))
			if first, ok := seen[key]; ok {
				s.repairs.Repeated++
				for t := first[0]; t < first[1]; t++ {
					triangles[t].repeated = true
				}
				continue
			}
			parts := s.splitPolygon(f, ring)
			if parts == nil && f.order == 1 {
				if ring = withoutSpikes(ring); s.onOneLine(ring) {
					s.repairs.Degenerate++
					collapsed = append(collapsed, ring)
					continue
				}
				parts = s.splitPolygon(f, ring)
			}
			if parts == nil {
				_ = s.failf(f.at, "the face crosses itself or has no area")
			}
			s.repairs.Split++
			seen[key] = [2]int{len(triangles), len(triangles) + len(parts)}
			triangles = append(triangles, parts...)
		}
		if s.err != nil {
			return nil, nil
		}
	}
	return triangles, collapsed
}

// halvesOfQuadrangles returns the halves of each convex quadrangle, along both diagonals.
// A triangle among them repeats part of that quadrangle. Concave ones are left out,
// since one triple of their corners lies outside them.
func (s *soup) halvesOfQuadrangles() map[[3]int]bool {
	halves := map[[3]int]bool{}
	for _, f := range s.faces {
		ring := distinctCorners(f.nodes[:f.corners])
		if len(ring) != 4 {
			continue
		}
		var triples [4][3]int
		convex := true
		normal := r3.Cross(r3.Sub(s.points[ring[2]], s.points[ring[0]]), r3.Sub(s.points[ring[3]], s.points[ring[1]]))
		for c := range triples {
			t := [3]int{ring[c], ring[(c+1)%4], ring[(c+2)%4]}
			triples[c] = topology.Sorted(t)
			convex = convex && r3.Dot(normal, r3.Triangle{s.points[t[0]], s.points[t[1]], s.points[t[2]]}.Normal()) > 0
		}
		for _, t := range triples {
			halves[t] = halves[t] || convex
		}
	}
	return halves
}

// distinctCorners leaves out each corner that repeats the one before it, as
// when a triangle is written as a quadrangle.
func distinctCorners(corners []int) []int {
	ring := slices.Compact(slices.Clone(corners))
	if len(ring) > 1 && ring[0] == ring[len(ring)-1] {
		return ring[:len(ring)-1]
	}
	return ring
}

// curve returns the positions of a face's nodes, or nil if it is flat.
func (s *soup) curve(f face) []r3.Vec {
	if f.order == 1 {
		return nil
	}
	curve := make([]r3.Vec, len(f.nodes))
	for i, n := range f.nodes {
		if n == absent {
			curve[i] = lerp(curve[i-f.corners], curve[(i+1)%f.corners], 0.5)
		} else {
			curve[i] = s.points[n]
		}
	}
	return curve
}

// splitPolygon cuts a face, with the distinct corners ring, into triangles. It returns
// nil if the face crosses itself or has no area.
func (s *soup) splitPolygon(f face, ring []int) (triangles []triangle) {
	outline := make([]r3.Vec, len(ring))
	for i, n := range ring {
		outline[i] = s.points[n]
	}
	for _, ear := range clipEars(outline) {
		t := triangle{corners: [3]int{ring[ear[0]], ring[ear[1]], ring[ear[2]]}, at: f.at}
		if f.order > 1 {
			t.curve = halfOfQuadrangle(s.curve(f), f.order, ear)
		}
		triangles = append(triangles, t)
	}
	return triangles
}

// halfOfQuadrangle returns the nodes of the triangle on three corners of a
// curved quadrangle. They are all nodes of the quadrangle's own lattice.
func halfOfQuadrangle(nodes []r3.Vec, order int, corners [3]int) (curve []r3.Vec) {
	square := [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}}
	var lattice [mesh.MaxOrder + 1][mesh.MaxOrder + 1]r3.Vec
	for c, from := range square {
		to := square[(c+1)%4]
		lattice[from[0]*order][from[1]*order] = nodes[c]
		for k := 1; k < order; k++ {
			lattice[from[0]*(order-k)+to[0]*k][from[1]*(order-k)+to[1]*k] = nodes[4+c*(order-1)+k-1]
		}
	}
	for c, from := range square[:(order-1)*(order-1)] {
		i, j := 1+from[0], 1+from[1]
		if len(nodes) > 4*order {
			lattice[i][j] = nodes[4*order+c]
			continue
		}
		// A serendipity element is the Coons patch of its edges.
		u, v := float64(i)/float64(order), float64(j)/float64(order)
		ruled := r3.Add(lerp(lattice[0][j], lattice[order][j], u), lerp(lattice[i][0], lattice[i][order], v))
		lattice[i][j] = r3.Sub(ruled, combine(nodes, (1-u)*(1-v), u*(1-v), u*v, (1-u)*v))
	}
	a, b, c := square[corners[0]], square[corners[1]], square[corners[2]]
	for _, uv := range mesh.ReferenceNodes(order) {
		u, v := int(math.Round(uv[0]*float64(order))), int(math.Round(uv[1]*float64(order)))
		w := order - u - v
		curve = append(curve, lattice[w*a[0]+u*b[0]+v*c[0]][w*a[1]+u*b[1]+v*c[1]])
	}
	return curve
}
