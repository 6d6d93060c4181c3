package stability

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// RandomTrial draws a small body, and a time step such that light takes 13 to 30 steps to
// cross an edge. Successive seeds take the kinds of body in turn.
func RandomTrial(seed uint64) Trial { return bodyKinds[seed%uint64(len(bodyKinds))].draw(seed) }

// RandomCup draws a nacelle of a random length and flare, and a time step such that light
// takes from fewest to most steps to cross an edge. It stays a body of revolution, on which
// the errors of congruent pairs of triangles can add in phase.
func RandomCup(seed uint64, fewest, most float64) Trial {
	between := uniform(rand.New(rand.NewPCG(seed, 0)))
	steps, length, flare := between(fewest, most), between(0.75, 1.25), between(-0.04, 0.08)
	return Trial{Body: fmt.Sprint("cup of seed ", seed), StepsPerEdge: steps, Mesh: func() (*mesh.Mesh, error) {
		m, err := shape.Nacelle(0.85, mesh.MaxOrder)
		if err != nil {
			return nil, err
		}
		return m.Transform(func(r r3.Vec) r3.Vec {
			radial := 1 + flare*(r.X*r.X+r.Y*r.Y)
			return r3.Vec{X: radial * r.X, Y: radial * r.Y, Z: length * r.Z}
		})
	}}
}

// uniform returns a source of numbers between two ends.
func uniform(random *rand.Rand) func(low, high float64) float64 {
	return func(low, high float64) float64 { return low + (high-low)*random.Float64() }
}

// bodyKind is a family of bodies about 1 m across, with proportions x and y from 0 to 1.
type bodyKind struct {
	name     string
	electric bool // it takes only the EFIE
	build    func(x, y float64) (*mesh.Mesh, error)
}

// draw picks the proportions, the step, and a map that stretches, shears and bends
// the body. One time in four it picks the combined equation, if the kind allows.
func (kind bodyKind) draw(seed uint64) Trial {
	const fewest, most = 13, 30
	random := rand.New(rand.NewPCG(seed, 0))
	between := uniform(random)
	t := Trial{Body: fmt.Sprintf("%s of seed %d", kind.name, seed), StepsPerEdge: between(fewest, most)}
	if combined := random.IntN(4) == 0; combined && !kind.electric {
		t.Alpha = experiment.PaperAlpha
	}
	x, y := random.Float64(), random.Float64()
	stretch := r3.Vec{X: between(0.8, 1.25), Y: between(0.8, 1.25), Z: between(0.8, 1.25)}
	shear, bendX, bendY := between(-0.3, 0.3), between(0.2, 0.8), between(-0.2, 0.8)
	t.Mesh = func() (*mesh.Mesh, error) {
		m, err := kind.build(x, y)
		if err != nil {
			return nil, err
		}
		return fixture.Bend(m, func(r r3.Vec) r3.Vec {
			return r3.Vec{X: stretch.X*r.X + shear*r.Y, Y: stretch.Y * r.Y, Z: stretch.Z*r.Z + bendX*r.X*r.X + bendY*r.Y*r.Y}
		})
	}
	return t
}

// bodyKinds begins with curved faces that lie side by side. Those are the hardest
// to expand, for their distances crowd together inside the window.
var bodyKinds = []bodyKind{
	{name: "pair of dishes", electric: true, build: func(x, y float64) (*mesh.Mesh, error) { return twoPlates(0.7+0.3*x, 0.1+0.3*y) }},
	{name: "slab", build: func(x, y float64) (*mesh.Mesh, error) { return shape.Box(1, 0.7+0.3*x, 0.1+0.3*y, 0.3) }},
	{name: "pebble", build: func(_, _ float64) (*mesh.Mesh, error) { return shape.Sphere(0.5, 0.3, mesh.MaxOrder) }},
	{name: "cone", build: func(x, y float64) (*mesh.Mesh, error) { return shape.Cone(0.5, 0.4+x, 0.3+0.1*y, mesh.MaxOrder) }},
	{name: "ring", build: func(x, _ float64) (*mesh.Mesh, error) { return shape.Torus(0.4, 0.14+0.02*x, 0.24, mesh.MaxOrder) }},
}

// twoPlates returns two plates 1 m long, one above the other.
func twoPlates(width, gap float64) (*mesh.Mesh, error) {
	plate, err := shape.Plate(1, width, 0.22)
	if err != nil {
		return nil, err
	}
	return fixture.Pair(plate, r3.Vec{Z: gap})
}
