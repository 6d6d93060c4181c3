package contact

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// subtract adds the part of a triangle that its partners leave uncovered. It is
// cut along their outline into convex pieces, each covered wholly or not at all.
func (w *workspace) subtract(t int) {
	slices.Sort(w.partners[t])
	var all []side
	for _, p := range w.partners[t] {
		for _, e := range sides(w.Triangles[p].Corners) {
			all = append(all, side{Edge: e, triangle: p})
		}
	}
	outline := oddEdges(all)
	// A shuffled order, the same in every run, keeps the cuts balanced.
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(outline), func(i, j int) { outline[i], outline[j] = outline[j], outline[i] })
	corners := w.Triangles[t].Corners
	w.divide(t, corners[:], outline)
}

// line lies in the plane of a triangle. along and across are unit vectors in that plane.
type line struct{ origin, along, across r3.Vec }

func (w *workspace) lineOf(t int, e topology.Edge) line {
	along := r3.Unit(r3.Sub(w.points[e[1]], w.points[e[0]]))
	return line{origin: w.points[e[0]], along: along, across: r3.Unit(r3.Cross(w.normal[t], along))}
}

func (l line) position(r r3.Vec) float64 { return r3.Dot(l.along, r3.Sub(r, l.origin)) }

// offset returns how far a point is from a line, with a sign, or 0 if it is on it.
func (w *workspace) offset(l line, point int) float64 {
	if d := r3.Dot(l.across, r3.Sub(w.points[point], l.origin)); math.Abs(d) > w.eps {
		return d
	}
	return 0
}

// divide cuts a convex polygon of triangle t along the outline, recursively, and adds
// the pieces that are not covered to the facets.
func (w *workspace) divide(t int, polygon []int, outline []topology.Edge) {
	for i, e := range outline {
		if w.budget -= len(polygon); w.budget < 0 {
			return
		}
		if !w.crosses(w.lineOf(t, e), e, polygon) {
			continue
		}
		l := w.lengthened(t, e, outline[i:])
		halves := w.halve(l, polygon)
		if len(halves[0]) < 3 || len(halves[1]) < 3 {
			continue
		}
		for k, sign := range []float64{1, -1} {
			w.divide(t, halves[k], slices.DeleteFunc(slices.Clone(outline[i+1:]), func(e topology.Edge) bool {
				return sign*w.offset(l, e[0]) <= 0 && sign*w.offset(l, e[1]) <= 0
			}))
		}
		return
	}
	if w.covered(t, centroid(w.positions(polygon))) {
		return
	}
	for i := 2; i < len(polygon); i++ {
		w.facets = append(w.facets, facet{corners: [3]int{polygon[0], polygon[i-1], polygon[i]}, parent: t, changed: true})
	}
}

func (w *workspace) positions(polygon []int) []r3.Vec {
	points := make([]r3.Vec, len(polygon))
	for i, n := range polygon {
		points[i] = w.points[n]
	}
	return points
}

// crosses reports whether an edge, and not only its line, passes through a polygon.
func (w *workspace) crosses(l line, e topology.Edge, polygon []int) bool {
	var left, right bool
	enter, leave := math.Inf(1), math.Inf(-1)
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		da, db := w.offset(l, a), w.offset(l, b)
		if left, right = left || da > 0, right || da < 0; da*db <= 0 && da != db {
			at := l.position(lerp(w.points[a], w.points[b], da/(da-db)))
			enter, leave = min(enter, at), max(leave, at)
		}
	}
	return left && right && enter < l.position(w.points[e[1]])-w.eps && leave > w.eps
}

// lengthened returns the line of an edge, drawn through the farthest points of the
// outline that lie on it. The line of a short edge would magnify its rounding.
func (w *workspace) lengthened(t int, e topology.Edge, outline []topology.Edge) line {
	const rounds = 4 // a longer line may pass through further edges
	for range rounds {
		l, before := w.lineOf(t, e), e
		w.budget -= len(outline)
		for _, other := range outline {
			if w.offset(l, other[0]) != 0 || w.offset(l, other[1]) != 0 {
				continue
			}
			for _, n := range other {
				if at := l.position(w.points[n]); at < l.position(w.points[e[0]]) {
					e[0] = n
				} else if at > l.position(w.points[e[1]]) {
					e[1] = n
				}
			}
		}
		if e == before {
			break
		}
	}
	return w.lineOf(t, e)
}

// halve returns the parts of a convex polygon to the left and right of a line.
func (w *workspace) halve(l line, polygon []int) (halves [2][]int) {
	var left, right bool
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		da, db := w.offset(l, a), w.offset(l, b)
		left, right = left || da > 0, right || da < 0
		if da >= 0 {
			halves[0] = append(halves[0], a)
		}
		if da <= 0 {
			halves[1] = append(halves[1], a)
		}
		if da*db < 0 {
			halves[0], halves[1] = append(halves[0], len(w.points)), append(halves[1], len(w.points))
			w.points = append(w.points, lerp(w.points[a], w.points[b], da/(da-db)))
		}
	}
	if !left || !right {
		return [2][]int{}
	}
	return halves
}

// covered reports whether a point of triangle t lies on another solid's face.
func (w *workspace) covered(t int, r r3.Vec) (found bool) {
	const few = 16 // partners, which are quicker to try than to look up
	try := func(p int) {
		w.budget--
		c := w.corners(p)
		for k := range c {
			if r3.Dot(r3.Cross(w.normal[p], r3.Unit(r3.Sub(c[(k+1)%3], c[k]))), r3.Sub(r, c[k])) < -negligible*w.eps {
				return
			}
		}
		found = true
	}
	if len(w.partners[t]) <= few {
		for _, p := range w.partners[t] {
			try(p)
		}
		return found
	}
	at := boxOf(0, r)
	w.tree.visit(func(box r3.Box) bool { return !found && overlap(box, at) }, func(p int) {
		if _, ok := slices.BinarySearch(w.partners[t], p); ok {
			try(p)
		}
	})
	return found
}
