package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// byInterest orders the trends as a reviewer wants them.
var byInterest = []result.Trend{result.Worse, result.Removed, result.Moved, result.Better, result.Added, result.Same}

// changed returns the measurements that are not the same, worse ones first.
func changed(c *result.Comparison) []result.Change {
	changes := slices.DeleteFunc(slices.Clone(c.Changes), func(ch result.Change) bool { return ch.Trend == result.Same })
	slices.SortStableFunc(changes, func(a, b result.Change) int {
		return slices.Index(byInterest, a.Trend) - slices.Index(byInterest, b.Trend)
	})
	return changes
}

// trends words a comparison in one sentence.
func trends(c *result.Comparison) string {
	counts := map[result.Trend]int{}
	for _, ch := range c.Changes {
		counts[ch.Trend]++
	}
	var parts []string
	for _, trend := range byInterest {
		if n := counts[trend]; n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, trend))
		}
	}
	if len(parts) == 0 {
		parts = []string{"nothing to compare"}
	}
	return "Against " + revision(c.Base) + ": " + strings.Join(parts, ", ") + "."
}

func changeName(ch result.Change) string {
	parts := slices.DeleteFunc([]string{ch.Check, ch.Case, ch.Measurement}, func(s string) bool { return s == "" })
	return withUnit(strings.Join(parts, " / "), ch.Unit)
}

func changeTable(c *result.Comparison) result.Table {
	t := result.Table{Header: []string{"Measurement", "Before", "After", "Change", "Trend"}}
	for _, ch := range changed(c) {
		n := digitsApart(ch.Before, ch.After)
		name, before, after, change := changeName(ch), number(ch.Before, n), number(ch.After, n), ""
		switch ch.Trend {
		case result.Added:
			before = ""
		case result.Removed:
			after = ""
		default:
			change = relativeChange(float64(ch.Before), float64(ch.After))
		}
		if ch.Detail != "" {
			name += ": " + ch.Detail
		}
		t.Rows = append(t.Rows, []string{name, before, after, change, string(ch.Trend)})
	}
	return t
}

// relativeChange is a percentage, a factor beyond two, or where no ratio has
// meaning the difference.
func relativeChange(before, after float64) string {
	switch ratio := after / before; {
	case !result.Number(after - before).Finite():
		return ""
	case !(ratio > 0) || math.IsInf(ratio, 0):
		return signed(after - before)
	case ratio >= 2 || ratio <= 0.5:
		return digits(ratio, 2) + "×"
	}
	return signed(100*(after-before)/math.Abs(before)) + "%"
}
