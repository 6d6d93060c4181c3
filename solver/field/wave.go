// Package field holds the incident wave and the fields of a surface current. Quantities
// are SI, and phasors follow e^{+iωt}.
//
// A [Surface] samples a mesh's RWG functions at quadrature points. From it come the
// [Excitation], which is a [Wave] tested with those functions; a [Radiator], which
// gives a current's far field; and a [Probe], which reads the current at a point.
package field

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Constants of free space.
const (
	SpeedOfLight = 299792458.0   // c, in m/s
	Impedance    = 376.730313412 // η₀, in Ω
)

// Direction is a point on the unit sphere, in degrees.
type Direction struct{ ThetaDeg, PhiDeg float64 }

// Frame returns the unit vectors r̂, θ̂ and φ̂.
func (d Direction) Frame() (radial, theta, phi r3.Vec) {
	st, ct := math.Sincos(d.ThetaDeg * math.Pi / 180)
	sp, cp := math.Sincos(d.PhiDeg * math.Pi / 180)
	return r3.Vec{X: st * cp, Y: st * sp, Z: ct}, r3.Vec{X: ct * cp, Y: ct * sp, Z: -st}, r3.Vec{X: -sp, Y: cp}
}

// Opposite returns the antipode. Its θ̂ is the same and its φ̂ is reversed.
func (d Direction) Opposite() Direction {
	return Direction{ThetaDeg: 180 - d.ThetaDeg, PhiDeg: d.PhiDeg + 180}
}

// Polarization is the direction of the incident electric field.
type Polarization int

// The polarizations, in the frame of the direction of travel.
const (
	Theta Polarization = iota
	Phi
)

func (p Polarization) String() string {
	if p == Phi {
		return "phi"
	}
	return "theta"
}

// Wave is the paper's modulated Gaussian plane wave, of peak 1 V/m:
//
//	E = û cos(2πf₀τ) exp(−τ²/2σ²),  σ = 3/(2πB),
//
// where τ is the time since the peak passed the point.
type Wave struct {
	CenterHz     float64   // f₀
	BandwidthHz  float64   // B; the band is f₀ ± B
	Direction    Direction // along which it travels
	Polarization Polarization
}

// MaxHz returns f₀ + B.
func (w Wave) MaxHz() float64 { return w.CenterHz + w.BandwidthHz }

// Sigma returns the width σ of the envelope, in seconds.
func (w Wave) Sigma() float64 { return 3 / (2 * math.Pi * w.BandwidthHz) }

// Pulse returns the field at τ seconds after its peak.
func (w Wave) Pulse(tau float64) float64 {
	x := tau / w.Sigma()
	return math.Cos(2*math.Pi*w.CenterHz*tau) * math.Exp(-x*x/2)
}

// Spectrum returns the Fourier transform of Pulse, which is real, in V·s/m.
func (w Wave) Spectrum(hz float64) float64 {
	sigma := w.Sigma()
	lobe := func(offset float64) float64 {
		x := 2 * math.Pi * offset * sigma
		return math.Exp(-x * x / 2)
	}
	return sigma * math.Sqrt(math.Pi/2) * (lobe(hz-w.CenterHz) + lobe(hz+w.CenterHz))
}

// Axes returns the direction of travel k̂ and that of the electric field û.
func (w Wave) Axes() (travel, electric r3.Vec) {
	travel, theta, phi := w.Direction.Frame()
	if w.Polarization == Phi {
		return travel, phi
	}
	return travel, theta
}
