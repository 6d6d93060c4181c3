package golden

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/result"
)

// NewPin pins a measurement at its present value, with the measurement's tolerance,
// or with a tolerance of zero if it has none.
func NewPin(m result.Measurement) Pin {
	p := Pin{Name: m.Name, Unit: m.Unit, Stride: m.Stride, Value: samples(m)}
	if m.Pin != nil {
		p.Tolerance = *m.Pin
	}
	return p
}

func samples(m result.Measurement) []result.Number {
	if len(m.Series) > 0 {
		return slices.Clone(m.Series)
	}
	return []result.Number{m.Value}
}

// Magnitude is the pinned number or, for a series, its largest magnitude.
func (p Pin) Magnitude() result.Number {
	if len(p.Value) == 1 {
		return p.Value[0]
	}
	var peak result.Number
	for _, v := range p.Value {
		peak = max(peak, v, -v) // keeps NaN
	}
	return peak
}

// Distance returns max |m − golden| / tolerance over the samples and, if that is above
// 1, a description of what moved. If m's tolerance differs from the pin's, the tighter
// one counts, so that widening either hides nothing.
func (p Pin) Distance(m result.Measurement) (tolerances float64, what string) {
	want, got := result.Floats(p.Value), result.Floats(samples(m))
	switch {
	case p.Unit != m.Unit:
		return math.Inf(1), fmt.Sprintf("the unit was %q and is %q", p.Unit, m.Unit)
	case p.Stride != m.Stride:
		return math.Inf(1), fmt.Sprintf("the steps between samples were %d and are %d", p.Stride, m.Stride)
	case len(want) != len(got):
		return math.Inf(1), fmt.Sprintf("there were %d samples and are %d", len(want), len(got))
	case !m.Finite():
		return math.Inf(1), "not a finite number"
	}
	size := math.Abs(float64(p.Magnitude()))
	allowed := p.Tolerance.Around(size)
	if m.Pin != nil {
		allowed = min(allowed, m.Pin.Around(size))
	}
	var gap float64
	var at, outside int
	for i := range want {
		d := math.Abs(got[i] - want[i])
		if d > gap {
			gap, at = d, i
		}
		if d > allowed {
			outside++
		}
	}
	switch {
	case gap == 0:
		return 0, ""
	case outside == 0:
		return gap / allowed, ""
	case len(want) == 1:
		what = fmt.Sprintf("moved from %.10g to %.10g", want[0], got[0])
		if size > 0 {
			what += fmt.Sprintf(", by %.3g (relative)", gap/size)
		}
	case p.Stride > 0:
		what = Diagnose(want, got, p.Stride, allowed).String()
	default:
		what = fmt.Sprintf("%d of %d samples moved, most of all sample %d, from %.10g to %.10g",
			outside, len(want), at, want[at], got[at])
	}
	return gap / allowed, what
}

// Hold compares m with the pin, records the outcome in m, and returns its verdict.
func (p Pin) Hold(m *result.Measurement) result.Verdict {
	distance, what := p.Distance(*m)
	m.Golden, m.Deviation, m.GoldenPin = new(p.Magnitude()), new(result.Number(distance)), nil
	details := []string{what}
	if change := p.ToleranceChange(*m); change != "" {
		m.GoldenPin = &p.Tolerance
		details = append(details, change)
	}
	m.Detail = strings.Trim(strings.Join(details, "; "), "; ")
	return m.Judge()
}

// ToleranceChange says how m's tolerance differs from the pin's, if it does.
func (p Pin) ToleranceChange(m result.Measurement) string {
	switch {
	case m.Pin == nil:
		return "it has a golden but is no longer pinned"
	case m.Pin.Wider(p.Tolerance):
		return fmt.Sprintf("the tolerance was loosened from %v in the golden to %v", p.Tolerance, m.Pin)
	case p.Tolerance.Wider(*m.Pin):
		return fmt.Sprintf("the golden's tolerance, %v, is looser than the check's, %v", p.Tolerance, m.Pin)
	}
	return ""
}
