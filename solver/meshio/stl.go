package meshio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"regexp"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A binary STL is 80 bytes of text and a count, then each facet's normal,
// vertices and two spare bytes. The normals are never trusted.
const (
	stlHeader  = 84
	stlFacet   = 50
	stlCountAt = 80
	stlVector  = 12 // three float32
)

// float32Rounding is the relative error of single precision. ASCII STL files are written
// from that precision too.
const float32Rounding = 0x1p-23

func stlFacets(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data[stlCountAt:])) }

// isBinarySTL reports whether a file's length matches the count in its header. The first
// word proves nothing, since a binary header may begin with "solid" too.
func isBinarySTL(data []byte) bool {
	if len(data) < stlHeader {
		return false
	}
	// A program that writes to a stream may leave the count at zero.
	count, body := stlFacets(data), int64(len(data)-stlHeader)
	return stlFacet*count == body || count == 0 && body%stlFacet == 0
}

func readBinarySTL(s *soup, data []byte) error {
	s.format, s.binary, s.rounding = "STL binary", true, float32Rounding
	if len(data) < stlHeader {
		return s.failf(len(data), "the file is truncated: it ends inside the header of a binary STL")
	}
	count, held := stlFacets(data), int64(len(data)-stlHeader)/stlFacet
	if count == 0 && held > 0 {
		if end := stlHeader + stlFacet*held; len(bytes.Trim(data[end:], " \r\n")) > 0 {
			return s.failf(int(end), "the file is truncated: it ends inside a triangle")
		}
		s.warnf("the header counts 0 triangles, so the %d that the file holds are read, and nothing shows whether it is truncated", held)
		count = held
	}
	promise := fmt.Sprintf("the header promises %d triangles, but the file holds %d", count, held)
	switch {
	case count > held:
		return s.failf(stlCountAt, "%s: it is truncated or damaged", promise)
	case count < held && len(bytes.Trim(data[stlHeader+stlFacet*count:], "\x00 \r\n")) > 0:
		return s.failf(stlCountAt, "%s", promise)
	case count > MaxTriangles:
		return s.failf(stlCountAt, "%d triangles are more than the limit of %d", count, MaxTriangles)
	}
	s.points, s.faces = make([]r3.Vec, 0, 3*count), make([]face, 0, count)
	number := func(at int) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at:]))) }
	for i := 0; i < int(count) && s.err == nil; i++ {
		f := face{nodes: make([]int, 3), corners: 3, order: 1, at: stlHeader + stlFacet*i}
		for c := range f.nodes {
			at := f.at + stlVector*(c+1)
			f.nodes[c] = s.addPoint(at, r3.Vec{X: number(at), Y: number(at + 4), Z: number(at + 8)})
		}
		s.addFace(f)
	}
	return s.err
}

// stlFacetStart finds a facet that begins on the line of a solid's name. It asks for more
// than the word "facet", which the name may hold. Each _ stands for a space of any kind.
var stlFacetStart = regexp.MustCompile(strings.ReplaceAll(`(?i)(^|_)facet(_+outer_*loop|_*normal(_+[^\s\pZ]+){3}_*($|outer))`, "_", `[\s\pZ]`))

// readSTL reads the facets of every solid in an ASCII file.
func readSTL(s *soup, sc *scanner) error {
	s.format, s.rounding, sc.freeForm = "STL ASCII", float32Rounding, true
	var facet *face
	var name string // of the current solid
	ended := false
	for sc.next() {
		for word := sc.word(); word != "" && s.err == nil; word = sc.word() {
			keyword := strings.ToLower(word)
			if keyword == "end" && facet != nil {
				keyword += strings.ToLower(sc.word())
			}
			switch {
			case keyword[0] == '#':
				sc.rest = ""
			case facet == nil && (strings.HasPrefix(keyword, "solid") || keyword == "color"):
				ended, name = false, skipSTLName(sc)
			case facet == nil && (strings.HasPrefix(keyword, "endsolid") || keyword == "end"):
				after, named := strings.CutPrefix(skipSTLName(sc), name+" ")
				ended = !named || !hasPrefixFold(after, "solid")
			case facet == nil && (keyword == "facet" || keyword == "facetnormal"):
				facet, ended = &face{nodes: make([]int, 0, 3), corners: 3, order: 1, at: sc.here()}, false
				skipSTLNormal(sc)
			case facet == nil:
				sc.fail(`expected "facet" or "endsolid", found %s`, quote(word))
			case keyword == "normal":
				skipSTLNormal(sc)
			case keyword == "outer" || keyword == "loop" || keyword == "outerloop" || keyword == "endloop":
			case keyword == "vertex":
				facet.nodes = append(facet.nodes, s.addPoint(sc.here(), sc.point()))
			case keyword != "endfacet":
				sc.fail(`expected "vertex" or "endfacet", found %s`, quote(word))
			case len(facet.nodes) != 3:
				return s.failf(facet.at, "the facet has %d vertices, not 3", len(facet.nodes))
			default:
				s.addFace(*facet)
				facet = nil
			}
		}
	}
	if !ended {
		sc.fail(`the file is truncated: it ends without "endsolid"`)
	}
	return s.err
}

// skipSTLName returns the rest of the line, up to any facet on it.
func skipSTLName(sc *scanner) string {
	end := len(sc.rest)
	if found := stlFacetStart.FindStringIndex(sc.rest); found != nil {
		end = found[0]
	}
	name := strings.TrimFunc(sc.rest[:end], isSpace)
	sc.rest = sc.rest[end:]
	return name
}

// skipSTLNormal passes over up to three words that are no keywords: a normal may
// be missing, or hold whatever a C library prints for NaN.
func skipSTLNormal(sc *scanner) {
	for range 3 {
		rest := sc.rest
		if word := sc.word(); hasPrefixFold(word, "normal") || hasPrefixFold(word, "outer") || hasPrefixFold(word, "vertex") {
			sc.rest = rest
			return
		}
	}
}
