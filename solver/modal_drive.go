package solver

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// negligibleShare is the share of the squared right-hand side that the modes left out
	// may hold together. It is 80 dB down, where the band's edges are 39 dB down.
	negligibleShare = 1e-8
	// roundingShare is a share so small that it is only rounding.
	roundingShare = 1e-24
)

// Column is one real current of each mode: the part of a wave's that is even, or
// odd, about a mirror plane.
type Column struct {
	Wave int
	Odd  bool
}

// of returns the column's part of a mode's complex coefficient.
func (c Column) of(z complex128) float64 {
	if c.Odd {
		return imag(z)
	}
	return real(z)
}

// unit is what multiplies the column's values in a mode's complex coefficients.
func (c Column) unit() complex128 {
	if c.Odd {
		return 1i
	}
	return 1
}

// drive is one mode's right-hand side under the pulse, indexed [wave][step][unknown].
type drive [][]complex128

// power is one wave's squared right-hand side summed over the pulse, in the even
// and the odd part of each mode.
type power struct{ even, odd []float64 }

func (p power) total() float64 { return floats.Sum(p.even) + floats.Sum(p.odd) }

// countDrivenSteps returns the number of steps in which any wave drives the body.
func (p *modalPass) countDrivenSteps() (steps int) {
	for _, x := range p.waves {
		steps = max(steps, x.Quiet())
	}
	if p.Steps > 0 {
		return min(steps, p.Steps)
	}
	return steps
}

// tabulate tests each wave on the whole surface at each driven step, splits it into
// modes, and returns each wave's power. It keeps the drives of as many of the given
// modes as [drivesHeld] allows.
func (p *modalPass) tabulate(ctx context.Context, modes []int) ([]power, error) {
	n, steps := len(p.basis.Orbits), p.drivenSteps
	modes = modes[:drivesHeld(float64(n*steps*len(p.waves)), len(modes), p.width)]
	p.drives = make([]drive, p.basis.Modes())
	for _, m := range modes {
		p.drives[m] = make(drive, len(p.waves))
	}
	powers := make([]power, len(p.waves))
	p.parallelFor(len(p.waves), func(wave int) {
		sums := power{even: make([]float64, p.basis.Modes()), odd: make([]float64, p.basis.Modes())}
		for _, m := range modes {
			p.drives[m][wave] = make([]complex128, steps*n)
		}
		splitter, rhs := p.basis.NewSplitter(), make([]float64, p.Mesh.Unknowns())
		for step := 0; step < steps && ctx.Err() == nil && p.waves[wave].At(step, rhs, 1); step++ {
			for m, values := range splitter.Split(rhs) {
				for _, v := range values {
					sums.even[m], sums.odd[m] = sums.even[m]+real(v)*real(v), sums.odd[m]+imag(v)*imag(v)
				}
				if p.drives[m] != nil {
					copy(p.drives[m][wave][step*n:], values)
				}
			}
		}
		powers[wave] = sums
	})
	return powers, ctx.Err()
}

// choose picks the modes and the columns to march, and returns their state at rest.
func (p *modalPass) choose(ctx context.Context) (*ModalState, error) {
	modes := p.MarchedModes()
	powers, err := p.tabulate(ctx, modes)
	if err != nil {
		return nil, err
	}
	// A sheet lit edge-on is driven only by rounding, or not at all.
	least := roundingShare * p.Mesh.MeanEdge() * p.Mesh.MeanEdge()
	state, shares := &ModalState{Squares: make([]Trace, len(p.waves))}, make([]float64, p.basis.Modes())
	for wave, power := range powers {
		total := max(power.total(), least)
		odd := floats.Sum(power.odd) > roundingShare*total
		if !odd || floats.Sum(power.even) > roundingShare*total {
			state.Columns = append(state.Columns, Column{Wave: wave})
		}
		if odd {
			state.Columns = append(state.Columns, Column{Wave: wave, Odd: true})
		}
		for m := range shares {
			shares[m] = max(shares[m], (power.even[m]+power.odd[m])/total)
		}
	}
	if !p.Modes.chosen() {
		modes = dropUndriven(modes, shares)
	}
	for _, m := range modes {
		state.Modes = append(state.Modes, ModeState{M: m, Share: shares[m]})
	}
	return state, nil
}

// dropUndriven drops the weakest modes, for as long as their shares together are
// negligible.
func dropUndriven(modes []int, shares []float64) []int {
	slices.SortStableFunc(modes, func(a, b int) int { return cmp.Compare(shares[a], shares[b]) })
	for dropped := shares[modes[0]]; dropped <= negligibleShare && len(modes) > 1; dropped += shares[modes[0]] {
		modes = modes[1:]
	}
	slices.Sort(modes)
	return modes
}
