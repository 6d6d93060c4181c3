package meshio

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// warnOfOverlaps looks for two triangles that leave their common edge in one direction.
func (s *soup) warnOfOverlaps(m *mesh.Mesh, places []int) (found bool) {
	const angle = 1e-5  // radians, within which two directions are one
	const maxSides = 16 // triangles that are compared on one edge
	for _, e := range m.Edges() {
		origin := m.Nodes()[e.Nodes[0]]
		along := r3.Sub(m.Nodes()[e.Nodes[1]], origin)
		var normals [maxSides]r3.Vec
		for i, side := range e.Sides[:min(len(e.Sides), maxSides)] {
			normals[i] = r3.Unit(r3.Cross(along, r3.Sub(m.Patches()[side.Triangle].Nodes[side.Corner], origin)))
			if j := slices.IndexFunc(normals[:i], func(n r3.Vec) bool { return distance(n, normals[i]) < angle }); j >= 0 {
				s.warnf("%s: the face lies on that of %s, and others may overlap too: a surface that is meshed twice gives a wrong result",
					s.place(places[side.Triangle]), s.place(places[e.Sides[j].Triangle]))
				return true
			}
		}
	}
	return false
}

// warnOfCrossings looks for a triangle whose side passes through another, as where
// the parts of an assembly were never united. No quadrature rule allows for that.
func (s *soup) warnOfCrossings(m *mesh.Mesh, places []int) {
	type extent struct {
		triangle  int
		low, high float64 // along sweepAxis
		centre    r3.Vec
		radius    float64 // of a sphere about the centre that holds the corners
	}
	extents := make([]extent, len(m.Patches()))
	for t, p := range m.Patches() {
		a, b, c := r3.Dot(sweepAxis, p.Nodes[0]), r3.Dot(sweepAxis, p.Nodes[1]), r3.Dot(sweepAxis, p.Nodes[2])
		extents[t] = extent{
			triangle: t, low: min(a, b, c), high: max(a, b, c),
			centre: combine(p.Nodes, 1./3, 1./3, 1./3), radius: 2 * p.LongestSide() / 3,
		}
	}
	slices.SortFunc(extents, func(a, b extent) int { return cmp.Compare(a.low, b.low) })
	budget := maxComparisons
	const pierceCost = 10 // comparisons that one exact test is worth
	for i, a := range extents {
		for _, b := range extents[i+1:] {
			if budget--; b.low > a.high || budget < 0 {
				break
			}
			if radius := a.radius + b.radius; r3.Norm2(r3.Sub(a.centre, b.centre)) > radius*radius {
				continue
			}
			budget -= pierceCost
			if p, q := m.Patches()[a.triangle], m.Patches()[b.triangle]; pierces(p, q) || pierces(q, p) {
				s.warnf("%s: the face passes through that of %s, and others may: unite the bodies before meshing, or the march can blow up",
					s.place(places[a.triangle]), s.place(places[b.triangle]))
				return
			}
		}
	}
}

// pierces reports whether a side of p passes through q, by more than their curvature explains.
func pierces(p, q mesh.Patch) bool {
	normal := r3.Unit(r3.Triangle(q.Nodes[:3]).Normal())
	clearance := weldEdgeFraction*q.LongestSide() + bulge(p) + bulge(q)
	for c := range 3 {
		a, b := p.Nodes[c], p.Nodes[(c+1)%3]
		above, below := r3.Dot(normal, r3.Sub(a, q.Nodes[0])), r3.Dot(normal, r3.Sub(q.Nodes[0], b))
		if above*below <= 0 || min(math.Abs(above), math.Abs(below)) <= clearance {
			continue
		}
		at, inside := lerp(a, b, above/(above+below)), true
		for k := range 3 {
			inside = inside && r3.Dot(normal, r3.Triangle{q.Nodes[k], q.Nodes[(k+1)%3], at}.Normal()) >= 0
		}
		if inside {
			return true
		}
	}
	return false
}

// bulge returns about the farthest that a patch leaves the plane of its corners.
func bulge(p mesh.Patch) (height float64) {
	const margin = 1.5 // the patch rises higher between its nodes than at them
	normal := r3.Unit(r3.Triangle(p.Nodes[:3]).Normal())
	for _, r := range p.Nodes[3:] {
		height = max(height, margin*math.Abs(r3.Dot(normal, r3.Sub(r, p.Nodes[0]))))
	}
	return height
}
