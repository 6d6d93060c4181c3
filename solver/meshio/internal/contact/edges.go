package contact

import (
	"cmp"
	"slices"

	"github.com/tdie/tdie/solver/meshio/internal/topology"
)

// sides returns the edges of a triangle.
func sides(c [3]int) [3]topology.Edge {
	return [3]topology.Edge{topology.EdgeOf(c[0], c[1]), topology.EdgeOf(c[1], c[2]), topology.EdgeOf(c[2], c[0])}
}

// side is an edge of one triangle.
type side struct {
	topology.Edge
	triangle int
}

// eachEdge sorts sides, and visits those of each edge together.
func eachEdge(all []side, visit func([]side)) {
	slices.SortFunc(all, func(a, b side) int {
		if a.Edge[0] != b.Edge[0] {
			return a.Edge[0] - b.Edge[0]
		}
		return cmp.Or(a.Edge[1]-b.Edge[1], a.triangle-b.triangle)
	})
	for len(all) > 0 {
		n := 1
		for n < len(all) && all[n].Edge == all[0].Edge {
			n++
		}
		visit(all[:n])
		all = all[n:]
	}
}

// oddEdges returns the edges that occur an odd number of times among the sides.
// They are the boundary of those triangles.
func oddEdges(all []side) (odd []topology.Edge) {
	eachEdge(all, func(on []side) {
		if len(on)%2 == 1 {
			odd = append(odd, on[0].Edge)
		}
	})
	return odd
}
