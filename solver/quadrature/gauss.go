// Package quadrature holds rules on the unit interval, on a triangle, and on
// pairs of triangles that touch. Every rule has positive weights and interior
// points, and keeps the symmetries of its domain, so that no result depends on
// how a mesh is numbered. Rules are cached: callers must not change them.
package quadrature

import (
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// Node is a point of [0, 1] and its weight.
type Node struct{ X, W float64 }

var gaussRules = cached(func(n int) []Node {
	x, w := make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(x, w, 0, 1)
	nodes := make([]Node, n)
	for i := range nodes {
		nodes[i] = Node{x[i], w[i]}
	}
	return nodes
})

// Gauss returns the n-point Gauss–Legendre rule on [0, 1], exact to degree 2n − 1.
func Gauss(n int) []Node { return gaussRules(n) }

// cached returns a function that builds each rule once.
func cached[Rule []Node | []Point](build func(int) Rule) func(int) Rule {
	var mu sync.Mutex
	rules := map[int]Rule{}
	return func(n int) Rule {
		mu.Lock()
		defer mu.Unlock()
		if rules[n] == nil {
			rules[n] = build(n)
		}
		return rules[n]
	}
}
