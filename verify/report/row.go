package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// row is a measurement in words, the same in every format.
type row struct {
	Name            string // with its unit
	Measured        string
	Limit, Headroom string // empty without a physical limit
	Golden, Used    string // empty unless pinned
	Tolerance       string
	Reason, Detail  string
	Verdict         result.Verdict
	limitChanged    bool
}

var relationSigns = map[result.Relation]string{result.AtMost: "≤", result.AtLeast: "≥"}

func newRow(m result.Measurement) row {
	r := row{Name: withUnit(m.Name, m.Unit), Detail: m.Detail, Verdict: known(m.Verdict), limitChanged: m.LimitChanged}
	if len(m.Series) > 0 {
		r.Name += fmt.Sprintf(", peak of %d values", len(m.Series))
	}
	if m.Control {
		r.Name = "[control] " + r.Name
	}
	n := usualDigits
	if m.Golden != nil && m.Verdict == result.Drift {
		n = digitsApart(m.Value, *m.Golden)
	}
	if l := m.Limit; l != nil {
		n = max(n, digitsApart(m.Value, l.Bound))
		r.Limit = cmp.Or(relationSigns[l.Relation], string(l.Relation)) + " " + number(l.Bound, n)
		r.Headroom, r.Reason = headroom(m.Value, *l, m.Unit), l.Reason
	}
	r.Measured = number(m.Value, n)
	if m.Unrecorded {
		r.Measured = "no value"
	}
	if m.Pin != nil {
		r.Golden, r.Tolerance = "no golden", m.Pin.String()
	}
	if m.Golden != nil {
		r.Golden = "golden " + number(*m.Golden, n)
	}
	if m.Deviation != nil {
		r.Used = toleranceUsed(*m.Deviation)
	}
	return r
}

// heldTo returns the limit and headroom, or the golden and its tolerance where
// there is no limit or the golden is what went wrong.
func (r row) heldTo() (limit, headroom string) {
	if r.Golden != "" && (r.Limit == "" || r.Verdict == result.Drift && !r.limitChanged || r.Verdict == result.Missing) {
		return r.Golden, r.Used
	}
	return r.Limit, r.Headroom
}

// why explains a verdict other than a pass.
func (r row) why() string {
	limit, _ := r.heldTo()
	return cmp.Or(r.Detail, strings.TrimSuffix("measured "+r.Measured+" against "+limit, " against "))
}

// blessing says when and why a case's goldens last changed, if it has any.
func blessing(k result.Case) string {
	b := k.Blessed
	if b == (result.Blessed{}) {
		return ""
	}
	day, _, _ := strings.Cut(b.Date, "T")
	return fmt.Sprintf("Golden blessed on %s, at %.12s: %s", day, b.Commit, b.Reason)
}

func withUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

// bySeverity lists the verdicts of a measurement, worst first.
var bySeverity = []result.Verdict{result.Fail, result.Drift, result.Missing, result.Pass}

func worseFirst(a, b result.Verdict) int {
	return slices.Index(bySeverity, known(a)) - slices.Index(bySeverity, known(b))
}

// known counts an absent or unknown verdict as missing, so that it never passes.
func known(v result.Verdict) result.Verdict {
	if slices.Contains(bySeverity, v) {
		return v
	}
	return result.Missing
}
