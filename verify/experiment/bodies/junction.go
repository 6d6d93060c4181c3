package bodies

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Vanes is three equal sheets that meet along z, 120° apart. If a wave travels in the plane of
// one sheet with E normal to it, symmetry makes that plane an electric wall. That sheet then
// carries no current, and the other two scatter as if they were alone.
type Vanes struct {
	experiment.Illumination
	Width, Height, Size float64 // of a sheet, and of its edges, in metres
}

// Junction is the outcome of [Vanes]. Differences are of complex far fields, in per cent.
type Junction struct {
	RCS []float64 // under the given wave, which drives all three sheets, in m²
	// Hidden[i] is the difference from the other two sheets alone, with sheet i in the wall.
	Hidden [3]float64
	// Slit is the control: Hidden[0] if the sheets are not joined.
	Slit float64
}

// Perform solves the three sheets, and each two of them.
func (v Vanes) Perform(ctx context.Context) (j Junction, err error) {
	sheets := make([]*mesh.Mesh, len(j.Hidden))
	for i := range sheets {
		if sheets[i], err = v.sheet(i); err != nil {
			return j, err
		}
	}
	apart, err := fixture.Union(sheets...)
	if err != nil {
		return j, err
	}
	joined, err := fixture.ThroughGmsh(apart)
	if err != nil {
		return j, err
	}
	all, err := farField(ctx, v.Illumination, joined, nil)
	if err != nil {
		return j, err
	}
	j.RCS = fixture.CrossSections(all)
	for i := range sheets {
		if j.Hidden[i], err = v.againstOthers(ctx, joined, sheets, i); err != nil {
			return j, err
		}
	}
	j.Slit, err = v.againstOthers(ctx, apart, sheets, 0)
	return j, err
}

const vaneDeg = 120

func (v Vanes) sheet(i int) (*mesh.Mesh, error) {
	plate, err := shape.Plate(v.Width, v.Height, v.Size)
	if err != nil {
		return nil, err
	}
	sin, cos := math.Sincos(float64(i) * vaneDeg * math.Pi / 180)
	return plate.Transform(func(r r3.Vec) r3.Vec { return r3.Vec{X: (r.X + v.Width/2) * cos, Y: (r.X + v.Width/2) * sin, Z: r.Y} })
}

// againstOthers compares a body with all the sheets but the one in the wall.
func (v Vanes) againstOthers(ctx context.Context, body *mesh.Mesh, sheets []*mesh.Mesh, hidden int) (float64, error) {
	light := v.Illumination
	light.Wave.Direction.PhiDeg, light.Wave.Polarization = float64(hidden)*vaneDeg, field.Phi
	others, err := fixture.Union(slices.Delete(slices.Clone(sheets), hidden, hidden+1)...)
	if err != nil {
		return 0, err
	}
	if others, err = fixture.ThroughGmsh(others); err != nil {
		return 0, err
	}
	// The two runs begin and end at different times, so both must have long died away.
	const steps = 600
	var far [2][]solver.Scattered
	for i, m := range []*mesh.Mesh{body, others} {
		c := fixture.NewCase(light, m, nil)
		c.Steps = steps
		run, err := fixture.SolveSettled(ctx, c, solver.Options{})
		if err != nil {
			return 0, err
		}
		far[i] = run.RCS
	}
	return fixture.FarFieldError(far[0], far[1]), nil
}

// farField solves a body until its field has died away.
func farField(ctx context.Context, light experiment.Illumination, m *mesh.Mesh, alpha *float64) ([]solver.Scattered, error) {
	run, err := fixture.SolveSettled(ctx, fixture.NewCase(light, m, alpha), solver.Options{})
	if err != nil {
		return nil, err
	}
	return run.RCS, nil
}
