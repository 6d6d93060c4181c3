package expansion

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/bessel"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The grid of the Bessel bound: each l up to MaxBesselOrder, at values of z from
// 0.001 to l that are spaced first geometrically and then evenly.
const (
	MaxBesselOrder   = 300
	BesselArguments  = geometricZ + evenZ
	geometricZ       = 30
	evenZ            = 20
	smallestArgument = 1e-3
)

// logSmallestNormal is the logarithm of the least float64 that has every digit.
const logSmallestNormal = -1022 * math.Ln2

// BesselPoint is j_l(z) and its bound, in logarithms, since both may underflow.
type BesselPoint struct {
	L              int
	Z              float64
	LogJ, LogBound float64
}

// OverBound returns |j_l(z)| over its bound.
func (p BesselPoint) OverBound() float64 { return math.Exp(p.LogJ - p.LogBound) }

// Tightness returns (2l+1) |j_l(z)| over its bound, which is of order 1 if the bound is sharp.
func (p BesselPoint) Tightness() float64 { return float64(2*p.L+1) * p.OverBound() }

// OverWrongBound is the control: |j_l(z)| over the bound without its factor exp √(l² − z²).
func (p BesselPoint) OverWrongBound() float64 {
	return p.OverBound() * math.Exp(math.Sqrt(float64(p.L*p.L)-p.Z*p.Z))
}

// Underflows reports whether j_l(z) is too small for float64.
func (p BesselPoint) Underflows() bool { return p.LogJ < logSmallestNormal }

// BesselGrid is points of the Bessel bound.
type BesselGrid []BesselPoint

// AtOrder returns the points of one l.
func (g BesselGrid) AtOrder(l int) BesselGrid {
	return reduce.Where(g, func(p BesselPoint) bool { return p.L == l })
}

// SampleBessel evaluates j_l and its bound on the grid.
func SampleBessel(context.Context) (grid BesselGrid, err error) {
	for l := 1; l <= MaxBesselOrder; l++ {
		order := float64(l)
		for i := range BesselArguments {
			z := smallestArgument * math.Pow(order/smallestArgument, float64(i)/geometricZ)
			if i >= geometricZ {
				z = order * float64(i-geometricZ+1) / evenZ
			}
			grid = append(grid, BesselPoint{L: l, Z: z, LogJ: bessel.LogJ(l, z)[l], LogBound: separable.LogBesselBound(l, z)})
		}
	}
	return grid, nil
}

// BesselTable is reference values as CSV, with the columns l, z, j and y.
type BesselTable string

// BesselError is the relative errors at one row of a [BesselTable].
type BesselError struct {
	L int
	Z float64
	// J and Y are 0 where float64 cannot hold the value. Log, the larger error of
	// ln|j_l| and ln|y_l|, covers those rows too.
	J, Y, Log float64
	// LeadingTerm is the control: J for z^l/(2l+1)!!, which is j_l only as z → 0.
	LeadingTerm float64
}

// Perform compares package bessel with each row.
func (t BesselTable) Perform(context.Context) (errs []BesselError, err error) {
	rows, err := fixture.ReadTable(string(t), "l,z,j,y")
	if err != nil {
		return nil, err
	}
	ofValue := func(got float64, want fixture.Tabulated) float64 {
		if math.Abs(want.Log) >= -logSmallestNormal {
			return 0
		}
		return math.Abs(got/want.Value - 1)
	}
	ofLog := func(got float64, want fixture.Tabulated) float64 {
		return math.Abs(got-want.Log) / max(1, math.Abs(want.Log))
	}
	for _, row := range rows {
		l, z, j, y := int(row[0].Value), row[1].Value, row[2], row[3]
		leading := 1.0
		for k := 1; k <= l; k++ {
			leading *= z / float64(2*k+1)
		}
		errs = append(errs, BesselError{
			L: l, Z: z, J: ofValue(bessel.J(l, z)[l], j), Y: ofValue(bessel.Y(l, z)[l], y),
			Log:         max(ofLog(bessel.LogJ(l, z)[l], j), ofLog(bessel.LogY(l, z)[l], y)),
			LeadingTerm: ofValue(leading, j),
		})
	}
	return errs, nil
}
