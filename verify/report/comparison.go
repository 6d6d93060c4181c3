package report

import (
	"cmp"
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

// directed reports whether a change is for better or for worse.
func directed(ch result.Change) bool { return ch.Trend == result.Better || ch.Trend == result.Worse }

// decisive returns the changes for better or worse that are large enough to matter.
func decisive(c *result.Comparison) []result.Change {
	return slices.DeleteFunc(slices.Clone(c.Changes), func(ch result.Change) bool { return ch.Slight || !directed(ch) })
}

// conclusion says in one sentence what became of accuracy and of stability.
func conclusion(c *result.Comparison) string {
	outcome := func(stability bool) string {
		has := func(changes []result.Change, trends ...result.Trend) bool {
			return slices.ContainsFunc(changes, func(ch result.Change) bool { return ch.Stability == stability && slices.Contains(trends, ch.Trend) })
		}
		switch better, worse := has(decisive(c), result.Better), has(decisive(c), result.Worse); {
		case better && worse:
			return "got better in some measurements and worse in others"
		case worse:
			return "got worse"
		case better:
			return "got better"
		case has(c.Changes, result.Better, result.Worse):
			return "changed too little to matter"
		case has(c.Changes, result.Moved):
			return "has no measurement that is better or worse, though some moved"
		case has(c.Changes, result.Same):
			return "is the same"
		}
		return "was not compared"
	}
	return fmt.Sprintf("Accuracy %s, and stability %s.", outcome(false), outcome(true))
}

// mostDecisive returns the largest few of the decisive changes, of each kind that the
// conclusion names.
func mostDecisive(c *result.Comparison) (rows []result.Change) {
	const each = 3
	size := func(ch result.Change) float64 {
		ratio := math.Abs(math.Log(float64(ch.After / ch.Before)))
		if math.IsNaN(ratio) { // a change of sign, or no value
			return math.Inf(1)
		}
		return ratio
	}
	changes := decisive(c)
	slices.SortStableFunc(changes, func(a, b result.Change) int { return cmp.Compare(size(b), size(a)) })
	for _, trend := range []result.Trend{result.Worse, result.Better} {
		for _, stability := range []bool{false, true} {
			kind := slices.DeleteFunc(slices.Clone(changes), func(ch result.Change) bool { return ch.Trend != trend || ch.Stability != stability })
			rows = append(rows, kind[:min(len(kind), each)]...)
		}
	}
	return rows
}

func changeName(ch result.Change) string {
	parts := slices.DeleteFunc([]string{ch.Check, ch.Case, ch.Measurement}, func(s string) bool { return s == "" })
	return withUnit(strings.Join(parts, " / "), ch.Unit)
}

func changeTable(changes []result.Change) result.Table {
	t := result.Table{Header: []string{"Measurement", "Before", "After", "Change", "Trend"}}
	for _, ch := range changes {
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
		trend := string(ch.Trend)
		if ch.Slight && directed(ch) {
			trend = "slightly " + trend
		}
		t.Rows = append(t.Rows, []string{name, before, after, change, trend})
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
