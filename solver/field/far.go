package field

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
)

// Amplitude is a far field E = (Theta θ̂ + Phi φ̂) e^{−ikr}/r, in volts. For an
// incident wave of 1 V/m it is the scattering amplitude, in metres.
type Amplitude struct{ Theta, Phi complex128 }

// RCS returns the radar cross section 4π|F|² of both polarizations together, in m².
func (a Amplitude) RCS() float64 { return a.ThetaRCS() + a.PhiRCS() }

// ThetaRCS returns the part of the RCS that is polarized along θ̂.
func (a Amplitude) ThetaRCS() float64 { return crossSection(a.Theta) }

// PhiRCS returns the part of the RCS that is polarized along φ̂.
func (a Amplitude) PhiRCS() float64 { return crossSection(a.Phi) }

func crossSection(f complex128) float64 { return 4 * math.Pi * (real(f)*real(f) + imag(f)*imag(f)) }

// Radiator is a time-harmonic surface current. It is safe for concurrent use.
type Radiator struct {
	k       float64 // the wavenumber
	dipoles []dipole
}

// dipole is the phasor J dS = re + i·im at one quadrature point.
type dipole struct{ at, re, im r3.Vec }

// Radiator returns the current with the given phasor coefficients.
func (s *Surface) Radiator(current []complex128, hz float64) *Radiator {
	r := &Radiator{k: 2 * math.Pi * hz / SpeedOfLight, dipoles: make([]dipole, len(s.samples))}
	outflow := mesh.Outflow(s.mesh, current)
	for i, sample := range s.samples {
		d := dipole{at: sample.at}
		for c, f := range sample.halves {
			amperes := outflow[i/s.perTriangle][c]
			d.re, d.im = r3.Add(d.re, r3.Scale(real(amperes), f)), r3.Add(d.im, r3.Scale(imag(amperes), f))
		}
		r.dipoles[i] = d
	}
	return r
}

// Far returns the transverse part of −(ikη₀/4π) ∫ J e^{ik r̂·r′} dS′.
func (r *Radiator) Far(d Direction) Amplitude {
	radial, theta, phi := d.Frame()
	var re, im r3.Vec
	for i := range r.dipoles {
		e := &r.dipoles[i]
		sin, cos := math.Sincos(r.k * r3.Dot(radial, e.at))
		re = r3.Add(re, r3.Sub(r3.Scale(cos, e.re), r3.Scale(sin, e.im)))
		im = r3.Add(im, r3.Add(r3.Scale(cos, e.im), r3.Scale(sin, e.re)))
	}
	along := func(unit r3.Vec) complex128 {
		return complex(0, -r.k*Impedance/(4*math.Pi)) * complex(r3.Dot(unit, re), r3.Dot(unit, im))
	}
	return Amplitude{Theta: along(theta), Phi: along(phi)}
}
