package structure

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Incidence tests a pulse on two pairs of tetrahedra. They are so far apart that it has long left one
// before it reaches the other. The solver advances the pulse by a recurrence, which is held
// here to the pulse's formula.
type Incidence struct {
	Wave        field.Wave
	Apart       float64   // along the wave, in metres
	StepLengths []float64 // cΔt, in metres
}

// Tested is the outcome of an [Incidence]. Errors are relative to the largest value.
type Tested struct {
	Error float64
	// Late is the control: Error, against the pulse 1e-6 of a step later.
	Late float64
	// Reordered counts the values whose bits change if the steps are taken in a random order.
	Reordered int
	// Lengths holds, for each step length, the pulse's steps, the first at which it is
	// left out, and the first at which it is said to be.
	Lengths []float64
}

// Perform takes each step length.
func (in Incidence) Perform(context.Context) (t Tested, err error) {
	near, err := Uneven.mesh()
	if err != nil {
		return t, err
	}
	m, err := fixture.Pair(near, r3.Scale(in.Apart, fixture.Incident(in.Wave).Travel))
	if err != nil {
		return t, err
	}
	t.Late = math.Inf(1)
	for _, length := range in.StepLengths {
		in.compare(&t, m, length/field.SpeedOfLight)
	}
	return t, nil
}

// The weights of the EFIE and the MFIE, which are unlike 1 and each other.
const electricWeight, magneticWeight = 0.7, 1.9

func (in Incidence) compare(t *Tested, m *mesh.Mesh, timeStep float64) {
	x, n := field.NewSurface(m).Excitation(in.Wave, timeStep, electricWeight, magneticWeight), m.Unknowns()
	got, driven := make([]float64, n*(x.Quiet()+1)), 0
	for driven <= x.Quiet() && x.At(driven, got[driven*n:], 1) {
		driven++
	}
	t.Lengths = append(t.Lengths, float64(x.Steps()), float64(driven), float64(x.Quiet()))
	miss := func(delay float64) float64 {
		want := in.formula(m, timeStep, delay, x.Quiet()+1)
		return floats.Distance(got, want, math.Inf(1)) / floats.Norm(want, math.Inf(1))
	}
	t.Error, t.Late = max(t.Error, miss(0)), min(t.Late, miss(1e-6*timeStep))
	again := make([]float64, n)
	for _, step := range rand.New(rand.NewPCG(1, 1)).Perm(driven) {
		x.At(step, again, 1)
		for i, v := range again {
			t.Reordered += int(reduce.Count(v != got[step*n+i]))
		}
	}
}

// formula returns ⟨f, e Eⁱ + α η₀ n̂ × Hⁱ⟩ at each step, with the solver's 7 points on each
// triangle. There f = ±(r − corner)/2A, and a point's weight is 2A times the rule's.
func (in Incidence) formula(m *mesh.Mesh, timeStep, delay float64, steps int) []float64 {
	const degree = 5
	wave, arrival := fixture.Incident(in.Wave), fixture.FrontArrival(m, in.Wave)
	sigma, values := 3/(2*math.Pi*in.Wave.BandwidthHz), make([]float64, steps*m.Unknowns())
	for n, f := range m.Basis() {
		for half, side := range []mesh.Side{f.Plus, f.Minus} {
			c := m.Patches()[side.Triangle].Nodes
			normal := r3.Unit(r3.Cross(r3.Sub(c[1], c[0]), r3.Sub(c[2], c[0])))
			incident := r3.Add(r3.Scale(electricWeight, wave.Electric), r3.Scale(magneticWeight, r3.Cross(normal, r3.Cross(wave.Travel, wave.Electric))))
			for _, p := range quadrature.Triangle(degree) {
				r := r3.Add(r3.Scale(p.At[0], c[0]), r3.Add(r3.Scale(p.At[1], c[1]), r3.Scale(p.At[2], c[2])))
				tested, peak := float64(1-2*half)*p.W*r3.Dot(r3.Sub(r, c[side.Corner]), incident), arrival(r)+fixture.FrontLead*sigma+delay
				for step := range steps {
					if tau := float64(step)*timeStep - peak; math.Abs(tau) < 12*sigma { // beyond, it is below 1e-31
						values[step*m.Unknowns()+n] += tested * math.Cos(2*math.Pi*in.Wave.CenterHz*tau) * math.Exp(-tau*tau/(2*sigma*sigma))
					}
				}
			}
		}
	}
	return values
}
