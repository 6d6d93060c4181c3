package structure

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
)

// Flakes is a cloud of bent quadrangles, placed at random. Each flake has two triangles and
// one unknown. The closest points of two flakes may be on corners, sides or faces, a variety
// that no regular mesh has.
type Flakes struct {
	Count      int
	Seed       uint64
	StepLength float64 // cΔt, in metres
}

// Distances is the errors of the solver's geometry against brute force, on some [Flakes].
type Distances struct {
	// Diameter is the largest error, in metres, of the cloud's diameter and of each flake's.
	Diameter float64
	// Probe is the largest error, in metres, of the distance from a requested point to its
	// probe, which must be the nearest point of the surface.
	Probe float64
	// Outside is the most, in steps, by which the least or the greatest delay between two
	// flakes lies outside the lags of their taps.
	Outside float64
	// Shrunk is the control: the same three if the solver is given the cloud 2% smaller.
	Shrunk struct{ Diameter, Probe, Outside float64 }
	// Taps is the size of the operator, which grows if a window is wider than it need be.
	Taps int64
}

// Perform measures the cloud, and then its control.
func (f Flakes) Perform(ctx context.Context) (d Distances, err error) {
	random := rand.New(rand.NewPCG(f.Seed, 0))
	m, err := f.mesh(random)
	if err != nil {
		return d, err
	}
	const controlScale, pointsPerFlake = 0.98, 4
	shrunk, err := m.Transform(func(r r3.Vec) r3.Vec { return r3.Scale(controlScale, r) })
	if err != nil {
		return d, err
	}
	points := make([]r3.Vec, pointsPerFlake*f.Count)
	for i := range points {
		points[i] = within(random, cloudSize)
	}
	d.Diameter, d.Shrunk.Diameter = diameterError(m, m), diameterError(shrunk, m)
	d.Probe, d.Shrunk.Probe = probeError(m, m, points), probeError(shrunk, m, points)
	ranges := pairRanges(m)
	if d.Outside, d.Taps, err = f.outside(ctx, m, ranges); err != nil {
		return d, err
	}
	d.Shrunk.Outside, _, err = f.outside(ctx, shrunk, ranges)
	return d, err
}

const flakeNodes = 4

// cloudSize is the box, in metres, that the flakes' centres fill.
var cloudSize = r3.Vec{X: 3, Y: 4, Z: 3.5}

// within returns a random point of a box about the origin.
func within(random *rand.Rand, size r3.Vec) r3.Vec {
	return r3.Vec{X: size.X * (random.Float64() - 0.5), Y: size.Y * (random.Float64() - 0.5), Z: size.Z * (random.Float64() - 0.5)}
}

// mesh adds flakes that keep clear of those already there.
func (f Flakes) mesh(random *rand.Rand) (*mesh.Mesh, error) {
	const clearance, jitter = 0.05, 0.3 // in metres
	var nodes []r3.Vec
	var triangles [][]int
	for len(nodes) < flakeNodes*f.Count {
		unit := r3.Vec{X: 1, Y: 1, Z: 1}
		centre, turn := within(random, cloudSize), r3.NewRotation(2*math.Pi*random.Float64(), within(random, unit))
		corners := []r3.Vec{{X: -0.5}, {X: 0.5}, {Y: 0.7}, {Y: -0.7}}
		for i, c := range corners {
			corners[i] = r3.Add(centre, turn.Rotate(r3.Add(c, r3.Scale(jitter, within(random, unit)))))
		}
		apart := true
		for i := 0; apart && i < len(nodes); i += flakeNodes {
			apart = hullDistance(corners, nodes[i:i+flakeNodes]) > clearance
		}
		if n := len(nodes); apart {
			nodes, triangles = append(nodes, corners...), append(triangles, []int{n, n + 1, n + 2}, []int{n + 1, n, n + 3})
		}
	}
	return mesh.New(1, nodes, triangles)
}

// farthest returns the largest distance from a point of a to one of b.
func farthest(a, b []r3.Vec) float64 {
	var square float64
	for _, p := range a {
		for _, q := range b {
			square = max(square, r3.Norm2(r3.Sub(p, q)))
		}
	}
	return math.Sqrt(square)
}

// diameterError holds the diameters of the mesh that the solver is given to those of the true one.
func diameterError(given, truth *mesh.Mesh) float64 {
	worst := math.Abs(given.Diameter() - farthest(truth.Nodes(), truth.Nodes()))
	for t, diameter := range given.PartDiameters() {
		flake := truth.Nodes()[flakeNodes*(t/2):][:flakeNodes]
		worst = max(worst, math.Abs(diameter-farthest(flake, flake)))
	}
	return worst
}

func probeError(given, truth *mesh.Mesh, points []r3.Vec) (worst float64) {
	surface := field.NewSurface(given)
	for _, p := range points {
		nearest := math.Inf(1)
		for _, patch := range truth.Patches() {
			nearest = min(nearest, hullDistance([]r3.Vec{p}, patch.Nodes))
		}
		worst = max(worst, math.Abs(r3.Norm(r3.Sub(surface.Probe(p).Position, p))-nearest))
	}
	return worst
}

// pairRanges returns the range of distances of each pair of functions, row by row.
func pairRanges(m *mesh.Mesh) (ranges []distanceRange) {
	for _, f := range m.Basis() {
		for _, g := range m.Basis() {
			ranges = append(ranges, rangeBetween(m, f, g, hullDistance))
		}
	}
	return ranges
}

func (f Flakes) outside(ctx context.Context, m *mesh.Mesh, ranges []distanceRange) (worst float64, taps int64, err error) {
	op, err := operator.Assemble(ctx, m, windowsOnly(f.StepLength))
	if err != nil {
		return 0, 0, err
	}
	for i, span := range lagSpans(op) {
		worst = max(worst, span.outside(ranges[i].near/f.StepLength, ranges[i].far/f.StepLength))
	}
	return worst, op.Stats().Taps, nil
}
