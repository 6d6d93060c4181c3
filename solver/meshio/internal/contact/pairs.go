package contact

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// pair is two parallel triangles, one over the other.
type pair struct {
	a, b       int
	centre     r3.Vec  // of their overlap
	width, gap float64 // of the overlap, and between the triangles
}

// maxGap returns the widest gap across which two triangles are a pair.
func (b *body) maxGap(s, t int) float64 { return nearOfSide * min(b.size[s], b.size[t]) }

// slack returns the distance between two triangles that rounding can explain.
func (b *body) slack(s, t int) float64 { return min(b.tolerance, b.maxGap(s, t)) }

// stepLimit returns the number of steps that a search may take. Well-shaped triangles
// need a small part of it, but the boxes of long slivers all overlap.
func (b *body) stepLimit() int {
	const base, perTriangle = 30_000_000, 100
	return base + perTriangle*len(b.Triangles)
}

// findPairs fills b.pairs and b.crossings. It reports false if it ran out of steps.
func (b *body) findPairs() bool {
	n := len(b.Triangles)
	b.normal, b.size = make([]r3.Vec, n), make([]float64, n)
	boxes := make([]r3.Box, n)
	for t := range n {
		c := b.corners(t)
		b.normal[t], b.size[t] = r3.Unit(r3.Triangle(c).Normal()), longestSide(c)
		boxes[t] = boxOf(b.maxGap(t, t), c...)
	}
	b.tree = newTree(boxes, b.sheet)
	const pairCost = 10 // steps for each pair that is kept, which bounds the memory
	budget := b.stepLimit()
	return b.tree.pairs(0, 0, func(s, t int) bool {
		if budget--; b.sheet[s] != b.sheet[t] && b.cosine(s, t) > grazingCosine && overlap(boxes[s], boxes[t]) && b.compare(min(s, t), max(s, t)) {
			budget -= pairCost
		}
		return budget > 0
	})
}

// cosine returns the cosine of the angle between the planes of two triangles.
func (b *body) cosine(s, t int) float64 { return math.Abs(r3.Dot(b.normal[s], b.normal[t])) }

// compare clips triangle t to the prism over triangle s, and measures the overlap. It
// records the two as a pair, as a crossing or as both, and reports whether it did.
func (b *body) compare(s, t int) bool {
	var buffers [2][12]r3.Vec
	base, polygon := b.corners(s), append(buffers[0][:0], b.corners(t)...)
	for c, from := range base {
		inward := r3.Cross(b.normal[s], r3.Sub(base[(c+1)%3], from))
		if polygon = clip(buffers[(c+1)%2][:0], polygon, from, inward); len(polygon) < 3 {
			return false
		}
	}
	p := pair{a: s, b: t, centre: centroid(polygon), width: width(polygon)}
	height := func(r r3.Vec) float64 { return r3.Dot(b.normal[s], r3.Sub(r, base[0])) }
	byHeight := func(u, v r3.Vec) int { return cmp.Compare(height(u), height(v)) }
	lowest, highest := slices.MinFunc(polygon, byHeight), slices.MaxFunc(polygon, byHeight)
	below, above := -height(lowest), height(highest)
	p.gap = max(below, above)
	near := p.gap <= b.maxGap(s, t) && p.width > max(negligible*b.slack(s, t), p.gap) && b.cosine(s, t) > parallelCosine
	if near {
		b.pairs = append(b.pairs, p)
	}
	if min(below, above) > clearance*b.slack(s, t) && p.width > b.maxGap(s, t) {
		// The point is where the two cross, and away from the rim of their overlap.
		if middle := height(p.centre); middle > 0 {
			p.centre = lerp(p.centre, lowest, middle/(middle+below))
		} else {
			p.centre = lerp(p.centre, highest, middle/(middle-above))
		}
		b.crossings = append(b.crossings, p)
		return true
	}
	return near
}
