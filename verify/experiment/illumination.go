package experiment

import (
	"math"

	"github.com/tdie/tdie/solver/field"
)

// Illumination is an incident pulse, and the one frequency at which the far field is compared.
type Illumination struct {
	Wave field.Wave
	Hz   float64
}

// ObliqueIllumination returns a pulse that travels along no axis and is polarised along φ̂. On a
// sphere of radius 1 m it is compared at ka = 1.05, and its band lies below the interior
// resonances.
func ObliqueIllumination() Illumination {
	return Illumination{Hz: 50e6, Wave: field.Wave{
		CenterHz: 45e6, BandwidthHz: 40e6, Direction: field.Direction{ThetaDeg: 62, PhiDeg: 37}, Polarization: field.Phi,
	}}
}

// CubedEdge is the edge, in metres, of a sphere of radius 1 m that is made of a cube's faces, each cut 3 × 3.
const CubedEdge = math.Pi / 6
