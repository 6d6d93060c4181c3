package meshio

import (
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// nastran reads bulk data. Positions are fixed at the end, since a coordinate
// system may be defined after the grid points that use it.
type nastran struct {
	*scanner
	grids         []grid
	frames        map[int]*frame
	defaultSystem int // from GRDSET
}

type grid struct {
	tag, system, at int
	local           r3.Vec
}

var (
	// nastranShells gives the corners and the order of each surface element.
	nastranShells = map[string][2]int{
		"CTRIA3": {3, 1}, "CTRIAR": {3, 1}, "CTRIA6": {3, 2},
		"CQUAD4": {4, 1}, "CQUADR": {4, 1}, "CSHEAR": {4, 1}, "CQUAD8": {4, 2}, "CQUAD": {4, 2}, "CQUAD9": {4, 2},
	}
	// nastranOthers gives the dimension of the elements that are passed over.
	nastranOthers = map[string]int{
		"CONM1": 0, "CONM2": 0, "CMASS1": 0, "CMASS2": 0,
		"CBAR": 1, "CBEAM": 1, "CBEND": 1, "CROD": 1, "CONROD": 1, "CTUBE": 1, "CBUSH": 1, "CGAP": 1,
		"CELAS1": 1, "CELAS2": 1, "CDAMP1": 1, "CDAMP2": 1, "CVISC": 1, "PLOTEL": 1,
		"CTETRA": 3, "CPENTA": 3, "CHEXA": 3, "CPYRAM": 3, "CPYRA": 3,
	}
	// The names of cards begin with these if they hold surface that cannot be read, or no geometry.
	nastranRefused = strings.Fields("CTRI CTRA CTRM CTRP CTRS CQUA CQD CPLST EGRID")
	nastranIgnored = strings.Fields("P MAT SPC MPC RB FORCE MOMENT LOAD GRAV TEMP TABLE EIG SET SPOINT NLPARM FREQ BAROR BEAMOR")
)

func hasAnyPrefix(name string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(name, p) })
}

// isGeometry reports whether the first word of a line begins a grid point or a shell.
func isGeometry(word string) bool {
	return hasAnyPrefix(strings.ToUpper(word)+",", []string{"GRID,", "GRID*", "CTRIA", "CQUAD"})
}

func readNastran(s *soup, sc *scanner) error {
	s.format = "Nastran"
	n := &nastran{scanner: sc, frames: map[int]*frame{}}
	// A fragment meant for INCLUDE has no ENDDATA, but a whole deck must.
	whole := n.skipControl() || strings.HasPrefix(sc.text, "$ Created by Gmsh")
	if ended := n.cards(); !ended && whole {
		sc.fail("the file is truncated: it ends without ENDDATA")
	} else if !ended {
		s.warnf("there is no ENDDATA, so the file may be truncated")
	}
	for sc.next() {
		if isGeometry(sc.word()) {
			sc.fail("there is geometry after ENDDATA: move ENDDATA to the end, or delete what follows it")
		}
	}
	for _, g := range n.grids {
		if g.system == absent {
			g.system = n.defaultSystem
		}
		if s.addNode(g.at, g.tag, n.toBasic(g.at, g.system, g.local, 0)); s.err != nil {
			break
		}
	}
	return s.resolve()
}

// skipControl moves past BEGIN BULK, if the file has that line and no geometry before it.
func (n *nastran) skipControl() bool {
	start := *n.scanner
	for n.next() {
		word := n.word()
		if strings.EqualFold(word, "BEGIN") && strings.EqualFold(n.word(), "BULK") {
			return true
		}
		if isGeometry(word) {
			break
		}
	}
	*n.scanner = start
	return false
}

// cards reads every card, and reports whether it met ENDDATA.
func (n *nastran) cards() (ended bool) {
	var c card
	for !ended && n.next() {
		line, _, _ := strings.Cut(n.rest, "$")
		if text := strings.TrimFunc(line, isSpace); text == "" || text[0] == '#' || strings.HasPrefix(text, "//") {
			continue
		}
		first, data, marker := splitCard(line)
		if first != "" && first[0] != '+' && first[0] != '*' {
			n.read(&c)
			c = card{name: strings.TrimRight(first, "* "), at: n.here()}
			ended = strings.HasPrefix(c.name, "ENDDATA")
		} else if want, got := strings.TrimLeft(c.marker, "+*"), strings.TrimLeft(first, "+*"); want != "" && got != "" && !strings.EqualFold(want, got) {
			n.fail("the continuation %s does not follow its own card: sort the bulk data", quote(first))
		} else if word := n.word(); first == "" && isGeometry(word) {
			n.fail("the card %s is indented: its name must be in columns 1 to 8", quote(word))
		}
		if c.marker = marker; len(c.fields) < maxFields {
			c.fields = append(c.fields, data...)
		}
	}
	if !ended {
		n.read(&c)
	}
	return ended
}

func (n *nastran) read(c *card) {
	name, _, spaced := strings.Cut(c.name, " ")
	shell, isShell := nastranShells[name]
	dimension, isOther := nastranOthers[name]
	switch {
	case name == "" || name == "BEGIN" && (c.name+c.field(0) == "BEGIN BULK"):
	case strings.HasPrefix(name, "INCLUDE"):
		_ = n.failf(c.at, "INCLUDE is not supported: put the whole surface in one file")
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
		n.readShell(c, shell[0], shell[1])
	case isOther:
		n.passOver(dimension)
	case hasAnyPrefix(name, nastranRefused):
		_ = n.failf(c.at, "%s is not supported: use CTRIA3, CTRIA6, CQUAD4 or CQUAD8", quote(name))
	case !hasAnyPrefix(name, nastranIgnored):
		n.unknown("card", name)
	}
}

func (n *nastran) intField(c *card, i, blank int) int {
	if c.field(i) == "" {
		return blank
	}
	return n.parseInt(c.at, c.field(i), "an integer")
}

func (n *nastran) pointField(c *card, i int) r3.Vec {
	var x [3]float64
	for k := range x {
		if field := c.field(i + k); field != "" {
			x[k] = n.parseReal(c.at, withExponent(field), "a coordinate")
		}
	}
	return r3.Vec{X: x[0], Y: x[1], Z: x[2]}
}

// needFields refuses a card that announces a continuation with some of its
// first count fields, and lacks it.
func (n *nastran) needFields(c *card, count int) {
	if len(c.fields) < count && strings.IndexAny(c.marker, "+*") == 0 {
		_ = n.failf(c.at, "the %s card is truncated: its continuation is missing", c.name)
	}
}

func (n *nastran) readGrid(c *card) {
	n.needFields(c, 5)
	if len(n.grids) >= MaxNodes {
		_ = n.failf(c.at, "there are more nodes than the limit of %d", MaxNodes)
	}
	n.grids = append(n.grids, grid{n.parseInt(c.at, c.field(0), "a grid number"), n.intField(c, 1, absent), c.at, n.pointField(c, 2)})
}

func (n *nastran) readShell(c *card, corners, order int) {
	n.needFields(c, 2+corners*order)
	nodes := make([]int, corners*order)
	for i := range nodes {
		if nodes[i] = n.intField(c, 2+i, 0); nodes[i] == 0 && i < corners {
			_ = n.failf(c.at, "the %s card is truncated: corner %d of %d is missing", c.name, i+1, corners)
		} else if nodes[i] == 0 {
			nodes[i] = absent
		}
	}
	if c.name == "CQUAD" || c.name == "CQUAD9" {
		if centre := n.intField(c, 10, 0); centre != 0 {
			nodes = append(nodes, centre)
		}
	}
	n.addFace(face{nodes, corners, order, c.at})
}
