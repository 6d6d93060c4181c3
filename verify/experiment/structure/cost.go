package structure

import (
	"context"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// tapBytes is the size of a float64.
const tapBytes = 8

// Costs is the bytes and multiply-adds that an operator takes to store and to march.
type Costs struct {
	operator.Stats
	Unknowns, Lags int
	// Visited is the number of non-zero taps, counted by visiting each.
	Visited int64
	// Blocked is the work of a step for one wave, and Batched that for three.
	Blocked, Batched march.Work
	// Streamed is the control: Blocked, for the step-by-step march.
	Streamed march.Work
	// Own is the first unknown's filter with itself, and Far that with the last unknown. No
	// other case holds the values of the classical rules.
	Own, Far []float64
	// LonePadding is the control of [Costs.Padding]: the same for two of the torus's triangles.
	LonePadding float64
}

// Padding returns the bytes that are stored, relative to the bytes of the non-zero taps.
func (c Costs) Padding() float64 { return float64(c.Bytes) / float64(tapBytes*c.Visited) }

// Traffic returns the bytes that a step reads, relative to the bytes of the non-zero taps.
func (c Costs) Traffic(w march.Work) float64 { return w.Bytes / float64(tapBytes*c.Visited) }

// Costing is the scheme whose operator is counted. The counts do not depend on the quadrature,
// so it takes the cheapest rules.
type Costing struct {
	StepLength float64 // cΔt, in metres
	Alpha      float64
}

func (g Costing) config() operator.Config {
	return operator.Config{TimeStep: g.StepLength / field.SpeedOfLight, Alpha: g.Alpha, Quadrature: operator.Classical()}
}

// OfTorus counts the operator of a torus that has no symmetry.
func (g Costing) OfTorus(ctx context.Context) (Costs, error) {
	m, err := shape.Torus(1.5, 0.3, 0.37, fixture.Flat)
	if err != nil {
		return Costs{}, err
	}
	if m, err = m.Transform(fixture.Warp); err != nil {
		return Costs{}, err
	}
	c, err := g.of(ctx, m)
	if err != nil {
		return c, err
	}
	f, triangles := m.Basis()[0], m.Triangles()
	if m, err = mesh.New(m.Order(), m.Nodes(), [][]int{triangles[f.Plus.Triangle], triangles[f.Minus.Triangle]}); err != nil {
		return c, err
	}
	lone, err := g.of(ctx, m)
	c.LonePadding = lone.Padding()
	return c, err
}

func (g Costing) of(ctx context.Context, m *mesh.Mesh) (Costs, error) {
	op, err := operator.Assemble(ctx, m, g.config())
	if err != nil {
		return Costs{}, err
	}
	return count(op)
}

// OfMode counts the operator of the mode m = 1 of a cone, whose long filters are applied
// by FFT. Its sector has enough unknowns to be assembled in several panels.
func (g Costing) OfMode(ctx context.Context) (Costs, error) {
	op, err := SectoredCone{Radius: 1.37, Height: 7.9, Size: 0.45, Sectors: 15}.firstMode(ctx, g.config())
	if err != nil {
		return Costs{}, err
	}
	return count(op)
}

func count(op *operator.Operator) (c Costs, err error) {
	c = Costs{Stats: op.Stats(), Unknowns: op.Unknowns(), Lags: op.Lags()}
	c.Own, c.Far = op.Taps(0, 0), op.Taps(0, c.Unknowns-1)
	op.Each(func(_, _, _ int, _ float64) { c.Visited++ })
	if c.Blocked, err = workOf(op, march.Options{Kernel: march.Go}); err != nil {
		return c, err
	}
	if c.Batched, err = workOf(op, march.Options{Kernel: march.Go, Waves: 3}); err != nil {
		return c, err
	}
	c.Streamed, err = workOf(op, march.Options{Kernel: march.Stream})
	return c, err
}

func workOf(op *operator.Operator, options march.Options) (march.Work, error) {
	m, err := march.New(op, options)
	if err != nil {
		return march.Work{}, err
	}
	defer m.Close()
	return m.Work(), nil
}
