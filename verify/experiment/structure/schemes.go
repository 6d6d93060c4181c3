package structure

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Scheme is one way to assemble a few [Scraps].
type Scheme struct {
	Name       string
	Body       Scraps
	StepLength float64 // cΔt, in metres
	operator.Config
}

// Coarse reports whether the scheme takes a few fixed points, and so promises no accuracy.
func (s Scheme) Coarse() bool { return s.Quadrature.Classical || s.Kernel == operator.Collocated }

// Assembly is the outcome of a [Scheme].
type Assembly struct {
	Scheme
	// Renumbered is the relative change of the taps if the body is scaled, and its triangles
	// and their corners are listed in another order.
	Renumbered float64
	// Static is the relative error of the static field Σ_k Z_k, against the solver's own with
	// far finer integration.
	Static float64
	// Digest changes with every tap.
	Digest []float64
	// Sizes are the taps, the lags, the least and largest N, and the sums of the
	// expansions' starts, ends and orders.
	Sizes []float64
}

// Assemblies is the outcome of [Schemes].
type Assemblies struct {
	Each []Assembly
	// Stretched is the control: the first scheme's Renumbered, with the body also 1e-9
	// longer along x.
	Stretched float64
}

// Schemes is a list of them, which between them take every rule of the assembly.
type Schemes []Scheme

// Perform assembles each scheme twice.
func (schemes Schemes) Perform(ctx context.Context) (a Assemblies, err error) {
	statics := map[Scraps][]float64{}
	for i, s := range schemes {
		m, err := s.Body.mesh()
		if err != nil {
			return a, err
		}
		if statics[s.Body] == nil {
			if statics[s.Body], err = convergedStatic(ctx, m); err != nil {
				return a, err
			}
		}
		op, err := s.assemble(ctx, m, 1)
		if err != nil {
			return a, err
		}
		one := s.describe(op, statics[s.Body])
		if one.Renumbered, err = s.renumbered(ctx, m, op, 0); err == nil && i == 0 {
			a.Stretched, err = s.renumbered(ctx, m, op, 1e-9)
		}
		if err != nil {
			return a, err
		}
		a.Each = append(a.Each, one)
	}
	return a, nil
}

// assemble returns the scheme's operator on a body that is larger by a scale.
func (s Scheme) assemble(ctx context.Context, m *mesh.Mesh, scale float64) (*operator.Operator, error) {
	s.TimeStep = scale * s.StepLength / field.SpeedOfLight
	op, err := operator.Assemble(ctx, m, s.Config)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	return op, nil
}

// convergedStatic returns Σ_k Z_k of the EFIE, which does not depend on the step. Flat
// triangles are integrated exactly, and curved ones whole, on many more points.
func convergedStatic(ctx context.Context, m *mesh.Mesh) ([]float64, error) {
	const refine = 4
	s := Scheme{Name: "the converged static field", StepLength: m.Diameter(), Config: operator.Config{Kernel: operator.Exact, Quadrature: operator.Quadrature{Refine: refine}}}
	if m.Order() > fixture.Flat {
		s.Kernel, s.ExpansionOrder = operator.Separable, 1
	}
	op, err := s.assemble(ctx, m, 1)
	if err != nil {
		return nil, err
	}
	return staticField(op), nil
}

func (s Scheme) describe(op *operator.Operator, static []float64) Assembly {
	// The MFIE has no static field, since Σ_k B′ = Σ_k B″ = 0.
	electric, _ := s.Weights()
	miss := floats.AddScaledTo(slices.Clone(static), staticField(op), -electric, static)
	var starts, ends, orders int
	for _, e := range op.Expansions() {
		starts, ends, orders = starts+e.Window.Start, ends+e.Window.End, orders+e.Order
	}
	a, stats := Assembly{Scheme: s, Static: floats.Norm(miss, 2) / floats.Norm(static, 2), Digest: digest(op)}, op.Stats()
	for _, size := range []int{int(stats.Taps), op.Lags(), stats.MinOrder, stats.MaxOrder, starts, ends, orders} {
		a.Sizes = append(a.Sizes, float64(size))
	}
	return a
}

// digest returns the norm of an operator's taps, and their sums with two weights that
// follow no pattern.
func digest(op *operator.Operator) []float64 {
	var squares, even, odd float64
	op.Each(func(m, n, lag int, z float64) {
		sin, cos := math.Sincos(float64(m*(m+3*lag) + n*(2*n+5*m) + 7*lag*lag + 1))
		squares, even, odd = squares+z*z, even+cos*z, odd+sin*z
	})
	return []float64{math.Sqrt(squares), even, odd}
}

// renumbered returns how far the operator of the shuffled body is from op. The body is scaled
// by a power of 2, which is exact, and then stretched along x by a share of its length.
func (s Scheme) renumbered(ctx context.Context, m *mesh.Mesh, op *operator.Operator, stretch float64) (float64, error) {
	const scale = 1.0 / 64
	other, unknown, sign, err := shuffled(m, func(r r3.Vec) r3.Vec {
		return r3.Scale(scale, r3.Vec{X: r.X * (1 + stretch), Y: r.Y, Z: r.Z})
	})
	if err != nil {
		return 0, err
	}
	moved, err := s.assemble(ctx, other, scale)
	if err != nil {
		return 0, err
	}
	lags := max(op.Lags(), moved.Lags())
	z, w := denseOf(op, lags), denseOf(moved, lags)
	return z.apart(func(m, n int) ([]float64, float64) {
		return w.filter(unknown[m], unknown[n]), scale * sign[m] * sign[n]
	}), nil
}
