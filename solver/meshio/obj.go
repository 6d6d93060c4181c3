package meshio

import (
	"slices"
	"strings"
)

// objIgnored lists the statements that describe no surface.
var objIgnored = strings.Fields(`vt vn vp vc g o s mg mtllib usemtl maplib usemap lod bevel c_interp d_interp
	shadow_obj trace_obj ctech stech cstype deg bmat step curv2 parm end`)

func readOBJ(s *soup, sc *scanner) error {
	s.format = "OBJ"
	for sc.next() {
		at := sc.here()
		joinOBJLines(sc)
		switch keyword := strings.ToLower(sc.word()); keyword {
		case "v":
			s.addPoint(at, sc.point()) // a weight or a colour may follow
		case "f", "fo":
			readOBJFace(sc, at)
		case "p":
			s.passOver(0)
		case "l", "curv":
			s.passOver(1)
		case "surf", "bsp", "bzp", "cdp":
			sc.fail("the free-form surface %q is not supported: export it as polygons", keyword)
		case "call":
			sc.fail(`"call" is not supported: put the whole surface in one file`)
		default:
			if keyword != "" && !slices.Contains(objIgnored, keyword) {
				s.warnUnknown("statement", keyword)
			}
		}
	}
	// A face may name a vertex that comes after it.
	for _, f := range s.faces {
		if n := slices.Max(f.nodes); n >= len(s.points) {
			return s.failf(f.at, "the face names vertex %d, but the file has %d", n+1, len(s.points))
		}
	}
	warnOfCutOBJ(sc)
	return s.err
}

// warnOfCutOBJ looks for the only signs of truncation that the format has: a last
// line without its end, and a vertex that no face has reached.
func warnOfCutOBJ(sc *scanner) {
	if strings.HasSuffix(sc.text, "\n") || sc.repairs.Points+sc.repairs.Lines > 0 {
		return
	}
	used := make([]bool, len(sc.points))
	for _, f := range sc.faces {
		for _, n := range f.nodes {
			used[n] = true
		}
	}
	if n := slices.Index(used, false); n >= 0 {
		sc.warnf("the last line has no end and no face uses vertex %d, so the file may be truncated", n+1)
	}
}

// joinOBJLines drops the line's comment, and appends the lines that a final
// backslash continues it on.
func joinOBJLines(sc *scanner) {
	var joined strings.Builder
	for {
		line, _, _ := strings.Cut(sc.rest, "#")
		line, continued := strings.CutSuffix(strings.TrimRightFunc(line, isSpace), `\`)
		if !continued && joined.Len() == 0 {
			sc.rest = line
			return
		}
		joined.WriteString(line + " ")
		if !continued || !sc.need("the rest of a continued line") {
			sc.rest = joined.String()
			return
		}
	}
}

func readOBJFace(sc *scanner, at int) {
	nodes := make([]int, 0, 4)
	for word := sc.word(); word != "" && sc.err == nil; word = sc.word() {
		vertex, _, _ := strings.Cut(word, "/")
		switch n := sc.parseInt(at, vertex, "a vertex number"); {
		case len(nodes) == maxCorners:
			sc.fail("the face has more corners than the limit of %d", maxCorners)
		case n > 0:
			nodes = append(nodes, n-1)
		case n == 0:
			sc.fail("the face names vertex 0, but vertices count from 1")
		case n < -len(sc.points):
			sc.fail("the face names vertex %d, but only %d come before it", n, len(sc.points))
		default:
			nodes = append(nodes, len(sc.points)+n)
		}
	}
	if len(nodes) < 3 {
		sc.fail("the face is truncated: it has %d vertices, not 3 or more", len(nodes))
		return
	}
	sc.addFace(face{nodes: nodes, corners: len(nodes), order: 1, at: at})
}
