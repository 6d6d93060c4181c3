package bodies

import (
	"context"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Neighbours is two closed bodies in one file. The second faces inward, and so does
// every third triangle of the first.
type Neighbours struct {
	experiment.Illumination
	Offset r3.Vec // of the second from the first, in metres
}

// Oriented is the outcome of [Neighbours]. Differences are of complex far fields, in per cent.
type Oriented struct {
	RCS   []float64 // in m²
	Alpha float64   // that the solver chose
	// Reoriented is the difference, after the file reader has oriented the triangles, from the
	// same bodies built facing outward.
	Reoriented float64
	// AsGiven is the control: the same without the reader. The solver then takes the EFIE,
	// which uses no normal, so this is also the difference between the two equations.
	AsGiven float64
}

// Perform solves each mesh with the equation that the solver chooses.
func (n Neighbours) Perform(ctx context.Context) (o Oriented, err error) {
	first, err := fixture.WarpedSphere()
	if err != nil {
		return o, err
	}
	second, err := first.Transform(func(r r3.Vec) r3.Vec { return r3.Add(r3.Scale(0.7, r), n.Offset) })
	if err != nil {
		return o, err
	}
	outward, err := fixture.Union(first, second)
	if err != nil {
		return o, err
	}
	var triangles [][]int
	for t, v := range outward.Triangles() {
		if t%3 == 0 || t >= len(first.Triangles()) {
			v = []int{v[1], v[0], v[2], v[3], v[5], v[4]} // reverses a quadratic triangle
		}
		triangles = append(triangles, v)
	}
	mixed, err := mesh.New(outward.Order(), outward.Nodes(), triangles)
	if err != nil {
		return o, err
	}
	mended, err := fixture.ThroughGmsh(mixed)
	if err != nil {
		return o, err
	}
	var runs [3]*solver.Result
	for i, m := range []*mesh.Mesh{outward, mended, mixed} {
		if runs[i], err = fixture.SolveSettled(ctx, fixture.NewCase(n.Illumination, m, nil), solver.Options{}); err != nil {
			return o, err
		}
	}
	return Oriented{
		RCS: fixture.CrossSections(runs[1].RCS), Alpha: runs[1].Alpha,
		Reoriented: fixture.FarFieldError(runs[1].RCS, runs[0].RCS), AsGiven: fixture.FarFieldError(runs[2].RCS, runs[0].RCS),
	}, nil
}
