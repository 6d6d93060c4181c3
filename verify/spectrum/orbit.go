package spectrum

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/solver/march"
)

// stepper is what an orbit needs of a [march.Marcher].
type stepper interface {
	Step(rhs []float64) []float64
	Restore(march.State) error
	Close()
}

// orbit is the unforced march from a history of unit white noise. It is rescaled
// and cleared of static solutions as it goes, so that rounding stays small
// beside what is left, however far that has grown or decayed.
type orbit struct {
	marcher  stepper
	static   statics
	random   *rand.Rand
	unknowns int
	steps    int
	ring     [][]float64 // the history; P_i is in ring[i mod len]
	state    []float64   // scratch for the history, newest first
	logScale float64     // the true history is e^logScale times the marcher's
}

func newOrbit(op filter, static statics, marcher stepper) *orbit {
	o := &orbit{
		marcher: marcher, static: static, random: rand.New(rand.NewPCG(1, 2)),
		unknowns: op.Unknowns(), state: make([]float64, dimension(op)),
	}
	o.ring = slices.Collect(slices.Chunk(make([]float64, dimension(op)), o.unknowns))
	return o
}

func (o *orbit) start() error {
	for i := range o.state {
		o.state[i] = o.random.NormFloat64()
	}
	o.static.remove(o.state, o.unknowns)
	return o.restart()
}

func (o *orbit) back(lag int) []float64 {
	return o.ring[(o.steps-lag+len(o.ring))%len(o.ring)]
}

// restart goes on from state, scaled to unit norm.
func (o *orbit) restart() error {
	size := norm(o.state)
	if !(size > 0) || math.IsInf(size, 0) {
		return errors.New("the march has left the range of float64 within a few steps")
	}
	floats.Scale(1/size, o.state)
	o.logScale += math.Log(size)
	for k := range o.ring {
		copy(o.back(k), o.state[k*o.unknowns:])
	}
	return o.marcher.Restore(march.State{Step: o.steps, History: o.state})
}

// observe sets state to the history less its static part, and returns the norm
// that it had before.
func (o *orbit) observe() (whole float64) {
	for k := range o.ring {
		copy(o.state[k*o.unknowns:], o.back(k))
	}
	whole = norm(o.state)
	o.static.remove(o.state, o.unknowns)
	return whole
}

func (o *orbit) step() {
	o.steps++
	copy(o.back(0), o.marcher.Step(nil))
}

// advance marches to the given step, and leaves state observed.
func (o *orbit) advance(to int, watch func() error) error {
	const (
		stride    = 64   // steps between looks
		maxStatic = 1e2  // static part over the rest
		maxScale  = 1e20 // either way
	)
	for {
		if err := watch(); err != nil {
			return err
		}
		for range min(stride, to-o.steps) {
			o.step()
		}
		whole := o.observe()
		if rest := norm(o.state); !(whole < maxStatic*rest && rest < maxScale && rest > 1/maxScale) {
			if err := o.restart(); err != nil {
				return err
			}
		}
		if o.steps >= to {
			return nil
		}
	}
}

// sketch folds a long vector into a short one with random signs. That keeps the
// lengths and angles in any subspace of a few times lower dimension.
type sketch struct {
	size int
	slot []int32
	sign []float64
}

func newSketch(from, to int, random *rand.Rand) sketch {
	s := sketch{size: min(from, to), slot: make([]int32, from), sign: make([]float64, from)}
	for i, place := range random.Perm(from) {
		s.slot[i], s.sign[i] = int32(place%s.size), float64(2*random.IntN(2)-1)
	}
	return s
}

func (s sketch) apply(v []float64, scale float64) []float64 {
	out := make([]float64, s.size)
	for i, x := range v {
		out[s.slot[i]] += s.sign[i] * x
	}
	floats.Scale(scale, out)
	return out
}
