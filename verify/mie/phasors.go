package mie

import (
	"math"
	"math/cmplx"
)

const impedance = 376.730313412 // η₀, in Ω

// The series are summed with outgoing waves e^{+ikr}, and conjugated at the end to give
// the package's e^{+iωt} convention.

// Far returns the scattering amplitude in metres: far away, the scattered field
// is (theta θ̂ + phi φ̂) e^{−ikr}/r.
func (s *Sphere) Far(thetaDeg, phiDeg float64) (theta, phi complex128) {
	s1, s2 := s.amplitudes(math.Cos(thetaDeg * math.Pi / 180))
	sin, cos := math.Sincos(phiDeg * math.Pi / 180)
	k := s.ka / s.radius
	return cmplx.Conj(s2 * complex(0, cos/k)), cmplx.Conj(s1 * complex(0, -sin/k))
}

// Current returns the θ̂ and φ̂ components of the surface current n̂ × H, in A/m.
// The Wronskian of the radial functions leaves, with E_n = iⁿ(2n + 1)/(n(n + 1)),
//
//	η₀H_θ = (sin φ/ka) Σ E_n (iπ_n/ξ_n′ − τ_n/ξ_n)
//	η₀H_φ = (cos φ/ka) Σ E_n (iτ_n/ξ_n′ − π_n/ξ_n)
func (s *Sphere) Current(thetaDeg, phiDeg float64) (theta, phi complex128) {
	var hTheta, hPhi complex128
	iToN := complex128(1)
	s.eachOrder(math.Cos(thetaDeg*math.Pi/180), func(i int, pi, tau complex128) {
		iToN *= 1i
		hTheta += iToN * (1i*pi/s.xiPrime[i] - tau/s.xi[i])
		hPhi += iToN * (1i*tau/s.xiPrime[i] - pi/s.xi[i])
	})
	sin, cos := math.Sincos(phiDeg * math.Pi / 180)
	scale := 1 / (impedance * s.ka)
	return cmplx.Conj(hPhi * complex(-scale*cos, 0)), cmplx.Conj(hTheta * complex(scale*sin, 0))
}
