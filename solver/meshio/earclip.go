package meshio

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// clipEars triangulates a polygon, convex or not. An ear is a triangle on three
// consecutive corners that lies inside it; the best-shaped ear is cut off first.
// It returns nil if the polygon crosses itself or has no area.
func clipEars(outline []r3.Vec) (ears [][3]int) {
	var normal r3.Vec
	ring := make([]int, len(outline))
	for i, r := range outline {
		ring[i] = i
		normal = r3.Add(normal, r3.Cross(r3.Sub(r, outline[0]), r3.Sub(outline[(i+1)%len(outline)], outline[0])))
	}
	earAt := func(i int) [3]int {
		n := len(ring)
		return [3]int{ring[(i+n-1)%n], ring[i%n], ring[(i+1)%n]}
	}
	shapes := make([]float64, len(ring))
	for i := range ring {
		shapes[i] = earShape(outline, ring, earAt(i), normal)
	}
	for len(ring) >= 3 {
		const nearlyBest = 0.99 // so that rounding does not decide how a square is cut
		enough := nearlyBest * slices.Max(shapes)
		if !(enough > 0) {
			return nil
		}
		i := slices.IndexFunc(shapes, func(shape float64) bool { return shape >= enough })
		ears = append(ears, earAt(i))
		ring, shapes = slices.Delete(ring, i, i+1), slices.Delete(shapes, i, i+1)
		for _, k := range []int{(i + len(ring) - 1) % len(ring), i % len(ring)} {
			shapes[k] = earShape(outline, ring, earAt(k), normal)
		}
	}
	return ears
}

// earShape is the reciprocal of an ear's aspect, or 0 if it is no ear: if it
// turns the wrong way, or another corner lies in it or on it.
func earShape(outline []r3.Vec, ring []int, ear [3]int, normal r3.Vec) float64 {
	const margin = 1e-6 // in barycentric coordinates; covers single precision
	area := func(a, b, c r3.Vec) float64 { return r3.Dot(normal, r3.Cross(r3.Sub(b, a), r3.Sub(c, a))) }
	a, b, c := outline[ear[0]], outline[ear[1]], outline[ear[2]]
	whole := area(a, b, c)
	if !(whole > 0) {
		return 0
	}
	for _, i := range ring {
		// A polygon with a hole passes twice through the ends of the cut to it.
		if r := outline[i]; r != a && r != b && r != c && min(area(a, b, r), area(b, c, r), area(c, a, r)) >= -margin*whole {
			return 0
		}
	}
	return 1 / mesh.Patch{Nodes: []r3.Vec{a, b, c}}.Aspect()
}
