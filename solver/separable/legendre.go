// Package separable is the separable expansion of Nair, Pray and Shanker, with its
// order rule and error bounds.
//
// The delay between two points at a distance R is ρ = R/cΔt time steps. A [Window] is
// an interval of delays that holds all those between two triangles, and x(R) maps it to
// [−1, 1]. A lag k is the number of steps from a current to the field that it causes.
// On a window, the retarded time basis is replaced by its Legendre projection of degree
// N, the order:
//
//	B(k − R/cΔt) ≈ Σ_{l≤N} c_{kl} P_l(x(R)).
//
// That separates time from space, and leaves integrals over the triangles that are
// smooth.
package separable

import (
	"slices"

	"github.com/tdie/tdie/solver/quadrature"
)

// Legendre fills dst with P₀(x), P₁(x) and so on.
func Legendre(dst []float64, x float64) {
	previous, current := 0.0, 1.0
	for l := range dst {
		dst[l] = current
		n := float64(l)
		previous, current = current, ((2*n+1)*x*current-n*previous)/(n+1)
	}
}

// Evaluate returns Σ coef[l] P_l(x).
func Evaluate(coef []float64, x float64) float64 {
	p := make([]float64, len(coef))
	Legendre(p, x)
	var sum float64
	for l, c := range coef {
		sum += c * p[l]
	}
	return sum
}

// projectionMargin is the number of Gauss points beyond those that P_l alone needs.
// With it, e^{iax} is projected to rounding for |a| up to 35.
const projectionMargin = 40

// Project fills dst with the Legendre coefficients (2l+1)/2 ∫ f P_l dx of f on
// [−1, 1]. The function must be smooth between the breaks.
func Project(dst []float64, f func(x float64) float64, breaks ...float64) {
	project(dst, projectionMargin, f, breaks)
}

// project takes margin more Gauss points between breaks than P_l alone needs.
func project(dst []float64, margin int, f func(x float64) float64, breaks []float64) {
	ends := []float64{-1, 1}
	for _, x := range breaks {
		if -1 < x && x < 1 {
			ends = append(ends, x)
		}
	}
	slices.Sort(ends)
	clear(dst)
	p := make([]float64, len(dst))
	rule := quadrature.Gauss(len(dst)/2 + margin)
	for i, from := range ends[:len(ends)-1] {
		width := ends[i+1] - from
		for _, node := range rule {
			x := from + width*node.X
			if value := f(x); value != 0 {
				Legendre(p, x)
				for l := range dst {
					dst[l] += width * node.W * value * p[l]
				}
			}
		}
	}
	for l := range dst {
		dst[l] *= float64(2*l+1) / 2
	}
}
