package march

import "fmt"

// State is all that a march remembers.
type State struct {
	Step int // the number of steps taken
	// History holds the latest solutions one after another, newest first.
	History []float64
}

// State returns a copy of the state. It reaches some steps beyond the last lag,
// so that a restored march repeats the original to the bit.
func (m *Marcher) State() State {
	state := State{Step: m.step, History: make([]float64, m.depth()*len(m.solution))}
	m.eachPast(state, func(held, stored []float64) { copy(stored, held) })
	return state
}

// eachPast visits the waves of each unknown and step of a state, beside the same in the
// marcher's own history.
func (m *Marcher) eachPast(state State, visit func(held, stored []float64)) {
	size := len(m.solution)
	for k := range len(state.History) / size {
		for unknown, position := range m.matrix.Position {
			visit(m.at(position, k+1), state.History[k*size+unknown*m.waves:])
		}
	}
}

// Restore replaces the state. Steps older than those given are taken as zero.
func (m *Marcher) Restore(state State) error {
	size := len(m.solution)
	if state.Step < 0 || len(state.History)%size != 0 || len(state.History) > m.depth()*size {
		return fmt.Errorf("a history of %d values at step %d does not fit %d steps of %d values", len(state.History), state.Step, m.depth(), size)
	}
	clear(m.values)
	m.step, m.now = state.Step, m.depth()
	m.eachPast(state, func(held, stored []float64) { copy(held, stored) })
	m.team.Run(m.strips, m.direct.restart)
	if m.byFFT != nil {
		m.byFFT.Advance(m.values, m.step, m.now, true)
	}
	return nil
}
