package expansion

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Point is the truncation error of order N at temporal frequency A and spatial
// frequency B, both in radians per half window.
type Point struct {
	N        int
	A, B     float64
	Measured complex128 // by projecting e^{−iax} with the solver's own code
	Series   float64    // Σ_{l>N} (2l+1) j_l(a) j_l(b)
	// TightBound and ClosedBound are +Inf where they do not apply.
	TightBound, ClosedBound float64
}

func newPoint(n int, a, b float64, measured complex128, series float64) Point {
	p := Point{N: n, A: a, B: b, Measured: measured, Series: series}
	p.TightBound, _ = separable.TightBound(n, a, b)
	p.ClosedBound, _ = separable.ClosedBound(n, a, b)
	return p
}

// Mismatch returns |Measured − Series|.
func (p Point) Mismatch() float64 { return cmplx.Abs(p.Measured - complex(p.Series, 0)) }

// Measurable reports whether the error stands clear of rounding.
func (p Point) Measurable() bool { return math.Abs(p.Series) > 10*Rounding }

// Epsilon returns the error ε_N: as measured or, where that is rounding, from the series.
func (p Point) Epsilon() float64 {
	if p.Measurable() {
		return cmplx.Abs(p.Measured)
	}
	return math.Abs(p.Series)
}

// OverTightBound returns ε_N over the tight bound.
func (p Point) OverTightBound() float64 { return p.Epsilon() / p.TightBound }

// OverClosedBound returns ε_N over the closed form.
func (p Point) OverClosedBound() float64 { return p.Epsilon() / p.ClosedBound }

// PrintedBound returns the paper's Theorem 1 as it is printed, with K₁ = K₂ = 1.
func (p Point) PrintedBound() float64 {
	n := float64(p.N)
	zt, zs := p.A/(2*n), p.B/(2*n)
	z := zt * zs
	return zt / zs * math.Pow(z, n) * (z/((1-z*z)*(1-z*z)) + 1/(1-z*z)) / (4 * n * n)
}

// Points is a list of truncation errors.
type Points []Point

// AtOrder returns the points of one N.
func (ps Points) AtOrder(n int) Points {
	return reduce.Where(ps, func(p Point) bool { return p.N == n })
}

// WithTightBound returns the points where N + 1 ≥ max(a, b).
func (ps Points) WithTightBound() Points {
	return reduce.Where(ps, func(p Point) bool { return !math.IsInf(p.TightBound, 1) })
}

// WithClosedBound returns the points where q < 1.
func (ps Points) WithClosedBound() Points {
	return reduce.Where(ps, func(p Point) bool { return !math.IsInf(p.ClosedBound, 1) })
}

// Mismatch returns the largest [Point.Mismatch] of any point.
func (ps Points) Mismatch() float64 { return reduce.Largest(ps, Point.Mismatch) }

// Grid lists the values that a and b each take.
type Grid []float64

func (g Grid) measure(project projector) (points Points) {
	for _, a := range g {
		tails := make([][]float64, len(g))
		for i, b := range g {
			tails[i] = series(a, b)
		}
		for n := 1; n <= MaxOrder; n++ {
			errorAt := project.waveError(n, a)
			for i, b := range g {
				points = append(points, newPoint(n, a, b, errorAt(b), tails[i][n]))
			}
		}
	}
	return points
}

// example is the a and b of the tables and figures.
var example = Grid{2}

// Truncation is the error of each N on a [Grid].
type Truncation struct {
	Points
	// Example is each N at a = b = 2, and OneTermShort its control.
	Example, OneTermShort Points
	Offers                []Offer
}

// Offer is the order N that [separable.SmallestOrder] returns for a tolerance, at a = b = π.
type Offer struct {
	Tolerance float64
	N         int
	Error     float64 // of that N, by the series
}

// Perform measures N from 1 to [MaxOrder] at each a and b.
func (g Grid) Perform(context.Context) (Truncation, error) {
	t := Truncation{Points: g.measure(separable.Project), Example: example.measure(separable.Project), OneTermShort: example.measure(oneTermShort)}
	tails := series(math.Pi, math.Pi)
	for _, tolerance := range []float64{1e-2, 1e-4, 1e-8, 1e-16} {
		n, err := separable.SmallestOrder(math.Pi, math.Pi, tolerance)
		if err != nil {
			return t, err
		}
		t.Offers = append(t.Offers, Offer{Tolerance: tolerance, N: n, Error: tails[min(n, MaxOrder)]})
	}
	return t, nil
}

// Misprint is the error at a = b = 2 over the theorem as printed, indexed by N.
type Misprint []float64

// GrowthPerOrder returns the factor by which that ratio grows with N, from 20 to 30.
func (m Misprint) GrowthPerOrder() float64 {
	const from, to = 20, MaxOrder
	return math.Pow(m[to]/m[from], 1.0/(to-from))
}

// MeasureMisprint compares the series with the theorem as printed.
func MeasureMisprint(context.Context) (Misprint, error) {
	m := Misprint{math.NaN()} // there is no theorem for N = 0
	for _, p := range example.measure(separable.Project) {
		m = append(m, p.Series/p.PrintedBound())
	}
	return m, nil
}
