package casefile

import (
	"errors"
	"math"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

const sectorsKey = "geometry.sectors"

// revolve meshes a body of revolution: in sectors if the file asks for them, and
// otherwise with the function plain. coarsest limits the default size.
func (s shapeReader) revolve(p shape.Profile, coarsest float64, plain func(size float64, order int) (*mesh.Mesh, error)) (*mesh.Mesh, error) {
	if !s.has(sectorsKey) {
		return plain(s.size(coarsest), s.order)
	}
	sectors := s.sectors()
	sectoring := shape.Sectoring{Sectors: int(math.Round(float64(sectors) * s.refinement)), Size: s.size(coarsest), Order: s.order, AzimuthDeg: s.azimuthDeg}
	if sectors > 0 && !s.has("geometry.size") && s.err == nil {
		sectoring.Size = 0 // the number of sectors then sets the size
	}
	m, err := p.Sectored(sectoring)
	if _, ok := errors.AsType[*shape.SectorsError](err); ok {
		s.failf(sectorsKey, "%v", err)
	}
	return m, err
}

// sectors returns the number of sectors, or 0 for "auto".
func (d *document) sectors() int {
	e := d.find(sectorsKey)
	switch {
	case e != nil && e.kind == unstable.String && strings.EqualFold(strings.TrimSpace(e.text), "auto"):
		return 0
	case e != nil && math.IsNaN(e.number()):
		d.failf(sectorsKey, `expected "auto" or a whole number, found %v`, e.value)
	}
	return d.integer(sectorsKey, 0, shape.FewestSectors, shape.MostSectors)
}

// profile reads the corners of a revolved shape.
func (s shapeReader) profile() (p shape.Profile) {
	const key = "geometry.profile"
	e := s.find(key)
	if e == nil || e.kind != unstable.Array {
		s.failf(key, "a revolved shape needs a list of corners [ρ, z], such as [[0, 0], [0.5, 0], [0, 1.2]]")
		return p
	}
	corners := make([][2]float64, len(e.items))
	for i, item := range e.items {
		corner := s.tuple(key, item, 2, "a corner [ρ, z]")
		corners[i] = [2]float64{s.unit * corner[0], s.unit * corner[1]}
	}
	p, err := shape.NewProfile(corners)
	if err != nil {
		s.failf(key, "%v", err)
	}
	return p
}

// modes reads which azimuthal modes of a mesh in sectors are marched.
func (d *document) modes() (m solver.Modes) {
	const modesKey, symmetryKey = "solver.modes", "solver.symmetry"
	for _, key := range []string{modesKey, symmetryKey} {
		if d.has(key) && !d.has(sectorsKey) {
			d.failf(key, "has no meaning unless the body is meshed in sectors: set %s", sectorsKey)
		}
	}
	m.Off = !d.boolean(symmetryKey, true)
	if e := d.find(modesKey); e != nil && e.kind == unstable.String {
		m.All = d.choice(modesKey, "excited", "all") == 1
		return m
	}
	for _, mode := range d.series(modesKey, shape.MostSectors/2+1) {
		if mode != math.Trunc(mode) || math.Abs(mode) > shape.MostSectors {
			d.failf(modesKey, "a mode is a whole number from 0 to half the sectors, not %g", mode)
		}
		m.Only = append(m.Only, int(mode))
	}
	return m
}
