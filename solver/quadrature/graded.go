package quadrature

var gradedRules = cached(func(n int) []Point {
	// The map s = x²(2 − x) has slope 0 at the triangle's sides and 1 at its centre.
	nodes := make([]Node, n)
	for i, g := range Gauss(n) {
		nodes[i] = Node{X: g.X * g.X * (2 - g.X), W: g.W * g.X * (4 - 3*g.X)}
	}
	return kites(nodes)
})

// Graded returns a symmetric rule of 3n² points that crowd towards the sides,
// for an integrand that is logarithmic there. It is exact to degree 2n/3 − 2.
func Graded(n int) []Point { return gradedRules(n) }
