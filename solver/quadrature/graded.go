package quadrature

var gradedRules = cached(func(n int) []Point {
	// s = x²(2 − x) is flat at the sides and leaves the spacing at the centre alone.
	nodes := make([]Node, n)
	for i, g := range Gauss(n) {
		nodes[i] = Node{g.X * g.X * (2 - g.X), g.W * g.X * (4 - 3*g.X)}
	}
	return kitesOf(nodes)
})

// Graded returns a symmetric rule of 3n² points that crowd towards the sides,
// for an integrand that is logarithmic there. It is exact to degree 2n/3 − 2.
func Graded(n int) []Point { return gradedRules(n) }
