package meshio

import "github.com/tdie/tdie/solver/mesh"

// gmshType describes an element type.
type gmshType struct {
	dimension      int
	nodes          int     // 0 if it is not known
	corners, order int     // of a face
	layout         *layout // of a volume element whose faces can be read
	filler         bool    // a volume element that adds nothing to the boundary
}

// gmshTrihedron has no volume: it joins a brick's face to two triangles.
const gmshTrihedron = 140

// gmshTypes follows the numbers in Gmsh's GmshDefines.h.
var gmshTypes = func() map[int]gmshType {
	types := map[int]gmshType{
		15: {nodes: 1}, 133: {nodes: 1}, 84: {dimension: 1, nodes: 1}, 134: {dimension: 1, nodes: 2},
		35: {dimension: 3}, // a polyhedron
	}
	for code, nodes := range map[int]int{87: 1, 88: 1, 89: 1, 132: 1, 136: 4, 139: 5, gmshTrihedron: 4} {
		types[code] = gmshType{dimension: 3, nodes: nodes}
	}
	for i, code := range []int{1, 8, 26, 27, 28, 62, 63, 64, 65, 66} { // lines of order 1 to 10
		types[code] = gmshType{dimension: 1, nodes: i + 2}
	}
	for _, family := range gmshFamilies {
		family.addTo(types)
	}
	return types
}()

// gmshFamily lists the types of one shape, for order 1, 2 and so on. An incomplete
// element has nodes only on its edges.
type gmshFamily struct {
	shape                solid // without faces for a triangle or a quadrangle
	complete, incomplete []int
	nodes                func(n int) int // of a complete element with n nodes along an edge
}

var gmshFamilies = []gmshFamily{
	{
		shape:      solid{corners: 3},
		complete:   []int{2, 9, 21},
		incomplete: []int{2, 9, 20},
		nodes:      func(n int) int { return n * (n + 1) / 2 },
	},
	{
		shape:      solid{corners: 4},
		complete:   []int{3, 10, 36},
		incomplete: []int{3, 16, 39},
		nodes:      func(n int) int { return n * n },
	},
	{
		shape:      tetrahedron,
		complete:   []int{4, 11, 29, 30, 31, 71, 72, 73, 74, 75},
		incomplete: []int{4, 11, 137, 32, 33, 79, 80, 81, 82, 83},
		nodes:      func(n int) int { return n * (n + 1) * (n + 2) / 6 },
	},
	{
		shape:      pyramid,
		complete:   []int{7, 14, 118, 119, 120, 121, 122, 123, 124},
		incomplete: []int{7, 19, 125, 126, 127, 128, 129, 130, 131},
		nodes:      func(n int) int { return n * (n + 1) * (2*n + 1) / 6 },
	},
	{
		shape:      prism,
		complete:   []int{6, 13, 90, 91, 106, 107, 108, 109, 110},
		incomplete: []int{6, 18, 111, 112, 113, 114, 115, 116, 117},
		nodes:      func(n int) int { return n * n * (n + 1) / 2 },
	},
	{
		shape:      hexahedron,
		complete:   []int{5, 12, 92, 93, 94, 95, 96, 97, 98},
		incomplete: []int{5, 17, 99, 100, 101, 102, 103, 104, 105},
		nodes:      func(n int) int { return n * n * n },
	},
}

func (f gmshFamily) addTo(types map[int]gmshType) {
	for i, code := range f.complete {
		s, order := f.shape, i+1
		complete := gmshType{dimension: 3, nodes: f.nodes(order + 1)}
		incomplete := gmshType{dimension: 3, nodes: s.corners + i*len(s.gmshEdges)}
		if s.faces == nil {
			complete = gmshType{dimension: 2, nodes: complete.nodes, corners: s.corners, order: order}
			incomplete = gmshType{dimension: 2, nodes: s.corners * order, corners: s.corners, order: order}
		} else if order <= mesh.MaxOrder {
			complete.layout, incomplete.layout = s.layout(order, s.gmshEdges, true), s.layout(order, s.gmshEdges, false)
		}
		types[code], types[f.incomplete[i]] = complete, incomplete
	}
}

// unknownDimension is the dimension of an element whose type is not known.
const unknownDimension = -1

// elementType looks up a type. dimension is that of the element's block, if the format
// has blocks. In an ASCII file an unknown type is passed over if it cannot be a face.
func (g *gmsh) elementType(code, dimension int) gmshType {
	kind, ok := gmshTypes[code]
	if !ok {
		kind.dimension = dimension
	}
	if kind.nodes == 0 && (g.binary || kind.dimension == 2 || kind.dimension < 0) {
		g.fail("element type %d is not supported: use triangles or quadrangles of order 1 to 3", code)
	}
	kind.filler = code == gmshTrihedron
	return kind
}
