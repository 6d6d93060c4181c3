package result

import (
	"fmt"
	"math"
)

// Measurement is a number, or a series, with what it is judged by: a physical limit,
// a golden (the value stored from an accepted run), or both.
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
	Control bool `json:"control,omitempty"`
	// Stability marks a measure of late-time growth. Any other is one of accuracy.
	Stability bool `json:"stability,omitempty"`
	// Headline marks a figure that may stand for its check in a summary.
	Headline bool `json:"headline,omitempty"`
	// Noise is how far rounding may move a value that is not pinned.
	Noise float64 `json:"noise,omitempty"`
	Limit *Limit  `json:"limit,omitempty"`
	// Pin is how far the value may lie from its golden. It is nil if none is kept.
	Pin *Tolerance `json:"pin,omitempty"`
	// Golden is the pinned Value, and Deviation the largest distance from the
	// golden in tolerances: above 1 is a drift. Both are nil without a golden.
	Golden    *Number `json:"golden,omitempty"`
	Deviation *Number `json:"deviation,omitempty"`
	// GoldenPin is the tolerance in the golden file, if that differs from Pin.
	GoldenPin *Tolerance `json:"golden_pin,omitempty"`
	// LimitChanged marks a limit that is not the one that was blessed, which is a drift.
	LimitChanged bool `json:"limit_changed,omitempty"`
	// Unrecorded marks a measurement that has a golden and was not made.
	Unrecorded bool    `json:"unrecorded,omitempty"`
	Verdict    Verdict `json:"verdict"`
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
	if !v.Finite() || !l.Bound.Finite() {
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

// Valid reports whether both parts are finite and not negative.
func (t Tolerance) Valid() bool {
	return t.Relative >= 0 && t.Absolute >= 0 && Number(t.Relative+t.Absolute).Finite()
}

// Wider reports whether either part exceeds u's by more than rounding. A tolerance that
// is scaled by a computed quantity differs a little from machine to machine.
func (t Tolerance) Wider(u Tolerance) bool {
	const slack = 1 + 1e-6
	return t.Relative > slack*u.Relative || t.Absolute > slack*u.Absolute
}

func (t Tolerance) String() string {
	switch {
	case t.Relative == 0:
		return fmt.Sprintf("%.6g absolute", t.Absolute)
	case t.Absolute == 0:
		return fmt.Sprintf("%.6g relative", t.Relative)
	}
	return fmt.Sprintf("%.6g relative + %.6g absolute", t.Relative, t.Absolute)
}
