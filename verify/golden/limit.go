package golden

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/result"
)

// Limit is the physical limit that a measurement had when its case was blessed.
type Limit struct {
	Name     string          `json:"name"`
	Relation result.Relation `json:"relation"`
	Bound    result.Number   `json:"bound"`
}

// Limits returns the limit of each measurement of a case that has one.
func Limits(c result.Case) (limits []Limit) {
	for _, m := range c.Measurements {
		if m.Limit != nil {
			limits = append(limits, Limit{Name: m.Name, Relation: m.Limit.Relation, Bound: m.Limit.Bound})
		}
	}
	return limits
}

// Limit returns the named limit, or nil. A nil case has none.
func (c *Case) Limit(name string) *Limit {
	if c != nil {
		if i := slices.IndexFunc(c.Limits, func(l Limit) bool { return l.Name == name }); i >= 0 {
			return &c.Limits[i]
		}
	}
	return nil
}

func (l Limit) String() string { return fmt.Sprintf("%s %.7g", l.Relation, l.Bound) }

// Change says how a measurement's limit differs from this one, if by more than the
// rounding of a computed bound.
func (l Limit) Change(m result.Measurement) string {
	const rounding = 1e-6
	switch {
	case m.Limit == nil:
		return fmt.Sprintf("the limit %v was removed", l)
	case m.Limit.Relation == l.Relation && math.Abs(float64(m.Limit.Bound-l.Bound)) <= rounding*math.Abs(float64(l.Bound)):
		return ""
	}
	return fmt.Sprintf("the limit was changed from %v in the golden to %v", l, Limit{Relation: m.Limit.Relation, Bound: m.Limit.Bound})
}
