package meshio

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// readSystems reads up to the end of a dataset of coordinate systems. An error in
// it counts only if a node is given in some system.
func (u *universal) readSystems(read func()) {
	start := *u.scanner
	u.systemFault = cmp.Or(u.systemFault, u.tentatively(read))
	*u.scanner = start
}

// nextSystem moves to the first line of a further system.
func (u *universal) nextSystem() bool { return u.next() && !atDelimiter(u.scanner) }

// skipName passes over a line that may be blank.
func (u *universal) skipName() {
	before := *u.scanner
	if continueUNV(u.scanner, "a coordinate system"); u.number > before.number+1 && strings.Trim(u.rest, " \t+-.0123456789EeDd") == "" {
		*u.scanner = before
	}
}

func (u *universal) systemKind() coordinateKind {
	kind := coordinateKind(u.integer("a coordinate system's type"))
	if kind < cartesian || kind > spherical {
		u.fail("the coordinate system's type is %d, not 0, 1 or 2", kind)
	}
	return kind
}

// readSystem reads dataset 18, which gives each system by its origin, a point on
// its x axis and one in its xz plane, all in another system.
func (u *universal) readSystem() {
	for u.nextSystem() {
		separateColumns(u.scanner, 5, 0, 0)
		at, number := u.here(), u.integer("a coordinate system's number")
		d := frameDefinition{kind: u.systemKind(), alongX: true}
		parent := u.integer("a coordinate system's number")
		if u.integer("a colour"); u.integer("a method of definition") > 1 {
			d.refusal = "is not defined by its origin, x axis and xz plane, which is the one method supported"
		}
		if parent == number {
			parent = 0
		}
		u.skipName()
		u.rest = ""
		for i := range d.points {
			if u.rest == "" {
				continueUNV(u.scanner, "the points of a coordinate system")
				separateColumns(u.scanner, 0, 6-3*(i/2), unvSingle) // two points on one line, and the third on the next
			}
			d.points[i] = localPoint{system: parent, local: u.point(), unit: u.current}
		}
		if u.endLine(); u.err == nil {
			u.frames.define(at, number, d)
		}
	}
}

// matrixRounding allows for axes that were written with four digits.
const matrixRounding = 1e-3

// readMatrices reads dataset 2420, which gives each system by its axes and origin.
// The format does not say whether the axes are the rows or the columns; a matrix
// of four rows by three acts on row vectors, so the rows are taken.
// Dataset 18, which was made for the nodes that need a system, prevails over it.
func (u *universal) readMatrices() {
	continueUNV(u.scanner, "the part's number")
	u.skipName()
	for u.nextSystem() {
		at, number, kind := u.here(), u.integer("a coordinate system's number"), u.systemKind()
		u.skipName()
		var rows [4]r3.Vec // the axes, and the origin
		for i := range rows {
			continueUNV(u.scanner, "the matrix of a coordinate system")
			separateColumns(u.scanner, 0, 3, unvDouble)
			rows[i] = u.point()
		}
		d := frameDefinition{kind: kind, alongX: true, moved: rows != [4]r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}}
		d.turned = distance(rows[0], r3.Vec{X: rows[0].X, Y: rows[1].X, Z: rows[2].X})+math.Abs(rows[1].Z-rows[2].Y) > matrixRounding
		if distance(r3.Cross(rows[2], rows[0]), rows[1]) > matrixRounding || math.Abs(r3.Norm(rows[1])-1) > matrixRounding {
			d.refusal = "is mirrored, scaled or sheared, which is not supported: export the nodes in the global system"
		}
		for i, offset := range []r3.Vec{{}, rows[0], rows[2]} {
			d.points[i] = localPoint{local: r3.Add(rows[3], offset), unit: u.current}
		}
		if u.err == nil {
			u.matrices.define(at, number, d)
		}
	}
}

// settleSystems merges the systems of datasets 18 and 2420, and takes any system that the
// file does not define as the global one. For system 1 it gives no warning, since many
// programs call the global system 1 without defining it.
func (u *universal) settleSystems() {
	for number, f := range u.matrices.systems {
		u.frames.systems[number] = cmp.Or(u.frames.systems[number], f)
	}
	for _, f := range u.frames.systems {
		for i, p := range f.points {
			if p.system == 1 && u.frames.systems[1] == nil {
				f.points[i].system = 0
			}
		}
	}
	for i := range u.frames.nodes {
		n := &u.frames.nodes[i]
		if n.system != 0 {
			u.err = cmp.Or(u.err, u.systemFault)
		}
		f := u.frames.systems[n.system]
		if n.system != 0 && f != nil && f.turned && len(u.warnings) < maxWarnings {
			u.warnf("the rows of the matrix of coordinate system %d are taken as its axes; SALOME takes the columns, so check how the body is turned", n.system)
		}
		if n.system == 0 || f != nil {
			continue
		}
		if n.system != 1 && len(u.warnings) < maxWarnings {
			u.warnf("coordinate system %d is not defined, so the nodes in it are taken as global", n.system)
		}
		n.system = 0
	}
}

// warnOfExportSystems warns if nodes of dataset 2411 name a system other than the global
// one, since programs differ on whether to apply it.
func (u *universal) warnOfExportSystems() {
	for _, number := range slices.Sorted(maps.Keys(u.exported)) {
		if f := u.matrices.systems[number]; f != nil && (f.moved || f.kind != cartesian) {
			u.warnf("the nodes of dataset 2411 are taken as global, as the format says, though some name coordinate system %d, which some programs apply to them", number)
			return
		}
	}
}
