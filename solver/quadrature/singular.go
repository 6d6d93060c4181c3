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
// The contact must not be Apart.
func SauterSchwab(contact Contact, orders Orders) []Pair {
	var faces []Pair
	for _, region := range regions[contact] {
		for _, p := range simplex(orders.Angular, region[0]) {
			for _, q := range simplex(orders.Angular, region[1]) {
				faces = append(faces, Pair{Test: p.At, Source: q.At, W: p.W * q.W})
			}
		}
	}
	return extrude(nil, contact, faces, Gauss(orders.Radial), simplex(orders.Common, allCorners[:contact]))
}

var allCorners = []int{0, 1, 2}

// regions splits the domain of each kind of contact. A region is the corners of the
// face on which p lies, and of that on which q does. A face is a corner, a side or the
// whole triangle.
var regions = [...][][2][]int{
	Apart:  {{allCorners, allCorners}},
	Vertex: {{allCorners, {1, 2}}, {{1, 2}, allCorners}},
	Edge:   {{allCorners, {2}}, {{2}, allCorners}, {{0, 2}, {1, 2}}, {{1, 2}, {0, 2}}},
	Identical: {
		{{0}, {1, 2}}, {{1}, {2, 0}}, {{2}, {0, 1}},
		{{1, 2}, {0}}, {{2, 0}, {1}}, {{0, 1}, {2}},
	},
}

// extrude appends the product of a rule in (p, q) with rules in ξ and m.
func extrude(rule []Pair, contact Contact, faces []Pair, radial []Node, shared []Point) []Pair {
	for _, node := range radial {
		xi := node.X
		jacobian := [...]float64{Vertex: xi * xi * xi, Edge: xi * xi * (1 - xi), Identical: xi * (1 - xi) * (1 - xi)}[contact]
		for _, m := range shared {
			for i := range faces {
				f := &faces[i]
				rule = append(rule, Pair{Test: blend(m.At, f.Test, xi), Source: blend(m.At, f.Source, xi), W: node.W * jacobian * m.W * f.W})
			}
		}
	}
	return rule
}

// simplex returns a rule of n points per direction on the face with the given corners.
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

// blend returns (1 − ξ) m + ξ p.
func blend(m, p Barycentric, xi float64) Barycentric {
	return Barycentric{(1-xi)*m[0] + xi*p[0], (1-xi)*m[1] + xi*p[1], (1-xi)*m[2] + xi*p[2]}
}
