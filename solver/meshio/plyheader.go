package meshio

import (
	"encoding/binary"
	"slices"
	"strings"
)

// maxPLYHeader limits the bytes of a header.
const maxPLYHeader = sniffBytes

type plyType struct {
	bytes        int
	signed, real bool
}

var plyTypes = map[string]plyType{
	"char": {bytes: 1, signed: true}, "int8": {bytes: 1, signed: true}, "uchar": {bytes: 1}, "uint8": {bytes: 1},
	"short": {bytes: 2, signed: true}, "int16": {bytes: 2, signed: true}, "ushort": {bytes: 2}, "uint16": {bytes: 2},
	"int": {bytes: 4, signed: true}, "int32": {bytes: 4, signed: true}, "uint": {bytes: 4}, "uint32": {bytes: 4},
	"int64": {bytes: 8, signed: true}, "uint64": {bytes: 8},
	"float": {bytes: 4, real: true}, "float32": {bytes: 4, real: true}, "double": {bytes: 8, real: true}, "float64": {bytes: 8, real: true},
}

// plyRole is what a property means for the surface.
type plyRole int

const (
	plyIgnored plyRole = iota
	plyCorners
	plyStrips
	plyX
	plyY
	plyZ
)

type plyProperty struct {
	kind   plyType
	length *plyType // of a list
	role   plyRole
}

type plyElement struct {
	name       string
	count, at  int
	properties []plyProperty
}

func (p *ply) header() {
	if p.need(`"ply"`); !strings.EqualFold(p.word(), "ply") {
		p.fail(`this is not a PLY file: it does not begin with "ply"`)
	}
	for p.need(`"end_header"`) {
		if p.pos > maxPLYHeader {
			p.fail("the header is longer than the limit of %d KiB", maxPLYHeader>>10)
		}
		switch keyword := strings.ToLower(p.word()); {
		case keyword == "end_header":
			p.endLine()
			p.checkHeader()
			return
		case keyword == "format":
			p.encoding()
		case keyword == "element":
			e := plyElement{name: strings.ToLower(p.value("an element's name")), count: p.integer("a count"), at: p.here()}
			p.elements = append(p.elements, e)
		case keyword == "property" && len(p.elements) > 0:
			p.property(&p.elements[len(p.elements)-1])
		case keyword == "property":
			p.fail("a property comes before any element")
		case keyword != "comment" && keyword != "obj_info":
			p.warnUnknown("header line", keyword)
		}
	}
}

func (p *ply) encoding() {
	p.format = "PLY binary"
	switch word := p.value("the encoding"); strings.ToLower(word) {
	case "ascii":
		p.format, p.byteOrder = "PLY ASCII", nil
	case "binary_little_endian":
		p.byteOrder = binary.LittleEndian
	case "binary_big_endian":
		p.byteOrder = binary.BigEndian
	default:
		p.fail("the encoding %s is not supported: use ascii, binary_little_endian or binary_big_endian", quote(word))
	}
}

func (p *ply) property(e *plyElement) {
	kind := func(name string) plyType {
		kind, ok := plyTypes[strings.ToLower(name)]
		if !ok {
			p.fail("expected a type, such as float or int, found %s", quote(name))
		}
		return kind
	}
	var property plyProperty
	word := p.value("a type")
	if strings.EqualFold(word, "list") {
		property.length, word = new(kind(p.value("a type"))), p.value("a type")
	}
	property.kind = kind(word)
	name := strings.ToLower(p.value("a property's name"))
	indices := property.length != nil && (name == "vertex_indices" || name == "vertex_index")
	switch axis := slices.Index([]string{"x", "y", "z"}, name); {
	case e.name == "vertex" && axis >= 0 && property.length == nil:
		property.role = plyX + plyRole(axis)
		if property.kind == plyTypes["float"] {
			p.rounding = float32Rounding
		}
	case e.name == "face" && indices:
		property.role = plyCorners
	case e.name == "tristrips" && indices:
		property.role = plyStrips
	}
	e.properties = append(e.properties, property)
}

func (p *ply) checkHeader() {
	if p.format == "" {
		p.fail("the header has no format")
	}
	for _, e := range p.elements {
		has := func(role plyRole) bool {
			return slices.ContainsFunc(e.properties, func(property plyProperty) bool { return property.role == role })
		}
		switch {
		case e.count < 0:
			_ = p.failf(e.at, "the count of %s is negative", quote(e.name))
		case e.name == "vertex" && (!has(plyX) || !has(plyY) || !has(plyZ)):
			_ = p.failf(e.at, "a vertex needs the properties x, y and z")
		case e.name == "vertex" && e.count > MaxNodes:
			_ = p.failf(e.at, "the header promises %d vertices, more than the limit of %d", e.count, MaxNodes)
		case e.name == "vertex":
			p.vertices += e.count
		case e.name == "face" && e.count > MaxTriangles:
			_ = p.failf(e.at, "the header promises %d faces, more than the limit of %d triangles", e.count, MaxTriangles)
		case (e.name == "face" || e.name == "tristrips") && e.count > 0 && !has(plyCorners) && !has(plyStrips):
			_ = p.failf(e.at, "the element %s needs the list vertex_indices", quote(e.name))
		}
	}
}
