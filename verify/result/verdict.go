package result

import "slices"

// ExitStatus is 0 for a pass, whole or partial, 1 for a failure or a drift, and otherwise 3.
func (v Verdict) ExitStatus() int {
	switch v {
	case Pass, Certified, Partial:
		return 0
	case Fail, Failed, Drift, Drifted:
		return 1
	}
	return 3
}

// worst returns the graver of two verdicts. A failure and a drift both outrank
// Missing, so that a missing golden cannot hide a broken limit.
func worst(a, b Verdict) Verdict {
	order := []Verdict{Pass, Missing, Drift, Fail}
	return order[max(slices.Index(order, a), slices.Index(order, b))]
}

// Finite reports whether the value and every sample are finite.
func (m Measurement) Finite() bool {
	return m.Value.Finite() && !slices.ContainsFunc(m.Series, func(v Number) bool { return !v.Finite() })
}

// Holds reports whether the measurement is finite and within its limit, if it has one.
func (m Measurement) Holds() bool { return m.Finite() && (m.Limit == nil || m.Limit.Holds(m.Value)) }

// Judge sets the verdict from the numbers, whatever it was before.
func (m *Measurement) Judge() Verdict {
	switch {
	case m.Unrecorded:
		m.Verdict = Missing
	case !m.Holds():
		m.Verdict = Fail
	case m.LimitChanged:
		m.Verdict = Drift
	case m.Pin == nil && m.GoldenPin == nil:
		m.Verdict = Pass
	case m.Golden == nil || m.Deviation == nil:
		m.Verdict = Missing
	case m.GoldenPin == nil && *m.Deviation <= 1:
		m.Verdict = Pass
	default:
		m.Verdict = Drift
	}
	return m.Verdict
}

// Judge sets the verdicts of the case and of its measurements.
func (c *Case) Judge() Verdict {
	switch {
	case c.Skipped:
		c.Verdict = Missing
	case c.Error != "" || len(c.Measurements) == 0:
		c.Verdict = Fail
	default:
		c.Verdict = Pass
	}
	for i := range c.Measurements {
		c.Verdict = worst(c.Verdict, c.Measurements[i].Judge())
	}
	return c.Verdict
}

// Judge sets the verdicts of the check and of everything in it.
func (c *Check) Judge() Verdict {
	c.Verdict = Pass
	if len(c.Cases) == 0 {
		c.Verdict = Missing
	}
	for i := range c.Cases {
		c.Verdict = worst(c.Verdict, c.Cases[i].Judge())
	}
	return c.Verdict
}

// Judge sets every verdict of the run from its numbers and its plan.
func (r *Run) Judge() Verdict {
	all := Pass
	for i := range r.Checks {
		all = worst(all, r.Checks[i].Judge())
	}
	switch {
	case all == Fail:
		r.Verdict = Failed
	case all == Drift:
		r.Verdict = Drifted
	case all == Missing || len(r.Problems) > 0 || !r.coversPlan():
		r.Verdict = Incomplete
	case len(r.Only) > 0 || r.Shard.Count > 1:
		r.Verdict = Partial
	default:
		r.Verdict = Certified
	}
	return r.Verdict
}

// coversPlan reports whether the run holds every case that was planned for its shard.
func (r *Run) coversPlan() bool {
	if len(r.Plan) == 0 {
		return len(r.Checks) > 0
	}
	return !slices.ContainsFunc(r.Plan, func(p Planned) bool {
		return (r.Shard.Count == 0 || p.Shard == r.Shard.Index) && r.Case(p.Check, p.Case) == nil
	})
}

// Check returns the check with the given id, or nil.
func (r *Run) Check(id string) *Check {
	if i := slices.IndexFunc(r.Checks, func(c Check) bool { return c.ID == id }); i >= 0 {
		return &r.Checks[i]
	}
	return nil
}

// Case returns the named case of a check, or nil.
func (r *Run) Case(id, name string) *Case {
	if check := r.Check(id); check != nil {
		if i := slices.IndexFunc(check.Cases, func(c Case) bool { return c.Name == name }); i >= 0 {
			return &check.Cases[i]
		}
	}
	return nil
}

// Measurement returns the named measurement, or nil.
func (c *Case) Measurement(name string) *Measurement {
	if i := slices.IndexFunc(c.Measurements, func(m Measurement) bool { return m.Name == name }); i >= 0 {
		return &c.Measurements[i]
	}
	return nil
}
