// Package quadrature holds rules on the unit interval, on a triangle, and on pairs of
// triangles that touch or lie close. Every rule has positive weights and interior
// points, and keeps the symmetries of its domain, so that no result depends on how a
// mesh is numbered. Rules are cached: callers must not change them.
//
// Of a pair, the test triangle carries the testing function and the source triangle the
// current. R is the distance between a point of each.
package quadrature

import (
	"math"
	"sync"
)

// Node is a point of [0, 1] and its weight.
type Node struct{ X, W float64 }

// gaussRules finds the zeros of P_n by Newton's method. The table in gonum's
// quad.Legendre is wrong at n = 26, where its weights sum to 0.989.
var gaussRules = cached(func(n int) []Node {
	nodes := make([]Node, n)
	for i := range (n + 1) / 2 {
		x, slope := math.Cos(math.Pi*(float64(i)+0.75)/(float64(n)+0.5)), 0.0
		for range 6 { // each step doubles the digits
			p, before := x, 1.0 // P_l(x) and P_{l−1}(x)
			for l := 2.0; l <= float64(n); l++ {
				p, before = ((2*l-1)*x*p-(l-1)*before)/l, p
			}
			slope = float64(n) * (before - x*p) / (1 - x*x)
			x -= p / slope
		}
		w := 1 / ((1 - x*x) * slope * slope)
		nodes[i], nodes[n-1-i] = Node{X: (1 + x) / 2, W: w}, Node{X: (1 - x) / 2, W: w}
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
