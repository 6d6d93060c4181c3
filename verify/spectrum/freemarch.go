package spectrum

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/march"
)

// stepper is what a freeMarch needs of a [march.Marcher].
type stepper interface {
	Step(rhs []float64) []float64
	Restore(march.State) error
	Close()
}

// freeMarch is the march with no incident field, from a history of unit white noise.
// It is rescaled and cleared of static modes as it goes, so that rounding stays small
// beside the other modes, however far they have grown or decayed.
type freeMarch struct {
	marcher  stepper
	static   staticModes
	random   *rand.Rand
	unknowns int
	steps    int
	ring     [][]float64 // the history; P_i is in ring[i mod len]
	state    []float64   // the history as last observed, newest first
	logScale float64     // the true history is e^logScale times the marcher's
}

func newFreeMarch(op taps, static staticModes, marcher stepper) *freeMarch {
	m := &freeMarch{
		marcher: marcher, static: static, random: rand.New(rand.NewPCG(1, 2)),
		unknowns: op.Unknowns(), state: make([]float64, dimension(op)),
	}
	m.ring = slices.Collect(slices.Chunk(make([]float64, dimension(op)), m.unknowns))
	return m
}

func (m *freeMarch) start() error {
	for i := range m.state {
		m.state[i] = m.random.NormFloat64()
	}
	m.static.remove(m.state, m.unknowns)
	return m.restart()
}

// back returns P at the given number of steps before the present.
func (m *freeMarch) back(lag int) []float64 {
	return m.ring[(m.steps-lag+len(m.ring))%len(m.ring)]
}

// restart makes state, scaled to unit norm, the marcher's history.
func (m *freeMarch) restart() error {
	size := norm(m.state)
	if !(size > 0) || math.IsInf(size, 0) {
		return errors.New("the march has left the range of float64 within a few steps")
	}
	floats.Scale(1/size, m.state)
	m.logScale += math.Log(size)
	for k := range m.ring {
		copy(m.back(k), m.state[k*m.unknowns:])
	}
	return m.marcher.Restore(march.State{Step: m.steps, History: m.state})
}

// observe sets state to the history less its static part, and returns the norm
// of the whole history.
func (m *freeMarch) observe() (whole float64) {
	for k := range m.ring {
		copy(m.state[k*m.unknowns:], m.back(k))
	}
	whole = norm(m.state)
	m.static.remove(m.state, m.unknowns)
	return whole
}

func (m *freeMarch) step() {
	m.steps++
	copy(m.back(0), m.marcher.Step(nil))
}

// advance marches to the given step, and observes the history there.
func (m *freeMarch) advance(to int, progress func() error) error {
	const (
		stride    = 64   // steps between checks of the history
		maxStatic = 1e2  // the whole history over its part that is not static, at which it is restarted
		maxScale  = 1e20 // it is also restarted if that part's norm is above this, or below its inverse
	)
	for {
		if err := progress(); err != nil {
			return err
		}
		for range min(stride, to-m.steps) {
			m.step()
		}
		whole := m.observe()
		if rest := norm(m.state); !(whole < maxStatic*rest && rest < maxScale && rest > 1/maxScale) {
			if err := m.restart(); err != nil {
				return err
			}
		}
		if m.steps >= to {
			return nil
		}
	}
}
