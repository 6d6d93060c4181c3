package check

import (
	"math"
	"slices"

	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/result"
)

// ladder is the errors of a refinement study in per cent, coarsest first.
type ladder []convergence.Level

func (l *ladder) add(step, percent float64) {
	*l = append(*l, convergence.Level{Step: step, Value: percent})
}

func (l ladder) finest() float64 { return l[len(l)-1].Value }

// localOrders returns the slope from each level to the next.
func (l ladder) localOrders() (orders []float64) {
	for i := 1; i < len(l); i++ {
		orders = append(orders, math.Log(l[i].Value/l[i-1].Value)/math.Log(l[i].Step/l[i-1].Step))
	}
	return orders
}

// recordOrder pins the errors, and holds their order to the options. Errors that
// are too near rounding give no order, which fails.
func (l ladder) recordOrder(r *Recorder, name string, options ...Option) float64 {
	r.Series(name+" at each level", "%", mapped(l, func(level convergence.Level) float64 { return level.Value }), pinnedPercent())
	order, err := convergence.Order(l, 100*fieldTolerance)
	if err != nil {
		r.Notef("No order of the %s: %v.", name, err)
	}
	r.Measure("order of the "+name, "", order, options...)
	return order
}

func (l ladder) curve(name string) result.Curve {
	c := result.Curve{Name: name, Style: result.LinePoints}
	for _, level := range l {
		addPoint(&c, level.Step, math.Abs(level.Value))
	}
	return c
}

// slope returns a line of the given order that runs just under the ladder.
func (l ladder) slope(name string, order float64) result.Curve {
	line := slices.Clone(l)
	for i := range line {
		line[i].Value = 0.7 * l.finest() * math.Pow(l[i].Step/l[len(l)-1].Step, order)
	}
	return line.curve(name).Named(name, result.Guide)
}

func ladderFigure(id, title, step, miss string, curves ...result.Curve) result.Figure {
	return result.Figure{
		ID: id, Title: title, Curves: curves,
		X: result.Axis{Label: step, Log: true}, Y: result.Axis{Label: miss, Log: true},
	}
}
