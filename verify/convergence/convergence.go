// Package convergence measures the order at which a discretisation converges,
// and extrapolates to its limit.
//
// A level is one run, at one edge length h and time step Δt. [Order] and [Richardson]
// work on one number from each level. For a whole case, [Plan] chooses three levels, a
// [Ladder], and [Ladder.Solve] gives a [Study], with an error bar on every RCS value.
// docs/error-bars.md gives the formulas.
package convergence

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Level is one run of a refinement study.
type Level struct {
	Step  float64 // h or Δt, in any unit
	Value float64
}

// Reasons for which no order is given.
var (
	ErrNoise         = errors.New("too close to rounding noise to fit an order")
	ErrNotConverging = errors.New("the levels do not converge monotonically")
)

// epsilon is the machine epsilon of float64.
const epsilon = 0x1p-52

// noiseMargin keeps what is fitted so far above the noise that an order moves
// by a few hundredths at most.
const noiseMargin = 100

// Order returns the least-squares slope of ln Value against ln Step, for three
// or more levels whose values are errors against a known answer. noise is the
// absolute uncertainty of an error; one within 100 times that is [ErrNoise].
func Order(errs []Level, noise float64) (float64, error) {
	errs, err := coarseToFine(errs)
	if err != nil {
		return math.NaN(), err
	}
	var x, y []float64
	for _, l := range errs {
		if !(math.Abs(l.Value) > noiseMargin*noise) {
			return math.NaN(), fmt.Errorf("the error %.3g at step %g is %w", l.Value, l.Step, ErrNoise)
		}
		x, y = append(x, math.Log(l.Step)), append(y, math.Log(math.Abs(l.Value)))
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return slope, nil
}

// Estimate is the fit Value = Limit + C·Step^Order.
type Estimate struct {
	Order float64 // through the three finest levels
	Limit float64 // the value at step 0
	Error float64 // of the finest level: |Value − Limit|
	// Orders has the order through each three consecutive levels, coarsest first.
	// They agree once the study is in its asymptotic range.
	Orders []float64
}

// Richardson extrapolates three or more levels, with any refinement ratios, when
// the answer is not known. noise is the absolute uncertainty of a value, taken
// to be at least its rounding; a difference between levels within 100 times
// that is [ErrNoise].
func Richardson(levels []Level, noise float64) (Estimate, error) {
	none := Estimate{Order: math.NaN(), Limit: math.NaN(), Error: math.NaN()}
	levels, err := coarseToFine(levels)
	if err != nil {
		return none, err
	}
	for i, fine := range levels[1:] {
		difference := math.Abs(fine.Value - levels[i].Value)
		if !(difference > noiseMargin*max(noise, epsilon*math.Abs(fine.Value))) {
			return none, fmt.Errorf("the difference %.3g between steps %g and %g is %w", difference, levels[i].Step, fine.Step, ErrNoise)
		}
	}
	var e Estimate
	for i := range len(levels) - 2 {
		if e.Order, err = orderThrough(levels[i], levels[i+1], levels[i+2]); err != nil {
			return none, err
		}
		e.Orders = append(e.Orders, e.Order)
	}
	middle, fine := levels[len(levels)-2], levels[len(levels)-1]
	excess := (middle.Value - fine.Value) / (math.Pow(middle.Step/fine.Step, e.Order) - 1)
	e.Limit, e.Error = fine.Value-excess, math.Abs(excess)
	return e, nil
}

// orderThrough solves (f₁ − f₂)/(f₂ − f₃) = (h₁ᵖ − h₂ᵖ)/(h₂ᵖ − h₃ᵖ) by bisection:
// the right side rises with p.
func orderThrough(coarse, middle, fine Level) (float64, error) {
	const (
		minOrder, maxOrder = 1e-3, 100.0 // the bracket
		bisections         = 60          // narrow it to rounding
	)
	observed := (coarse.Value - middle.Value) / (middle.Value - fine.Value)
	up, down := math.Log(coarse.Step/middle.Step), math.Log(fine.Step/middle.Step)
	ratio := func(p float64) float64 { return -math.Expm1(p*up) / math.Expm1(p*down) }
	low, high := minOrder, maxOrder
	if !(observed > ratio(low) && observed < ratio(high)) {
		return 0, fmt.Errorf("%w: %g, %g, %g at steps %g, %g, %g", ErrNotConverging,
			coarse.Value, middle.Value, fine.Value, coarse.Step, middle.Step, fine.Step)
	}
	for range bisections {
		if p := (low + high) / 2; ratio(p) < observed {
			low = p
		} else {
			high = p
		}
	}
	return low, nil
}

// coarseToFine checks the levels, and returns them sorted by falling step.
func coarseToFine(levels []Level) ([]Level, error) {
	if len(levels) < 3 {
		return nil, fmt.Errorf("an order needs at least 3 levels, not %d", len(levels))
	}
	levels = slices.SortedFunc(slices.Values(levels), func(a, b Level) int { return cmp.Compare(b.Step, a.Step) })
	for i, l := range levels {
		switch {
		case !(l.Step > 0) || math.IsInf(l.Step, 0):
			return nil, fmt.Errorf("the step %g is not positive and finite", l.Step)
		case math.IsNaN(l.Value) || math.IsInf(l.Value, 0):
			return nil, fmt.Errorf("the value at step %g is %g", l.Step, l.Value)
		case i > 0 && l.Step == levels[i-1].Step:
			return nil, fmt.Errorf("two levels have the step %g", l.Step)
		}
	}
	return levels, nil
}
