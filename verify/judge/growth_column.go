package judge

import (
	"math"
	"regexp"
	"slices"

	"github.com/tdie/tdie/verify/growth"
)

var (
	// These match energy_db, "J [dBA/m]", dB20(J), EnergydB and 20*log10(|J|), but not feedback.
	decibelName = regexp.MustCompile(`(?:^|[^\pL])(?i:db(?:[mavwrc]|[uµμ][av]|fs|sm)?|decibels?)(?:[^\pL]|$)|dB|\p{Ll}Db\b|^\pLdb\b|[12]0 ?[*·_]? ?log`)
	commonLog   = regexp.MustCompile(`(?i)(?:^|[^\pL])(?:log10|lg)(?:[^\pL]|$)|log10`)
	naturalLog  = regexp.MustCompile(`(?i)(?:^|[^\pL])(?:ln|log)(?:[^\pL]|$)`)
)

// nepersPerUnit returns the unit of a column whose name says that it is a logarithm, or else 0.
func nepersPerUnit(name string) float64 {
	switch {
	case decibelName.MatchString(name):
		return growth.Decibel
	case commonLog.MatchString(name):
		return math.Ln10
	case naturalLog.MatchString(name):
		return 1
	}
	return 0
}

func isLogarithm(name string) bool { return nepersPerUnit(name) > 0 }

// classify judges a column in the unit that its name gives. It is undecided if the column
// may be in decibels without saying so, and the verdict would then differ.
func classify(name string, values []float64) growth.Result {
	if factor := nepersPerUnit(name); factor > 0 {
		return growth.ClassifyLogarithms(values, factor)
	}
	r := growth.Classify(values)
	if looksLikeDecibels(values, r) && growth.ClassifyLogarithms(values, growth.Decibel).Verdict != r.Verdict {
		r.Verdict, r.Behavior = growth.Undecided, growth.Unknown
		r.Reason = "it lies far below zero, as decibels do, and the verdict turns on that: if it is in dB, end its name in _db"
	}
	return r
}

// looksLikeDecibels reports whether over ¾ of a column is negative, within the range of
// decibels, and starts far down, as the level of a current that starts from rest does.
// A level that is relative to its peak may start at 0 instead, and then seems to drift.
func looksLikeDecibels(values []float64, asCurrent growth.Result) bool {
	const farDown, lowest = -20, -7000 // in dB; float64 ends at −6,466 dB
	// The logarithm of zero is −∞.
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsInf(v, -1) })
	below := 0
	for _, v := range values {
		if v < 0 {
			below++
		}
	}
	if 4*below <= 3*len(values) || !(slices.Min(values) > lowest) {
		return false
	}
	return slices.Min(values[:min(len(values), 2)]) <= farDown ||
		asCurrent.Behavior == growth.Drift && slices.Max(values) == 0 && slices.Min(values) <= farDown
}
