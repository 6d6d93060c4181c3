package solver

import (
	"errors"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// stepper marches some columns of currents on one operator: the whole surface's,
// or an azimuthal mode's.
type stepper struct {
	marcher *march.Marcher
	scale   float64 // 1/(η₀ cΔt)
	// Each is indexed [unknown][column]: V_i, P_{i−1}, I_i and I_i − I_{i−1}.
	rhs, previous, current, change []float64
}

var errWrongSizes = errors.New("the checkpoint does not fit this case: its arrays have the wrong sizes")

// newStepper returns a stepper that continues from a past, which is empty at step 0.
// Close its marcher when done.
func newStepper(op *operator.Operator, options march.Options, past march.State) (*stepper, error) {
	marcher, err := march.New(op, options)
	if err != nil {
		return nil, err
	}
	size := op.Unknowns() * options.Waves
	s := &stepper{
		marcher: marcher, scale: 1 / (field.Impedance * field.SpeedOfLight * op.Config().TimeStep),
		rhs: make([]float64, size), previous: make([]float64, size), current: make([]float64, size), change: make([]float64, size),
	}
	if past.Step == 0 {
		return s, nil
	}
	if len(past.History) < 2*size || marcher.Restore(past) != nil {
		marcher.Close()
		return nil, errWrongSizes
	}
	copy(s.previous, past.History[size:])
	s.differentiate(past.History[:size])
	return s, nil
}

// advance takes one step. Its right-hand side is s.rhs if it is driven, and otherwise
// zero.
func (s *stepper) advance(driven bool) {
	if driven {
		s.differentiate(s.marcher.Step(s.rhs))
	} else {
		s.differentiate(s.marcher.Step(nil))
	}
}

// differentiate computes the current I_i = (P_i − P_{i−1})/(η₀ cΔt) from the solution
// P_i.
func (s *stepper) differentiate(solution []float64) {
	for i, value := range solution {
		current := (value - s.previous[i]) * s.scale
		s.previous[i], s.change[i], s.current[i] = value, current-s.current[i], current
	}
}
