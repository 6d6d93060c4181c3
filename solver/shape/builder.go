package shape

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// barycentric holds the weights of a triangle's corners. They sum to 1.
type barycentric [3]float64

// builder collects Lagrange triangles. Each corner is identified by a key of type K,
// such as its grid indices, so nodes are shared without comparing coordinates.
type builder[K comparable] struct {
	order     int
	reference [][2]float64
	corners   map[K]int
	edgeNodes map[edgeNode]int
	nodes     []r3.Vec
	triangles [][]int
}

// edgeNode is the kth node on the way from one corner to a later one.
type edgeNode struct{ from, to, k int }

func newBuilder[K comparable](order int) *builder[K] {
	return &builder[K]{
		order: order, reference: mesh.ReferenceNodes(order),
		corners: map[K]int{}, edgeNodes: map[edgeNode]int{},
	}
}

// add appends a triangle, whose corners run anticlockwise as seen from outside. It
// calls place for the position of each node that no earlier triangle had.
func (b *builder[K]) add(corners [3]K, place func(barycentric) r3.Vec) {
	triangle := make([]int, 0, len(b.reference))
	next := func() int {
		uv := b.reference[len(triangle)]
		b.nodes = append(b.nodes, place(barycentric{1 - uv[0] - uv[1], uv[0], uv[1]}))
		return len(b.nodes) - 1
	}
	for _, corner := range corners {
		triangle = append(triangle, nodeFor(b.corners, corner, next))
	}
	for e := range 3 {
		from, to := triangle[e], triangle[(e+1)%3]
		for k := 1; k < b.order; k++ {
			key := edgeNode{from: from, to: to, k: k}
			if to < from {
				key = edgeNode{from: to, to: from, k: b.order - k}
			}
			triangle = append(triangle, nodeFor(b.edgeNodes, key, next))
		}
	}
	if len(triangle) < len(b.reference) {
		triangle = append(triangle, next())
	}
	b.triangles = append(b.triangles, triangle)
}

// nodeFor returns the node under a key, and creates it if there is none.
func nodeFor[K comparable](known map[K]int, key K, create func() int) int {
	n, ok := known[key]
	if !ok {
		n = create()
		known[key] = n
	}
	return n
}

func (b *builder[K]) mesh() (*mesh.Mesh, error) { return mesh.New(b.order, b.nodes, b.triangles) }
