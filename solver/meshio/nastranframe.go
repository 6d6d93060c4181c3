package meshio

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// frame is a coordinate system, given by three points in another: its origin,
// one on its z axis, and one in its xz plane.
type frame struct {
	card      string
	parent    int
	points    [3]r3.Vec
	axes      *[3]r3.Vec // in the basic system, once known
	origin    r3.Vec
	definedAt int
}

func (n *nastran) readFrame(c *card) {
	f := &frame{card: c.name, definedAt: c.at}
	if strings.HasPrefix(c.name, "CORD2") {
		n.needFields(c, 11)
		f.parent, f.points = n.intField(c, 1, 0), [3]r3.Vec{n.pointField(c, 2), n.pointField(c, 5), n.pointField(c, 8)}
	}
	n.frames[n.parseInt(c.at, c.field(0), "a coordinate system's number")] = f
}

// toBasic converts a point of a coordinate system to the basic one.
func (n *nastran) toBasic(at, system int, r r3.Vec, depth int) r3.Vec {
	const maxDepth = 100
	f := n.frames[system]
	switch {
	case system == 0 || n.err != nil:
		return r
	case f == nil:
		_ = n.failf(at, "coordinate system %d is not defined by a CORD2R, CORD2C or CORD2S card", system)
		return r
	case depth > maxDepth:
		_ = n.failf(at, "coordinate system %d is defined in terms of itself, or nested over %d deep", system, maxDepth)
		return r
	case f.card == "CORD2C":
		sin, cos := math.Sincos(r.Y * math.Pi / 180)
		r = r3.Vec{X: r.X * cos, Y: r.X * sin, Z: r.Z}
	case f.card == "CORD2S":
		st, ct := math.Sincos(r.Y * math.Pi / 180)
		sp, cp := math.Sincos(r.Z * math.Pi / 180)
		r = r3.Scale(r.X, r3.Vec{X: st * cp, Y: st * sp, Z: ct})
	case f.card != "CORD2R":
		_ = n.failf(at, "coordinate system %d is a %s, which is not supported: use CORD2R, CORD2C or CORD2S", system, quote(f.card))
		return r
	}
	if f.axes == nil {
		var p [3]r3.Vec
		for i := range p {
			p[i] = n.toBasic(f.definedAt, f.parent, f.points[i], depth+1)
		}
		z := r3.Unit(r3.Sub(p[1], p[0]))
		y := r3.Cross(z, r3.Unit(r3.Sub(p[2], p[0])))
		if !(r3.Norm(y) > 1e-9) {
			_ = n.failf(f.definedAt, "the three points of coordinate system %d lie on a line", system)
		}
		y = r3.Unit(y)
		f.origin, f.axes = p[0], &[3]r3.Vec{r3.Cross(y, z), y, z}
	}
	return r3.Add(f.origin, combine(f.axes[:], r.X, r.Y, r.Z))
}
