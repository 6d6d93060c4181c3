package operator

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/solver/separable"
)

// relation is how two triangles lie relative to each other.
type relation struct {
	window  separable.Window
	contact quadrature.Contact
	// gap is a lower bound on their distance, divided by the longest side of either.
	gap float64
}

// closeGap is the gap below which the exact distance replaces a cheap lower bound.
const closeGap = 0.51

// relate returns the relation of two triangles, for a time step of the given length in
// metres. It gives the same bits for either order of its arguments: a divergence-free
// current carries no charge only if every use of a pair has the same window.
func relate(a, b *outline, step float64) (rel relation) {
	if a.index > b.index {
		a, b = b, a
	}
	// The gap between the triangles' projections on the line through their centroids is a
	// lower bound on their distance. Their farthest points are corners.
	axis := r3.Sub(b.centroid, a.centroid)
	front, back, farthest2 := math.Inf(-1), math.Inf(1), 0.0
	for i := range a.corners {
		p := a.corners[i]
		if x := r3.Dot(r3.Sub(p, a.centroid), axis); x > front {
			front = x
		}
		if x := r3.Dot(r3.Sub(b.corners[i], a.centroid), axis); x < back {
			back = x
		}
		for j := range b.corners {
			if d2 := r3.Norm2(r3.Sub(p, b.corners[j])); d2 > farthest2 {
				farthest2 = d2
			}
		}
	}
	size := max(a.size, b.size)
	nearest := (back - front) / math.Sqrt(r3.Norm2(axis))
	if !(nearest > closeGap*size) {
		nearest = 0
		if rel.contact, _, _ = align(a, b); rel.contact == quadrature.Apart {
			nearest = math.Sqrt(min(squaredDistance(a, b), squaredDistance(b, a)))
		}
	}
	bulge := a.bulge + b.bulge
	rel.gap = nearest / size
	rel.window = separable.Enclose((nearest-bulge)/step, (math.Sqrt(farthest2)+bulge)/step)
	return rel
}

// align returns how many corners two triangles share. It also renumbers the corners of
// each, as the singular rules need, so that the shared ones come first and in the same
// order: corner i of a becomes placeA[i].
func align(a, b *outline) (contact quadrature.Contact, placeA, placeB [3]int) {
	const unplaced = -1
	placeA = [3]int{unplaced, unplaced, unplaced}
	placeB = placeA
	for i, p := range a.nodes {
		for j, q := range b.nodes {
			if p == q {
				placeA[i], placeB[j] = int(contact), int(contact)
				contact++
			}
		}
	}
	for _, places := range []*[3]int{&placeA, &placeB} {
		next := int(contact)
		for i, place := range places {
			if place == unplaced {
				places[i] = next
				next++
			}
		}
	}
	return contact, placeA, placeB
}

// squaredDistance returns the least squared distance from a corner of a to the triangle
// b, or between interior points of a side of each. The lesser of its values for (a, b)
// and (b, a) is that between the triangles.
func squaredDistance(a, b *outline) float64 {
	const parallel = 1e-12 // the squared sine of the angle below which two sides are parallel
	least := math.Inf(1)
	normal := r3.Cross(r3.Sub(b.corners[1], b.corners[0]), r3.Sub(b.corners[2], b.corners[0]))
	for i, p := range a.corners {
		u, above := r3.Sub(a.corners[(i+1)%3], p), true
		for j, q := range b.corners {
			v, d := r3.Sub(b.corners[(j+1)%3], q), r3.Sub(p, q)
			above = above && r3.Dot(r3.Cross(v, d), normal) >= 0
			t := min(max(r3.Dot(d, v)/r3.Norm2(v), 0), 1)
			least = min(least, r3.Norm2(r3.Sub(d, r3.Scale(t, v))))
			// Parallel sides are closest at an end, which the line above covers.
			if n := r3.Cross(u, v); r3.Norm2(n) > parallel*r3.Norm2(u)*r3.Norm2(v) {
				s, t := r3.Dot(r3.Cross(v, d), n)/r3.Norm2(n), r3.Dot(r3.Cross(u, d), n)/r3.Norm2(n)
				if 0 < s && s < 1 && 0 < t && t < 1 {
					least = min(least, squaredHeight(d, n))
				}
			}
		}
		if above {
			least = min(least, squaredHeight(r3.Sub(p, b.corners[0]), normal))
		}
	}
	return least
}

// squaredHeight returns the square of the component of d along normal.
func squaredHeight(d, normal r3.Vec) float64 {
	return r3.Dot(d, normal) * r3.Dot(d, normal) / r3.Norm2(normal)
}
