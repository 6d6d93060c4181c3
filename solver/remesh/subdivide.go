package remesh

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Subdivide cuts each edge into equal parts, and so each triangle into parts² similar
// ones. The surface, the grading and the shapes of the triangles do not change.
func Subdivide(given *mesh.Mesh, parts int) (*mesh.Mesh, error) {
	if parts < 1 {
		return nil, fmt.Errorf("an edge cannot be cut into %d parts", parts)
	}
	if count := float64(parts) * float64(parts) * float64(len(given.Triangles())); count > MaxTriangles {
		return nil, fmt.Errorf("%w: cutting each edge into %d gives %.0f, and the limit is %d", ErrTooFine, parts, count, MaxTriangles)
	}
	order := given.Order()
	whole, within, pieces := float64(parts*order), nodeLattice(order), latticeTriangles(parts)
	var nodes []r3.Vec
	var triangles [][]int
	numbers := make(map[nodeKey]int)
	for t, corners := range given.Triangles() {
		for _, piece := range pieces {
			triangle := make([]int, len(within))
			for i, weights := range within {
				var l lattice
				for k := range l {
					l[k] = weights[0]*piece[0][k] + weights[1]*piece[1][k] + weights[2]*piece[2][k]
				}
				key := newNodeKey([3]int(corners[:3]), l)
				if _, ok := numbers[key]; !ok {
					r, _, _ := given.Patches()[t].At(float64(l[1])/whole, float64(l[2])/whole)
					numbers[key], nodes = len(nodes), append(nodes, r)
				}
				triangle[i] = numbers[key]
			}
			triangles = append(triangles, triangle)
		}
	}
	return mesh.New(order, nodes, triangles)
}
