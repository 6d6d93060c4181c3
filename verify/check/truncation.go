package check

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"strconv"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/bessel"
	"github.com/tdie/tdie/verify/result"
)

const (
	truncationOrders = 30
	// projectionRounding is what rounding may leave in a sum of 31 Legendre
	// terms, each weighted by up to 2l + 1: about 31² × 1e-16.
	projectionRounding = 1e-13
)

// truncationGrid holds the values of both a and b.
var truncationGrid = []float64{0.1, 0.5, 1, 2, math.Pi, 5, 7.5, 10, 15, 20, 30}

func truncationCheck() Check {
	return Check{
		ID:      "truncation",
		Title:   "Truncation of the separable expansion",
		Claim:   "The error of the solver's expansion equals the Bessel series, and lies below the paper's bounds as corrected.",
		Formula: "ε_N = |Σ_{l>N} (2l+1) j_l(a) j_l(b)| ≤ (π/2) Σ_{l>N} (2l+1) K(l, a) K(l, b) ≤ (π/2) q^{N+1} [(2N+3)/(1 − q) + 2q/(1 − q)²],  q = e²ab/4N²",
		Cases: []Case{{
			Name:        "bounds",
			Description: "N from 1 to 30 on a grid of a and b from 0.1 to 30. The error is measured by projecting e^{−iax} with the solver's own code; below the rounding floor the series stands in.",
			Cost:        0.1,
			Inputs:      fmt.Sprint("N 1..", truncationOrders, "; a, b ", truncationGrid),
			Run:         runTruncationBounds,
		}, {
			Name:        "printed theorem",
			Description: "The theorem as the paper prints it, with K₁ = K₂ = 1, at a = b = 2. The error outgrows it without limit, so no constants can repair it.",
			Cost:        0.01,
			Inputs:      "a = b = 2; N 4, 7, 10, 20",
			Run:         runPrintedTheorem,
		}, {
			Name:        "hat function",
			Description: "The paper's experiment: a band-limited signal convolved with the hat function, expanded on a window of 3 steps. The paper does not give its signal; ours is flat up to f_max = 1/20Δt, or up to Nyquist.",
			Cost:        0.1,
			Inputs:      "hat on steps 0..2 of a window 0..3; flat bands to 1/20 and 1/2 per step; N 1..30",
			Run:         runHatExperiment,
		}},
	}
}

// truncationSeries returns Σ_{l>N} (2l+1) j_l(a) j_l(b) for each N up to
// truncationOrders, summed from the small end.
func truncationSeries(a, b float64) []float64 {
	last := truncationOrders + int(max(a, b)) + 40
	ja, jb := bessel.J(last, a), bessel.J(last, b)
	tails := make([]float64, last+1)
	for l := last; l > 0; l-- {
		tails[l-1] = tails[l] + float64(2*l+1)*ja[l]*jb[l]
	}
	return tails[:truncationOrders+1]
}

// projector fills dst with Legendre coefficients, as separable.Project does.
type projector func(dst []float64, f func(float64) float64, breaks ...float64)

// expansion is a function on [−1, 1] as the solver expands it, sampled on a
// Gauss rule that is not the solver's.
type expansion struct{ x, weighted []float64 }

// expander returns the means to expand functions with the given projector.
func expander(project projector) func(n int, f func(float64) float64, breaks ...float64) expansion {
	const points = 64 // exact for P_30 e^{30ix} to rounding
	x, w := make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(x, w, -1, 1)
	return func(n int, f func(float64) float64, breaks ...float64) expansion {
		coef := make([]float64, n+1)
		project(coef, f, breaks...)
		e := expansion{x, make([]float64, points)}
		for i := range x {
			e.weighted[i] = w[i] * separable.Evaluate(coef, x[i])
		}
		return e
	}
}

// transform returns ½∫ f_N(x) e^{ibx} dx.
func (e expansion) transform(b float64) (sum complex128) {
	for i, x := range e.x {
		sum += cmplx.Rect(e.weighted[i]/2, b*x)
	}
	return sum
}

// truncationPoint is the error at one N, a and b.
type truncationPoint struct {
	n        int
	a, b     float64
	measured complex128 // sinc(a − b) − ½∫ (e^{−iax})_N e^{ibx} dx
	series   float64
}

// measurable reports whether the error stands clear of the rounding floor.
func (p truncationPoint) measurable() bool { return math.Abs(p.series) > 10*projectionRounding }

func (p truncationPoint) epsilon() float64 {
	if p.measurable() {
		return cmplx.Abs(p.measured)
	}
	return math.Abs(p.series)
}

func measureTruncation(project projector, grid []float64) (points []truncationPoint, mismatch float64) {
	expand := expander(project)
	for _, a := range grid {
		series := make([][]float64, len(grid))
		for i, b := range grid {
			series[i] = truncationSeries(a, b)
		}
		for n := 1; n <= truncationOrders; n++ {
			cos := expand(n, func(x float64) float64 { return math.Cos(a * x) })
			sin := expand(n, func(x float64) float64 { return math.Sin(a * x) })
			for i, b := range grid {
				measured := complex(sinc(a-b), 0) - cos.transform(b) + 1i*sin.transform(b)
				points = append(points, truncationPoint{n, a, b, measured, series[i][n]})
				mismatch = max(mismatch, cmplx.Abs(measured-complex(series[i][n], 0)))
			}
		}
	}
	return points, mismatch
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(x) / x
}

func runTruncationBounds(_ context.Context, r *Recorder) error {
	points, mismatch := measureTruncation(separable.Project, truncationGrid)
	var overTight, overClosed, tightOverClosed float64
	var measurable, withTight, withClosed, withBoth int
	for _, p := range points {
		tight, tightApplies := separable.TightBound(p.n, p.a, p.b)
		closed, closedApplies := separable.ClosedBound(p.n, p.a, p.b)
		if p.measurable() {
			measurable++
		}
		if tightApplies {
			overTight, withTight = max(overTight, p.epsilon()/tight), withTight+1
		}
		if closedApplies {
			overClosed, withClosed = max(overClosed, p.epsilon()/closed), withClosed+1
		}
		if tightApplies && closedApplies {
			tightOverClosed, withBoth = max(tightOverClosed, tight/closed), withBoth+1
		}
	}
	r.Measure("largest |measured error − series|", "", mismatch,
		AtMost(projectionRounding, "rounding in 31 Legendre terms; the bounds alone would pass a wrong expansion"), Reference())
	r.Measure("largest error / tight bound", "", overTight, AtMost(1, "the bound, where N + 1 ≥ max(a, b)"), Pinned(1e-9, 0))
	r.Measure("largest tight bound / closed form", "", tightOverClosed, AtMost(1, "the closed form relaxes the tight bound"), Pinned(1e-11, 0))
	r.Measure("largest error / closed form", "", overClosed, AtMost(1, "the bound, where q < 1"), Pinned(1e-7, 0)) // rounding over an error near 1e-6
	r.Measure("points where both bounds apply", "", float64(withBoth), AtLeast(float64(len(points)/2), "the comparison must cover most of the grid"))
	r.Notef("Of %d points, %d lie above the rounding floor; the tight bound applies at %d and the closed form at %d.",
		len(points), measurable, withTight, withClosed)

	_, short := measureTruncation(func(dst []float64, f func(float64) float64, breaks ...float64) {
		separable.Project(dst[:len(dst)-1], f, breaks...)
	}, []float64{2})
	r.Measure("mismatch of an expansion one term short", "", short, Above(projectionRounding, "a wrong expansion must miss the series"), Control())

	points, _ = measureTruncation(separable.Project, []float64{2})
	r.Series("measured error at a = b = 2, N = 1 to 8", "", mapped(points[:8], truncationPoint.epsilon), Pinned(0, projectionRounding))
	r.Series("−log₁₀ of the series at a = b = 2, N = 1 to 30", "", mapped(points, func(p truncationPoint) float64 { return -math.Log10(p.series) }), Pinned(0, 1e-11))
	reportTruncation(r, points)
	return recordSmallestOrder(r)
}

func recordSmallestOrder(r *Recorder) error {
	series := truncationSeries(math.Pi, math.Pi)
	var orders []float64
	worst := 0.0
	for _, tolerance := range []float64{1e-2, 1e-4, 1e-8, 1e-16} {
		n, err := separable.SmallestOrder(math.Pi, math.Pi, tolerance)
		if err != nil {
			return err
		}
		orders, worst = append(orders, float64(n)), max(worst, series[min(n, truncationOrders)]/tolerance)
	}
	r.Measure("error / tolerance at the smallest N offered", "", worst, AtMost(1, "the N offered must meet its tolerance"))
	r.Series("smallest N for 1e-2, 1e-4, 1e-8, 1e-16 at a = b = π", "", orders, Pinned(0, 0.5))
	return nil
}

// reportTruncation tabulates and plots the points of a = b = 2.
func reportTruncation(r *Recorder, points []truncationPoint) {
	table := result.Table{Title: "Error and bounds at a = b = 2", Header: []string{"N", "Measured", "Series", "Tight bound", "Closed form"}}
	measured, series := result.Curve{Name: "Measured", Style: result.Points}, result.Curve{Name: "Series"}
	bounds := []result.Curve{{Name: "Tight bound", Style: result.Guide}, {Name: "Closed form", Style: result.Guide}}
	printed := result.Curve{Name: "Theorem as printed", Style: result.Guide}
	for _, p := range points {
		plot := func(c *result.Curve, y float64, applies bool, otherwise string) string {
			if !applies {
				return otherwise
			}
			if p.n <= 16 { // beyond, the curves span too many decades to be told apart
				addPoint(c, float64(p.n), y)
			}
			return fmt.Sprintf("%.3e", y)
		}
		row := []string{strconv.Itoa(p.n), plot(&measured, p.epsilon(), p.measurable(), "below rounding"), plot(&series, p.series, true, "")}
		for i, bound := range []func(int, float64, float64) (float64, bool){separable.TightBound, separable.ClosedBound} {
			value, applies := bound(p.n, p.a, p.b)
			row = append(row, plot(&bounds[i], value, applies, "does not apply"))
		}
		plot(&printed, printedTheorem(p.n, p.a, p.b), p.n > 1, "")
		if p.n <= 8 || p.n%10 == 0 {
			table.Rows = append(table.Rows, row)
		}
	}
	r.Table(table)
	r.Figure(result.Figure{
		ID: "truncation-bounds", Title: "Truncation error and its bounds at a = b = 2",
		Caption: "The solver's error follows the series down to rounding. Both corrected bounds lie above it; the theorem as printed lies below.",
		X:       result.Axis{Label: "Expansion order N"}, Y: result.Axis{Label: "Error ε_N (dimensionless)", Log: true},
		Curves: []result.Curve{measured, series, bounds[0], bounds[1], printed},
	})
}

// printedTheorem is the paper's Theorem 1 with K₁ = K₂ = 1.
func printedTheorem(n int, a, b float64) float64 {
	order := float64(n)
	zt, zs := a/(2*order), b/(2*order)
	z := zt * zs
	return zt / zs * math.Pow(z, order) * (z/((1-z*z)*(1-z*z)) + 1/(1-z*z)) / (4 * order * order)
}

func runPrintedTheorem(_ context.Context, r *Recorder) error {
	series := truncationSeries(2, 2)
	excess := func(n int) float64 { return series[n] / printedTheorem(n, 2, 2) }
	for _, n := range []int{4, 7, 10, 20} {
		r.Measure(fmt.Sprintf("error / printed bound, N = %d", n), "", excess(n),
			Above(1, "the misprinted bound must be crossed"), Control(), Pinned(1e-11, 0))
	}
	r.Measure("growth of that ratio per order, N = 20 to 30", "", math.Pow(excess(30)/excess(20), 0.1),
		AtLeast(0.9*math.E*math.E, "it tends to e², the factor that the theorem drops from q"), Control())
	return nil
}
