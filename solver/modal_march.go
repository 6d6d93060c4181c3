package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/azimuth"
	"github.com/tdie/tdie/solver/march"
)

// ModeState is one mode of a [ModalState]. Its arrays are indexed like those of a plain
// march, with one sector's unknowns in place of the mesh's, and a [Column] in place of
// a wave.
type ModeState struct {
	M      int
	Share  float64 // as in [Mode]
	Step   int     // the number taken
	Peak   float64 // of its norm under the pulse, in A/m
	BlewUp bool
	// March is empty while the mode is being marched, and once it has finished.
	March     march.State
	Transform Transform
	Earlier   []float64 // the estimate of the epoch before Transform's
}

// modeMarch is a mode that is being marched, and its record of the last slice of steps.
type modeMarch struct {
	*ModeState
	*stepper
	probeTerms [][]probeTerm // of each probe

	from    int            // the slice's first step
	squares []squaredNorms // [step][wave]
	probed  []r3.Vec       // [step][probe]
	frames  [][]float64    // the current, at the steps that are observed
}

// squaredNorms is ‖J_i‖² and ‖J_i − J_{i−1}‖².
type squaredNorms struct{ norm, change float64 }

// probeTerm is the current density at a probe for 1 A at one index of a mode's current.
type probeTerm struct {
	index   int
	density r3.Vec
}

// normWeights returns w with ‖J‖² = Σ w_a |c_a|² for the coefficients of any mode.
func normWeights(surface *field.Surface, basis *azimuth.Basis) []float64 {
	weights := make([]float64, len(basis.Orbits))
	for a, orbit := range basis.Orbits {
		width := surface.Width(orbit.Copies[0].Unknown)
		weights[a] = 1 / (width * width * float64(basis.Sectors*len(weights)))
	}
	return weights
}

// squares returns ‖J‖² and ‖ΔJ‖² of one column.
func (s *stepper) squares(weights []float64, column int) (norm, change float64) {
	columns := len(s.current) / len(weights)
	for a, w := range weights {
		current, delta := s.current[a*columns+column], s.change[a*columns+column]
		norm, change = norm+w*current*current, change+w*delta*delta
	}
	return norm, change
}

// open forms a mode's operator, and continues from its state.
func (p *modalPass) open(ctx context.Context, mode *ModeState, threads int) (*modeMarch, error) {
	op, err := p.sector.Mode(ctx, mode.M)
	if err != nil {
		return nil, err
	}
	c, columns := &modeMarch{ModeState: mode}, p.modal.Columns
	if c.stepper, err = newStepper(op, march.Options{Kernel: p.options.Kernel, Threads: threads, Waves: len(columns)}, mode.March); err != nil {
		return nil, err
	}
	mode.March = march.State{}
	if mode.Step == 0 {
		mode.Transform = p.newTransform(len(c.current))
	}
	if p.state.Pass > 0 {
		return c, nil
	}
	c.probeTerms = make([][]probeTerm, len(p.probes))
	for i, probe := range p.probes {
		for unknown, density := range probe.Terms() {
			for _, entry := range p.basis.Row(mode.M, unknown) {
				for k, column := range columns {
					c.probeTerms[i] = append(c.probeTerms[i], probeTerm{index: entry.Index*len(columns) + k, density: r3.Scale(real(entry.Factor*column.unit()), density)})
				}
			}
		}
	}
	return c, nil
}

// marchSlice marches a mode up to the step end, unless it blows up first. It writes
// nothing outside c, so that several modes can march at once.
func (p *modalPass) marchSlice(c *modeMarch, end int) {
	c.from, c.squares, c.probed, c.frames = c.Step, c.squares[:0], c.probed[:0], c.frames[:0]
	for ; c.Step < end && !c.BlewUp; c.Step++ {
		if t := &c.Transform; c.Step == t.End {
			c.Earlier = append(c.Earlier[:0], t.estimate()...)
			t.begin(p.nextEnd(t.End))
		}
		c.advance(p.excite(c))
		c.Transform.add(c.Step, c.current, p.radians)
		p.record(c)
	}
}

// excite sets a mode's right-hand side, and reports whether the step has one.
func (p *modalPass) excite(c *modeMarch) (driven bool) {
	if c.Step >= p.drivenSteps {
		return false
	}
	n, columns := len(p.weights), p.modal.Columns
	for k, column := range columns {
		for a, v := range p.drives[c.M][column.Wave][c.Step*n:][:n] {
			c.rhs[a*len(columns)+k] = column.of(v)
		}
	}
	return true
}

// record appends a step to a mode's record, and watches for a blow-up.
func (p *modalPass) record(c *modeMarch) {
	first, largest := len(c.squares), 0.0
	for range p.waves {
		c.squares = append(c.squares, squaredNorms{})
	}
	for k, column := range p.modal.Columns {
		sums := &c.squares[first+column.Wave]
		norm, change := c.stepper.squares(p.weights, k)
		sums.norm, sums.change = sums.norm+norm, sums.change+change
		largest = max(largest, sums.norm)
	}
	for _, terms := range c.probeTerms {
		var density r3.Vec
		for _, term := range terms {
			density = r3.Add(density, r3.Scale(c.current[term.index], term.density))
		}
		c.probed = append(c.probed, density)
	}
	if p.observed(c.Step) {
		c.frames = append(c.frames, slices.Clone(c.current))
	}
	if c.Step < p.pulseSteps {
		c.Peak = max(c.Peak, math.Sqrt(largest))
	}
	// The whole current's peak is not known yet, but it is about the incident H.
	c.BlewUp = blownUp(math.Sqrt(largest), max(c.Peak, 1/field.Impedance))
}
