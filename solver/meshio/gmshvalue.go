package meshio

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// record moves to the next record, and reports whether reading can go on. A record is a
// run of values: in binary with nothing between them, and in ASCII usually on a line
// of its own. Here and below, what names the expected item for a message.
func (g *gmsh) record(what string) bool {
	if g.binary {
		g.start = g.pos
	} else if g.beginRecord(what) && strings.HasPrefix(g.rest, "$") {
		g.fail("expected %s, found %s: the header promises more than the section holds", what, quote(g.rest))
	}
	return g.err == nil
}

func (g *gmsh) int32(what string) int {
	if g.binary {
		return int(int32(g.unsigned(g.byteOrder, 4)))
	}
	return g.integer(what)
}

// size reads a count, which is a size_t in a binary file.
func (g *gmsh) size(what string) int {
	if g.binary {
		return int(min(g.unsigned(g.byteOrder, g.sizeBytes), math.MaxInt))
	}
	return g.integer(what)
}

// tag reads the number of a node or an element.
func (g *gmsh) tag(what string) int {
	if g.version == gmsh41 {
		return g.size(what)
	}
	return g.int32(what)
}

func (g *gmsh) double(what string) float64 {
	if g.binary {
		return math.Float64frombits(g.unsigned(g.byteOrder, 8))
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
	first := g.unsigned(g.byteOrder, 8)
	g.pos = pos
	if first > math.MaxUint32 {
		return 4
	}
	return 8
}
