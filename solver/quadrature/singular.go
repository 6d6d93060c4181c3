package quadrature

// Contact is the number of corners that two triangles share. The shared
// corners come first in both, in the same sequence.
type Contact int

// The ways in which two triangles meet.
const (
	Apart Contact = iota
	Vertex
	Edge
	Identical
)

// Pair is a point on each of two triangles, and their weight. Weights sum to ¼.
type Pair struct {
	Test, Source Barycentric
	W            float64
}

// Orders is the size of a Sauter–Schwab rule, in Gauss points per direction. A
// triangular factor takes the rule of degree 2n − 2 in place of n × n points.
type Orders struct {
	Radial  int // along ξ, to which R is proportional
	Angular int // across the direction from one point to the other
	Common  int // along the shared edge or triangle, where R does not vary
}

// SauterSchwab returns a rule for a kernel that is singular as 1/R, or as 1/R²
// across an edge or vertex, on two triangles that touch (Sauter and Schwab,
// Boundary Element Methods, chapter 5). The relative coordinates are written on
// simplices, which keeps every symmetry of the pair: the points are
//
//	(1 − ξ) m + ξ p  and  (1 − ξ) m + ξ q,
//
// with m in the shared part, and p and q on faces with no shared corner in
// common. For c shared corners the Jacobian is ξ^{4−c} (1 − ξ)^{c−1}.
func SauterSchwab(contact Contact, orders Orders) []Pair {
	face := func(corners ...int) []Point { return simplex(orders.Angular, corners) }
	// Each region also stands for its mirror image, with p and q exchanged.
	var regions [][2][]Point
	switch contact {
	case Vertex:
		regions = [][2][]Point{{face(0, 1, 2), face(1, 2)}}
	case Edge:
		regions = [][2][]Point{{face(0, 1, 2), face(2)}, {face(0, 2), face(1, 2)}}
	case Identical:
		regions = [][2][]Point{{face(0), face(1, 2)}, {face(1), face(2, 0)}, {face(2), face(0, 1)}}
	default:
		return nil
	}
	shared := simplex(orders.Common, []int{0, 1, 2}[:contact])
	var rule []Pair
	for _, radial := range Gauss(orders.Radial) {
		xi := radial.X
		jacobian := [...]float64{Vertex: xi * xi * xi, Edge: xi * xi * (1 - xi), Identical: xi * (1 - xi) * (1 - xi)}[contact]
		for _, m := range shared {
			for _, region := range regions {
				for _, p := range region[0] {
					for _, q := range region[1] {
						x, y := blend(m.At, p.At, xi), blend(m.At, q.At, xi)
						w := radial.W * jacobian * m.W * p.W * q.W
						rule = append(rule, Pair{x, y, w}, Pair{y, x, w})
					}
				}
			}
		}
	}
	return rule
}

// simplex returns a rule on the corner, side or triangle that corners span.
func simplex(n int, corners []int) []Point {
	if len(corners) == 3 {
		return Triangle(2*n - 2)
	}
	if len(corners) == 1 {
		n = 1
	}
	rule := make([]Point, n)
	for i, node := range Gauss(n) {
		rule[i].At[corners[0]] += node.X
		rule[i].At[corners[len(corners)-1]] += 1 - node.X
		rule[i].W = node.W
	}
	return rule
}

func blend(m, p Barycentric, xi float64) (x Barycentric) {
	for i := range x {
		x[i] = (1-xi)*m[i] + xi*p[i]
	}
	return x
}
