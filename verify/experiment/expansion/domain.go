package expansion

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Domains counts mistakes about where the bounds hold, on a grid that straddles each edge
// of their domains.
type Domains struct {
	// Misjudged counts the points at which a bound is given and is not proven, or the reverse.
	Misjudged int
	// Widened is the control: Misjudged, against domains that are wider by half a radian.
	Widened int
	// NotLeast counts the tolerances for which SmallestOrder offers more terms than the bound needs.
	NotLeast int
}

// MeasureDomains asks for each bound at each point.
func MeasureDomains(context.Context) (d Domains, err error) {
	d.Misjudged, d.Widened = misjudged(0), misjudged(0.5)
	for _, a := range []float64{0, 0.01, 0.7, 3, 12} {
		for _, tolerance := range []float64{10, 1e-3, 1e-9} {
			n, err := separable.SmallestOrder(a, a/2, tolerance)
			if err != nil {
				return d, err
			}
			fewer, _ := separable.TightBound(n-1, a, a/2)
			d.NotLeast += int(reduce.Count(n < 1 || n > 1 && fewer <= tolerance))
		}
	}
	return d, nil
}

func misjudged(margin float64) (count int) {
	note := func(bound float64, given, proven bool) {
		// Where none is given, nothing must pass for one.
		if given != proven || !given && !math.IsInf(bound, 1) {
			count++
		}
	}
	for n := -1; n <= 3; n++ {
		order := float64(n)
		frequencies := []float64{math.NaN(), -0.25, 0, 0.25, order, order + 0.25, order + 1, order + 1.25}
		for _, a := range frequencies {
			if given := !math.IsNaN(separable.LogBesselBound(n, a)); given != (n >= 1 && a >= 0 && a <= order+margin) {
				count++
			}
			for _, b := range frequencies {
				bound, given := separable.TightBound(n, a, b)
				note(bound, given, n >= 0 && a >= 0 && b >= 0 && math.Max(a, b) <= order+1+margin)
				bound, given = separable.ClosedBound(n, a, b)
				note(bound, given, n >= 1 && a >= 0 && b >= 0 && math.E*math.Sqrt(a*b) < 2*order+margin)
			}
		}
	}
	return count
}
