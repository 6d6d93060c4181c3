package contact

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// facet is a triangle of the union.
type facet struct {
	corners       [3]int
	parent        int // the given triangle whose plane and orientation it has
	changed, gone bool
}

// workspace holds one attempt at a union.
type workspace struct {
	*body
	points   []r3.Vec // those given, and then new ones
	facets   []facet
	partners [][]int // the triangles that each given one lies on
	eps      float64 // the distance within which points coincide
	budget   int     // the steps that are left, so that no input takes long
	stars    [][]int // the facets at each point
}

// unite removes what lies within tolerance of another solid's face, and closes the seams.
func (b *body) unite(tolerance float64) (union Surface, removed int, ok bool) {
	partners := make([][]int, len(b.Triangles))
	gap := max(tolerance, b.tolerance)
	for _, p := range b.pairs {
		if p.gap <= gap && b.solids[p.a] == 1 && b.solids[p.b] == 1 {
			partners[p.a], partners[p.b] = append(partners[p.a], p.b), append(partners[p.b], p.a)
			tolerance = min(tolerance, b.maxGap(p.a, p.b))
		}
	}
	w := &workspace{body: b, points: slices.Clone(b.Points), eps: tolerance, partners: partners, budget: b.stepLimit()}
	for t, given := range b.Triangles {
		switch {
		case b.solids[t] == 2:
			if removed += 2; !b.separatesSolids(pair{a: t, b: t, centre: centroid(b.corners(t))}) {
				return Surface{}, 0, false
			}
		case partners[t] != nil:
			removed++
			w.subtract(t)
		default:
			w.facets = append(w.facets, facet{corners: given.Corners, parent: t})
		}
	}
	if !w.stitch() || !w.tidy() {
		return Surface{}, 0, false
	}
	union.Points = w.points
	for _, f := range w.facets {
		if !f.gone {
			union.Triangles = append(union.Triangles, Triangle{Corners: f.corners, Source: b.Triangles[f.parent].Source})
		}
	}
	return union, removed, len(union.Triangles) > 0
}
