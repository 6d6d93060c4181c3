package meshio

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
)

// universal reads an I-DEAS universal file: numbered datasets between lines of −1.
type universal struct {
	*scanner
	frames         frames
	matrices       frames       // the systems of dataset 2420
	first, current Unit         // of the first dataset of units, and of the latest
	systemFault    error        // in a dataset of coordinate systems
	exported       map[int]bool // the systems that the nodes of dataset 2411 name
}

func readUNV(s *soup, sc *scanner) error {
	s.format = "I-DEAS UNV"
	u := &universal{scanner: sc, frames: frames{soup: s, systems: map[int]*frame{}}, matrices: frames{soup: s}, exported: map[int]bool{}}
	for sc.next() {
		if !atDelimiter(sc) {
			// Any text may stand between datasets, but not a dataset that has lost its beginning.
			if text := strings.TrimSpace(sc.rest); slices.Contains([]string{"15", "780", "781", "2411", "2412"}, text) && !delimiterFollows(*sc) {
				sc.fail("expected the -1 that begins a dataset, found %s", quote(text))
			}
		} else if sc.next() {
			u.dataset(sc.word())
		} else {
			s.warnf("the last -1 begins no dataset, so the file may be truncated")
		}
	}
	u.settleSystems()
	u.warnOfExportSystems()
	u.settleUnits()
	u.frames.placeNodes()
	return s.resolveTags()
}

// dataset reads the dataset with the given number, up to its closing −1.
func (u *universal) dataset(number string) {
	record := func() {}
	switch number {
	case "2411", "781", "15":
		record = func() { u.readNode(number) }
	case "2412":
		record = func() { readUNVElement(u.scanner, 3) }
	case "780":
		record = func() { readUNVElement(u.scanner, 5) }
	case "71":
		u.fail("the elements of dataset 71 are not supported: export dataset 2412")
	case "164":
		u.readUnit(unvDouble)
	case "156":
		u.readUnit(unvSingle)
	case "18":
		u.readSystems(u.readSystem)
	case "2420":
		u.readSystems(u.readMatrices)
	default:
		u.parseInt(u.here(), strings.TrimRight(number, "bB"), "a dataset number")
		if number == "-1" {
			u.fail("expected a dataset number, found -1")
		}
	}
	for u.need("the -1 that ends the dataset") && !atDelimiter(u.scanner) {
		record()
	}
}

// The widths of the columns of an integer, and of a real in each precision.
const (
	unvInteger = 10
	unvSingle  = 13
	unvDouble  = 25
)

// abutting finds a real whose sign touches the exponent of the one before.
var abutting = regexp.MustCompile(`([EeDd][-+]?\d+|\d\.\d+)([-+]\d*\.)`)

// separateColumns puts spaces between values that fill their columns and so run together.
// The line should hold the given number of integers, and then of reals of the given width.
func separateColumns(sc *scanner, integers, reals, width int) {
	words := 0
	for range strings.FieldsSeq(sc.rest) {
		words++
	}
	if words >= integers+reals {
		return
	}
	if len(sc.rest) != integers*unvInteger+reals*width {
		// Twice, since one match takes up the start of the next.
		sc.rest = abutting.ReplaceAllString(abutting.ReplaceAllString(sc.rest, "$1 $2"), "$1 $2")
		return
	}
	var parted []string
	for line := sc.rest; line != ""; {
		n := width
		if len(parted) < integers {
			n = unvInteger
		}
		if len(strings.Fields(line[:n])) != 1 || line[n-1] == ' ' {
			return
		}
		parted, line = append(parted, line[:n]), line[n:]
	}
	sc.rest = strings.Join(parted, " ")
}

// atDelimiter reports whether the line is the −1 that begins or ends a dataset. That ends
// in column 6, whereas a value of −1 ends in column 10.
func atDelimiter(sc *scanner) bool {
	return len(sc.rest) < unvInteger && strings.TrimFunc(sc.rest, isSpace) == "-1"
}

// delimiterFollows reports whether the next line is a delimiter. It reads a copy of the scanner.
func delimiterFollows(sc scanner) bool { return sc.next() && atDelimiter(&sc) }

// continueUNV moves to a further line of the same record.
func continueUNV(sc *scanner, what string) {
	if sc.need(what) && atDelimiter(sc) {
		sc.fail("the dataset is truncated: it ends where %s should follow", what)
	}
}

// readUnit reads dataset 164 or 156, whose reals have the given width.
func (u *universal) readUnit(width int) {
	continueUNV(u.scanner, "the code of the units")
	continueUNV(u.scanner, "the unit of length")
	separateColumns(u.scanner, 0, 3, width)
	const maxDecades = 12 // from the metre, either way
	perMetre := u.real("the unit of length")
	if !(math.Abs(math.Log10(perMetre)) <= maxDecades) {
		u.fail("%g to the metre is not a unit of length", perMetre)
	}
	u.current = Unit(1 / perMetre)
	u.first = cmp.Or(u.first, u.current)
}

// settleUnits takes the unit of the first node as the unit of the file. A dataset of units
// holds until the next one, and the first also holds for what comes before it.
func (u *universal) settleUnits() {
	for _, f := range u.frames.systems {
		for i := range f.points {
			f.points[i].unit = cmp.Or(f.points[i].unit, u.first)
		}
	}
	for i := range u.frames.nodes {
		n := &u.frames.nodes[i]
		n.unit = cmp.Or(n.unit, u.first)
		if u.unit = cmp.Or(u.unit, n.unit); n.unit != u.unit && !u.mixedUnits {
			u.mixedUnits = !n.unit.same(u.unit)
		}
	}
}

// readNode reads a node. In dataset 2411 its position is in the part's own frame,
// and its coordinate systems only serve export and results. In the older
// datasets the position is in the first of those systems.
func (u *universal) readNode(dataset string) {
	if dataset == "15" {
		separateColumns(u.scanner, 4, 3, unvSingle)
	} else {
		separateColumns(u.scanner, 4, 0, 0)
	}
	tag, system := u.integer("a node label"), u.integer("a node's coordinate system")
	for range 2 {
		u.integer("a node's coordinate systems and colour")
	}
	if dataset != "15" {
		continueUNV(u.scanner, "a node's coordinates")
		separateColumns(u.scanner, 0, 3, unvDouble)
	}
	if dataset == "2411" {
		u.exported[system], system = true, 0
	}
	u.frames.add(node{tag: tag, at: u.here(), localPoint: localPoint{system: system, local: u.point(), unit: u.current}})
	u.endLine()
}
