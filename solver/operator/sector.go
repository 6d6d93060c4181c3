package operator

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver/internal/azimuth"
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
)

// Sector is one sector's rows of every Z_k, on a mesh of equal sectors. They define
// the whole operator, and give that of any azimuthal mode in one pass. It is safe
// for concurrent use.
//
// Each pair of triangles stands for its rotated, reflected and transposed copies, so
// only sources up to half a turn ahead of the test triangle are integrated.
type Sector struct {
	mesh   *mesh.Mesh
	basis  *azimuth.Basis
	config Config
	stats  Stats
	lags   int
	// An orbit is the rotated copies of one RWG function. Band b is the orbits from
	// bounds[b] up to bounds[b+1]. Bands and panels are to a Sector what clusters and
	// tiles are to an [Operator].
	bounds []int
	panels []panel // [test band][source band], on and above the diagonal
	// filters lays out the taps of any mode, [observer][source], and size is their number.
	filters []lagged.Filter
	size    int
}

// bandSize is about the number of orbits in a band.
const bandSize = 64

// AssembleSector computes one sector's rows, with the windows, orders and quadrature
// of [Assemble]. The mesh's Sectors must not be 0.
func AssembleSector(ctx context.Context, m *mesh.Mesh, config Config) (*Sector, error) {
	if m.Sectors() == 0 {
		return nil, errors.New("the mesh is not made of equal sectors")
	}
	a, err := newAssembly(m, config)
	if err != nil {
		return nil, err
	}
	if a.lagLimit > math.MaxUint16 {
		return nil, fmt.Errorf("light takes %d steps to cross the body, which is too many: lengthen the time step", a.lagLimit)
	}
	s := &Sector{mesh: m, basis: azimuth.New(m, 0), config: config}
	s.config.Progress = nil
	a.clusters = s.cutBands()
	s.panels = make([]panel, len(a.clusters)*len(a.clusters))
	found, err := a.fill(ctx, s.assemblePanel)
	if err != nil {
		return nil, err
	}
	s.stats, s.lags = found.stats, found.lags
	for _, p := range s.panels {
		s.stats.Bytes += int64(4*len(p.spans) + 8*(len(p.forward)+len(p.mirror)))
	}
	if err := s.layOutModes(); err != nil {
		return nil, err
	}
	return s, nil
}

// cutBands sets the bounds of the bands, and returns the cluster of each. Orbits that
// are each other's reflections stay in one band, so that a pair's reflection belongs to
// the same panel.
func (s *Sector) cutBands() []cluster {
	orbits := s.basis.Orbits
	bands := simd.Cover(len(orbits), bandSize)
	for b := range bands {
		s.bounds = append(s.bounds, orbits[b*len(orbits)/bands].Terms[0].Index)
	}
	s.bounds = append(s.bounds, len(orbits))
	clusters := make([]cluster, bands)
	for t, triangle := range s.basis.Triangles {
		for corner, half := range triangle.Halves {
			if half.Orbit != azimuth.NoOrbit {
				next, _ := slices.BinarySearch(s.bounds, half.Orbit+1)
				clusters[next-1].add(mesh.Side{Triangle: t, Corner: corner}, half.Orbit-s.bounds[next-1], half.Sign)
			}
		}
	}
	return clusters
}

// bandOrbits returns the number of orbits in a band.
func (s *Sector) bandOrbits(band int) int { return s.bounds[band+1] - s.bounds[band] }

// Modes returns the number of azimuthal modes: m runs from 0 to half the sectors.
func (s *Sector) Modes() int { return s.basis.Modes() }

// Config returns what the rows were assembled with.
func (s *Sector) Config() Config { return s.config }

// AssembledOn reports whether m is the rows' mesh, or a copy of it to rounding.
func (s *Sector) AssembledOn(m *mesh.Mesh) bool { return sameMesh(m, s.mesh) }

// Stats returns the taps of one mode, the bytes of the rows, and the range of N.
func (s *Sector) Stats() Stats { return s.stats }
