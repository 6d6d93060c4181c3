package meshio

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// sliverAspect is the aspect above which a triangle is called a sliver. No deliberate
// grading reaches it.
const sliverAspect = 1000

// The words by which [File.SurfaceWarnings] knows the warnings that remeshing cures.
const (
	sliverWarning = "the triangle is a sliver"
	looseWarning  = "the triangle shares no edge"
)

// maxComparisons bounds each search for defects. It is ample for any mesh whose
// operator fits in memory, and ends the work on a heap of loose triangles.
const maxComparisons = 20_000_000

// inspect warns of the defects of the finished mesh. places holds the place of each
// triangle in the file. contactWarning is from unite, and may be empty.
func (s *soup) inspect(m *mesh.Mesh, places []int, contactWarning string) {
	s.warnOfShapes(m, places)
	s.warnOfCracks(m, places)
	s.warnOfLoose(m, places)
	if !s.warnOfOverlaps(m, places) && contactWarning != "" {
		s.warnf("%s", contactWarning)
	}
	s.warnOfCrossings(m, places)
}

// warnOfShapes names the first sliver, and the first curved triangle that is folded.
func (s *soup) warnOfShapes(m *mesh.Mesh, places []int) {
	if t := slices.IndexFunc(m.Patches(), func(p mesh.Patch) bool { return p.Aspect() > sliverAspect }); t >= 0 {
		s.warnf("%s: "+sliverWarning+", %.3g times as long as it is high, and others may be: remesh for an accurate result",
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
		s.warnf("%s: "+looseWarning+" with another, so it carries no current, and others may not: join it, refine it or remove it", s.place(places[t]))
	}
}

// warnOfCracks looks for a free edge that touches the vertex of another free
// edge. Faces that meet so look joined, but no current crosses between them.
func (s *soup) warnOfCracks(m *mesh.Mesh, places []int) {
	nodes := m.Nodes()
	var free []mesh.Edge
	var pairs []topology.Edge
	for _, e := range m.Edges() {
		if len(e.Sides) == 1 {
			free, pairs = append(free, e), append(pairs, e.Nodes)
		}
	}
	ends := topology.Ends(pairs)
	depth := func(n int) float64 { return r3.Dot(sweepAxis, nodes[n]) }
	slices.SortFunc(ends, func(a, b int) int { return cmp.Compare(depth(a), depth(b)) })
	budget := maxComparisons
	for _, e := range free {
		t := e.Sides[0].Triangle
		p := m.Patches()[t]
		a, b := nodes[e.Nodes[0]], nodes[e.Nodes[1]]
		along := r3.Sub(b, a)
		tolerance := weldEdgeFraction * p.LongestSide() / p.Aspect() // of the triangle's least altitude
		low, high := min(depth(e.Nodes[0]), depth(e.Nodes[1]))-tolerance, max(depth(e.Nodes[0]), depth(e.Nodes[1]))+tolerance
		i, _ := slices.BinarySearchFunc(ends, low, func(n int, low float64) int { return cmp.Compare(depth(n), low) })
		for ; i < len(ends) && depth(ends[i]) <= high && budget > 0; i, budget = i+1, budget-1 {
			r := nodes[ends[i]]
			nearest := lerp(a, b, min(1, max(0, r3.Dot(r3.Sub(r, a), along)/r3.Norm2(along))))
			if !slices.Contains(e.Nodes[:], ends[i]) && r3.Norm2(r3.Sub(r, nearest)) <= tolerance*tolerance {
				s.warnf("%s: a free edge of this face touches another at (%.6g, %.6g, %.6g) m without sharing its vertices, "+
					"so no current crosses there: if they are one conductor, mesh them together", s.place(places[t]), r.X, r.Y, r.Z)
				return
			}
		}
	}
}
