package result

import "math"

// Measurement is a number, or a series, with what it is held to: a physical
// limit, a golden, or both.
type Measurement struct {
	Name string `json:"name"`
	Unit string `json:"unit,omitempty"`
	// Value is the number measured; for a series, its largest magnitude.
	Value  Number   `json:"value"`
	Series []Number `json:"series,omitempty"`
	// Stride is the number of time steps between samples of a waveform, else 0.
	Stride int `json:"stride,omitempty"`
	// Reference marks an error against an independent reference.
	Reference bool `json:"reference,omitempty"`
	// Control marks a negative control, whose limit asks that a wrong input be caught.
	Control bool       `json:"control,omitempty"`
	Limit   *Limit     `json:"limit,omitempty"`
	Pin     *Tolerance `json:"pin,omitempty"`
	// Golden is the pinned Value, and Deviation the largest distance from the
	// golden in tolerances: above 1 is a drift. Both are nil without a golden.
	Golden    *Number `json:"golden,omitempty"`
	Deviation *Number `json:"deviation,omitempty"`
	Verdict   Verdict `json:"verdict"`
	// Detail explains a verdict other than a pass.
	Detail string `json:"detail,omitempty"`
}

// Relation is how a value must compare with its bound.
type Relation string

// The relations.
const (
	AtMost  Relation = "<="
	Below   Relation = "<"
	AtLeast Relation = ">="
	Above   Relation = ">"
	Equal   Relation = "="
)

// Limit is a physical limit and the theory or reference that sets it.
type Limit struct {
	Relation Relation `json:"relation"`
	Bound    Number   `json:"bound"`
	Reason   string   `json:"reason"`
}

// Holds reports whether v is finite and within the limit.
func (l Limit) Holds(v Number) bool {
	if !v.Finite() {
		return false
	}
	switch l.Relation {
	case AtMost:
		return v <= l.Bound
	case Below:
		return v < l.Bound
	case AtLeast:
		return v >= l.Bound
	case Above:
		return v > l.Bound
	case Equal:
		return v == l.Bound
	}
	return false
}

// Tolerance is how far a value may lie from its golden. For a series, Relative
// applies to the golden's largest magnitude.
type Tolerance struct {
	Relative float64 `json:"relative,omitempty"`
	Absolute float64 `json:"absolute,omitempty"`
}

// Around returns the distance allowed from a golden of the given size.
func (t Tolerance) Around(golden float64) float64 {
	return t.Absolute + t.Relative*math.Abs(golden)
}
