package meshio

import (
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

var (
	plySignature = regexp.MustCompile(`(?i)\A\s*ply\s+(format|comment|obj_info)\s`)
	binaryPLY    = regexp.MustCompile(`(?i)\A(\x{FEFF})?\s*ply\s+((comment|obj_info).*\s+)*format\s+binary_`)
)

// ply reads a polygon file: a header that declares elements and their
// properties, and then the values, in ASCII or binary.
type ply struct {
	*scanner
	byteOrder binary.ByteOrder // nil for ASCII
	elements  []plyElement
	vertices  int // that the header declares
	lastIndex int // the last value read, if it named a vertex; or else −1
}

func readPLY(s *soup, sc *scanner) error {
	p := &ply{scanner: sc}
	p.header()
	s.binary, sc.freeForm = p.byteOrder != nil, true
	for _, e := range p.elements {
		if left := len(p.text) - p.pos; e.count > left && len(e.properties) > 0 {
			p.start = p.pos
			p.fail("the header promises %d of the element %s, but only %d bytes follow: the file is truncated or damaged", e.count, quote(e.name), left)
		}
		for i := 0; i < e.count && len(e.properties) > 0 && s.err == nil; i++ {
			p.record(e)
		}
	}
	p.start = p.pos
	if strings.TrimFunc(p.rest+p.text[p.pos:], isSpace) != "" {
		p.fail("the file holds more than its header says")
	}
	p.endRecords()
	// If the last index could take another digit and no line end follows, it may have lost one.
	if !s.binary && p.lastIndex > 0 && 10*p.lastIndex < p.vertices && strings.TrimRightFunc(p.text, isSpace) == p.text {
		s.warnf("the last line has no end, so the file may be truncated inside its last number")
	}
	return s.err
}

// record reads one instance of an element, such as a vertex or a face.
func (p *ply) record(e plyElement) {
	if p.binary {
		p.start = p.pos
	} else {
		p.beginRecord("a " + e.name)
	}
	at := p.here()
	var position [3]float64
	for _, property := range e.properties {
		switch p.lastIndex = -1; {
		case property.role == plyCorners:
			p.polygon(at, property)
		case property.role == plyStrips:
			p.strips(at, property)
		case property.role >= plyX:
			position[property.role-plyX] = p.number(property.kind)
		case property.length == nil:
			p.skip(property.kind)
		default:
			for n := p.integerIn(*property.length, "the length of a list", 0, len(p.text)); n > 0 && p.err == nil; n-- {
				p.skip(property.kind)
			}
		}
	}
	switch e.name {
	case "vertex":
		p.addPoint(at, r3.Vec{X: position[0], Y: position[1], Z: position[2]})
	case "edge":
		p.passOver(1)
	}
}

func (p *ply) polygon(at int, property plyProperty) {
	nodes := make([]int, p.integerIn(*property.length, "the number of corners", 0, maxCorners))
	for i := range nodes {
		nodes[i] = p.integerIn(property.kind, "a vertex number", 0, p.vertices-1)
		p.lastIndex = nodes[i]
	}
	if len(nodes) >= 3 {
		p.addFace(face{nodes: nodes, corners: len(nodes), order: 1, at: at})
	} else if len(nodes) > 0 {
		p.passOver(len(nodes) - 1)
	}
}

// strips reads strips of triangles, which −1 separates. Every other triangle turns the other way.
func (p *ply) strips(at int, property plyProperty) {
	var a, b, length int
	for n := p.integerIn(*property.length, "the length of a list", 0, len(p.text)); n > 0 && p.err == nil; n-- {
		c := p.integerIn(property.kind, "a vertex number", -1, p.vertices-1)
		if length++; c < 0 {
			length = 0
		}
		if nodes := []int{a, b, c}; length >= 3 && a != b && b != c && c != a {
			if length%2 == 0 {
				slices.Reverse(nodes)
			}
			p.addFace(face{nodes: nodes, corners: 3, order: 1, at: at})
		}
		a, b, p.lastIndex = b, c, c
	}
}

// integerIn reads an integer from low to high, or returns 0 after an error.
func (p *ply) integerIn(kind plyType, what string, low, high int) int {
	x := p.number(kind)
	if x != math.Trunc(x) || x < float64(low) || x > float64(high) {
		p.fail("%s is %.10g, not a whole number from %d to the limit of %d", what, x, low, high)
	}
	if p.err != nil {
		return 0
	}
	return int(x)
}

func (p *ply) skip(kind plyType) {
	if p.binary {
		p.take(kind.bytes)
	} else {
		p.value("a value")
	}
}

func (p *ply) number(kind plyType) float64 {
	if !p.binary {
		return p.real("a number")
	}
	bits := p.unsigned(p.byteOrder, kind.bytes)
	switch spare := 64 - 8*kind.bytes; {
	case kind.real && kind.bytes == 4:
		return float64(math.Float32frombits(uint32(bits)))
	case kind.real:
		return math.Float64frombits(bits)
	case kind.signed:
		return float64(int64(bits<<spare) >> spare)
	}
	return float64(bits)
}
