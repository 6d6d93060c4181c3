package structure

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// TorusLags is an upper bound on the lags of the warped torus, which light crosses in 11
// steps.
const TorusLags = 20

// allTaps lists every tap of a small operator.
func allTaps(op *operator.Operator, lags int) []float64 {
	n := op.Unknowns()
	taps := make([]float64, n*n*lags)
	op.Each(func(i, j, lag int, z float64) { taps[(i*n+j)*lags+lag] = z })
	return taps
}

// operatorError returns the relative L2 difference of two operators' taps.
func operatorError(got, want *operator.Operator) float64 {
	lags := max(got.Lags(), want.Lags())
	return fixture.RelativeError(allTaps(got, lags), allTaps(want, lags))
}

// denseTaps is every Z_k[m, n], for small operators.
type denseTaps struct {
	unknowns, lags int
	values         []float64
}

func newDenseTaps(ctx context.Context, m *mesh.Mesh, config operator.Config) (denseTaps, error) {
	op, err := operator.Assemble(ctx, m, config)
	if err != nil {
		return denseTaps{}, err
	}
	if op.Lags() > TorusLags {
		return denseTaps{}, fmt.Errorf("the operator has %d lags, more than light needs to cross the body", op.Lags())
	}
	return denseOf(op, TorusLags), nil
}

func denseOf(op *operator.Operator, lags int) denseTaps {
	return denseTaps{unknowns: op.Unknowns(), lags: lags, values: allTaps(op, lags)}
}

func (z denseTaps) filter(m, n int) []float64 { return z.values[(m*z.unknowns+n)*z.lags:][:z.lags] }

func (z denseTaps) largest() (largest float64) {
	for _, tap := range z.values {
		largest = max(largest, math.Abs(tap))
	}
	return largest
}

// apart returns the largest |Z_k[m, n] − factor·taps[k]|, where other gives the taps and the
// factor for each m and n. It is relative to the largest tap.
func (z denseTaps) apart(other func(m, n int) ([]float64, float64)) (worst float64) {
	for m := range z.unknowns {
		for n := range z.unknowns {
			taps, factor := other(m, n)
			for k, tap := range z.filter(m, n) {
				worst = max(worst, math.Abs(tap-factor*taps[k]))
			}
		}
	}
	return worst / z.largest()
}

func (z denseTaps) asymmetry() float64 {
	return z.apart(func(m, n int) ([]float64, float64) { return z.filter(n, m), 1 })
}

// response returns the largest of Σ_k k^power Z_k x, over the largest tap.
func (z denseTaps) response(x []float64, power float64) (worst float64) {
	weights := make([]float64, z.lags)
	for k := range weights {
		weights[k] = math.Pow(float64(k), power)
	}
	for m := range z.unknowns {
		var sum float64
		for n, value := range x {
			sum += value * floats.Dot(weights, z.filter(m, n))
		}
		worst = max(worst, math.Abs(sum))
	}
	return worst / z.largest()
}

// Filter is the taps Z_k[0, Source].
type Filter struct {
	Source int
	Taps   []float64
}

// samples returns the filters of the first unknown with itself, a neighbour and a far one.
func (z denseTaps) samples() (filters []Filter) {
	for _, n := range []int{0, 1, z.unknowns / 2} {
		filters = append(filters, Filter{Source: n, Taps: z.filter(0, n)})
	}
	return filters
}
