package contact

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// nearOfSide is the widest gap between a pair, as a fraction of the longest side of
// the smaller triangle. The march blows up on blocks that are closer than this.
const nearOfSide = 1e-2

// The least cosines of the angle between two faces.
const (
	parallelCosine = 0.99 // 8°: if they lie on one another
	grazingCosine  = 0.95 // 18°: if they are different facetings of one curved face
)

// clearance is the multiple of the tolerance beyond which rounding surely plays no part.
const clearance = 10

// negligible is the fraction of the tolerance below which a width counts as zero.
const negligible = 0.25

// body is a surface, with what the search needs to know of each triangle.
type body struct {
	Surface
	tolerance   float64
	sheet, part []int  // the lowest triangle of its sheet, and of its part
	sheets      int    // their number
	open        []bool // its sheet has a free edge
	solids      []int  // the number of solids that it bounds; 0 if that cannot be told
	normal      []r3.Vec
	size        []float64 // its longest side
	tree        *tree
	pairs       []pair
	crossings   []pair // triangles that pass through each other at a grazing angle
	ambiguous   bool   // see classify
}

func newBody(s Surface, tolerance float64) *body {
	n := len(s.Triangles)
	all := make([]side, 0, 3*n)
	for t, triangle := range s.Triangles {
		for _, e := range sides(triangle.Corners) {
			all = append(all, side{Edge: e, triangle: t})
		}
	}
	sheet, part := topology.NewSets(n), topology.NewSets(n)
	var free []int
	eachEdge(all, func(on []side) {
		for _, other := range on[1:] {
			part.Join(on[0].triangle, other.triangle)
		}
		if len(on) == 1 {
			free = append(free, on[0].triangle)
		} else if len(on) == 2 {
			sheet.Join(on[0].triangle, on[1].triangle)
		}
	})
	part.Flatten()
	b := &body{Surface: s, tolerance: tolerance, sheet: sheet, part: part, sheets: sheet.Flatten(), open: make([]bool, n)}
	for _, t := range free {
		b.open[sheet[t]] = true
	}
	for t := range b.open {
		b.open[t] = b.open[sheet[t]]
	}
	if b.sheets > 1 {
		b.countSolids(all)
	}
	return b
}

// countSolids finds how many solids each triangle bounds. Closed solids put an even
// number of faces on every edge. Each part is tried with its repeated triangles
// counted once, and then twice; if neither count is even, its triangles get 0.
func (b *body) countSolids(all []side) {
	n := len(b.Triangles)
	oddOnce, oddTwice := make([]bool, n), make([]bool, n)
	eachEdge(all, func(on []side) {
		once, repeats, part := 0, 0, b.part[on[0].triangle]
		for _, s := range on {
			if b.open[s.triangle] {
				continue
			}
			if once++; b.Triangles[s.triangle].Repeated {
				repeats++
			}
		}
		oddOnce[part], oddTwice[part] = oddOnce[part] || once%2 == 1, oddTwice[part] || (once+repeats)%2 == 1
	})
	b.solids = make([]int, n)
	for t, part := range b.part {
		switch {
		case b.open[t] || oddOnce[part] && oddTwice[part]:
		case oddOnce[part] && b.Triangles[t].Repeated:
			b.solids[t] = 2
		default:
			b.solids[t] = 1
		}
	}
}

func (b *body) corners(t int) []r3.Vec {
	c := b.Triangles[t].Corners
	return []r3.Vec{b.Points[c[0]], b.Points[c[1]], b.Points[c[2]]}
}
