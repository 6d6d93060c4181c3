package structure

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Surfaces is the errors of a mesh's measures, against closed forms and brute force.
type Surfaces struct {
	// Area is the larger error, in m², on a flat square and on one with curved sides.
	Area float64
	// Chords is the control: the second, if its sides are left straight.
	Chords float64
	// Extent is the largest error, in metres, of the bounds and diameters of random clouds.
	Extent float64
	// Quantile is the largest error, in metres, of the x beyond which a share of a plate lies.
	Quantile float64
	// Counts are whole numbers that follow from a surface's construction.
	Counts []Count
}

// Count is a whole number that the solver finds, and what it must be.
type Count struct {
	Name      string
	Got, Want int
}

// MeasureSurfaces measures each.
func MeasureSurfaces(context.Context) (s Surfaces, err error) {
	err = errors.Join(s.measureAreas(), s.measureExtents(), s.measureQuantiles(), s.countLoops(), s.countReversals(), s.countFolds())
	return s, err
}

func (s *Surfaces) count(name string, got, want int) {
	s.Counts = append(s.Counts, Count{Name: name, Got: got, Want: want})
}

func unitSquare() (*mesh.Mesh, error) {
	return mesh.New(fixture.Flat, []r3.Vec{{}, {X: 1}, {X: 1, Y: 1}, {Y: 1}}, [][]int{{0, 1, 2}, {0, 2, 3}})
}

func (s *Surfaces) measureAreas() error {
	// The map's Jacobian is 1 + 0.3x − 0.09y³.
	const area = 1 + 0.3/2 - 0.09/4
	move := func(r r3.Vec) r3.Vec { return r3.Vec{X: r.X + 0.1*r.Y*r.Y*r.Y, Y: r.Y * (1 + 0.3*r.X)} }
	square, err := unitSquare()
	if err != nil {
		return err
	}
	curved, unbent := fixture.Bend(square, move)
	straight, unmoved := square.Transform(move)
	if err := errors.Join(unbent, unmoved); err != nil {
		return err
	}
	s.Area, s.Chords = max(math.Abs(square.Area()-1), math.Abs(curved.Area()-area)), math.Abs(straight.Area()-area)
	return nil
}

// measureExtents scatters triangles' corners in boxes and over ellipsoids. On a near
// sphere many pairs are almost the farthest, so a search that prunes too much misses the best.
func (s *Surfaces) measureExtents() error {
	const clouds, corners = 40, 240
	random := rand.New(rand.NewPCG(3, 5))
	for cloud := range clouds {
		stretch, centre := within(random, r3.Vec{X: 0.1, Y: 0.1, Z: 0.1}), within(random, cloudSize)
		nodes, indices := make([]r3.Vec, corners), make([]int, corners)
		for i := range nodes {
			r := within(random, cloudSize)
			if cloud%4 > 0 {
				r = r3.Unit(r)
			}
			nodes[i], indices[i] = r3.Add(centre, r3.Vec{X: r.X * (1 + stretch.X), Y: r.Y * (1 + stretch.Y), Z: r.Z * (1 + stretch.Z)}), i
		}
		m, err := mesh.New(fixture.Flat, nodes, slices.Collect(slices.Chunk(indices, 3)))
		if err != nil {
			return err
		}
		s.Extent = max(s.Extent, math.Abs(m.Diameter()-farthest(nodes, nodes)))
		for _, axis := range []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}} {
			above, below := r3.Sub(m.Bounds().Max, extreme(nodes, axis)), r3.Sub(m.Bounds().Min, extreme(nodes, r3.Scale(-1, axis)))
			s.Extent = max(s.Extent, math.Abs(r3.Dot(above, axis)), math.Abs(r3.Dot(below, axis)))
		}
	}
	return nil
}

// measureQuantiles gives each triangle of a graded plate its least x. The plate is 2 m long
// and centred, so a share q of it lies beyond the last such x that is at most 1 − 2q.
func (s *Surfaces) measureQuantiles() error {
	plate, err := shape.GradedPlate(2, 1.5, 0.3, 3)
	if err != nil {
		return err
	}
	least := func(t int) float64 { return extreme(plate.Patches()[t].Nodes, r3.Vec{X: -1}).X }
	for _, share := range []float64{0.013, 0.31, 0.77, 0.995, 1 + 1e-9} {
		want := -1.0
		for t := range plate.Patches() {
			if least(t) <= 1-2*share {
				want = max(want, least(t))
			}
		}
		s.Quantile = max(s.Quantile, math.Abs(plate.ExceededOn(share, least)-want))
	}
	return nil
}

// countLoops uses Euler's formula: a closed part with V corners and g handles has
// V − 1 + 2g currents of no divergence.
func (s *Surfaces) countLoops() error {
	torus, noTorus := shape.Torus(1, 0.45, 0.9, fixture.Flat)
	solids, noSolids := threeSolids()
	if err := errors.Join(noTorus, noSolids); err != nil {
		return err
	}
	s.count("loops on a torus", torus.Loops(), len(torus.Nodes())+1)
	s.count("parts of three solids", solids.Components(), 3)
	s.count("loops on three solids", solids.Loops(), len(solids.Nodes())-3)
	return nil
}

// countReversals turns some triangles of a sphere and of a plate over, and twists a band.
func (s *Surfaces) countReversals() error {
	sphere, noSphere := fixture.GeodesicSphere(2, fixture.Flat)
	plate, noPlate := shape.Plate(1, 0.8, 0.3)
	// The least Möbius band: each three of five corners in turn make a triangle.
	band, noBand := mesh.New(fixture.Flat, SolidCorners()[:5], [][]int{{0, 1, 2}, {1, 2, 3}, {2, 3, 4}, {3, 4, 0}, {4, 0, 1}})
	if err := errors.Join(noSphere, noPlate, noBand); err != nil {
		return err
	}
	_, found := band.Oriented()
	s.count("one-sided sheets in a Möbius band", found.OneSided, 1)
	s.count("triangles turned over in it", found.Reversed, 0)
	const few = 3
	for _, body := range []struct {
		name         string
		m            *mesh.Mesh
		turned, want int
	}{
		{name: "a sphere with few facing inward", m: sphere, turned: few, want: few},
		{name: "a sphere with most facing inward", m: sphere, turned: len(sphere.Patches()) - few, want: len(sphere.Patches()) - few},
		{name: "a plate with few facing down", m: plate, turned: few, want: few},
		{name: "a plate with just over half facing down", m: plate, turned: len(plate.Patches())/2 + 1, want: (len(plate.Patches()) - 1) / 2},
	} {
		triangles := slices.Clone(body.m.Triangles())
		for t, corners := range triangles[:body.turned] {
			triangles[t] = []int{corners[0], corners[2], corners[1]}
		}
		mixed, err := mesh.New(fixture.Flat, body.m.Nodes(), triangles)
		if err != nil {
			return err
		}
		oriented, found := mixed.Oriented()
		s.count("triangles turned over in "+body.name, found.Reversed, body.want)
		s.count("outward surfaces made of "+body.name, int(reduce.Count(oriented.Outward())), int(reduce.Count(body.m == sphere)))
	}
	return nil
}

// countFolds maps x to x − cx² on the unit square, whose Jacobian 1 − 2cx changes sign if c > ½.
func (s *Surfaces) countFolds() error {
	square, err := unitSquare()
	if err != nil {
		return err
	}
	for _, c := range []float64{0.45, 0.7} {
		m, err := fixture.Bend(square, func(r r3.Vec) r3.Vec { return r3.Vec{X: r.X - c*r.X*r.X, Y: r.Y} })
		if err != nil {
			return err
		}
		s.count(fmt.Sprintf("folded triangles under x − %gx²", c), len(reduce.Where(m.Patches(), mesh.Patch.Folded)), 2*int(reduce.Count(c > 0.5)))
	}
	return nil
}
