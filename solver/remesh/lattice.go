package remesh

import (
	"math"

	"github.com/tdie/tdie/solver/mesh"
)

// lattice is a point of a triangle whose sides are cut into n: its barycentric
// coordinates times n, which are integers.
type lattice [3]int

// latticeTriangles returns the n² parts of a triangle whose sides are cut into n.
func latticeTriangles(n int) (parts [][3]lattice) {
	at := func(i, j int) lattice { return lattice{n - i - j, i, j} }
	for i := range n {
		for j := range n - i {
			parts = append(parts, [3]lattice{at(i, j), at(i+1, j), at(i, j+1)})
			if i+j+1 < n {
				parts = append(parts, [3]lattice{at(i+1, j), at(i+1, j+1), at(i, j+1)})
			}
		}
	}
	return parts
}

// nodeLattice returns the nodes of a Lagrange triangle, with n = order.
func nodeLattice(order int) (nodes []lattice) {
	for _, uv := range mesh.ReferenceNodes(order) {
		i, j := int(math.Round(uv[0]*float64(order))), int(math.Round(uv[1]*float64(order)))
		nodes = append(nodes, lattice{order - i - j, i, j})
	}
	return nodes
}

// nodeKey identifies a lattice point in the same way from every triangle that it lies
// on: by the corners of nonzero weight, in rising order, and their weights.
type nodeKey struct{ nodes, weights [3]int }

func newNodeKey(corners [3]int, l lattice) nodeKey {
	for k := range 3 {
		if l[k] == 0 {
			corners[k] = -1
		}
	}
	for _, k := range [...]int{0, 1, 0} { // three exchanges sort three
		if corners[k] > corners[k+1] {
			corners[k], corners[k+1], l[k], l[k+1] = corners[k+1], corners[k], l[k+1], l[k]
		}
	}
	return nodeKey{nodes: corners, weights: l}
}
