// Package mie is the exact solution for a plane wave on a perfectly conducting
// sphere. The wave travels along +z with its electric field along x, so that
// θ = 180° is backscatter, φ = 0 the E-plane and φ = 90° the H-plane. Phasors
// follow e^{+iωt}, for a wave of 1 V/m and zero phase at the sphere's centre.
//
// It is a reference for the solver, and so shares no code with it, not even c and η₀.
package mie

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/verify/bessel"
)

const speedOfLight = 299792458.0 // m/s

// The range of electrical sizes ka that New accepts.
const minKa, maxKa = 1e-12, 1e5

// Sphere is the Mie series of one sphere at one frequency.
type Sphere struct {
	radius, ka float64
	// The multipole coefficients a_n = [x j_n]′/[x h_n]′ and b_n = j_n/h_n, for x = ka.
	// Order n is at index n − 1.
	electric, magnetic []complex128
	// The Riccati–Hankel function ξ_n = x h_n and its derivative, indexed likewise.
	xi, xiPrime []complex128
}

// New finds the coefficients of the series, for a radius in metres and a frequency in hertz.
func New(radius, frequency float64) (*Sphere, error) {
	ka := 2 * math.Pi * frequency * radius / speedOfLight
	if !(radius > 0 && ka >= minKa && ka <= maxKa) {
		return nil, fmt.Errorf("a sphere of radius %g m at %g Hz has ka = %.3g: the Mie series needs a positive radius and ka from %g to %g",
			radius, frequency, ka, minKa, maxKa)
	}
	// Past n = ka the terms fall as an Airy function, to rounding within 8∛ka orders.
	terms := int(ka+8*math.Cbrt(ka)) + 4
	j, y := bessel.J(terms, ka), bessel.Y(terms, ka)
	s := &Sphere{radius: radius, ka: ka}
	for n := 1; n <= terms; n++ {
		dj, dy := ka*j[n-1]-float64(n)*j[n], ka*y[n-1]-float64(n)*y[n]
		s.electric = append(s.electric, complex(dj, 0)/complex(dj, dy))
		s.magnetic = append(s.magnetic, complex(j[n], 0)/complex(j[n], y[n]))
		s.xi, s.xiPrime = append(s.xi, complex(ka*j[n], ka*y[n])), append(s.xiPrime, complex(dj, dy))
	}
	return s, nil
}

// RCS returns the bistatic radar cross-section in m², both polarisations summed.
func (s *Sphere) RCS(thetaDeg, phiDeg float64) float64 {
	theta, phi := s.Polarized(thetaDeg, phiDeg)
	return theta + phi
}

// Polarized returns the cross-sections, in m², of the θ̂ and φ̂ components of the
// scattered field: (4π/k²)|S₂|² cos²φ and (4π/k²)|S₁|² sin²φ.
func (s *Sphere) Polarized(thetaDeg, phiDeg float64) (theta, phi float64) {
	s1, s2 := s.amplitudes(math.Cos(thetaDeg * math.Pi / 180))
	sin, cos := math.Sincos(phiDeg * math.Pi / 180)
	scale := 4 * math.Pi * s.radius * s.radius / (s.ka * s.ka)
	return scale * absSquared(s2) * cos * cos, scale * absSquared(s1) * sin * sin
}

// TotalCrossSection returns the scattered power over the incident power
// density, in m²: (2π/k²) Σ (2n+1)(|a_n|² + |b_n|²).
func (s *Sphere) TotalCrossSection() float64 {
	sum := 0.0
	for i, a := range s.electric {
		sum += float64(2*i+3) * (absSquared(a) + absSquared(s.magnetic[i]))
	}
	return 2 * math.Pi * s.radius * s.radius / (s.ka * s.ka) * sum
}

// amplitudes returns the scattering amplitudes S₁ and S₂ at μ = cos θ.
func (s *Sphere) amplitudes(mu float64) (s1, s2 complex128) {
	s.eachOrder(mu, func(i int, pi, tau complex128) {
		s1 += s.electric[i]*pi + s.magnetic[i]*tau
		s2 += s.electric[i]*tau + s.magnetic[i]*pi
	})
	return s1, s2
}

// eachOrder calls visit for each order n, with i = n − 1 and the angular functions
// π_n = P_n′(μ) and τ_n = nμπ_n − (n + 1)π_{n−1}, both times (2n + 1)/(n(n + 1)).
// They are polynomials in μ, so the poles need no special case.
func (s *Sphere) eachOrder(mu float64, visit func(i int, pi, tau complex128)) {
	previous, pi := 0.0, 1.0
	for i := range s.electric {
		n := float64(i + 1)
		tau := n*mu*pi - (n+1)*previous
		weight := (2*n + 1) / (n * (n + 1))
		visit(i, complex(weight*pi, 0), complex(weight*tau, 0))
		previous, pi = pi, ((2*n+1)*mu*pi-(n+1)*previous)/n
	}
}

func absSquared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
