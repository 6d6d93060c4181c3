package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// lengthened pads s with zeros to at least the given length.
func lengthened[T any](s []T, length int) []T {
	return append(s, make([]T, max(0, length-len(s)))...)
}

// sum adds one mode's record of its last slice to that of the whole current.
func (p *modalPass) sum(index int) {
	c := p.marches[index]
	for wave := range p.modal.Squares {
		whole := &p.modal.Squares[wave]
		whole.Norm, whole.Change = lengthened(whole.Norm, c.Step), lengthened(whole.Change, c.Step)
		for step := c.from; step < c.Step; step++ {
			squares := c.squares[(step-c.from)*len(p.waves)+wave]
			whole.Norm[step], whole.Change[step] = whole.Norm[step]+squares.norm, whole.Change[step]+squares.change
		}
	}
	if p.state.Pass > 0 {
		return
	}
	own := &p.result.Modes[index].Trace
	own.Norm, own.Change = slices.Grow(own.Norm, p.state.Transform.End-c.from), slices.Grow(own.Change, p.state.Transform.End-c.from)
	for _, squares := range c.squares {
		own.Norm, own.Change = append(own.Norm, math.Sqrt(squares.norm)), append(own.Change, math.Sqrt(squares.change))
	}
	for i := range p.probes {
		trace := lengthened(p.result.Probes[i].Current, c.Step)
		for step := c.from; step < c.Step; step++ {
			trace[step] = r3.Add(trace[step], c.probed[(step-c.from)*len(p.probes)+i])
		}
		p.result.Probes[i].Current = trace
	}
	for step, frames := c.from, c.frames; len(frames) > 0; step++ {
		if p.observed(step) {
			p.addMode(p.modal.frame(step, p.Mesh.Unknowns()), c.M, frames[0], 0)
			frames = frames[1:]
		}
	}
}

// frame returns the current at a step. If there is none yet, it adds one of zeros.
func (s *ModalState) frame(step, unknowns int) []float64 {
	i, found := slices.BinarySearchFunc(s.Frames, step, func(f Frame, step int) int { return f.Step - step })
	if !found {
		s.Frames = slices.Insert(s.Frames, i, Frame{Step: step, Current: make([]float64, unknowns)})
	}
	return s.Frames[i].Current
}

// addMode adds one wave's part of a mode's values, indexed [unknown][column], to a
// current on the whole surface.
func (p *pass) addMode(whole []float64, m int, values []float64, wave int) {
	columns, coefficients := p.state.Modal.Columns, make([]complex128, len(p.basis.Orbits))
	for k, column := range columns {
		if column.Wave != wave {
			continue
		}
		for a := range coefficients {
			coefficients[a] += column.unit() * complex(values[a*len(columns)+k], 0)
		}
	}
	p.basis.Add(whole, m, coefficients)
}

// modalSums returns the real and imaginary parts of one wave's Fourier sums on the
// whole surface, from each mode's last estimate or from the one before.
func (p *pass) modalSums(wave, f int, earlier bool) (parts [2][]float64) {
	size := len(p.basis.Orbits) * len(p.state.Modal.Columns)
	for part := range parts {
		parts[part] = make([]float64, p.Mesh.Unknowns())
		for _, mode := range p.state.Modal.Modes {
			sums := mode.Transform.estimate()
			if earlier {
				sums = mode.Earlier
			}
			p.addMode(parts[part], mode.M, sums[(2*f+part)*size:], wave)
		}
	}
	return parts
}

// endRound completes the whole current's record, and reports whether another round follows.
func (p *modalPass) endRound() bool {
	p.step = p.end()
	p.result.BlewUp = slices.ContainsFunc(p.modal.Modes, func(m ModeState) bool { return m.BlewUp })
	p.state.Traces = make([]Trace, len(p.waves))
	for wave, squares := range p.modal.Squares {
		t := Trace{Norm: roots(squares.Norm[:p.step]), Change: roots(squares.Change[:p.step])}
		p.state.Traces[wave], p.state.Peak = t, max(p.state.Peak, slices.Max(t.Norm[:min(p.step, p.pulseSteps)]))
	}
	for _, frame := range p.modal.Frames {
		if frame.Step < p.step && p.options.Observe != nil {
			p.options.Observe(frame.Step, frame.Current)
		}
	}
	p.modal.Frames = nil
	if p.state.Pass == 0 {
		p.completeResult()
	}
	if p.result.BlewUp {
		return false
	}
	t := &p.state.Transform
	t.Far = nil // a checkpoint may hold this round's own
	if t.Start > 0 {
		t.Far = p.monitoredField(true)
	}
	p.endEpoch()
	if t.End == p.step {
		return false
	}
	// Each round forms every mode's operator anew, so there should be few.
	p.planRound(3 * p.step / 2)
	return true
}

func roots(squares []float64) []float64 {
	norms := make([]float64, len(squares))
	for i, square := range squares {
		norms[i] = math.Sqrt(square)
	}
	return norms
}

// completeResult sets the traces of Case.Wave, and the finding on each mode.
func (p *modalPass) completeResult() {
	r := p.result
	r.Steps, r.Norm, r.Change = p.step, p.state.Traces[0].Norm, p.state.Traces[0].Change
	p.state.Traces = nil
	for i := range r.Probes { // if a mode blew up, those before it went further
		r.Probes[i].Current = r.Probes[i].Current[:p.step]
	}
	for i := range r.Modes {
		t := &r.Modes[i].Trace
		t.PulseSteps, t.TransitSteps, t.Scale, t.BlewUp = p.pulseSteps, r.TransitSteps, p.state.Peak, p.modal.Modes[i].BlewUp
		if p.options.Judge != nil {
			r.Modes[i].Finding = p.options.Judge(*t)
		}
	}
}
