package meshio

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// nastran reads the bulk data of a Nastran deck. That is a list of cards, each a name and
// some fields, which may run on over continuation lines. A node is called a grid point.
type nastran struct {
	frames
	defaultSystem int   // from GRDSET
	offsets       int   // shells with a ZOFFS
	firstOffset   int   // the place of the first of them
	solidFault    error // the first error in a volume element
}

// nastranShell describes a surface element. Its ZOFFS is in field offset, if that is not 0.
type nastranShell struct{ corners, order, offset int }

var (
	nastranShells = map[string]nastranShell{
		"CTRIA3": {corners: 3, order: 1, offset: 6},
		"CTRIAR": {corners: 3, order: 1, offset: 6},
		"CTRIA6": {corners: 3, order: 2, offset: 9},
		"CQUAD4": {corners: 4, order: 1, offset: 7},
		"CQUADR": {corners: 4, order: 1, offset: 7},
		"CQUAD8": {corners: 4, order: 2, offset: 15},
		"CSHEAR": {corners: 4, order: 1},
		"CQUAD":  {corners: 4, order: 2},
		"CQUAD9": {corners: 4, order: 2},
	}
	nastranSolids = map[string]solid{"CTETRA": tetrahedron, "CPYRAM": pyramid, "CPYRA": pyramid, "CPENTA": prism, "CHEXA": hexahedron}
	// nastranOthers gives the dimension of the elements that are passed over.
	nastranOthers = map[string]int{
		"CONM1": 0, "CONM2": 0, "CMASS1": 0, "CMASS2": 0,
		"CBAR": 1, "CBEAM": 1, "CBEND": 1, "CROD": 1, "CONROD": 1, "CTUBE": 1, "CBUSH": 1, "CGAP": 1,
		"CELAS1": 1, "CELAS2": 1, "CDAMP1": 1, "CDAMP2": 1, "CVISC": 1, "PLOTEL": 1,
	}
	// Prefixes of the cards that hold surface which cannot be read, and of those that hold no geometry.
	nastranRefused = strings.Fields("CTRI CTRA CTRM CTRP CTRS CQUA CQD CPLST EGRID")
	nastranIgnored = strings.Fields("P MAT SPC MPC RB FORCE MOMENT LOAD GRAV TEMP TABLE EIG SET SPOINT NLPARM FREQ BAROR BEAMOR")
)

func hasAnyPrefix(name string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(name, p) })
}

// isGeometry reports whether the first word of a line begins a grid point, a shell or a solid.
func isGeometry(word string) bool {
	return hasAnyPrefix(strings.ToUpper(word)+",", []string{"GRID,", "GRID*", "CTRIA", "CQUAD", "CTETRA", "CPYRA", "CPENTA", "CHEXA"})
}

// definesBody reports whether a card's fields affect the mesh.
func definesBody(name string) bool { return isGeometry(name) || strings.HasPrefix(name, "CORD") }

func readNastran(s *soup, sc *scanner) error {
	s.format = "Nastran"
	n := &nastran{frames: frames{soup: s}}
	d := &deck{scanner: scanner{soup: s}, passages: expandIncludes(s, sc.text)}
	d.skipControl()
	ended := false
	for c := range d.cards() {
		if ended = c.name == "ENDDATA"; !ended {
			n.read(c)
		}
	}
	if !ended {
		s.warnf("there is no ENDDATA, so the file may be truncated")
	}
	if !ended && strings.HasPrefix(sc.text, "$ Created by Gmsh") {
		s.errIfOpen = fmt.Errorf("%s: the file is truncated: it ends without the ENDDATA that Gmsh writes", s.place(d.here()))
	}
	for d.nextLine(func(err error) { s.warnf("%v", err) }) {
		if isGeometry(d.word()) {
			d.fail("there is geometry after ENDDATA: move ENDDATA to the end, or delete what follows it")
		}
	}
	if n.offsets > 0 {
		s.warnf("%s: ZOFFS is not applied, since it would part the shell from its neighbours: "+
			"the surface is that of the grid points (shells with an offset: %d)", s.place(n.firstOffset), n.offsets)
	}
	if len(s.faces) == 0 {
		s.err = cmp.Or(s.err, n.solidFault)
	}
	n.linkSystems()
	n.placeNodes()
	return s.resolveTags()
}

func (n *nastran) read(c *card) {
	name, _, spaced := strings.Cut(c.name, " ")
	shell, isShell := nastranShells[name]
	shape, isSolid := nastranSolids[name]
	dimension, isOther := nastranOthers[name]
	switch {
	case name == "" || name == "BEGIN" && (c.name+c.field(0) == "BEGIN BULK"):
	case strings.HasPrefix(name, "INCLUDE"):
		_ = n.failf(c.at, "expected a space and the name of a file after INCLUDE")
	case name == "BEGIN":
		_ = n.failf(c.at, "superelements and further BEGIN sections are not supported")
	case name[0] == '=':
		_ = n.failf(c.at, "replication with = is not supported: write each card out")
	case spaced && (isShell || name == "GRID"):
		_ = n.failf(c.at, "the fields of %s are neither in columns of 8 nor separated by commas", name)
	case name == "GRID":
		n.readGrid(c)
	case name == "GRDSET":
		n.defaultSystem = n.intField(c, 1, 0)
	case strings.HasPrefix(name, "CORD"):
		n.readFrame(c)
	case isShell:
		n.readShell(c, shell)
	case isSolid:
		n.readSolid(c, shape)
	case isOther:
		n.passOver(dimension)
	case hasAnyPrefix(name, nastranRefused):
		_ = n.failf(c.at, "%s is not supported: use CTRIA3, CTRIA6, CQUAD4 or CQUAD8", quote(name))
	case !hasAnyPrefix(name, nastranIgnored):
		n.warnUnknown("card", name)
	}
}

// intField returns the integer in field i, or blank if the field is empty.
func (n *nastran) intField(c *card, i, blank int) int {
	if c.field(i) == "" {
		return blank
	}
	return n.parseInt(c.at, c.field(i), "an integer")
}

// pointField returns the point in three fields from i. An empty field is 0.
func (n *nastran) pointField(c *card, i int) r3.Vec {
	var x [3]float64
	for k := range x {
		if field := c.field(i + k); field != "" {
			x[k] = n.parseReal(c.at, withExponent(field), "a coordinate")
		}
	}
	return r3.Vec{X: x[0], Y: x[1], Z: x[2]}
}

// needFields checks that a card has count fields, if its marker announces a continuation.
// A marker that begins with neither + nor * may only number the line, so it draws a
// warning and not an error.
func (n *nastran) needFields(c *card, count int) {
	switch {
	case len(c.fields) >= count || c.marker == "":
	case isContinuation(c.marker):
		_ = n.failf(c.at, "the %s card is truncated: its continuation is missing", c.name)
	case len(n.warnings) < maxWarnings:
		n.warnf("%s: no continuation answers the marker %s, so the rest of the %s card is taken as blank", n.place(c.at), quote(c.marker), c.name)
	}
}

// firstGridField is where an element's grid points begin, after its number and its property.
const firstGridField = 2

// gridField returns an element's grid point i, or absent for a mid-side point that is
// left out. A corner must be given.
func (n *nastran) gridField(c *card, i, corners int) int {
	tag := n.intField(c, firstGridField+i, 0)
	switch {
	case tag == 0 && i < corners:
		_ = n.failf(c.at, "the %s card is truncated: corner %d of %d is missing", c.name, i+1, corners)
	case tag == 0:
		return absent
	}
	return tag
}

// readGrid reads a GRID card, whose fields are ID, CP, X1, X2 and X3.
func (n *nastran) readGrid(c *card) {
	n.needFields(c, 5)
	tag := n.parseInt(c.at, c.field(0), "a grid number")
	n.add(node{tag: tag, at: c.at, localPoint: localPoint{system: n.intField(c, 1, absent), local: n.pointField(c, 2)}})
}

func (n *nastran) readShell(c *card, shell nastranShell) {
	nodes := make([]int, shell.corners*shell.order)
	n.needFields(c, firstGridField+len(nodes))
	for i := range nodes {
		nodes[i] = n.gridField(c, i, shell.corners)
	}
	if c.name == "CQUAD" || c.name == "CQUAD9" {
		if centre := n.intField(c, firstGridField+len(nodes), 0); centre != 0 {
			nodes = append(nodes, centre)
		}
	}
	// OptiStruct also allows TOP and BOTTOM.
	if field := c.field(shell.offset); shell.offset > 0 && field != "" {
		if offset, err := strconv.ParseFloat(realSpellings.Replace(withExponent(field)), 64); err != nil || offset != 0 {
			if n.offsets++; n.offsets == 1 {
				n.firstOffset = c.at
			}
		}
	}
	n.addFace(face{nodes: nodes, corners: shell.corners, order: shell.order, at: c.at})
}

// readSolid reads a volume element. Its errors count only if the deck has no shells.
func (n *nastran) readSolid(c *card, shape solid) {
	nodes, count := make([]int, shape.corners+len(shape.gmshEdges)), shape.corners
	fault := n.tentatively(func() {
		n.needFields(c, firstGridField+len(nodes))
		for i := range nodes {
			if nodes[i] = n.gridField(c, i, shape.corners); i >= shape.corners && nodes[i] != absent {
				count = len(nodes)
			}
		}
	})
	n.solidFault = cmp.Or(n.solidFault, fault)
	n.addCell(cell{layout: nastranLayouts[count], nodes: slices.Clone(nodes[:count]), at: c.at})
}

// readFrame reads a coordinate system. CORD2 gives ID, the system of its points, and three
// points; CORD1 gives ID and three grid points. The last letter is the kind.
func (n *nastran) readFrame(c *card) {
	number := func(i int) int { return n.parseInt(c.at, c.field(i), "a coordinate system's number") }
	kind := coordinateKind(strings.Index("RCS", c.name[len(c.name)-1:]))
	switch family := c.name[:len(c.name)-1]; {
	case family == "CORD2" && kind >= 0:
		n.needFields(c, 11)
		d := frameDefinition{kind: kind}
		for i := range d.points {
			d.points[i] = localPoint{system: n.intField(c, 1, 0), local: n.pointField(c, 2+3*i)}
		}
		n.define(c.at, number(0), d)
	case family == "CORD1" && kind >= 0:
		// The card defines one system or two, each by three grid points.
		for i := 0; i == 0 || i == 4 && c.field(i) != ""; i += 4 {
			n.define(c.at, number(i), frameDefinition{kind: kind, grids: [3]int{n.intField(c, i+1, absent), n.intField(c, i+2, 0), n.intField(c, i+3, 0)}})
		}
	default:
		n.define(c.at, number(0), frameDefinition{refusal: "is a " + quote(c.name) + ", which is not supported: use CORD2R, CORD2C or CORD2S"})
	}
}

// linkSystems gives the system of GRDSET to the grid points that name none, and looks up
// the grid points of each CORD1.
func (n *nastran) linkSystems() {
	wanted := map[int]*localPoint{}
	for _, f := range n.systems {
		for _, tag := range f.grids {
			wanted[tag] = nil
		}
	}
	for i := range n.nodes {
		g := &n.nodes[i]
		if g.system == absent {
			g.system = n.defaultSystem
		}
		if _, ok := wanted[g.tag]; ok {
			wanted[g.tag] = &g.localPoint
		}
	}
	for _, f := range n.systems {
		for i := 0; i < 3 && f.grids != [3]int{}; i++ {
			if p := wanted[f.grids[i]]; p != nil {
				f.points[i] = *p
			} else {
				f.refusal = "rests on a grid point that the file does not define"
			}
		}
	}
}
