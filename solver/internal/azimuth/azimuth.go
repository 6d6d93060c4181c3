// Package azimuth splits the currents on a mesh of M equal sectors into azimuthal
// modes m = 0 … M/2, in a basis in which each mode's operator is real.
//
// An orbit e is the M copies of one RWG function under rotation by whole sectors. The
// mesh has a mirror plane every half sector, and angles are counted in half sectors
// from one of them. With f_h the copy at the angle h, the orbit's part in mode m is
//
//	U_e = Σ_h exp(iπmh/M) f_h / √M.
//
// Reflection and complex conjugation together take U_e to ±U_e, or to the U of a partner
// orbit. The combinations W_a = Σ_e Q[e, a] U_e that they leave unchanged are
// orthonormal, and W_aᴴ Z W_b is real for any operator Z with the mesh's symmetry.
// A current's coefficients c_a = √w W_aᴴ x are complex, with w = 1 for m = 0 and
// M/2, and 2 for the rest, which stand for −m as well. Their real and imaginary
// parts are the currents that are even and odd about the mirror plane.
package azimuth

import (
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/mesh"
)

// Basis is the modal basis of a mesh. It is safe for concurrent use.
type Basis struct {
	Sectors int
	// Triangles describes those of the first sector.
	Triangles []Triangle
	// Orbits are in the order of their triangles, and partners are neighbours.
	Orbits []Orbit

	phases []complex128 // exp(iπh/M) for h from 0 to 2M − 1
}

// Triangle is one triangle of the first sector.
type Triangle struct {
	Angle  int     // of its mirror plane, in half sectors
	Halves [3]Half // by the corner that each lies opposite
}

// Half is the part of an orbit's function that lies on one triangle.
type Half struct {
	Orbit  int     // or NoOrbit
	Sign   float64 // +1 where the current flows out
	Offset int     // the function's angle less the triangle's: −1, 0 or 1
}

// NoOrbit marks a free edge, which has no function.
const NoOrbit = -1

// Orbit is the rotated copies of one RWG function.
type Orbit struct {
	Angle  int    // of the first copy; each of the others is 2 further on
	Copies []Copy // sector by sector
	Terms  []Term // its row of Q
}

// Copy is an unknown of the mesh, and the sign that makes it an orbit's function.
type Copy struct {
	Unknown int
	Sign    float64
}

// Term is a non-zero entry Q[e, Index] = Weight.
type Term struct {
	Index  int
	Weight complex128
}

// New returns the basis of a mesh whose Sectors is not 0. Angles are counted from the
// mirror plane nearest to the given azimuth. That choice changes no mode's operator.
func New(m *mesh.Mesh, azimuthDeg float64) *Basis {
	count := m.Sectors()
	b := &Basis{Sectors: count, Triangles: make([]Triangle, len(m.Patches())/count), phases: make([]complex128, 2*count)}
	for h := range b.phases {
		b.phases[h] = cmplx.Rect(1, math.Pi*float64(h)/float64(count))
	}
	halfSectors := func(radians float64) int {
		const offTies = 1e-3 / math.Pi // so that rounding cannot choose between two planes
		return int(math.Round((radians-m.Patches()[0].Azimuth())/math.Pi*float64(count) + offTies))
	}
	origin := halfSectors(math.Mod(azimuthDeg, 360) * math.Pi / 180)
	for t := range b.Triangles {
		b.Triangles[t] = Triangle{Angle: halfSectors(m.Patches()[t].Azimuth()) - origin, Halves: [3]Half{{Orbit: NoOrbit}, {Orbit: NoOrbit}, {Orbit: NoOrbit}}}
	}
	sides := make([][3]Copy, len(m.Patches())) // the sign is 0 on a free edge
	for n, f := range m.Basis() {
		sides[f.Plus.Triangle][f.Plus.Corner] = Copy{Unknown: n, Sign: 1}
		sides[f.Minus.Triangle][f.Minus.Corner] = Copy{Unknown: n, Sign: -1}
	}
	for t := range b.Triangles {
		b.addOrbits(m, sides, t)
	}
	return b
}

// addOrbits adds an orbit for each side of triangle t that has none yet. The triangle's
// mirror plane keeps side 0, and swaps sides 1 and 2, whose orbits are therefore
// partners.
func (b *Basis) addOrbits(m *mesh.Mesh, sides [][3]Copy, t int) {
	perSector, triangle := len(b.Triangles), &b.Triangles[t]
	for corner := range 3 {
		own := sides[t][corner]
		if own.Sign == 0 || triangle.Halves[corner].Orbit != NoOrbit {
			continue
		}
		other := m.Basis()[own.Unknown].Minus
		if other.Triangle == t {
			other = m.Basis()[own.Unknown].Plus
		}
		neighbour := &b.Triangles[other.Triangle%perSector]
		// The neighbour's angle less this triangle's, from −M up to M.
		ahead := b.Wrap(neighbour.Angle+2*(other.Triangle/perSector)-triangle.Angle+b.Sectors) - b.Sectors
		e, offset := len(b.Orbits), 0
		var terms []Term
		const rootHalf = math.Sqrt2 / 2
		switch {
		case corner == 0:
			terms = []Term{{Index: e, Weight: 1}}
		case neighbour == triangle: // a spoke of the fan at a pole, which reflection reverses
			terms, offset = []Term{{Index: e, Weight: 1i}}, ahead/2
		case corner == 1:
			terms = []Term{{Index: e, Weight: rootHalf}, {Index: e + 1, Weight: rootHalf * 1i}}
		default:
			terms = []Term{{Index: e - 1, Weight: rootHalf}, {Index: e, Weight: -rootHalf * 1i}}
		}
		triangle.Halves[corner] = Half{Orbit: e, Sign: 1, Offset: offset}
		neighbour.Halves[other.Corner] = Half{Orbit: e, Sign: -1, Offset: offset - ahead}
		orbit := Orbit{Angle: triangle.Angle + offset, Terms: terms, Copies: make([]Copy, b.Sectors)}
		for s := range orbit.Copies {
			orbit.Copies[s] = sides[t+s*perSector][corner]
		}
		b.Orbits = append(b.Orbits, orbit)
	}
}

// Modes returns the number of modes.
func (b *Basis) Modes() int { return b.Sectors/2 + 1 }

// Wrap reduces an angle to the range from 0 to 2M − 1.
func (b *Basis) Wrap(angle int) int { return (angle%len(b.phases) + len(b.phases)) % len(b.phases) }

// Phase returns exp(iπ·mode·angle/M).
func (b *Basis) Phase(mode, angle int) complex128 { return b.phases[b.Wrap(mode*angle)] }

// Multiplicity returns w: the number of the modes ±m that are distinct.
func (b *Basis) Multiplicity(mode int) int {
	if mode == 0 || 2*mode == b.Sectors {
		return 1
	}
	return 2
}

// scale returns √(w/M).
func (b *Basis) scale(mode int) complex128 {
	return complex(math.Sqrt(float64(b.Multiplicity(mode))/float64(b.Sectors)), 0)
}
