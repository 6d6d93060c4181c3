package structure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

const (
	// CubeSide is in metres.
	CubeSide = 0.6
	// FrontLead is how many σ ahead of its peak the pulse begins.
	FrontLead = fixture.FrontLead
)

// Cubes is the CFIE on a cube at the origin and another along x.
type Cubes struct {
	Distance  float64 // between their centres, in metres
	Wave      field.Wave
	PerPeriod int
}

func (c Cubes) pose() (solver.Case, error) {
	const periods = 20
	cube, err := shape.Box(CubeSide, CubeSide, CubeSide, CubeSide/2)
	if err != nil {
		return solver.Case{}, err
	}
	both, err := fixture.Pair(cube, r3.Vec{X: c.Distance})
	return experiment.CFIE.Pose(both, c.Wave, c.PerPeriod, periods), err
}

// withFastLight lengthens a case's step, which is the same as multiplying the speed of light
// by speed.
func withFastLight(c solver.Case, speed float64) solver.Case {
	c.TimeStep *= speed
	return c
}

// support is the corners of the two flat triangles of an RWG function.
type support [2][]r3.Vec

func supportsOf(m *mesh.Mesh) (supports []support) {
	for _, f := range m.Basis() {
		supports = append(supports, support{m.Patches()[f.Plus.Triangle].Nodes, m.Patches()[f.Minus.Triangle].Nodes})
	}
	return supports
}

// delays bounds the steps that light takes between two supports. The lower bound
// is the gap between their triangles along the line through the centroids.
func (s support) delays(other support, timeStep float64) (least, most float64) {
	const tiny = 1e-300 // for a triangle and itself, which have no axis
	sum := func(t []r3.Vec) r3.Vec { return r3.Add(t[0], r3.Add(t[1], t[2])) }
	least = math.Inf(1)
	for _, a := range s {
		for _, b := range other {
			axis := r3.Sub(sum(b), sum(a))
			for i := range 9 {
				between := r3.Sub(b[i/3], a[i%3])
				least, most = min(least, max(0, r3.Dot(between, axis)/max(r3.Norm(axis), tiny))), max(most, r3.Norm(between))
			}
		}
	}
	return least / (field.SpeedOfLight * timeStep), most / (field.SpeedOfLight * timeStep)
}

// Cone compares the lags at which two functions are coupled with the time that light takes
// between them, in steps.
type Cone struct {
	Pairs, Coupled int
	// Lead is the most that a first tap precedes light, and Trail that a last one follows it.
	Lead, Trail float64
	// FastLight is the control: Lead, if light is 2% too fast.
	FastLight float64
}

// MeasureCone assembles the cubes.
func (c Cubes) MeasureCone(ctx context.Context) (Cone, error) {
	cone, err := c.cone(ctx, 1)
	if err != nil {
		return cone, err
	}
	fast, err := c.cone(ctx, 1.02)
	cone.FastLight = fast.Lead
	return cone, err
}

func (c Cubes) cone(ctx context.Context, speed float64) (Cone, error) {
	posed, err := c.pose()
	if err != nil {
		return Cone{}, err
	}
	op, err := solver.Assemble(ctx, withFastLight(posed, speed), solver.Options{})
	if err != nil {
		return Cone{}, err
	}
	n, supports := op.Unknowns(), supportsOf(posed.Mesh)
	cone := Cone{Pairs: n * n, Lead: math.Inf(-1), Trail: math.Inf(-1)}
	for pair, span := range lagSpans(op) {
		least, most := supports[pair/n].delays(supports[pair%n], posed.TimeStep)
		cone.Lead, cone.Trail = max(cone.Lead, least-float64(span.first)), max(cone.Trail, float64(span.last)-most)
		if span.first <= span.last {
			cone.Coupled++
		}
	}
	return cone, nil
}

// Impulse is the response to a unit impulse on one edge of the first cube, in steps. Each step
// is implicit, so the impulse reaches all of that cube at once, and light has only the gap to
// cross.
type Impulse struct {
	Crossing float64 // of the gap, by light
	// Lead is Crossing less the first step at which any unknown of the second cube is not
	// exactly zero.
	Lead float64
	// FastLight is the control: Lead, if light is 5% too fast.
	FastLight float64
}

// MeasureImpulse marches the impulse.
func (c Cubes) MeasureImpulse(ctx context.Context) (Impulse, error) {
	posed, err := c.pose()
	if err != nil {
		return Impulse{}, err
	}
	onset, err := c.onset(ctx, posed)
	if err != nil {
		return Impulse{}, err
	}
	fast, err := c.onset(ctx, withFastLight(posed, 1.05))
	crossing := (c.Distance - CubeSide) / (field.SpeedOfLight * posed.TimeStep)
	return Impulse{Crossing: crossing, Lead: crossing - onset, FastLight: crossing - fast}, err
}

// onset returns the step at which the second cube first moves, or NaN.
func (c Cubes) onset(ctx context.Context, posed solver.Case) (float64, error) {
	op, err := solver.Assemble(ctx, posed, solver.Options{})
	if err != nil {
		return 0, err
	}
	marcher, err := march.New(op, march.Options{})
	if err != nil {
		return 0, err
	}
	defer marcher.Close()
	supports, rhs := supportsOf(posed.Mesh), make([]float64, op.Unknowns())
	onFirst := func(s support) bool { return s[0][0].X < c.Distance/2 }
	rhs[slices.IndexFunc(supports, onFirst)] = 1
	for step := range op.Lags() {
		for n, p := range marcher.Step(rhs) {
			if p != 0 && !onFirst(supports[n]) {
				return float64(step), nil
			}
		}
		rhs = nil
	}
	return math.NaN(), nil
}

// Front is a plane wave that passes one cube and then the other.
type Front struct {
	// Precursor is the largest current anywhere before the wave's front is there,
	// over the largest of all.
	Precursor float64
	// Reversed is the control: the same, if the wave that is marched comes from the other end.
	Reversed float64
	// Result has a probe on each cube, which the pulse's peak passes at Peaks, in seconds.
	Result *solver.Result
	Peaks  []float64
	Wave   field.Wave
}

// MeasureFront marches the plane wave.
func (c Cubes) MeasureFront(ctx context.Context) (f Front, err error) {
	posed, err := c.pose()
	if err != nil {
		return f, err
	}
	posed.Probes = []r3.Vec{{X: -CubeSide / 2, Y: 0.1, Z: 0.05}, {X: c.Distance - CubeSide/2, Y: 0.1, Z: 0.05}}
	front := fixture.FrontArrival(posed.Mesh, c.Wave)
	if f.Result, f.Precursor, err = precursor(ctx, posed, front); err != nil {
		return f, err
	}
	for _, probe := range f.Result.Probes {
		f.Peaks = append(f.Peaks, front(probe.Position)+FrontLead*c.Wave.Sigma())
	}
	f.Wave, posed.Wave.Direction = c.Wave, c.Wave.Direction.Opposite()
	_, f.Reversed, err = precursor(ctx, posed, front)
	return f, err
}

func precursor(ctx context.Context, c solver.Case, front func(r3.Vec) float64) (*solver.Result, float64, error) {
	var arrivals []float64
	for _, s := range supportsOf(c.Mesh) {
		arrival := math.Inf(1)
		for _, corner := range slices.Concat(s[:]...) {
			arrival = min(arrival, front(corner))
		}
		arrivals = append(arrivals, arrival)
	}
	var early, peak float64
	run, err := solver.Solve(ctx, c, solver.Options{Observe: func(step int, current []float64) {
		for n, j := range current {
			peak = max(peak, math.Abs(j))
			if float64(step)*c.TimeStep < arrivals[n] {
				early = max(early, math.Abs(j))
			}
		}
	}})
	return run, early / peak, err
}
