package casefile

import (
	"cmp"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/shape"
)

// body is a built-in shape. Beside its own keys it takes size and order.
type body struct {
	name  string
	keys  []string
	build func(shapeReader) (*mesh.Mesh, error)
}

// edgesPerWavelength sets the default size of a built-in shape, from the shortest wavelength.
const edgesPerWavelength = 6

// At low frequencies the default size is set by the body, so that the mesh still
// follows its shape and its charge.
const (
	roundSize      = 0.4 // of the radius of a sphere or a cone
	revolvedSize   = 0.3 // of the largest radius of a profile
	nacelleSize    = 0.6 // metres
	edgesPerPlate  = 10  // along the longer side
	edgesPerBox    = 4   // along the longest side
	edgesPerAlmond = 12  // along its length
)

var bodies = []body{
	{name: "sphere", keys: []string{"radius", "sectors"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		radius := s.length("radius", 1)
		p, err := shape.SphereProfile(radius)
		if err != nil {
			return nil, err
		}
		return s.revolve(p, roundSize*radius, func(size float64, order int) (*mesh.Mesh, error) { return shape.Sphere(radius, size, order) })
	}},
	{name: "nacelle", keys: []string{"grading", "sectors"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		if !s.has("geometry.grading") {
			return s.revolve(shape.NacelleProfile(), nacelleSize, shape.Nacelle)
		}
		if s.has(sectorsKey) {
			s.failf("geometry.grading", "does not apply to a mesh of sectors, whose rows are even")
		}
		return shape.GradedNacelle(s.size(nacelleSize), s.grading(), s.order)
	}},
	{name: "plate", keys: []string{"sides", "grading"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		l := s.sides(2, "[x, y]")
		size := s.size(slices.Max(l) / edgesPerPlate)
		if s.has("geometry.grading") {
			return shape.GradedPlate(l[0], l[1], size, s.grading())
		}
		return shape.Plate(l[0], l[1], size)
	}},
	{name: "box", keys: []string{"sides"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		l := s.sides(3, "[x, y, z]")
		return shape.Box(l[0], l[1], l[2], s.size(slices.Max(l)/edgesPerBox))
	}},
	{name: "cone", keys: []string{"radius", "height", "sectors"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		radius := s.length("radius", 1)
		p, err := shape.ConeProfile(radius, s.length("height", 2*radius))
		if err != nil {
			return nil, err
		}
		return s.revolve(p, roundSize*radius, p.Mesh)
	}},
	{name: "torus", keys: []string{"major_radius", "minor_radius", "sectors"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		major := s.length("major_radius", 1)
		minor := s.length("minor_radius", major/3)
		p, err := shape.TorusProfile(major, minor)
		if err != nil {
			return nil, err
		}
		return s.revolve(p, minor, p.Mesh)
	}},
	{name: "revolved", keys: []string{"profile", "sectors"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		p := s.profile()
		return s.revolve(p, revolvedSize*p.Radius(), p.Mesh)
	}},
	{name: "almond", keys: []string{"length"}, build: func(s shapeReader) (*mesh.Mesh, error) {
		length := s.length("length", 9.936*float64(meshio.Inch)) // as Woo et al. measured it
		return shape.Almond(length, s.size(length/edgesPerAlmond), s.order)
	}},
}

// meshingKeys are the keys that every shape takes.
var meshingKeys = []string{"size", "order"}

// shapeKeys lists the keys that only built-in shapes take. Some repeat.
func shapeKeys() (keys []string) {
	for _, b := range bodies {
		for _, name := range slices.Concat(b.keys, meshingKeys) {
			keys = append(keys, "geometry."+name)
		}
	}
	return keys
}

// shape meshes the built-in body, with its size divided by refinement.
func (d *document) shape(c solver.Case, unit meshio.Unit, refinement float64) *mesh.Mesh {
	var names []string
	for _, b := range bodies {
		names = append(names, b.name)
	}
	b := bodies[d.choice("geometry.shape", names...)]
	d.allowOnly("the "+b.name, slices.Concat(b.keys, meshingKeys)...)
	s := shapeReader{
		document:   d,
		unit:       float64(cmp.Or(unit, meshio.Metre)),
		wavelength: field.SpeedOfLight / c.Wave.MaxHz(),
		order:      mesh.MaxOrder,
		refinement: refinement,
		azimuthDeg: c.Wave.Direction.PhiDeg,
	}
	if c.Kernel.NeedsFlatTriangles() {
		s.order = 1
	}
	s.order = d.integer("geometry.order", s.order, 1, mesh.MaxOrder)
	m, err := b.build(s)
	if err != nil {
		d.failMeshing("geometry.shape", err)
	}
	return m
}

// shapeReader reads the keys of a shape, and returns lengths in metres.
type shapeReader struct {
	*document
	unit       float64 // in metres
	wavelength float64 // the shortest of the band
	order      int     // of the triangles
	refinement float64 // divides the size
	azimuthDeg float64 // of the wave, which a mesh of sectors puts in a mirror plane
}

// length returns a length in metres, or fallback if its key is absent.
func (s shapeReader) length(name string, fallback float64) float64 {
	if !s.has("geometry." + name) {
		return fallback
	}
	return s.unit * s.positive("geometry."+name, 0)
}

// size returns the edge length to aim for. Its default is at most coarsest. After
// an error it is NaN, so that nothing is meshed.
func (s shapeReader) size(coarsest float64) float64 {
	size := s.length("size", min(s.wavelength/edgesPerWavelength, coarsest))
	if s.err != nil {
		return math.NaN()
	}
	return size / s.refinement
}

func (s shapeReader) grading() float64 { return s.positive("geometry.grading", 1) }

// sides returns the n side lengths of a plate or a box. form describes them for a message.
func (s shapeReader) sides(n int, form string) []float64 {
	e := s.find("geometry.sides")
	if e == nil {
		return slices.Repeat([]float64{1}, n)
	}
	sides := s.tuple(e.key, e.value, n, "the lengths "+form)
	for i, side := range sides {
		if sides[i] *= s.unit; side <= 0 {
			s.failf(e.key, "must be positive, not %g", side)
		}
	}
	return sides
}
