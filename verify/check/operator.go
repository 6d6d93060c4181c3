package check

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

func operatorCheck() Check {
	const body = "A torus of cubic triangles, stretched out of all symmetry"
	return Check{
		ID:    "operator",
		Title: "Structure of the operator",
		Claim: "The EFIE's matrices are symmetric, a static loop current excites nothing, " +
			"and no matrix depends on where the body is, how it is numbered, or which instructions computed it.",
		Formula: "Z_k = Z_kᵀ;  Σ_k Z_k L = Σ_k k Z_k L = 0 for ∇·L = 0",
		Cases: []Case{
			{Name: "EFIE", Description: body + "; α = 0.", Cost: 0.3, Inputs: "warped torus, EFIE", Run: runElectricStructure},
			{Name: "invariance", Description: body + "; α = 0.5.", Cost: 1.5, Inputs: "warped torus, α = 0.5", Run: runInvariance},
		},
	}
}

// tapRounding is relative to the largest tap.
const tapRounding, tapRoundingReason = 1e-12, "rounding in sums of some thousand points"

// warpedTorus has more than one tile of unknowns, and a handle.
func warpedTorus() (*mesh.Mesh, error) {
	m, err := shape.Torus(1, 0.45, 0.6, 3)
	if err != nil {
		return nil, err
	}
	return m.Transform(func(p r3.Vec) r3.Vec {
		return r3.Vec{X: 1.1*p.X + 0.1*p.Y*p.Z, Y: p.Y + 0.07*p.X*p.X, Z: p.Z + 0.1*p.X}
	})
}

const torusStep = 0.3 / field.SpeedOfLight

// denseTaps is every Z_k[m, n], for small operators.
type denseTaps struct {
	unknowns, lags int
	values         []float64
}

func newDenseTaps(ctx context.Context, m *mesh.Mesh, config operator.Config) (denseTaps, error) {
	const lags = 20 // the torus is 11 steps across
	op, err := operator.Assemble(ctx, m, config)
	if err != nil {
		return denseTaps{}, err
	}
	if op.Lags() > lags {
		return denseTaps{}, fmt.Errorf("the operator has %d lags, more than light needs to cross the body", op.Lags())
	}
	return denseTaps{m.Unknowns(), lags, allTaps(op, lags)}, nil
}

func (z denseTaps) filter(m, n int) []float64 { return z.values[(m*z.unknowns+n)*z.lags:][:z.lags] }

func (z denseTaps) largest() (largest float64) {
	for _, tap := range z.values {
		largest = max(largest, math.Abs(tap))
	}
	return largest
}

// apart returns the largest difference from a filter and its factor, over the largest tap.
func (z denseTaps) apart(other func(m, n int) ([]float64, float64)) (worst float64) {
	for m := range z.unknowns {
		for n := range z.unknowns {
			taps, factor := other(m, n)
			for k, tap := range z.filter(m, n) {
				worst = max(worst, math.Abs(tap-factor*taps[k]))
			}
		}
	}
	return worst / z.largest()
}

func (z denseTaps) asymmetry() float64 {
	return z.apart(func(m, n int) ([]float64, float64) { return z.filter(n, m), 1 })
}

// response returns the largest of Σ_k k^power Z_k x, over the largest tap.
func (z denseTaps) response(x []float64, power float64) (worst float64) {
	weights := make([]float64, z.lags)
	for k := range weights {
		weights[k] = math.Pow(float64(k), power)
	}
	for m := range z.unknowns {
		var sum float64
		for n, value := range x {
			sum += value * floats.Dot(weights, z.filter(m, n))
		}
		worst = max(worst, math.Abs(sum))
	}
	return worst / z.largest()
}

// record pins the filters of the first unknown with itself, a neighbour and a far one.
func (z denseTaps) record(r *Recorder) {
	for _, n := range []int{0, 1, z.unknowns / 2} {
		r.Series(fmt.Sprintf("taps of unknowns 0 and %d", n), "1/m", z.filter(0, n), Pinned(tapTolerance, 0))
	}
}

// directedEdge returns the nodes of an unknown's edge, as its Plus triangle runs along it.
func directedEdge(m *mesh.Mesh, f mesh.RWG) (tail, head int) {
	corners := m.Triangles()[f.Plus.Triangle]
	return corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]
}

func runElectricStructure(ctx context.Context, r *Recorder) error {
	m, err := warpedTorus()
	if err != nil {
		return err
	}
	z, err := newDenseTaps(ctx, m, operator.Config{TimeStep: torusStep})
	if err != nil {
		return err
	}
	// The curl of a stream function has no divergence.
	loop := make([]float64, m.Unknowns())
	for n, f := range m.Basis() {
		tail, head := directedEdge(m, f)
		loop[n] = math.Sin(float64(head)) - math.Sin(float64(tail))
	}
	r.Measure("asymmetry", "", z.asymmetry(), AtMost(tapRounding, tapRoundingReason))
	r.Measure("field of a loop's constant P", "", z.response(loop, 0), AtMost(tapRounding, tapRoundingReason))
	r.Measure("field of a loop's constant current", "", z.response(loop, 1), AtMost(float64(z.lags)*tapRounding, "the same, times the lag"))
	loop[0] += 1e-6
	r.Measure("field of a loop that leaks 1e-6", "", z.response(loop, 0), Above(tapRounding, "a charge must show"), Control())
	z.record(r)
	return nil
}

// variant is the same problem, posed differently.
type variant struct {
	name   string
	move   func(r3.Vec) r3.Vec
	scale  float64
	pureGo bool
}

func runInvariance(ctx context.Context, r *Recorder) error {
	m, err := warpedTorus()
	if err != nil {
		return err
	}
	config := operator.Config{TimeStep: torusStep, Alpha: 0.5}
	z, err := newDenseTaps(ctx, m, config)
	if err != nil {
		return err
	}
	rotation := r3.NewRotation(1.1, r3.Vec{X: 1, Y: -2, Z: 0.5})
	for _, v := range []variant{
		{"change when moved, scaled and renumbered", func(p r3.Vec) r3.Vec { return r3.Scale(7, r3.Add(rotation.Rotate(p), r3.Vec{X: 2, Z: -1})) }, 7, false},
		{"change in pure Go", func(p r3.Vec) r3.Vec { return p }, 1, true},
	} {
		other, unknown, sign, err := shuffled(m, v.move)
		if err != nil {
			return err
		}
		config.TimeStep, config.PureGo = v.scale*torusStep, v.pureGo
		w, err := newDenseTaps(ctx, other, config)
		if err != nil {
			return err
		}
		apart := z.apart(func(m, n int) ([]float64, float64) {
			return w.filter(unknown[m], unknown[n]), v.scale * sign[m] * sign[n]
		})
		r.Measure(v.name, "", apart, AtMost(tapRounding, tapRoundingReason))
	}
	r.Measure("asymmetry with α = 0.5", "", z.asymmetry(), Above(tapRounding, "the MFIE is not symmetric, and must show it"), Control())
	z.record(r)
	return nil
}

// shuffled moves a cubic mesh, reorders its triangles and turns each one's
// corners. It returns each old unknown's new number and sign.
func shuffled(m *mesh.Mesh, move func(r3.Vec) r3.Vec) (other *mesh.Mesh, unknown []int, sign []float64, err error) {
	random := rand.New(rand.NewPCG(7, 11))
	var triangles [][]int
	for _, t := range random.Perm(len(m.Triangles())) {
		old, turn := m.Triangles()[t], random.IntN(3)
		triangles = append(triangles, slices.Concat(old[turn:3], old[:turn], old[3+2*turn:9], old[3:3+2*turn], old[9:]))
	}
	if other, err = mesh.New(m.Order(), m.Nodes(), triangles); err != nil {
		return nil, nil, nil, err
	}
	for _, f := range m.Basis() {
		tail, head := directedEdge(m, f)
		for n, g := range other.Basis() {
			if from, to := directedEdge(other, g); min(from, to) == min(tail, head) && max(from, to) == max(tail, head) {
				unknown, sign = append(unknown, n), append(sign, 2*count(from == tail)-1)
			}
		}
	}
	other, err = other.Transform(move)
	return other, unknown, sign, err
}
