package meshio

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// sliverAspect is past what any deliberate grading gives.
const sliverAspect = 1000

func (s *soup) warnOfShapes(m *mesh.Mesh, places []int) {
	if t := slices.IndexFunc(m.Patches(), func(p mesh.Patch) bool { return p.Aspect() > sliverAspect }); t >= 0 {
		s.warnf("%s: the triangle is a sliver, %.3g times as long as it is high, and others may be: remesh for an accurate result",
			s.place(places[t]), m.Patches()[t].Aspect())
	}
	if t := slices.IndexFunc(m.Patches(), mesh.Patch.Folded); t >= 0 {
		s.warnf("%s: the curved element folds over itself, and others may: refine the mesh there, or check the order of its nodes", s.place(places[t]))
	}
}

// warnOfLoose names a triangle that shares no edge, for no RWG function lies on it.
func (s *soup) warnOfLoose(m *mesh.Mesh, places []int) {
	joined := make([]bool, len(m.Patches()))
	for _, f := range m.Basis() {
		joined[f.Plus.Triangle], joined[f.Minus.Triangle] = true, true
	}
	if t := slices.Index(joined, false); t >= 0 && m.Unknowns() > 0 {
		s.warnf("%s: the triangle shares no edge with another, so it carries no current, and others may not: join it, refine it or remove it", s.place(places[t]))
	}
}

// warnOfCracks looks for a free edge that touches the vertex of another free
// edge. Faces that meet so look joined, but no current crosses between them.
func (s *soup) warnOfCracks(m *mesh.Mesh, places []int) {
	nodes := m.Nodes()
	var free []mesh.Edge
	var ends []int
	for _, e := range m.Edges() {
		if len(e.Sides) == 1 {
			free, ends = append(free, e), append(ends, e.Nodes[:]...)
		}
	}
	slices.Sort(ends)
	ends = slices.Compact(ends)
	depth := func(n int) float64 { return r3.Dot(sweep, nodes[n]) }
	slices.SortFunc(ends, func(a, b int) int { return cmp.Compare(depth(a), depth(b)) })
	budget := 20_000_000 // bounds the work on a heap of loose triangles
	for _, e := range free {
		t := e.Sides[0].Triangle
		p := m.Patches()[t]
		a, b := nodes[e.Nodes[0]], nodes[e.Nodes[1]]
		along := r3.Sub(b, a)
		tolerance := weldOfEdge * p.LongestSide() / p.Aspect() // of the triangle's least altitude
		low, high := min(depth(e.Nodes[0]), depth(e.Nodes[1]))-tolerance, max(depth(e.Nodes[0]), depth(e.Nodes[1]))+tolerance
		i, _ := slices.BinarySearchFunc(ends, low, func(n int, low float64) int { return cmp.Compare(depth(n), low) })
		for ; i < len(ends) && depth(ends[i]) <= high && budget > 0; i, budget = i+1, budget-1 {
			r := nodes[ends[i]]
			nearest := between(a, b, min(1, max(0, r3.Dot(r3.Sub(r, a), along)/r3.Norm2(along))))
			if !slices.Contains(e.Nodes[:], ends[i]) && r3.Norm2(r3.Sub(r, nearest)) <= tolerance*tolerance {
				s.warnf("%s: a free edge of this face touches another at (%.6g, %.6g, %.6g) m without sharing its vertices, "+
					"so no current crosses there: if they are one conductor, mesh them together", s.place(places[t]), r.X, r.Y, r.Z)
				return
			}
		}
	}
}
