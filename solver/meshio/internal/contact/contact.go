// Package contact finds faces that lie on one another, and unites solids that touch
// face to face. The surface of the union is every face, or piece of one, that only
// one solid has.
//
// A sheet is a set of triangles joined across edges that exactly two of them share.
// A part is a set joined across any edges, junctions included. A pair is two
// triangles of different sheets that are parallel, and overlap across a narrow gap.
//
// [Find] finds and classifies the pairs. [Finding.Unite] then subtracts from each
// triangle what its partners cover, stitches the rims that this leaves, and removes
// the slivers that the cuts have made.
package contact

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// Triangle is a flat face.
type Triangle struct {
	Corners  [3]int
	Source   int  // the caller's number for it, which its pieces inherit
	Repeated bool // it was given twice, as is a wall between solids with matching meshes
}

// Surface is a set of distinct triangles.
type Surface struct {
	Points    []r3.Vec
	Triangles []Triangle
}

// Kind is how faces meet, from the least harmful to the most.
type Kind int

// The ways in which faces meet.
const (
	Apart       Kind = iota
	Unknown          // the search reached its limit
	Near             // they face each other across a very narrow gap
	Overlapping      // they coincide, and are not the faces of two solids side by side
	Touching         // they coincide, with a solid on either side
	Interlaced       // they are different facetings of one curved face, with a solid on either side
)

// Finding is the most harmful way in which any two faces meet, with an example: the
// Source of each face, a point where they meet, and the gap between them.
type Finding struct {
	Kind    Kind
	Sources [2]int
	At      r3.Vec
	Gap     float64

	body *body
}

// Find looks for faces that lie on one another to within tolerance. It compares
// only different sheets, so a single body costs no search.
func Find(s Surface, tolerance float64) Finding {
	b := newBody(s, tolerance)
	if b.sheets < 2 {
		return Finding{}
	}
	if !b.findPairs() {
		return Finding{Kind: Unknown}
	}
	var worst Finding
	b.classify(func(p pair, kind Kind) {
		if kind > worst.Kind {
			sources := [2]int{s.Triangles[p.a].Source, s.Triangles[p.b].Source}
			worst = Finding{Kind: kind, Sources: sources, At: p.centre, Gap: p.gap, body: b}
		}
	})
	return worst
}

// toleranceFactors are tried in turn. The rounding may be worse than the file's digits
// suggest, or the body may have a feature as small as the tolerance.
var toleranceFactors = []float64{1, 4, 0.25, 16}

// Unite returns the union of the solids that were found [Touching], and the
// number of triangles that lay on the contacts. It reports false unless the
// union is closed and has no flat triangle.
func (f Finding) Unite() (union Surface, removed int, ok bool) {
	if f.Kind != Touching || f.body.ambiguous {
		return Surface{}, 0, false
	}
	for _, factor := range toleranceFactors {
		if union, removed, ok = f.body.unite(factor * f.body.tolerance); ok {
			break
		}
	}
	return union, removed, ok
}

// classify reports the kind of each pair. It sets b.ambiguous if solids overlap in
// volume or have no clear inside, since subtracting faces would not unite those.
func (b *body) classify(report func(pair, Kind)) {
	tested := make([]bool, len(b.Triangles))
	for _, p := range b.pairs {
		switch {
		case p.gap > b.tolerance:
			report(p, Near)
		case b.open[p.a] || b.open[p.b]:
			report(p, Overlapping)
		case b.solids[p.a] == 0 || b.solids[p.b] == 0:
			b.ambiguous = true
			report(p, Touching)
		case p.width < clearance*b.slack(p.a, p.b) || tested[p.a] && tested[p.b]:
			// The overlap is too narrow to test, or nothing new would be learnt.
		case b.separatesSolids(p):
			tested[p.a], tested[p.b] = true, true
			report(p, Touching)
		default:
			tested[p.a], tested[p.b], b.ambiguous = true, true, true
			report(p, Overlapping)
		}
	}
	// A corner that grazes another solid makes a few crossings, and a shaft in its bore many.
	const many = 12
	count := map[topology.Edge]int{} // for each two parts
	for _, p := range b.crossings {
		if b.solids[p.a] != 1 || b.solids[p.b] != 1 || !b.separatesSolids(p) {
			continue
		}
		parts := topology.EdgeOf(b.part[p.a], b.part[p.b])
		if count[parts]++; count[parts] == many {
			report(p, Interlaced)
			return
		}
	}
}

// separatesSolids reports whether a pair has one solid on each side. A ray from the pair
// then begins inside one solid, and crosses an odd number of faces. If both solids
// lie on one side, it begins inside two or none, and the number is even.
func (b *body) separatesSolids(p pair) bool {
	const skew = 0.1      // in an irrational direction, it keeps the ray off the edges of a regular mesh
	const startSlacks = 4 // the ray starts this far out, clear of the pair itself
	direction := r3.Add(b.normal[p.a], r3.Scale(skew, r3.Vec{X: 1 / math.Pi, Y: math.Phi, Z: -math.E / 3}))
	start, crossings := startSlacks*b.slack(p.a, p.b), 0
	b.tree.visit(func(box r3.Box) bool { return meetsRay(box, p.centre, direction) }, func(t int) {
		if b.part[t] == b.part[p.a] || b.part[t] == b.part[p.b] {
			if rayDistance(b.corners(t), p.centre, direction) > start {
				crossings += b.solids[t]
			}
		}
	})
	return crossings%2 == 1
}
