package meshio

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// withoutSpikes returns a polygon's outline without its spikes, where it runs from a to b
// and straight back to a.
func withoutSpikes(ring []int) (kept []int) {
	for _, n := range ring {
		if last := len(kept) - 1; last >= 1 && kept[last-1] == n {
			kept = kept[:last]
		} else {
			kept = append(kept, n)
		}
	}
	for kept = distinctCorners(kept); len(kept) >= 3; {
		switch last := len(kept) - 1; {
		case kept[1] == kept[last]:
			kept = kept[1:last]
		case kept[0] == kept[last-1]:
			kept = kept[:last-1]
		default:
			return kept
		}
	}
	return kept
}

// ends returns the two extreme corners of a polygon that lies on a line.
func (s *soup) ends(ring []int) (a, b int) {
	farthest := func(from int) int {
		return slices.MaxFunc(ring, func(m, n int) int {
			return cmp.Compare(distance(s.points[from], s.points[m]), distance(s.points[from], s.points[n]))
		})
	}
	a = farthest(ring[0])
	return a, farthest(a)
}

// onOneLine reports whether every corner of a polygon lies on one line.
func (s *soup) onOneLine(ring []int) bool {
	a, b := s.ends(ring)
	return !slices.ContainsFunc(ring, func(n int) bool { return !s.collinear(s.cornerPatch([3]int{a, b, n})) })
}

// slitCuts finds where to cut the sides of polygons that lie on a line. A side that passes
// over corners of triangles is mapped to the first such corner, and what is left of
// it to the next.
func (s *soup) slitCuts(collapsed [][]int, triangles []triangle) map[topology.Edge]int {
	middle := map[topology.Edge]int{}
	if len(collapsed) == 0 {
		return middle
	}
	used := make([]bool, len(s.points))
	for _, t := range triangles {
		used[t.corners[0]], used[t.corners[1]], used[t.corners[2]] = true, true, true
	}
	budget := MaxTriangles // no more cuts could be made
	for _, ring := range collapsed {
		end, _ := s.ends(ring)
		line := slices.DeleteFunc(slices.Clone(ring), func(n int) bool { return !used[n] })
		fromEnd := func(n int) float64 { return r3.Norm2(r3.Sub(s.points[n], s.points[end])) }
		slices.SortFunc(line, func(a, b int) int { return cmp.Or(cmp.Compare(fromEnd(a), fromEnd(b)), a-b) })
		line = slices.Compact(line)
		for c, n := range ring {
			i, j := slices.Index(line, n), slices.Index(line, ring[(c+1)%len(ring)])
			for i, j = min(i, j), max(i, j); i >= 0 && i+1 < j && budget > 0; i, budget = i+1, budget-1 {
				middle[topology.EdgeOf(line[i], line[j])] = line[i+1]
			}
		}
	}
	return middle
}

// closeSlits drops the triangles whose corners lie on a line. Such a triangle joins one
// long edge to two short ones, so dropping it would leave a slit. To close that, any
// other triangle on the long edge is cut at the middle corner. The polygons in
// collapsed, which lie on a line and are dropped already, are closed in the same way.
func (s *soup) closeSlits(triangles []triangle, collapsed [][]int) []triangle {
	middle := s.slitCuts(collapsed, triangles)
	triangles = slices.DeleteFunc(triangles, func(t triangle) bool {
		p := s.cornerPatch(t.corners)
		if t.curve != nil || !s.collinear(p) {
			return false
		}
		for c, n := range t.corners {
			if a, b := p.Nodes[(c+1)%3], p.Nodes[(c+2)%3]; r3.Dot(r3.Sub(a, p.Nodes[c]), r3.Sub(b, p.Nodes[c])) < 0 {
				middle[topology.EdgeOf(t.corners[(c+1)%3], t.corners[(c+2)%3])] = n
				s.repairs.Degenerate++
				return true
			}
		}
		return false
	})
	return s.cutEdges(triangles, middle)
}

// cutEdges cuts in two each flat triangle that has an edge in middle, at that edge's point.
func (s *soup) cutEdges(triangles []triangle, middle map[topology.Edge]int) []triangle {
	const maxGrowth = 16 // times the file's triangles; bounds the work on a damaged file
	for i := 0; i < len(triangles) && len(middle) > 0 && s.err == nil; i++ {
		for c := 0; c < 3 && triangles[i].curve == nil && s.err == nil; c++ {
			t := triangles[i]
			n, ok := middle[topology.EdgeOf(t.corners[c], t.corners[(c+1)%3])]
			if !ok || slices.Contains(t.corners[:], n) {
				continue
			}
			triangles[i].corners[(c+1)%3], t.corners[c] = n, n
			triangles = append(triangles, t)
			if len(triangles) > min(MaxTriangles, maxGrowth*s.triangleCount) {
				_ = s.failf(t.at, "the triangle borders too many triangles that have no area")
			}
			c = -1 // its new edge may need cutting too
		}
	}
	return triangles
}

// collinear reports whether a triangle is a line: one that [mesh.New] refuses,
// or a sliver no higher than the rounding of the file's coordinates.
func (s *soup) collinear(p mesh.Patch) bool {
	const refusedAspect = 1e8 // the limit of mesh.New
	aspect, fromOrigin := p.Aspect(), max(r3.Norm(p.Nodes[0]), r3.Norm(p.Nodes[1]), r3.Norm(p.Nodes[2]))
	return !(aspect < refusedAspect) || aspect > sliverAspect && p.LongestSide()/aspect < s.rounding*fromOrigin
}
