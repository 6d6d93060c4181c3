package stability

import (
	"context"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/internal/workers"
	"github.com/tdie/tdie/verify/spectrum"
)

// lowestAngle is the least θ, in radians per step. The symbol is singular at 0.
const lowestAngle = 0.02

// Symbol evaluates the symbol of a body's march, S(θ) = Σ Z_k e^{−ikθ}/(1 − e^{−iθ}), at
// evenly spaced θ = ωΔt from 0.02 to π.
type Symbol struct {
	Body
	Angles int
}

// Ratios is the least eigenvalue of the symbol's Hermitian part, over ‖S‖, at each θ.
type Ratios struct{ Theta, Ratio []float64 }

// Least returns the smallest ratio.
func (r Ratios) Least() float64 { return slices.Min(r.Ratio) }

// Coercivity is the outcome of a [Symbol]. An open body has no CFIE.
type Coercivity struct {
	Closed     bool
	EFIE, CFIE Ratios
	// TooShort is the control: the EFIE with N = 2.
	TooShort Ratios
}

// Perform sweeps each scheme.
func (s Symbol) Perform(ctx context.Context) (c Coercivity, err error) {
	efie, err := s.pose()
	if err != nil {
		return c, err
	}
	if c.EFIE, err = s.sweep(ctx, efie); err != nil {
		return c, err
	}
	if c.TooShort, err = s.sweep(ctx, tooShort(efie)); err != nil {
		return c, err
	}
	c.Closed = efie.Mesh.Closed()
	if !c.Closed {
		return c, nil
	}
	c.CFIE, err = s.sweep(ctx, withAlpha(efie, experiment.PaperAlpha))
	return c, err
}

func (s Symbol) sweep(ctx context.Context, c solver.Case) (Ratios, error) {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return Ratios{}, err
	}
	r := Ratios{Theta: make([]float64, s.Angles), Ratio: make([]float64, s.Angles)}
	return r, workers.Each(ctx, s.Angles, func(_ context.Context, i int) (err error) {
		r.Theta[i] = math.Pi - (math.Pi-lowestAngle)*float64(s.Angles-1-i)/float64(s.Angles-1)
		r.Ratio[i], err = spectrum.Coercivity(op, r.Theta[i])
		return err
	})
}
