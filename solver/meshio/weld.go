package meshio

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// Vertices at one point are always welded. Those a little apart are welded only to
// close a free edge, so the two sides of a closed body never meet, however thin it
// is. The gap must also be within both of these fractions.
const (
	weldEdgeFraction       = 1e-3 // of the shortest edge at either vertex
	weldCoordinateFraction = 2e-5 // of the largest coordinate: the rounding of six digits
)

// float64Rounding is the gap, as a fraction of the largest coordinate, that the
// rounding of float64 explains.
const float64Rounding = 1e-13

// weldStages are the tolerances that are tried in turn, as fractions of the largest
// coordinate. So a body is closed by the smallest that closes it.
var weldStages = []float64{float64Rounding, 1e-10, 1e-8, 3e-7, 2e-6, weldCoordinateFraction}

// sweepAxis is the direction along which points are sorted to find their neighbours. It
// is irrational, so that no ordinary mesh has many points at one depth along it.
var sweepAxis = r3.Unit(r3.Vec{X: 1, Y: math.Phi, Z: math.E})

// vertex is what welding needs to know of a point.
type vertex struct {
	shortest float64  // the length of the shortest edge that ends here
	free     bool     // some edge that ends here has one face
	wedges   [][2]int // the two corners next to it, in each of its first few faces
}

// weld makes the faces that meet at a vertex name the same point.
func (s *soup) weld() {
	corners, into, largestCoordinate := s.weldIdentical()
	corners = s.weldNeedles(corners, into, float64Rounding*largestCoordinate)
	slices.SortFunc(corners, func(a, b int) int { return cmp.Compare(r3.Dot(sweepAxis, s.points[a]), r3.Dot(sweepAxis, s.points[b])) })
	vertices := s.describeVertices(len(corners))
	for _, stage := range weldStages {
		if vertices == nil {
			return
		}
		if welded := s.weldNear(corners, vertices, into, stage*largestCoordinate, stage > float64Rounding); welded > 0 {
			s.repairs.Welded += welded
			s.renumber(into)
			corners = slices.DeleteFunc(corners, func(n int) bool { return into[n] != n })
			vertices = s.describeVertices(len(corners))
		}
	}
}

// weldIdentical welds the corners that have the same coordinates. It returns those that
// are left, the point that each corner was welded into, and the largest coordinate.
func (s *soup) weldIdentical() (corners, into []int, largestCoordinate float64) {
	into = make([]int, len(s.points))
	used := make([]bool, len(s.points))
	first := map[r3.Vec]int{}
	for _, f := range s.faces {
		for _, n := range f.nodes[:f.corners] {
			if used[n] {
				continue
			}
			r := s.points[n]
			if _, ok := first[r]; ok {
				s.repairs.Welded++
			} else {
				first[r], corners = n, append(corners, n)
				largestCoordinate = max(largestCoordinate, math.Abs(r.X), math.Abs(r.Y), math.Abs(r.Z))
			}
			used[n], into[n] = true, first[r]
		}
	}
	s.renumber(into)
	return corners, into, largestCoordinate
}

// weldNeedles welds the ends of each edge that is no longer than a tolerance, and
// returns the corners that are left. OpenCASCADE closes a pole or a tip with such an
// edge, between two roundings of one point.
func (s *soup) weldNeedles(corners []int, into topology.Sets, tolerance float64) []int {
	s.eachCorner(func(_, a, b, _ int) {
		if distance(s.points[a], s.points[b]) <= tolerance {
			into.Join(a, b)
		}
	})
	for _, n := range corners {
		into[n] = into.Root(n)
	}
	s.renumber(into)
	left := slices.DeleteFunc(corners, func(n int) bool { return into[n] != n })
	s.repairs.Welded += len(corners) - len(left)
	return left
}

// renumber replaces each corner n of every face by into[n].
func (s *soup) renumber(into []int) {
	for _, f := range s.faces {
		for i, n := range f.nodes[:f.corners] {
			f.nodes[i] = into[n]
		}
	}
}

// describeVertices returns the vertex at each point that is a corner, or nil if no edge
// is free. corners is their number.
func (s *soup) describeVertices(corners int) []*vertex {
	const maxWedges = 12 // bounds the work at the centre of a fan
	// An edge is free unless two different faces lie on it.
	type use struct {
		next   topology.Edge // the corners beyond its ends, in its first face
		shared bool
	}
	uses := make(map[topology.Edge]use, 3*corners)
	free := 0
	s.eachCorner(func(before, a, b, after int) {
		e, next := topology.EdgeOf(a, b), topology.EdgeOf(before, after)
		if u, ok := uses[e]; !ok {
			uses[e] = use{next: next}
			free++
		} else if !u.shared && u.next != next {
			uses[e] = use{shared: true}
			free--
		}
	})
	if free == 0 {
		return nil
	}
	vertices := make([]*vertex, len(s.points))
	s.eachCorner(func(before, a, b, _ int) {
		for _, n := range []int{a, b} {
			if vertices[n] == nil {
				vertices[n] = &vertex{shortest: math.Inf(1)}
			}
			v := vertices[n]
			v.shortest, v.free = min(v.shortest, distance(s.points[a], s.points[b])), v.free || !uses[topology.EdgeOf(a, b)].shared
		}
		if v := vertices[a]; len(v.wedges) < maxWedges {
			v.wedges = append(v.wedges, [2]int{before, b})
		}
	})
	return vertices
}

// eachCorner visits each edge a–b of each face, with the corners either side.
func (s *soup) eachCorner(visit func(before, a, b, after int)) {
	for _, f := range s.faces {
		ring := distinctCorners(f.nodes[:f.corners])
		for i, n := 0, len(ring); i < n && n >= 3; i++ {
			visit(ring[(i+n-1)%n], ring[i], ring[(i+1)%n], ring[(i+2)%n])
		}
	}
}

// weldNear welds the corners that are within tolerance of each other, where one is on a
// free edge. It records the welds in into, and returns their number. The corners must
// be sorted along sweepAxis. With keepLayers, stacked sheets stay apart.
func (s *soup) weldNear(corners []int, vertices []*vertex, into []int, tolerance float64, keepLayers bool) (welded int) {
	const maxNeighbours = 1000 // bounds the work on a heap of points
	for i, a := range corners {
		if into[a] != a || vertices[a] == nil {
			continue
		}
		limit := min(tolerance, weldEdgeFraction*vertices[a].shortest)
		for _, b := range corners[i+1 : min(len(corners), i+maxNeighbours)] {
			gap := r3.Sub(s.points[b], s.points[a])
			if r3.Dot(sweepAxis, gap) > limit {
				break
			}
			va, vb := vertices[a], vertices[b]
			if into[b] != b || vb == nil || !va.free && !vb.free || r3.Norm(gap) > min(limit, weldEdgeFraction*vb.shortest) {
				continue
			}
			if !keepLayers || !s.stacked(a, b, va, vb) && !s.stacked(b, a, vb, va) {
				into[b] = a
				welded++
			}
		}
	}
	return welded
}

// stacked reports whether a face at b lies flat over a face at a. The two vertices then
// belong to separate layers, and not to the two sides of a seam.
func (s *soup) stacked(a, b int, va, vb *vertex) bool {
	const parallel = 1e-3 // radians
	rays := func(n int, w [2]int) (p, q r3.Vec) {
		return r3.Unit(r3.Sub(s.points[w[0]], s.points[n])), r3.Unit(r3.Sub(s.points[w[1]], s.points[n]))
	}
	p, q := rays(b, vb.wedges[0])
	// Off centre, so as not to fall on an edge of a regular mesh.
	inward, facing := r3.Unit(r3.Add(p, r3.Scale(math.Phi, q))), r3.Unit(r3.Cross(p, q))
	return slices.ContainsFunc(va.wedges, func(w [2]int) bool {
		p, q := rays(a, w)
		normal := r3.Unit(r3.Cross(p, q))
		return r3.Norm(r3.Cross(normal, facing)) < parallel &&
			r3.Dot(normal, r3.Cross(p, inward)) > parallel && r3.Dot(normal, r3.Cross(inward, q)) > parallel
	})
}
