package contact

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// goodQuality is the quality below which a given point may be removed to mend a facet.
// It is about that of a right triangle whose legs are as 1 to 2.5.
const goodQuality = 0.6

// tidy removes the slivers that cutting has made, on which the march would blow
// up. It only flips edges within a plane, and removes points that lie in a plane
// or on a straight crease, so the shape stays. It reports whether no flat facet is left.
func (w *workspace) tidy() bool {
	const rounds = 30 // bounds the work
	w.stars = make([][]int, len(w.points))
	for i, f := range w.facets {
		if !f.gone {
			w.link(i)
		}
	}
	for round, more := 0, true; more && round < rounds; round++ {
		w.flipAll()
		more = false
		for point := len(w.points) - 1; point >= 0; point-- {
			more = w.remove(point) || more
		}
	}
	w.flipAll()
	return !slices.ContainsFunc(w.facets, func(f facet) bool {
		return f.changed && !f.gone && !(w.quality(f)*longestSide(w.positions(f.corners[:])) > negligible*w.eps)
	})
}

// link adds facet i to the stars of its corners.
func (w *workspace) link(i int) {
	for _, n := range w.facets[i].corners {
		w.stars[n] = append(w.stars[n], i)
	}
}

// replace puts f in the place of facet i.
func (w *workspace) replace(i int, f facet) {
	const entriesPerStep = 8 // scanning a star is cheap
	for _, n := range w.facets[i].corners {
		w.budget -= len(w.stars[n]) / entriesPerStep
		w.stars[n] = slices.DeleteFunc(w.stars[n], func(j int) bool { return j == i })
	}
	f.changed = true
	if w.facets[i] = f; !f.gone {
		w.link(i)
	}
}

// facetsOn returns the facets on an edge.
func (w *workspace) facetsOn(a, b int) (facets []int) {
	if len(w.stars[b]) < len(w.stars[a]) {
		a, b = b, a
	}
	for _, i := range w.stars[a] {
		if slices.Contains(w.facets[i].corners[:], b) {
			facets = append(facets, i)
		}
	}
	return facets
}

// quality is 4√3 times a facet's area over the sum of its squared sides: 1 if it is
// equilateral, 0 if it is flat, and negative if it has turned over.
func (w *workspace) quality(f facet) float64 {
	a, b, c := w.points[f.corners[0]], w.points[f.corners[1]], w.points[f.corners[2]]
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	return 2 * math.Sqrt(3) * r3.Dot(w.normal[f.parent], r3.Cross(u, v)) / (r3.Norm2(u) + r3.Norm2(v) + r3.Norm2(r3.Sub(u, v)))
}

// staysInPlane reports whether the step from one point to another stays in a facet's plane.
func (w *workspace) staysInPlane(f facet, from, to int) bool {
	return math.Abs(r3.Dot(w.normal[f.parent], r3.Sub(w.points[to], w.points[from]))) <= w.snap()
}

// flipAll flips edges until the changed facets, and any that the flips change, are Delaunay.
func (w *workspace) flipAll() {
	var queue []int
	for i, f := range w.facets {
		if f.changed && !f.gone {
			queue = append(queue, i)
		}
	}
	for ; len(queue) > 0 && w.budget > 0; queue, w.budget = queue[1:], w.budget-1 {
		for c := range 3 {
			if other, ok := w.flip(queue[0], c); ok {
				queue = append(queue, queue[0], other)
				break
			}
		}
	}
}

// flip exchanges the edge after corner k of facet i for the other diagonal, if the two
// angles opposite it sum to more than π. It returns the other facet on the edge.
func (w *workspace) flip(i, k int) (other int, ok bool) {
	const margin = 1e-3 // so that rounding does not decide the diagonal of a rectangle
	f := w.facets[i]
	a, b, c := f.corners[k], f.corners[(k+1)%3], f.corners[(k+2)%3]
	both := w.facetsOn(a, b)
	if len(both) != 2 {
		return 0, false
	}
	other = both[0] + both[1] - i
	g := w.facets[other]
	d := g.corners[0] + g.corners[1] + g.corners[2] - a - b
	angle := func(n int) float64 {
		u, v := r3.Sub(w.points[a], w.points[n]), r3.Sub(w.points[b], w.points[n])
		return math.Atan2(r3.Norm(r3.Cross(u, v)), r3.Dot(u, v))
	}
	if !w.staysInPlane(f, a, d) || angle(c)+angle(d) < math.Pi+margin || c == d || len(w.facetsOn(c, d)) > 0 {
		return 0, false
	}
	g = f
	f.corners, g.corners = [3]int{a, d, c}, [3]int{d, b, c}
	if !(min(w.quality(f), w.quality(g)) > 0) {
		return 0, false
	}
	w.replace(i, f)
	w.replace(other, g)
	return other, true
}

// remove merges a point into the neighbour that leaves the best facets, and reports
// whether it did. A point that a cut made is removed if that does no harm. A given
// point is removed only to mend a poor facet.
func (w *workspace) remove(point int) bool {
	const largestStar = 24 // bounds the work at one point
	const margin = 1.001   // so that rounding does not decide between equal qualities
	star := w.stars[point]
	if len(star) > largestStar || !slices.ContainsFunc(star, func(i int) bool { return w.facets[i].changed }) {
		return false
	}
	worst := 1.0
	var ring []int
	for _, i := range star {
		worst, ring = min(worst, w.quality(w.facets[i])), append(ring, w.facets[i].corners[:]...)
	}
	wanted := min(worst, goodQuality) / margin
	if point < len(w.Points) {
		if wanted = worst * margin; worst >= goodQuality {
			return false
		}
	}
	slices.Sort(ring)
	ring = slices.DeleteFunc(slices.Compact(ring), func(n int) bool { return n == point })
	if slices.ContainsFunc(ring, func(n int) bool { return len(w.facetsOn(point, n)) != 2 }) {
		return false
	}
	into := -1
	for _, n := range ring {
		if quality := w.qualityIfMerged(point, n, ring); quality > max(wanted, 0) {
			into, wanted = n, quality*margin
		}
	}
	if into < 0 {
		return false
	}
	for _, i := range slices.Clone(star) {
		w.replace(i, w.facets[i].moved(point, into))
	}
	return true
}

// moved returns the facet with one corner moved to another point. It is gone if it had both.
func (f facet) moved(from, to int) facet {
	f.gone = slices.Contains(f.corners[:], to)
	f.corners[slices.Index(f.corners[:], from)] = to
	return f
}

// qualityIfMerged returns the worst quality that merging one point into another would
// leave, or 0 if that would change the surface or make it coarser than it was given.
func (w *workspace) qualityIfMerged(from, to int, ring []int) float64 {
	const stretch = 1.2 // how much longer than the given sides a new edge may be
	worst, size := 1.0, 0.0
	for _, i := range w.stars[from] {
		f := w.facets[i]
		if !w.staysInPlane(f, from, to) {
			return 0
		}
		if f, size = f.moved(from, to), max(size, w.size[f.parent]); !f.gone {
			worst = min(worst, w.quality(f))
		}
	}
	// Only the two facets on the edge may close up.
	common := 0
	for _, n := range ring {
		if n != to && len(w.facetsOn(n, to)) > 0 {
			common++
		} else if distance(w.points[n], w.points[to]) > stretch*size {
			return 0
		}
	}
	if common != 2 {
		return 0
	}
	return worst
}
