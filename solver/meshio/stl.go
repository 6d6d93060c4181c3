package meshio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A binary STL is 80 bytes of text and a count, then each facet's normal,
// vertices and two spare bytes. The normals are never trusted.
const (
	stlHeader = 84
	stlFacet  = 50
)

// stlRounding is that of single precision, which ASCII files are written from too.
const stlRounding = 0x1p-23

func stlFacets(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data[stlHeader-4:])) }

// isBinarySTL goes by the length, since the text may begin with "solid".
func isBinarySTL(data []byte) bool {
	return len(data) >= stlHeader && stlHeader+stlFacet*stlFacets(data) == int64(len(data))
}

func readBinarySTL(s *soup, data []byte) error {
	s.format, s.binary, s.rounding = "STL binary", true, stlRounding
	if len(data) < stlHeader {
		return s.failf(len(data), "the file is truncated: it ends inside the header of a binary STL")
	}
	count, held := stlFacets(data), int64(len(data)-stlHeader)/stlFacet
	promise := fmt.Sprintf("the header promises %d triangles, but the file holds %d", count, held)
	switch {
	case count > held:
		return s.failf(stlHeader-4, "%s: it is truncated or damaged", promise)
	case count < held && len(bytes.Trim(data[stlHeader+stlFacet*count:], "\x00 \r\n")) > 0:
		return s.failf(stlHeader-4, "%s", promise)
	case count > MaxTriangles:
		return s.failf(stlHeader-4, "%d triangles are more than the limit of %d", count, MaxTriangles)
	}
	s.points, s.faces = make([]r3.Vec, 0, 3*count), make([]face, 0, count)
	number := func(at int) float64 { return float64(math.Float32frombits(binary.LittleEndian.Uint32(data[at:]))) }
	for i := 0; i < int(count) && s.err == nil; i++ {
		f := face{make([]int, 3), 3, 1, stlHeader + stlFacet*i}
		for c := range f.nodes {
			at := f.at + 12*(c+1)
			f.nodes[c] = s.addPoint(at, r3.Vec{X: number(at), Y: number(at + 4), Z: number(at + 8)})
		}
		s.addFace(f)
	}
	return s.err
}

// readSTL reads the facets of every solid in an ASCII file.
func readSTL(s *soup, sc *scanner) error {
	s.format, s.rounding = "STL ASCII", stlRounding
	var facet *face
	ended := false
	for sc.next() {
		for word := sc.word(); word != "" && s.err == nil; word = sc.word() {
			switch keyword := strings.ToLower(word); {
			case keyword[0] == '#':
				sc.rest = ""
			case facet == nil && (keyword == "solid" || keyword == "endsolid" || keyword == "end" || keyword == "color"):
				ended, sc.rest = strings.HasPrefix(keyword, "end"), ""
			case facet == nil && keyword == "facet":
				facet, ended = &face{make([]int, 0, 3), 3, 1, sc.here()}, false
			case facet == nil:
				sc.fail(`expected "facet" or "endsolid", found %s`, quote(word))
			case keyword == "normal":
				for range 3 {
					sc.word()
				}
			case keyword == "outer" || keyword == "loop" || keyword == "endloop":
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
