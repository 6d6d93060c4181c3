package shape

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Sectoring says how a body of revolution is meshed in equal sectors. Every ring
// has one corner in each sector, so triangles narrow towards the axis.
type Sectoring struct {
	// Sectors is the number of sectors. If it is 0, it is chosen so that the widest
	// ring's edges are about Size.
	Sectors int
	// Size is the edge length to aim for: rows are at most Size·√3/2 high. If it
	// is 0, they are as high as the widest ring's edges are long.
	Size float64
	// Order is that of the triangles, from 1 to 3.
	Order int
	// AzimuthDeg is the φ of a mirror plane. A wave that travels in one drives
	// only half of each mode, and costs half as much to march.
	AzimuthDeg float64
}

const (
	// FewestSectors keeps a ring round enough for curved triangles to follow.
	FewestSectors = 6
	// MostSectors suits a body about 800 wavelengths round.
	MostSectors = 5000
	// maxSag is how far a ring's edges may lie inside its circle, in heights of a
	// row. Beyond it staggered triangles crumple, as in Schwarz's lantern.
	maxSag = 0.25
)

// SectorsError is a number of sectors that does not suit a body.
type SectorsError struct{ Sectors, Fewest int }

func (e *SectorsError) Error() string {
	return fmt.Sprintf("%d sectors are too few for rows this narrow, whose triangles would crumple: use at least %d, or a larger size", e.Sectors, e.Fewest)
}

// Sectored meshes the body in equal sectors, with neighbouring rings staggered by
// half a sector and a fan at each pole. Its [mesh.Mesh.Sectors] is not 0, so the
// solver marches it one azimuthal mode at a time.
func (p Profile) Sectored(s Sectoring) (*mesh.Mesh, error) {
	if len(p.segments) == 0 {
		return nil, errNoProfile
	}
	if s.Size == 0 && s.Sectors > 0 {
		s.Size = 2 * math.Pi * p.Radius() / float64(s.Sectors) / (math.Sqrt(3) / 2)
	}
	if err := validate(s.Order, dimension{name: "size", metres: s.Size}); err != nil {
		return nil, err
	}
	if math.IsNaN(s.AzimuthDeg) || math.IsInf(s.AzimuthDeg, 0) {
		return nil, fmt.Errorf("the azimuth must be finite, not %g", s.AzimuthDeg)
	}
	size := min(s.Size, p.coarsest)
	rows, err := p.evenRows(size)
	if err != nil {
		return nil, err
	}
	fewest := fewestFor(rows)
	if s.Sectors == 0 {
		s.Sectors = max(fewest, roundCount(2*math.Pi*p.Radius()/size))
	}
	switch {
	case max(s.Sectors, fewest) > MostSectors:
		return nil, fmt.Errorf("the mesh would have more than the limit of %d sectors: raise size, or lengthen the profile's shortest side", MostSectors)
	case s.Sectors < fewest:
		return nil, &SectorsError{Sectors: s.Sectors, Fewest: fewest}
	case 2*float64(s.Sectors)*float64(len(rows)) > maxTriangles:
		return nil, errTooFine
	}
	b := newBuilder[ringPoint](s.Order)
	for sector := range s.Sectors {
		for k := range rows {
			s.addRow(b, rows, k, sector, p.loop)
		}
	}
	m, err := b.mesh()
	if err != nil {
		return nil, err
	}
	return m.InSectors(s.Sectors)
}

// evenRows cuts each segment into equal rows. A loop gets an even number in all,
// so that its staggering closes.
func (p Profile) evenRows(size float64) (rows []row, err error) {
	counts, total, tallest, tallestHeight := make([]int, len(p.segments)), 0, 0, 0.0
	for k, s := range p.segments {
		length, _ := s.arc()
		counts[k] = roundCount(length/(size*math.Sqrt(3)/2) + 0.5 - 2*tieBreak) // rounded up
		if total += counts[k]; total*FewestSectors > maxTriangles {
			return nil, errTooFine
		}
		if height := length / float64(counts[k]); height > tallestHeight*(1+tieBreak) {
			tallest, tallestHeight = k, height
		}
	}
	if p.loop {
		counts[tallest] += total % 2
	}
	for k, s := range p.segments {
		_, parameter := s.arc()
		for i := range counts[k] {
			r := row{segment: s, u0: parameter(float64(i) / float64(counts[k])), u1: parameter(float64(i+1) / float64(counts[k]))}
			r.fromAxis, r.toAxis = s.fromAxis && i == 0, s.toAxis && i == counts[k]-1
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// fewestFor returns the fewest sectors M at which no ring sags by more than maxSag.
func fewestFor(rows []row) int {
	fewest := FewestSectors
	for _, r := range rows {
		p, q := r.at(r.u0), r.at(r.u1)
		rho := max(p.rho, q.rho)
		// An edge sags by ρ(1 − cos(π/M)) = 2ρ sin²(π/2M).
		needed := math.Pi / (2 * math.Asin(min(1, math.Sqrt(maxSag*p.distance(q)/(2*rho)))))
		fewest = max(fewest, roundCount(needed+0.5))
	}
	return fewest
}

// addRow adds one sector's triangles of row k, each with its apex first. Corner i
// of ring k is at φ = π(2i + k mod 2)/M from the mirror plane.
func (s Sectoring) addRow(b *builder[ringPoint], rows []row, k, sector int, loop bool) {
	r := rows[k]
	rings, ids := [2]ring{{count: s.Sectors, circular: true}, {count: s.Sectors, circular: true}}, [2]int{k, k + 1}
	if r.fromAxis {
		rings[0].count = 1
	}
	if r.toAxis {
		rings[1].count = 1
	}
	if loop {
		ids[1] %= len(rows)
	}
	type corner struct{ side, halfSectors int }
	add := func(corners ...corner) {
		var names [3]ringPoint
		var points [3]bandPoint
		for c, p := range corners {
			names[c] = ringPoint{ring: ids[p.side], index: p.halfSectors / 2 % rings[p.side].count}
			phi := math.Pi * (math.Mod(s.AzimuthDeg, 360)/180 + float64(p.halfSectors)/float64(s.Sectors))
			points[c] = bandPoint{across: float64(p.side), phi: phi}
		}
		band := newBand(r, rings[0], rings[1])
		b.add(names, func(l barycentric) r3.Vec { return band.place(points, l) })
	}
	h := 2*sector + k%2
	if !r.fromAxis {
		add(corner{side: 1, halfSectors: h + 1}, corner{side: 0, halfSectors: h}, corner{side: 0, halfSectors: h + 2})
	}
	if !r.toAxis {
		add(corner{side: 0, halfSectors: h + 2}, corner{side: 1, halfSectors: h + 3}, corner{side: 1, halfSectors: h + 1})
	}
}
