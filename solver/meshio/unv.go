package meshio

import (
	"math"
	"strings"
)

// readUNV reads an I-DEAS universal file: numbered datasets between lines of −1.
func readUNV(s *soup, sc *scanner) error {
	s.format = "I-DEAS UNV"
	for sc.next() {
		if !atDelimiter(sc) {
			sc.fail("expected the -1 that begins a dataset, found %s", quote(strings.TrimSpace(sc.rest)))
		}
		if !sc.next() {
			break
		}
		record := func() {}
		switch dataset := sc.word(); dataset {
		case "2411", "781", "15":
			record = func() { readUNVNode(sc, dataset == "15") }
		case "2412":
			record = func() { readUNVElement(sc, 3) }
		case "780":
			record = func() { readUNVElement(sc, 5) }
		case "71":
			sc.fail("the elements of dataset 71 are not supported: export dataset 2412")
		case "164":
			readUNVUnit(sc)
		default:
			sc.parseInt(sc.here(), strings.TrimSuffix(dataset, "b"), "a dataset number")
			if dataset == "-1" {
				sc.fail("expected a dataset number, found -1")
			}
		}
		for sc.need("the -1 that ends the dataset") && !atDelimiter(sc) {
			record()
		}
	}
	return s.resolve()
}

// atDelimiter tells the delimiter, which ends in column 6, from a value of −1
// in the ten columns of a record.
func atDelimiter(sc *scanner) bool {
	return len(sc.rest) < 10 && strings.TrimFunc(sc.rest, isSpace) == "-1"
}

// continueUNV moves to a further line of the same record.
func continueUNV(sc *scanner, what string) {
	if sc.need(what) && atDelimiter(sc) {
		sc.fail("the dataset is truncated: it ends where %s should follow", what)
	}
}

func readUNVUnit(sc *scanner) {
	continueUNV(sc, "the code of the units")
	continueUNV(sc, "the unit of length")
	perMetre := sc.real("the unit of length")
	if !(math.Abs(math.Log10(perMetre)) <= 12) {
		sc.fail("%g to the metre is not a unit of length", perMetre)
	}
	sc.unit = Unit(1 / perMetre)
}

// readUNVNode ignores the node's coordinate systems: they serve export and
// results, and the position is always in the part's own frame.
func readUNVNode(sc *scanner, oneLine bool) {
	tag := sc.integer("a node label")
	for range 3 {
		sc.integer("a node's coordinate systems and colour")
	}
	if !oneLine {
		continueUNV(sc, "a node's coordinates")
	}
	sc.addNode(sc.here(), tag, sc.point())
	sc.done()
}

// readUNVElement reads an element, with properties values between its type and
// its number of nodes.
func readUNVElement(sc *scanner, properties int) {
	at := sc.here()
	sc.integer("an element label")
	code := sc.integer("an element type")
	for range properties {
		sc.integer("an element's properties")
	}
	count := sc.integer("the number of nodes")
	sc.done()
	dimension, corners, order := unvType(code)
	switch {
	case dimension < 0:
		sc.fail("element type %d is not supported: use plane, plate, membrane or thin-shell elements", code)
	case count < 1 || count > maxCorners:
		sc.fail("the element promises %d nodes", count)
	case dimension == 2 && count != corners*order && (order != 2 || count != 9 || corners != 4):
		sc.fail("an element of type %d has %d nodes, not %d", code, corners*order, count)
	case code < 40:
		continueUNV(sc, "a beam's orientation and sections")
		sc.rest = ""
	}
	var ring []int
	for len(ring) < count && sc.err == nil {
		// Lines hold eight nodes, so a shorter one must be the last.
		if len(ring)%8 == 0 && sc.rest == "" {
			continueUNV(sc, "an element's nodes")
		}
		ring = append(ring, sc.integer("a node of the element"))
	}
	sc.done()
	if dimension != 2 {
		sc.passOver(dimension)
	} else if sc.err == nil {
		sc.addFace(face{cornersFirst(ring, corners, order), corners, order, at})
	}
}

// unvType describes an element type. Its dimension is −1 if it is unknown, or
// if it stands for a body of revolution.
func unvType(code int) (dimension, corners, order int) {
	switch family, member := code/10, code%10; {
	case code == 11, code >= 21 && code <= 25, code == 31, code == 32:
		return 1, 0, 0 // rods, beams and pipes
	case code == 71:
		return 2, 4, 1 // the linear membranes have each other's numbers
	case code == 74:
		return 2, 3, 1
	case (family >= 4 && family <= 7 || family == 9) && member >= 1 && member <= 6:
		return 2, 3 + (member-1)/3, 1 + (member-1)%3
	case code >= 101 && code <= 119:
		return 3, 0, 0
	case code >= 121 && code <= 152:
		return 1, 0, 0 // rigid bars, springs, dampers and gaps
	case code == 161:
		return 0, 0, 0 // a lumped mass
	}
	return -1, 0, 0
}

// cornersFirst reorders nodes that go round an element into Gmsh's sequence.
func cornersFirst(ring []int, corners, order int) []int {
	nodes := make([]int, corners, len(ring))
	for i, n := range ring {
		if i%order == 0 && i < corners*order {
			nodes[i/order] = n
		} else {
			nodes = append(nodes, n)
		}
	}
	return nodes
}
