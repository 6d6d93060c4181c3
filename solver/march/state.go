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
	state := State{Step: m.step, History: make([]float64, 0, m.depth()*len(m.solution))}
	for ago := 1; ago <= m.depth(); ago++ {
		for _, position := range m.matrix.Position {
			state.History = append(state.History, m.at(position, ago)...)
		}
	}
	return state
}

// Restore replaces the state. Steps older than those given are taken as zero.
func (m *Marcher) Restore(state State) error {
	size := len(m.solution)
	if state.Step < 0 || len(state.History)%size != 0 || len(state.History) > m.depth()*size {
		return fmt.Errorf("a history of %d values at step %d does not fit %d steps of %d values", len(state.History), state.Step, m.depth(), size)
	}
	clear(m.values)
	m.step, m.now = state.Step, m.depth()
	for k := range len(state.History) / size {
		for unknown, position := range m.matrix.Position {
			copy(m.at(position, k+1), state.History[k*size+unknown*m.waves:])
		}
	}
	m.team.Run(m.strips, m.direct.restart)
	if m.byFFT != nil {
		m.byFFT.Advance(m.values, m.step, m.now, true)
	}
	return nil
}
