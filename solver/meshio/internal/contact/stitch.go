package contact

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// stitch joins the rims that subtraction has left, and reports whether every solid is
// closed again. Points of two rims that coincide are welded. A point that lies on
// an edge of another rim is inserted into that edge.
func (w *workspace) stitch() bool {
	const rounds = 6 // each either welds or inserts
	for range rounds {
		open := w.openEdges()
		if len(open) == 0 || w.budget < 0 {
			return w.budget >= 0
		}
		near := w.rimFinder(open)
		if !w.weld(open, near) {
			w.insert(open, near)
		}
		w.dropDegenerate()
	}
	return false
}

// openEdges returns the edges at which the solids are not closed.
func (w *workspace) openEdges() []topology.Edge {
	all := make([]side, 0, 3*len(w.facets))
	for i, f := range w.facets {
		for _, e := range sides(f.corners) {
			if !f.gone && w.solids[f.parent] > 0 {
				all = append(all, side{Edge: e, triangle: i})
			}
		}
	}
	return oddEdges(all)
}

// finder visits the ends of open edges that may lie on the segment between two points.
type finder func(a, b int, visit func(point int))

// snap returns the distance within which rims are joined. Each may be eps from the true one.
func (w *workspace) snap() float64 { return 2 * w.eps }

func (w *workspace) rimFinder(open []topology.Edge) finder {
	ends := topology.Ends(open)
	boxes := make([]r3.Box, len(ends))
	for i, n := range ends {
		boxes[i] = boxOf(w.snap(), w.points[n])
	}
	t := newTree(boxes, ends)
	return func(a, b int, visit func(int)) {
		span := boxOf(0, w.points[a], w.points[b])
		t.visit(func(box r3.Box) bool { w.budget--; return w.budget >= 0 && overlap(box, span) }, func(i int) { visit(ends[i]) })
	}
}

// weld merges coincident points into the oldest, and reports whether there were any.
func (w *workspace) weld(open []topology.Edge, near finder) bool {
	into := topology.NewSets(len(w.points))
	for _, e := range open {
		for _, a := range e {
			near(a, a, func(b int) {
				if distance(w.points[a], w.points[b]) <= w.snap() {
					into.Join(a, b)
				}
			})
		}
	}
	if into.Flatten() == len(into) {
		return false
	}
	for i := range w.facets {
		f := &w.facets[i]
		for c, n := range f.corners {
			f.corners[c], f.changed = into[n], f.changed || into[n] != n
		}
	}
	return true
}

// insert splits each facet at the points that lie on its open edges.
func (w *workspace) insert(open []topology.Edge, near finder) {
	const splitCost = 20              // steps, which bounds the memory
	middle := map[topology.Edge]int{} // the point at which to split each edge
	var bisect func(chain []int)
	bisect = func(chain []int) {
		if half := len(chain) / 2; len(chain) > 2 {
			middle[topology.EdgeOf(chain[0], chain[len(chain)-1])] = chain[half]
			bisect(chain[:half+1])
			bisect(chain[half:])
		}
	}
	for _, e := range open {
		a, b := w.points[e[0]], w.points[e[1]]
		part := func(n int) float64 { return r3.Dot(r3.Sub(w.points[n], a), r3.Sub(b, a)) / r3.Norm2(r3.Sub(b, a)) }
		chain := []int{e[0], e[1]}
		near(e[0], e[1], func(n int) {
			if t := part(n); t > 0 && t < 1 && n != e[1] && distance(w.points[n], lerp(a, b, t)) <= w.snap() {
				chain = append(chain, n)
			}
		})
		slices.SortFunc(chain, func(m, n int) int { return cmp.Or(cmp.Compare(part(m), part(n)), m-n) })
		bisect(chain)
	}
	for i := 0; i < len(w.facets) && w.budget >= 0; i++ {
		for c := 0; c < 3 && !w.facets[i].gone && w.budget >= 0; c++ {
			f := &w.facets[i]
			n, ok := middle[topology.EdgeOf(f.corners[c], f.corners[(c+1)%3])]
			if !ok {
				continue
			}
			// A facet with a corner on its own edge is flat.
			if f.changed = true; n == f.corners[(c+2)%3] {
				f.gone = true
				break
			}
			rest := *f
			f.corners[(c+1)%3], rest.corners[c] = n, n
			w.facets, w.budget, c = append(w.facets, rest), w.budget-splitCost, -1
		}
	}
}

// dropDegenerate drops the facets that bound nothing: those with a repeated corner,
// and both of two that coincide.
func (w *workspace) dropDegenerate() {
	seen := map[[3]int]int{}
	for i := range w.facets {
		f := &w.facets[i]
		if f.gone || !f.changed {
			continue
		}
		key := topology.Sorted(f.corners)
		if twin, ok := seen[key]; ok {
			f.gone, w.facets[twin].gone = true, true
			delete(seen, key)
		} else if f.gone = key[0] == key[1] || key[1] == key[2]; !f.gone {
			seen[key] = i
		}
	}
}
