package certify

import (
	"math"

	"github.com/tdie/tdie/verify/golden"
	"github.com/tdie/tdie/verify/result"
)

// A pinned value counts as unchanged within its tolerance. These thresholds decide
// that for any other value, and whether a change is large enough to matter.
const (
	// roundingShare is the relative change that another kernel or compiler may cause.
	roundingShare = 1e-6
	// limitShare is the change, relative to the limit, that is too small to matter.
	limitShare = 1e-3
	// A limit of roundingLimit or less bounds a rounding error, so that any change
	// within it is noise.
	roundingLimit = 1e-9
	// notableShare is the least relative change that matters.
	notableShare = 0.01
)

// noise returns how far an unpinned measurement may move and still be the same.
func noise(old, m result.Measurement) result.Tolerance {
	t := result.Tolerance{Relative: roundingShare, Absolute: m.Noise}
	if m.Control {
		t.Relative = notableShare
	}
	if l := old.Limit; l != nil && direction(l) != 0 && l.Holds(old.Value) && l.Holds(m.Value) {
		bound := math.Abs(float64(l.Bound))
		if t.Absolute = max(t.Absolute, limitShare*bound); bound <= roundingLimit {
			t.Absolute = max(t.Absolute, 2*bound)
		}
	}
	return t
}

// matters reports whether the change from before to m's value crosses m's limit, or
// else exceeds both notableShare of the value and limitShare of the limit.
func matters(before result.Number, m result.Measurement) bool {
	moved := math.Abs(float64(m.Value - before))
	if l := m.Limit; l != nil && (l.Holds(before) != l.Holds(m.Value) || moved <= limitShare*math.Abs(float64(l.Bound))) {
		return l.Holds(before) != l.Holds(m.Value)
	}
	return !(moved <= notableShare*math.Abs(float64(before))) // NaN matters
}

// direction is +1 for a lower bound, where more is better, −1 for an upper bound, and
// 0 for an equality.
func direction(l *result.Limit) float64 {
	switch l.Relation {
	case result.AtLeast, result.Above:
		return +1
	case result.AtMost, result.Below:
		return -1
	}
	return 0
}

// trend says whether m is better or worse than old, with any detail that the two
// values do not show.
func trend(old, m result.Measurement) (result.Trend, string) {
	switch {
	case !m.Finite():
		return result.Worse, "not a finite number"
	case !old.Finite():
		return result.Better, ""
	}
	pin := golden.NewPin(old)
	if old.Pin == nil {
		pin.Tolerance = noise(old, m)
	}
	distance, what := pin.Distance(m)
	if len(m.Series) == 0 && old.Unit == m.Unit {
		what = "" // the two values say it
	}
	before, after := float64(old.Value), float64(m.Value)
	var gained float64
	switch l := m.Limit; {
	case distance <= 1:
		return result.Same, ""
	case old.Unit != m.Unit:
	case m.Control && l != nil && l.Holds(old.Value) == l.Holds(m.Value):
		// A wrong input that is caught by a different margin is no better or worse.
	case l != nil && direction(l) == 0:
		gained = math.Abs(before-float64(l.Bound)) - math.Abs(after-float64(l.Bound))
	case l != nil:
		gained = direction(l) * (after - before)
	case m.Reference:
		gained = math.Abs(before) - math.Abs(after)
	}
	switch {
	case gained > 0:
		return result.Better, what
	case gained < 0:
		return result.Worse, what
	}
	return result.Moved, what
}
