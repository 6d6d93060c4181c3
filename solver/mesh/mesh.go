// Package mesh holds surfaces of curved triangles and the Rao–Wilton–Glisson (RWG)
// functions on them. Lengths are in metres.
//
// A node is any point that defines a triangle, and a corner is one of its first three.
// A [Patch] is one triangle's geometry. A [Side] belongs to one triangle, and an [Edge]
// is where sides meet. Each [RWG] function is one unknown of the solver.
package mesh

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Mesh is an immutable surface of Lagrange triangles of one order. The slices
// that its methods return are shared and must not be changed.
type Mesh struct {
	order     int
	nodes     []r3.Vec
	triangles [][]int
	patches   []Patch
	sectors   int
	topology
}

// TriangleError is a fault of one triangle, counted from 0.
type TriangleError struct {
	Triangle int
	Cause    string
}

func (e *TriangleError) Error() string {
	return fmt.Sprintf("triangle %d %s", e.Triangle+1, e.Cause)
}

// maxAspect is the largest [Patch.Aspect] accepted. At it, rounding takes half the
// digits of a triangle's normal.
const maxAspect = 1e8

// New returns the surface whose triangles list indices into nodes, in the
// sequence of [ReferenceNodes]. Triangles are joined where they share corner
// indices. New takes ownership of both slices.
func New(order int, nodes []r3.Vec, triangles [][]int) (*Mesh, error) {
	if order < 1 || order > MaxOrder {
		return nil, fmt.Errorf("triangles of order %d are not supported: use 1 to %d", order, MaxOrder)
	}
	if len(triangles) == 0 {
		return nil, errors.New("the mesh has no triangles")
	}
	m := &Mesh{order: order, nodes: nodes, triangles: triangles, patches: make([]Patch, len(triangles))}
	for t, indices := range triangles {
		patch, cause := newPatch(order, nodes, indices)
		if cause != "" {
			return nil, &TriangleError{Triangle: t, Cause: cause}
		}
		m.patches[t] = patch
	}
	m.topology = newTopology(triangles)
	return m, nil
}

// newPatch returns one triangle, or the cause of its [TriangleError].
func newPatch(order int, nodes []r3.Vec, indices []int) (p Patch, cause string) {
	if want := (order + 1) * (order + 2) / 2; len(indices) != want {
		return p, fmt.Sprintf("has %d nodes, not the %d of order %d", len(indices), want, order)
	}
	p.Nodes = make([]r3.Vec, len(indices))
	for i, n := range indices {
		if n < 0 || n >= len(nodes) {
			return p, fmt.Sprintf("names node %d, which does not exist", n)
		}
		if size := r3.Norm2(nodes[n]); math.IsNaN(size) || math.IsInf(size, 0) {
			return p, "has a coordinate that is not finite"
		}
		p.Nodes[i] = nodes[n]
	}
	if !(p.Aspect() < maxAspect) {
		return p, "has no area"
	}
	return p, ""
}

// Order returns the geometric order, 1 to 3.
func (m *Mesh) Order() int { return m.order }

// Nodes returns the positions of the nodes.
func (m *Mesh) Nodes() []r3.Vec { return m.nodes }

// Triangles returns each triangle's indices into Nodes, corners first.
func (m *Mesh) Triangles() [][]int { return m.triangles }

// Patches returns each triangle's geometry.
func (m *Mesh) Patches() []Patch { return m.patches }

// Transform returns the mesh with every node moved by f.
func (m *Mesh) Transform(f func(r3.Vec) r3.Vec) (*Mesh, error) {
	nodes := slices.Clone(m.nodes)
	for i, r := range nodes {
		nodes[i] = f(r)
	}
	return New(m.order, nodes, m.triangles)
}

// MeanEdge returns the mean distance between neighbouring corners.
func (m *Mesh) MeanEdge() float64 {
	var sum float64
	for _, e := range m.edges {
		sum += r3.Norm(r3.Sub(m.nodes[e.Nodes[0]], m.nodes[e.Nodes[1]]))
	}
	return sum / float64(len(m.edges))
}
