package convergence

import (
	"math"

	"github.com/tdie/tdie/solver"
)

// Trend is how the far field at one frequency changes from level to level.
type Trend int

// The trends. Only the first two give an error bar.
const (
	// Monotone changes shrink and point the same way, so they can be extrapolated.
	Monotone Trend = iota + 1
	// Irregular changes shrink but do not point the same way, or are too small to
	// matter. They give a wider bar, and no extrapolation.
	Irregular
	// Stalled changes do not shrink.
	Stalled
	// Remote changes shrink, but leave an error too large for any power law to be trusted.
	Remote
)

func (t Trend) String() string {
	return [...]string{"unknown", "monotone", "irregular", "stalled", "remote"}[t]
}

// Converges reports whether the trend gives an error bar.
func (t Trend) Converges() bool { return t == Monotone || t == Irregular }

// Limits that decide the trend.
const (
	// stalledOrder is the order below which the changes are not said to shrink. It is empirical.
	stalledOrder = 0.5
	// minAlignment, cos 60°, is the least cosine between two changes that point the same way.
	minAlignment = 0.5
	// negligibleChange, 0.03 dB, is the error that ending a run may leave in its far field.
	negligibleChange = solver.MaxUnsettled
	// maxCorrection, 0.8 dB, is the largest relative RMS correction to √σ for which the
	// terms of higher order are left out.
	maxCorrection = 0.1
)

// Fit is how the whole pattern converges at one frequency.
type Fit struct {
	FrequencyHz float64
	Trend       Trend
	// Order is observed from the norms of the two changes of the complex far field.
	// It is NaN if no positive order gives their ratio.
	Order float64
	// Changes are those norms, over the norm of the finest level's far field.
	Changes [2]float64

	steps [Levels]float64 // h of each level
	sheet bool            // the body has a free edge
	// rmsCorrection is the RMS over the pattern of the correction to √σ, from each coarser level.
	rmsCorrection [Levels - 1]float64
}

// newFit observes the order of a pattern, which holds the far fields in many directions.
// steps are the levels' h, and noise is the √σ that rounding alone can give.
// A sheet is a body with a free edge.
func newFit(hz float64, steps [Levels]float64, pattern []farFields, noise float64, sheet bool) Fit {
	// Over the pattern: ‖F₂ − F₁‖², ‖F₃ − F₂‖², the inner product of those changes, and ‖F₃‖².
	var first, second, inner, finest float64
	for _, s := range pattern {
		a, b := s[1].minus(s[0]), s[2].minus(s[1])
		first, second, inner, finest = first+a.dot(a), second+b.dot(b), inner+a.dot(b), finest+s[2].dot(s[2])
	}
	// With this term, a change as small as the noise is negligible even if nothing is scattered.
	finest += float64(len(pattern)) * noise * noise / (negligibleChange * negligibleChange)
	f := Fit{FrequencyHz: hz, Changes: [2]float64{math.Sqrt(first / finest), math.Sqrt(second / finest)}, steps: steps, sheet: sheet}
	f.Order = f.observedOrder()
	switch shrinking := f.Order >= stalledOrder; {
	case shrinking && inner >= minAlignment*math.Sqrt(first*second):
		f.Trend = Monotone
	case shrinking || max(f.Changes[0], f.Changes[1]) <= negligibleChange:
		f.Trend = Irregular
	default:
		f.Trend = Stalled
		return f
	}
	for from := range f.rmsCorrection {
		var sum float64
		for _, s := range pattern {
			shift := f.limit(s, from, f.barOrder()).norm() - s[2].norm()
			sum += shift * shift
		}
		f.rmsCorrection[from] = math.Sqrt(sum / float64(len(pattern)))
	}
	if f.rmsCorrection[1] > maxCorrection*math.Sqrt(finest/float64(len(pattern))) {
		f.Trend = Remote
	}
	return f
}

// observedOrder returns the order of three values whose differences are the two changes, or NaN.
func (f Fit) observedOrder() float64 {
	order, err := orderThrough(
		Level{Step: f.steps[0], Value: f.Changes[0] + f.Changes[1]},
		Level{Step: f.steps[1], Value: f.Changes[1]},
		Level{Step: f.steps[2], Value: 0})
	if err != nil {
		return math.NaN()
	}
	return order
}
