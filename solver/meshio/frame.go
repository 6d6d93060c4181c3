package meshio

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// maxNesting limits how deep coordinate systems are defined in one another.
const maxNesting = 100

// coordinateKind is the kind of a coordinate system, numbered as in a universal file.
type coordinateKind int

const (
	cartesian   coordinateKind = iota
	cylindrical                // r, θ, z
	spherical                  // r, θ from the z axis, φ
)

// toCartesian converts a point whose angles are in degrees.
func (c coordinateKind) toCartesian(r r3.Vec) r3.Vec {
	switch c {
	case cylindrical:
		sin, cos := math.Sincos(r.Y * math.Pi / 180)
		return r3.Vec{X: r.X * cos, Y: r.X * sin, Z: r.Z}
	case spherical:
		st, ct := math.Sincos(r.Y * math.Pi / 180)
		sp, cp := math.Sincos(r.Z * math.Pi / 180)
		return r3.Scale(r.X, r3.Vec{X: st * cp, Y: st * sp, Z: ct})
	}
	return r
}

// localPoint is a point in a numbered coordinate system. System 0 is the global one,
// which Nastran calls basic.
type localPoint struct {
	system int
	local  r3.Vec
	unit   Unit // of its lengths, where a file has several
}

// node is a node whose global position is found at the end of the file, since its
// coordinate system may be defined after it.
type node struct {
	localPoint
	tag, at int
}

// frameDefinition gives a coordinate system by three points: its origin, one on an
// axis, and one in its xz plane.
type frameDefinition struct {
	kind    coordinateKind
	points  [3]localPoint
	grids   [3]int // the nodes that stand for the points, if any do
	alongX  bool   // the axis is x, not z
	refusal string // why the system cannot be used
	// Of a matrix in dataset 2420 of a universal file.
	turned bool // it is not symmetric, so its rows and its columns give different axes
	moved  bool // it is not the identity
}

// frame is a coordinate system.
type frame struct {
	frameDefinition
	at     int
	origin r3.Vec
	axes   *[3]r3.Vec // in the global system, once known
}

// frames holds the coordinate systems and the nodes of a file.
type frames struct {
	*soup
	systems map[int]*frame
	nodes   []node
}

// define adds a system. Two definitions that differ are an error only if a node uses that system.
func (fs *frames) define(at, number int, d frameDefinition) {
	if fs.systems == nil {
		fs.systems = map[int]*frame{}
	}
	if old := fs.systems[number]; old == nil {
		fs.systems[number] = &frame{frameDefinition: d, at: at}
	} else if old.frameDefinition != d && old.refusal == "" {
		old.refusal = "is defined twice, differently, on " + fs.place(old.at) + " and " + fs.place(at)
	}
}

func (fs *frames) add(n node) {
	if len(fs.nodes) >= MaxNodes {
		_ = fs.failf(n.at, "there are more nodes than the limit of %d", MaxNodes)
	}
	fs.nodes = append(fs.nodes, n)
}

// placeNodes adds the nodes to the soup, at their global positions.
func (fs *frames) placeNodes() {
	for _, n := range fs.nodes {
		if fs.addNode(n.at, n.tag, fs.toGlobal(n.at, n.localPoint, 0)); fs.err != nil {
			return
		}
	}
}

// toGlobal converts a point to the global system and the soup's unit. depth counts the
// systems that are being resolved.
func (fs *frames) toGlobal(at int, p localPoint, depth int) r3.Vec {
	scale := 1.0
	if p.unit != Unstated {
		scale = float64(p.unit / fs.unit)
	}
	f := fs.systems[p.system]
	switch {
	case p.system == 0 || fs.err != nil:
		return r3.Scale(scale, p.local)
	case f == nil:
		_ = fs.failf(at, "coordinate system %d is not defined", p.system)
	case f.refusal != "":
		_ = fs.failf(at, "coordinate system %d %s", p.system, f.refusal)
	case depth > maxNesting:
		_ = fs.failf(at, "coordinate system %d is defined in terms of itself, or nested over %d deep", p.system, maxNesting)
	case f.axes == nil:
		fs.findAxes(p.system, depth)
	}
	if fs.err != nil {
		return p.local
	}
	r := r3.Scale(scale, f.kind.toCartesian(p.local))
	return r3.Add(f.origin, combine(f.axes[:], r.X, r.Y, r.Z))
}

// findAxes finds the global origin and axes of a system from its three points.
func (fs *frames) findAxes(number, depth int) {
	f := fs.systems[number]
	var p [3]r3.Vec
	for i := range p {
		p[i] = fs.toGlobal(f.at, f.points[i], depth+1)
	}
	axis := r3.Unit(r3.Sub(p[1], p[0]))
	y := r3.Cross(axis, r3.Unit(r3.Sub(p[2], p[0])))
	const minSine = 1e-9 // of the angle at the origin; less is rounding
	if !(r3.Norm(y) > minSine) {
		_ = fs.failf(f.at, "the three points of coordinate system %d lie on a line", number)
	}
	y = r3.Unit(y)
	f.origin, f.axes = p[0], &[3]r3.Vec{r3.Cross(y, axis), y, axis}
	if f.alongX {
		f.axes = &[3]r3.Vec{axis, r3.Scale(-1, y), r3.Cross(y, axis)}
	}
}
