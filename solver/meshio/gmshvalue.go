package meshio

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// The values of a Gmsh file. A record is a line in ASCII, and in binary a run
// of values with nothing between them.

func (g *gmsh) record(what string) bool {
	if g.binary {
		g.start = g.pos
	} else if g.need(what) && strings.HasPrefix(g.rest, "$") {
		g.fail("expected %s, found %s: the header promises more than the section holds", what, quote(g.rest))
	}
	return g.err == nil
}

func (g *gmsh) endRecord() {
	if !g.binary {
		g.done()
	}
}

// take returns the next n bytes, or "" after a fault.
func (g *gmsh) take(n int) string {
	if n > len(g.text)-g.pos {
		g.fail("the file is truncated: it ends inside a record")
	}
	if g.err != nil {
		return ""
	}
	g.pos += n
	return g.text[g.pos-n : g.pos]
}

func (g *gmsh) unsigned(bytes int) uint64 {
	switch b := g.take(bytes); len(b) {
	case 4:
		return uint64(g.byteOrder.Uint32([]byte(b)))
	case 8:
		return g.byteOrder.Uint64([]byte(b))
	}
	return 0
}

func (g *gmsh) int32(what string) int {
	if g.binary {
		return int(int32(g.unsigned(4)))
	}
	return g.integer(what)
}

func (g *gmsh) size(what string) int {
	if g.binary {
		return int(min(g.unsigned(g.sizeBytes), math.MaxInt))
	}
	return g.integer(what)
}

func (g *gmsh) tag(what string) int {
	if g.version == 41 {
		return g.size(what)
	}
	return g.int32(what)
}

func (g *gmsh) double(what string) float64 {
	if g.binary {
		return math.Float64frombits(g.unsigned(8))
	}
	return g.real(what)
}

func (g *gmsh) position() r3.Vec {
	return r3.Vec{X: g.double("a coordinate"), Y: g.double("a coordinate"), Z: g.double("a coordinate")}
}

// parameters passes over a node's coordinates on its CAD entity.
func (g *gmsh) parameters(count int) {
	for range count {
		g.double("a parametric coordinate")
	}
}

// longBytes returns the width of format 4.0's counts. They are C longs, which
// have four bytes on Windows: two of them then read as one absurd count.
func (g *gmsh) longBytes() int {
	pos := g.pos
	first := g.unsigned(8)
	g.pos = pos
	if first > math.MaxUint32 {
		return 4
	}
	return 8
}

// gmshType describes an element type. Only faces have corners and an order.
type gmshType struct{ dimension, nodes, corners, order int }

var gmshTypes = func() map[int]gmshType {
	types := map[int]gmshType{
		15: {0, 1, 0, 0},
		2:  {2, 3, 3, 1}, 9: {2, 6, 3, 2}, 20: {2, 9, 3, 3}, 21: {2, 10, 3, 3},
		3: {2, 4, 4, 1}, 16: {2, 8, 4, 2}, 10: {2, 9, 4, 2}, 39: {2, 12, 4, 3}, 36: {2, 16, 4, 3},
	}
	for code, nodes := range map[int]int{1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11} {
		types[code] = gmshType{dimension: 1, nodes: nodes}
	}
	for code, nodes := range map[int]int{
		4: 4, 11: 10, 29: 20, 137: 16, 30: 35, 31: 56, // tetrahedra
		5: 8, 12: 27, 17: 20, 92: 64, 99: 32, 93: 125, // hexahedra
		6: 6, 13: 18, 18: 15, 90: 40, 111: 24, 91: 75, // prisms
		7: 5, 14: 14, 19: 13, 118: 30, 125: 21, 119: 55, // pyramids
		140: 4, // trihedra
	} {
		types[code] = gmshType{dimension: 3, nodes: nodes}
	}
	return types
}()

// elementType looks up a type. The dimension of its block, or −1, lets an ASCII
// file's unknown elements be passed over when they cannot be surface.
func (g *gmsh) elementType(code, dimension int) gmshType {
	kind, ok := gmshTypes[code]
	if !ok && (g.binary || dimension == 2 || dimension < 0) {
		g.fail("element type %d is not supported: use triangles or quadrangles of order 1 to 3", code)
	}
	if !ok {
		kind.dimension = dimension
	}
	return kind
}
