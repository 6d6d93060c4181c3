package meshio

import "slices"

// solid is the shape of a volume element. Every format numbers the corners
// alike: round the base, and then round the top.
type solid struct {
	base, corners int
	faces         [][]int  // in Gmsh's sequence, all turning outward
	gmshEdges     [][2]int // in Gmsh's sequence and direction
}

var (
	tetrahedron = solid{
		base: 3, corners: 4,
		faces:     [][]int{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}},
		gmshEdges: [][2]int{{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
	}
	pyramid = solid{
		base: 4, corners: 5,
		faces:     [][]int{{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}},
		gmshEdges: [][2]int{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
	}
	prism = solid{
		base: 3, corners: 6,
		faces:     [][]int{{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}},
		gmshEdges: [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
	}
	hexahedron = solid{
		base: 4, corners: 8,
		faces:     [][]int{{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}},
		gmshEdges: [][2]int{{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
	}
)

// nastranEdges lists the edges as Nastran does: round the base, up the sides, round the top.
func (s solid) nastranEdges() (edges [][2]int) {
	for i := range s.base {
		edges = append(edges, [2]int{i, (i + 1) % s.base})
	}
	for i := range s.base {
		edges = append(edges, [2]int{i, min(s.base+i, s.corners-1)})
	}
	for i := 0; i < s.base && s.corners == 2*s.base; i++ {
		edges = append(edges, [2]int{s.base + i, s.base + (i+1)%s.base})
	}
	return edges
}

// layout says which of an element's nodes make each of its faces.
type layout struct {
	solid
	order     int
	faceNodes [][]int
}

// layout describes an element whose nodes are its corners, those inside each of
// the edges, and then, if it is complete, those inside each face.
func (s solid) layout(order int, edges [][2]int, complete bool) *layout {
	l := &layout{solid: s, order: order}
	inner := order - 1
	next := s.corners + inner*len(edges)
	for _, corners := range s.faces {
		nodes := slices.Clone(corners)
		for c, a := range corners {
			b := corners[(c+1)%len(corners)]
			e := max(slices.Index(edges, [2]int{a, b}), slices.Index(edges, [2]int{b, a}))
			for k := range inner {
				nodes = append(nodes, s.corners+inner*e+k)
			}
			if edges[e][0] != a {
				slices.Reverse(nodes[len(nodes)-inner:])
			}
		}
		interior := inner * inner
		if len(corners) == 3 {
			interior = inner * (inner - 1) / 2
		}
		for ; complete && interior > 0; interior, next = interior-1, next+1 {
			nodes = append(nodes, next)
		}
		l.faceNodes = append(l.faceNodes, nodes)
	}
	return l
}

// nastranLayouts holds the linear and parabolic elements with their nodes in Nastran's
// sequence, by their number of nodes.
var nastranLayouts = func() map[int]*layout {
	layouts := map[int]*layout{}
	for _, s := range []solid{tetrahedron, pyramid, prism, hexahedron} {
		edges := s.nastranEdges()
		layouts[s.corners], layouts[s.corners+len(edges)] = s.layout(1, edges, false), s.layout(2, edges, false)
	}
	return layouts
}()
