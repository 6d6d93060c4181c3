package meshio

import (
	"slices"
	"strconv"
)

// readUNVElement reads an element. properties is the number of values between its type and
// its count of nodes.
func readUNVElement(sc *scanner, properties int) {
	const perLine = 8       // nodes
	const firstNonBeam = 40 // the types below it have a line of beam data
	at := sc.here()
	separateColumns(sc, 3+properties, 0, 0)
	sc.integer("an element label")
	code := sc.integer("an element type")
	for range properties {
		sc.integer("an element's properties")
	}
	count := sc.integer("the number of nodes")
	sc.endLine()
	dimension, corners, order := unvType(code)
	switch {
	case slices.Contains(unvAxisymmetric, code):
		sc.fail("element type %d stands for a body of revolution, and is not supported: use thin-shell elements", code)
	case count < 1 || count > MaxNodes:
		sc.fail("the element promises %d nodes", count)
	case dimension == 2 && count != corners*order && (order != 2 || count != 9 || corners != 4):
		sc.fail("an element of type %d has %d nodes, not %d", code, corners*order, count)
	case code < firstNonBeam:
		continueUNV(sc, "a beam's orientation and sections")
		sc.rest = ""
	}
	var ring []int
	for len(ring) < count && sc.err == nil {
		// A line that is not full must be the last.
		if len(ring)%perLine == 0 && sc.rest == "" {
			continueUNV(sc, "an element's nodes")
			separateColumns(sc, min(perLine, count-len(ring)), 0, 0)
		}
		ring = append(ring, sc.integer("a node of the element"))
	}
	sc.endLine()
	switch {
	case sc.err != nil:
	case dimension == 2:
		sc.addFace(face{nodes: cornersFirst(ring, corners, order), corners: corners, order: order, at: at})
	case dimension == 3:
		sc.addCell(unvCell(ring, at))
	case dimension == unknownDimension:
		sc.warnUnknown("element type", strconv.Itoa(code))
	default:
		sc.passOver(dimension)
	}
}

var unvAxisymmetric = []int{81, 82, 83, 84, 85, 86, 171, 172}

// unvType returns the dimension of an element type and, for a face, its corners and order.
// The last digit of a face's type is 1 to 3 for a triangle of that order, and 4 to 6
// for a quadrangle.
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
	case code >= 101 && code <= 119, code == 312:
		return 3, 0, 0
	case code >= 121 && code <= 152, code == 181, code >= 191 && code <= 196, code >= 201 && code <= 213:
		return 1, 0, 0 // rigid bars, springs, dampers, gaps, constraints, runners and interfaces
	case code == 161:
		return 0, 0, 0 // a lumped mass
	}
	return unknownDimension, 0, 0
}

// unvCell returns a volume element. Its shape is told by the number of nodes, since programs
// disagree on the types of pyramids. The nodes of a parabolic one go round its base, up
// its sides, and round its top.
func unvCell(nodes []int, at int) cell {
	c := cell{layout: nastranLayouts[len(nodes)], nodes: nodes, at: at}
	if c.layout == nil || c.order == 1 {
		return c
	}
	n, tops := c.base, c.corners-c.base
	base, top := cornersFirst(nodes[:2*n], n, 2), cornersFirst(nodes[3*n:], tops, 2)
	c.nodes = slices.Concat(base[:n], top[:tops], base[n:], nodes[2*n:3*n], top[tops:])
	return c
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
