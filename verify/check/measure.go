package check

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/mie"
	"github.com/tdie/tdie/verify/result"
)

// Tolerances of goldens, relative to the largest value. Between kernels, FMA and
// architectures the values move by a thousandth of these or less, and a change of
// quadrature or of N moves them by a thousand times more.
const (
	rateTolerance  = 1e-6
	fieldTolerance = 1e-8
	tapTolerance   = 1e-10
)

// pinnedPercent pins a difference between far fields that is given in per cent.
func pinnedPercent() Option { return Pinned(0, 100*fieldTolerance) }

// linearError is the limit, in per cent, on the RCS of a geodesic sphere.
func linearError(hz float64, nu int) Option {
	kh := 2 * math.Pi * hz / field.SpeedOfLight * 1.2 / float64(nu)
	return AtMost(100*kh*kh/12, "(kh)²/12, the mean error of linear functions on a wave")
}

// percentApart returns 100 ‖got − want‖/‖want‖, or NaN if the lengths differ.
func percentApart(got, want []float64) float64 {
	if len(got) != len(want) {
		return math.NaN()
	}
	return 100 * (floats.Distance(got, want, 2) / floats.Norm(want, 2))
}

// decibelsApart returns how far one cross-section is from another.
func decibelsApart(got, want float64) float64 { return math.Abs(10 * math.Log10(got/want)) }

func crossSections(rows []solver.Scattered) []float64 { return mapped(rows, solver.Scattered.RCS) }

// farParts returns the real and imaginary parts of both components of each row.
func farParts(rows []solver.Scattered) (parts []float64) {
	for _, row := range rows {
		parts = append(parts, real(row.Theta), imag(row.Theta), real(row.Phi), imag(row.Phi))
	}
	return parts
}

// mieRCS returns a sphere's exact RCS at each row, for a wave along z.
func mieRCS(radius float64, rows []solver.Scattered) (rcs []float64, err error) {
	var sphere *mie.Sphere
	for i, row := range rows {
		if i == 0 || row.FrequencyHz != rows[i-1].FrequencyHz {
			if sphere, err = mie.New(radius, row.FrequencyHz); err != nil {
				return nil, err
			}
		}
		rcs = append(rcs, sphere.RCS(row.Direction.ThetaDeg, row.Direction.PhiDeg))
	}
	return rcs, nil
}

func mapped[T any](x []T, f func(T) float64) []float64 {
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = f(v)
	}
	return out
}

func everyNth(x []float64, n int) (kept []float64) {
	for i := 0; i < len(x); i += n {
		kept = append(kept, x[i])
	}
	return kept
}

// count is 1 if the condition holds, and 0 if not.
func count(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func addPoint(c *result.Curve, x, y float64) {
	c.X, c.Y = append(c.X, result.Number(x)), append(c.Y, result.Number(y))
}

// allTaps lists every tap of a small operator.
func allTaps(op *operator.Operator, lags int) []float64 {
	n := op.Unknowns()
	taps := make([]float64, n*n*lags)
	op.Each(func(i, j, lag int, z float64) { taps[(i*n+j)*lags+lag] = z })
	return taps
}
