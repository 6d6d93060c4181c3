package check

import "github.com/tdie/tdie/verify/result"

// Option attaches a limit, a golden's tolerance or a label to a measurement.
type Option func(*result.Measurement)

func limit(relation result.Relation, bound float64, reason string) Option {
	return func(m *result.Measurement) {
		m.Limit = &result.Limit{Relation: relation, Bound: result.Number(bound), Reason: reason}
	}
}

// AtMost requires value ≤ bound, for the reason given.
func AtMost(bound float64, reason string) Option { return limit(result.AtMost, bound, reason) }

// Below requires value < bound, for the reason given.
func Below(bound float64, reason string) Option { return limit(result.Below, bound, reason) }

// AtLeast requires value ≥ bound, for the reason given.
func AtLeast(bound float64, reason string) Option { return limit(result.AtLeast, bound, reason) }

// Above requires value > bound, for the reason given.
func Above(bound float64, reason string) Option { return limit(result.Above, bound, reason) }

// Exactly requires a count to equal want, for the reason given.
func Exactly(want int, reason string) Option { return limit(result.Equal, float64(want), reason) }

// Pinned requires the value to stay within absolute + relative·|golden| of its golden.
func Pinned(relative, absolute float64) Option {
	return func(m *result.Measurement) { m.Pin = &result.Tolerance{Relative: relative, Absolute: absolute} }
}

// Reference marks an error against an independent reference. If it is also
// pinned, blessing a larger value takes an explicit flag.
func Reference() Option { return func(m *result.Measurement) { m.Reference = true } }

// Control marks a negative control: a wrong input that the check must catch.
func Control() Option { return func(m *result.Measurement) { m.Control = true } }

// Headline marks a measurement that may represent its check in a summary. The summary takes,
// from the highest tier that ran, the one that is nearest to its limit.
func Headline() Option { return func(m *result.Measurement) { m.Headline = true } }

// Noise states how far rounding may move a value that is not pinned. A comparison of two runs
// ignores a smaller move. It is needed only above the default, a thousandth of the limit.
func Noise(absolute float64) Option { return func(m *result.Measurement) { m.Noise = absolute } }

// OfStability marks a limit as one on late-time growth. A comparison of two runs reports those
// apart from the limits on accuracy.
func (o Option) OfStability() Option {
	return func(m *result.Measurement) {
		o(m)
		m.Stability = true
	}
}

// Limit returns the limit that the option attaches, or nil if it attaches none.
func (o Option) Limit() *result.Limit {
	var m result.Measurement
	o(&m)
	return m.Limit
}

// Bound returns the number in a limit.
func (o Option) Bound() float64 { return float64(o.Limit().Bound) }

// Missed returns the limit for a control: the same bound, with the inequality reversed. The
// reason says why the wrong input must break the original limit.
func (o Option) Missed(reason string) Option {
	opposite := result.Above
	if relation := o.Limit().Relation; relation == result.AtLeast || relation == result.Above {
		opposite = result.Below
	}
	return func(m *result.Measurement) {
		limit(opposite, o.Bound(), reason)(m)
		m.Control = true
	}
}
