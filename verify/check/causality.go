package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/result"
)

const (
	// The time basis lives on (−1, 2] steps. Rounding a window outward to quarter
	// steps takes it past no whole step, so the expansion adds nothing to these.
	causalLead, causalTrail = 1, 2
	causalReason            = "the time basis begins 1 step early, and the expansion must add nothing to that"
	// causalGap is the distance between the centres of the two cubes, in m.
	causalGap = 6.1
)

var causalWave = field.Wave{CenterHz: 50e6, BandwidthHz: 50e6, Direction: field.Direction{ThetaDeg: 80, PhiDeg: 10}}

func causalityCheck() Check {
	define := func(name, description string, run func(context.Context, *Recorder, solver.Case) error) Case {
		return Case{
			Name: name, Cost: 0.1, Inputs: fmt.Sprint("two cubes of 0.6 m", causalGap, causalWave),
			Description: fmt.Sprintf("The CFIE on two cubes of 0.6 m, %g m apart. %s", causalGap, description),
			Run: func(ctx context.Context, r *Recorder) error {
				cubes, err := causalCubes()
				if err != nil {
					return err
				}
				return run(ctx, r, combinedEquation.pose(cubes, causalWave, 20, 20))
			},
		}
	}
	return Check{
		ID:      "causality",
		Title:   "Causality",
		Claim:   "Nothing moves before light can reach it, to within the width of the time basis.",
		Formula: "Z_k[m, n] = 0 unless R_min/cΔt − 1 < k < R_max/cΔt + 2",
		Cases: []Case{
			define("lags", "Every tap of the operator is compared with the light cone of its two functions.", runCausalLags),
			define("impulse", "One edge of the first is struck at step 0, and the second is watched.", runCausalImpulse),
			define("front", "A plane wave passes one and then the other.", runCausalFront),
		},
	}
}

// causalCubes returns a cube at the origin, and another along x.
func causalCubes() (*mesh.Mesh, error) {
	cube, err := shape.Box(0.6, 0.6, 0.6, 0.3)
	if err != nil {
		return nil, err
	}
	nodes, triangles := slices.Clone(cube.Nodes()), slices.Clone(cube.Triangles())
	for _, node := range cube.Nodes() {
		nodes = append(nodes, r3.Add(node, r3.Vec{X: causalGap}))
	}
	for _, t := range cube.Triangles() {
		n := len(cube.Nodes())
		triangles = append(triangles, []int{t[0] + n, t[1] + n, t[2] + n})
	}
	return mesh.New(1, nodes, triangles)
}

// causalSupport is the corners of the two flat triangles of an RWG function.
type causalSupport [2][]r3.Vec

func causalSupports(m *mesh.Mesh) (supports []causalSupport) {
	for _, f := range m.Basis() {
		supports = append(supports, causalSupport{m.Patches()[f.Plus.Triangle].Nodes, m.Patches()[f.Minus.Triangle].Nodes})
	}
	return supports
}

func (s causalSupport) onSecondCube() bool { return s[0][0].X > causalGap/2 }

// delays bounds the steps that light takes between two supports. The lower bound
// is the gap between their triangles along the line through the centroids.
func (s causalSupport) delays(other causalSupport, timeStep float64) (least, most float64) {
	sum := func(t []r3.Vec) r3.Vec { return r3.Add(t[0], r3.Add(t[1], t[2])) }
	least = math.Inf(1)
	for _, a := range s {
		for _, b := range other {
			axis := r3.Sub(sum(b), sum(a))
			for i := range 9 {
				between := r3.Sub(b[i/3], a[i%3])
				least, most = min(least, max(0, r3.Dot(between, axis)/max(r3.Norm(axis), 1e-300))), max(most, r3.Norm(between))
			}
		}
	}
	return least / (field.SpeedOfLight * timeStep), most / (field.SpeedOfLight * timeStep)
}

func runCausalLags(ctx context.Context, r *Recorder, c solver.Case) error {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	n, supports := op.Unknowns(), causalSupports(c.Mesh)
	first, last := slices.Repeat([]int{math.MaxInt}, n*n), make([]int, n*n)
	op.Each(func(i, j, lag int, _ float64) {
		first[i*n+j], last[i*n+j] = min(first[i*n+j], lag), max(last[i*n+j], lag)
	})
	lead, trail, coupled := math.Inf(-1), math.Inf(-1), 0
	for pair := range n * n {
		least, most := supports[pair/n].delays(supports[pair%n], c.TimeStep)
		lead, trail = max(lead, least-float64(first[pair])), max(trail, float64(last[pair])-most)
		if first[pair] <= last[pair] {
			coupled++
		}
	}
	r.Measure("pairs that are coupled", "", float64(coupled), Exactly(n*n, "every function radiates to every other"))
	r.Measure("greatest lead of a first tap on light", "steps", lead, Below(causalLead, causalReason), Pinned(0, 1e-9))
	r.Measure("greatest lag of a last tap behind light", "steps", trail,
		Below(causalTrail, "Huygens' principle: the time basis ends 2 steps late, and leaves no wake"), Pinned(0, 1e-9))

	// An operator assembled for a step 2% longer is one in which light is 2% faster.
	fast := c
	fast.TimeStep *= 1.02
	if op, err = solver.Assemble(ctx, fast, solver.Options{}); err != nil {
		return err
	}
	lead = math.Inf(-1)
	op.Each(func(i, j, lag int, _ float64) {
		if lag < first[i*n+j] {
			least, _ := supports[i].delays(supports[j], c.TimeStep)
			lead = max(lead, least-float64(lag))
		}
	})
	r.Measure("greatest lead if light is 2% too fast", "steps", lead, Above(causalLead, "such taps must leave the light cone"), Control())
	return nil
}

// causalOnset strikes one unknown, and returns the first step at which any on the
// second cube is not exactly zero, or NaN.
func causalOnset(op *operator.Operator, supports []causalSupport, struck int) (float64, error) {
	marcher, err := march.New(op, march.Options{})
	if err != nil {
		return 0, err
	}
	defer marcher.Close()
	rhs := make([]float64, op.Unknowns())
	rhs[struck] = 1
	for step := range op.Lags() {
		for n, p := range marcher.Step(rhs) {
			if p != 0 && supports[n].onSecondCube() {
				return float64(step), nil
			}
		}
		rhs = nil
	}
	return math.NaN(), nil
}

func runCausalImpulse(ctx context.Context, r *Recorder, c solver.Case) error {
	supports := causalSupports(c.Mesh)
	struck := slices.IndexFunc(supports, func(s causalSupport) bool { return !s.onSecondCube() })
	// Each step is implicit, so the blow is felt at once all over the first cube:
	// it is the gap between the cubes that must be crossed at the speed of light.
	crossing := (causalGap - 0.6) / (field.SpeedOfLight * c.TimeStep)
	var leads [2]float64
	for i, speed := range []float64{1, 1.05} {
		scaled := c
		scaled.TimeStep *= speed
		op, err := solver.Assemble(ctx, scaled, solver.Options{})
		if err != nil {
			return err
		}
		onset, err := causalOnset(op, supports, struck)
		if err != nil {
			return err
		}
		leads[i] = crossing - onset
	}
	r.Notef("Light crosses the gap in %.2f steps. Until step %.0f, every unknown of the second cube is exactly zero.", crossing, crossing-leads[0])
	r.Measure("lead of the first motion on light", "steps", leads[0], Below(causalLead, causalReason), Pinned(0, 1e-9))
	r.Measure("delay of the first motion after light", "steps", -leads[0], AtMost(0, "the time basis reaches the last step before light arrives"))
	r.Measure("lead if light is 5% too fast", "steps", leads[1], Above(causalLead, "the second cube must move too soon"), Control())
	return nil
}

// causalPrecursor returns the largest current that flows anywhere before the front
// of a wave is there, over the largest of all.
func causalPrecursor(c solver.Case, wave field.Wave, currents [][]float64) float64 {
	front := frontArrival(c.Mesh, wave)
	var early, peak float64
	for n, support := range causalSupports(c.Mesh) {
		arrival := math.Inf(1)
		for _, corner := range slices.Concat(support[:]...) {
			arrival = min(arrival, front(corner))
		}
		for step, current := range currents {
			if peak = max(peak, math.Abs(current[n])); float64(step)*c.TimeStep < arrival {
				early = max(early, math.Abs(current[n]))
			}
		}
	}
	return early / peak
}

func runCausalFront(ctx context.Context, r *Recorder, c solver.Case) error {
	c.Probes = []r3.Vec{{X: -0.3, Y: 0.1, Z: 0.05}, {X: causalGap - 0.3, Y: 0.1, Z: 0.05}}
	var currents [][]float64
	res, err := solver.Solve(ctx, c, solver.Options{Observe: func(_ int, current []float64) { currents = append(currents, slices.Clone(current)) }})
	if err != nil {
		return err
	}
	// The incident field one step after its front, over its peak.
	ahead := frontLead - causalLead*c.TimeStep/c.Wave.Sigma()
	limit := math.Hypot(frontLead, 3) / 3 * math.Exp(-ahead*ahead/2)
	r.Measure("current ahead of the front, over the peak", "", causalPrecursor(c, c.Wave, currents), Pinned(1e-3, 0),
		AtMost(limit, "the Gaussian's own tail one step behind its front at 6σ, times √5: it varies that much faster than the peak, and a small body's current may grow with frequency"))
	reversed := c.Wave
	reversed.Direction = c.Wave.Direction.Opposite()
	r.Measure("the same, were the wave to come from the other end", "", causalPrecursor(c, reversed, currents),
		Above(limit, "the first cube must move too soon"), Control())

	figure := result.Figure{
		ID: "front", Title: "The current rises with the pulse's own Gaussian tail",
		X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "|J| (A/m)", Log: true},
	}
	front := frontArrival(c.Mesh, c.Wave)
	for i, cube := range []string{"first cube", "second cube"} {
		var ns, density, envelope []float64
		for step, j := range res.Probes[i].Current[:min(res.Steps, res.PulseSteps/2)] {
			t := float64(step) * c.TimeStep
			x := (t-front(res.Probes[i].Position))/c.Wave.Sigma() - frontLead
			ns, density, envelope = append(ns, 1e9*t), append(density, r3.Norm(j)), append(envelope, 2/field.Impedance*math.Exp(-x*x/2))
		}
		figure.Curves = append(figure.Curves,
			result.Thin(ns, density, 400).Named("On the "+cube, ""), result.Thin(ns, envelope, 400).Named("Envelope of 2Hⁱ, "+cube, result.Guide))
	}
	r.Figure(figure)
	return nil
}
