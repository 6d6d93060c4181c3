package expansion

import (
	"context"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Used is a window and an order N that assembly used for some pair of triangles, with its
// truncation error at two pairs of frequencies. W is the window's width in steps.
type Used struct {
	operator.Expansion
	// InBand is at f_max, for the current that radiates there: a = b = π f_max Δt W.
	InBand Point
	// Nyquist is where the order rule is taken: a = πW/2, and b = π or a if that is less.
	Nyquist Point
}

// Mismatch returns the larger [Point.Mismatch] of the two points.
func (u Used) Mismatch() float64 { return max(u.InBand.Mismatch(), u.Nyquist.Mismatch()) }

// OverBound returns the largest error over the tight bound. It is +Inf if the bound
// does not reach the band. At Nyquist it need not apply.
func (u Used) OverBound() float64 {
	if math.IsInf(u.InBand.TightBound, 1) {
		return math.Inf(1)
	}
	return max(u.InBand.OverTightBound(), u.Nyquist.OverTightBound())
}

// RuleMargin returns N − 2 min(a, b) at Nyquist, which the paper's rule wants positive.
func (u Used) RuleMargin() float64 { return float64(u.Order) - 2*u.Nyquist.B }

// Assembled is every expansion of one operator, by order.
type Assembled struct {
	Unknowns int
	Used     []Used
	// OneTermShort is a control: the largest mismatch if each lacks its last term.
	OneTermShort float64
	// FixedOrder is a control: the least margin if the operator is assembled with N = 2.
	FixedOrder float64
}

// ByOrder splits the expansions into those of each N.
func (a Assembled) ByOrder() (groups [][]Used) {
	for rest := a.Used; len(rest) > 0; {
		n := len(reduce.Where(rest, func(u Used) bool { return u.Order == rest[0].Order }))
		groups, rest = append(groups, slices.Clip(rest[:n])), rest[n:]
	}
	return groups
}

// MeasureAssembled assembles a case, and measures the expansions that it took.
func MeasureAssembled(ctx context.Context, c solver.Case) (Assembled, error) {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return Assembled{}, err
	}
	maxCycles, expansions := c.Wave.MaxHz()*op.Config().TimeStep, op.Expansions()
	a := Assembled{
		Unknowns: op.Unknowns(), Used: measureUsed(separable.Project, expansions, maxCycles),
		OneTermShort: reduce.Largest(measureUsed(oneTermShort, expansions, maxCycles), Used.Mismatch),
	}
	c.ExpansionOrder = 2
	if op, err = solver.Assemble(ctx, c, solver.Options{}); err != nil {
		return a, err
	}
	a.FixedOrder = reduce.Least(measureUsed(separable.Project, op.Expansions(), maxCycles), Used.RuleMargin)
	return a, nil
}

// measureUsed measures each expansion's error. maxCycles is f_max in cycles per step.
func measureUsed(project projector, expansions []operator.Expansion, maxCycles float64) (used []Used) {
	for _, e := range expansions {
		point := func(a, b float64) Point {
			return newPoint(e.Order, a, b, project.waveError(e.Order, a)(b), series(a, b)[e.Order])
		}
		k1, _ := e.Window.Map()
		inBand, top := 2*math.Pi*maxCycles/k1, 2*math.Pi*nyquist/k1
		used = append(used, Used{Expansion: e, InBand: point(inBand, inBand), Nyquist: point(top, min(top, math.Pi))})
	}
	return used
}
