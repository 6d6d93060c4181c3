package structure

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// warpedTorus returns a torus with no symmetry, whose unknowns fill more than one tile of the
// operator.
func warpedTorus() (*mesh.Mesh, error) {
	m, err := shape.Torus(1, 0.45, 0.6, mesh.MaxOrder)
	if err != nil {
		return nil, err
	}
	return m.Transform(func(p r3.Vec) r3.Vec {
		return r3.Vec{X: 1.1*p.X + 0.1*p.Y*p.Z, Y: p.Y + 0.07*p.X*p.X, Z: p.Z + 0.1*p.X}
	})
}

const torusStep = 0.3 / field.SpeedOfLight

// directedEdge returns the nodes of an unknown's edge, as its Plus triangle runs along it.
func directedEdge(m *mesh.Mesh, f mesh.RWG) (tail, head int) {
	corners := m.Triangles()[f.Plus.Triangle]
	return corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]
}

// EFIEStructure is the structure of the EFIE's matrices on a torus with no symmetry.
// Each error is relative to the largest tap.
type EFIEStructure struct {
	// Asymmetry is the largest |Z_k[m, n] − Z_k[n, m]|.
	Asymmetry float64
	// LoopCharge is Σ_k Z_k L and LoopCurrent is Σ_k k Z_k L, for a loop current L with no
	// divergence. They are the fields of a constant P and of a constant current, and both must
	// vanish.
	LoopCharge, LoopCurrent float64
	// LeakingLoop is the control: LoopCharge if one edge carries 1e-6 more.
	LeakingLoop float64
	Filters     []Filter
}

// MeasureElectric assembles the EFIE.
func MeasureElectric(ctx context.Context) (EFIEStructure, error) {
	m, err := warpedTorus()
	if err != nil {
		return EFIEStructure{}, err
	}
	z, err := newDenseTaps(ctx, m, operator.Config{TimeStep: torusStep})
	if err != nil {
		return EFIEStructure{}, err
	}
	// The curl of a stream function has no divergence.
	loop := reduce.Map(m.Basis(), func(f mesh.RWG) float64 {
		tail, head := directedEdge(m, f)
		return math.Sin(float64(head)) - math.Sin(float64(tail))
	})
	e := EFIEStructure{Asymmetry: z.asymmetry(), LoopCharge: z.response(loop, 0), LoopCurrent: z.response(loop, 1), Filters: z.samples()}
	loop[0] += 1e-6
	e.LeakingLoop = z.response(loop, 0)
	return e, nil
}

// Invariance is the change of the CFIE's matrices, relative to the largest tap,
// when the same problem is posed differently.
type Invariance struct {
	Moved  float64 // turned, shifted, scaled and renumbered
	PureGo float64 // renumbered, and without vector instructions
	// Stretched is the control: Moved, with the body also 1e-9 longer along x.
	Stretched float64
	// Asymmetry is the control for [EFIEStructure.Asymmetry], since the MFIE is not symmetric.
	Asymmetry float64
	Filters   []Filter
}

// MeasureInvariance assembles the torus in each way.
func MeasureInvariance(ctx context.Context) (Invariance, error) {
	m, err := warpedTorus()
	if err != nil {
		return Invariance{}, err
	}
	config := operator.Config{TimeStep: torusStep, Alpha: experiment.PaperAlpha}
	z, err := newDenseTaps(ctx, m, config)
	if err != nil {
		return Invariance{}, err
	}
	const scale = 7
	rotation := r3.NewRotation(1.1, r3.Vec{X: 1, Y: -2, Z: 0.5})
	move := func(p r3.Vec) r3.Vec { return r3.Scale(scale, r3.Add(rotation.Rotate(p), r3.Vec{X: 2, Z: -1})) }
	stretch := func(p r3.Vec) r3.Vec { return move(r3.Vec{X: p.X * (1 + 1e-9), Y: p.Y, Z: p.Z}) }
	v := Invariance{Asymmetry: z.asymmetry(), Filters: z.samples()}
	for _, variant := range []struct {
		change *float64
		move   func(r3.Vec) r3.Vec
		scale  float64
		pureGo bool
	}{
		{change: &v.Moved, move: move, scale: scale},
		{change: &v.Stretched, move: stretch, scale: scale},
		{change: &v.PureGo, move: func(p r3.Vec) r3.Vec { return p }, scale: 1, pureGo: true},
	} {
		other, unknown, sign, err := shuffled(m, variant.move)
		if err != nil {
			return v, err
		}
		config.TimeStep, config.PureGo = variant.scale*torusStep, variant.pureGo
		w, err := newDenseTaps(ctx, other, config)
		if err != nil {
			return v, err
		}
		*variant.change = z.apart(func(m, n int) ([]float64, float64) {
			return w.filter(unknown[m], unknown[n]), variant.scale * sign[m] * sign[n]
		})
	}
	return v, nil
}

// shuffled moves a mesh, reorders its triangles and turns each one's
// corners. It returns each old unknown's new number and sign.
func shuffled(m *mesh.Mesh, move func(r3.Vec) r3.Vec) (other *mesh.Mesh, unknown []int, sign []float64, err error) {
	random := rand.New(rand.NewPCG(7, 11))
	var triangles [][]int
	for _, t := range random.Perm(len(m.Triangles())) {
		old, turn := m.Triangles()[t], random.IntN(3)
		// The corners come first, then the nodes inside each side, and then any centre.
		split, end := 3+(m.Order()-1)*turn, 3*m.Order()
		triangles = append(triangles, slices.Concat(old[turn:3], old[:turn], old[split:end], old[3:split], old[end:]))
	}
	if other, err = mesh.New(m.Order(), m.Nodes(), triangles); err != nil {
		return nil, nil, nil, err
	}
	for _, f := range m.Basis() {
		tail, head := directedEdge(m, f)
		for n, g := range other.Basis() {
			if from, to := directedEdge(other, g); min(from, to) == min(tail, head) && max(from, to) == max(tail, head) {
				unknown, sign = append(unknown, n), append(sign, 2*reduce.Count(from == tail)-1)
			}
		}
	}
	other, err = other.Transform(move)
	return other, unknown, sign, err
}
