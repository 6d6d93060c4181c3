package experiment

import (
	"math"

	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Ladder is a refinement study: the error at each step size, in per cent, coarsest first.
type Ladder []convergence.Level

// LadderNoise is the error, in per cent, below which a level may be only rounding. It is
// empirical.
const LadderNoise = 1e-6

// Add appends a finer level.
func (l *Ladder) Add(step, percent float64) {
	*l = append(*l, convergence.Level{Step: step, Value: percent})
}

// Finest returns the last level's error.
func (l Ladder) Finest() float64 { return l[len(l)-1].Value }

// Errors returns each level's error.
func (l Ladder) Errors() []float64 {
	return reduce.Map(l, func(level convergence.Level) float64 { return level.Value })
}

// Order returns the p that best fits error ∝ stepᵖ. It is NaN if the errors are
// too near rounding to show one.
func (l Ladder) Order() float64 {
	order, err := convergence.Order(l, LadderNoise)
	if err != nil {
		return math.NaN()
	}
	return order
}

// LocalOrders returns the order from each level to the next.
func (l Ladder) LocalOrders() (orders []float64) {
	for i := 1; i < len(l); i++ {
		orders = append(orders, math.Log(l[i].Value/l[i-1].Value)/math.Log(l[i].Step/l[i-1].Step))
	}
	return orders
}
