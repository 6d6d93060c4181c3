package files

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/casefile"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/solve"
)

// RoundTrip solves a sphere of radius 1 m, off centre, from a case file and a Gmsh file of curved
// quadrangles.
type RoundTrip struct {
	experiment.Illumination
	Centre r3.Vec // in metres
	// Unit is that of the mesh file, and Metres its length.
	Unit   string
	Metres float64
	// WrongUnit is what the control's case file says in its place.
	WrongUnit string
	// LowHz is a second frequency. The RCS is observed at every θ and φ, and radars stand there too.
	LowHz            float64
	ThetaDeg, PhiDeg []float64
	Probes           int // how many, spread over the sphere
	Steps, VTKEvery  int
}

// Folder is the outcome of a [RoundTrip]. Its errors are in per cent.
type Folder struct {
	Bistatic, Monostatic Table
	// Probes is the error of current.csv against the Mie current, and Cells and Points
	// those of the VTK series.
	Probes, Cells, Points float64
	// Traces is the distance of current.csv from the library's result.
	Traces float64
	// Radius is the largest distance of a VTK point from the sphere, in metres.
	Radius float64
	// CellsAtProbes is the distance of the VTK cells from the library's probes at their centres.
	CellsAtProbes float64
	// The controls are Bistatic.Mie and Probes, if the case file names another unit.
	WrongUnit, WrongUnitProbes float64
}

// Table is a file of cross-sections. Its errors are in per cent.
type Table struct {
	RCS []float64 // both polarisations, in m²
	// Mie is the error of the columns in m² against the Mie series. Library is the difference
	// of those columns, the frequencies and the angles from a solve of the same case through
	// the library, in metres and with no file.
	Mie, Library float64
	// Decibels is the largest error of a column in dBsm against its column in m², in dB.
	Decibels float64
}

// Perform solves the files, and the same case through the library.
func (p RoundTrip) Perform(ctx context.Context) (f Folder, err error) {
	dir, err := os.MkdirTemp("", "tdie-files-")
	if err != nil {
		return f, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	out, err := p.solveFiles(ctx, dir, p.Unit, true)
	if err != nil {
		return f, err
	}
	c, direct, err := p.solveDirectly(ctx)
	if err != nil {
		return f, err
	}
	var failures [4]error
	f.Bistatic, failures[0] = p.bistatic(out, c, direct)
	f.Monostatic, failures[1] = p.monostatic(out, c, direct)
	failures[2], failures[3] = p.current(out, c, direct, &f), p.series(out, c, direct, &f)
	if err := errors.Join(failures[:]...); err != nil {
		return f, err
	}
	if out, err = p.solveFiles(ctx, dir, p.WrongUnit, false); err != nil {
		return f, err
	}
	wrong, err := p.bistatic(out, c, direct)
	var traces Folder
	err = errors.Join(err, p.current(out, c, direct, &traces))
	f.WrongUnit, f.WrongUnitProbes = wrong.Mie, traces.Probes
	return f, err
}

func (p RoundTrip) gmsh(metres float64) []byte {
	place := func(r r3.Vec) r3.Vec { return r3.Scale(1/metres, r3.Add(r, p.Centre)) }
	return fixture.CubedSphere{Element: 9, Cuts: fixture.Thirds(), Place: place}.Gmsh()
}

func (p RoundTrip) probes() (points []r3.Vec) {
	for _, direction := range fixture.SpiralDirections(p.Probes) {
		radial, _, _ := fixture.SphericalBasis(direction)
		points = append(points, r3.Add(p.Centre, radial))
	}
	return points
}

// solveFiles writes the case into a folder, solves it, and returns the output folder. Unless
// whole is set, the case has no monostatic sweep and no VTK frames.
func (p RoundTrip) solveFiles(ctx context.Context, dir, unit string, whole bool) (out string, err error) {
	var points []string
	for _, r := range p.probes() {
		points = append(points, list(r.X, r.Y, r.Z))
	}
	angles := fmt.Sprintf("theta_deg = %s\nphi_deg = %s\n", list(p.ThetaDeg...), list(p.PhiDeg...))
	text := fmt.Sprintf(`[geometry]
mesh = "sphere.msh"
unit = %q
[wave]
center_hz = %v
bandwidth_hz = %v
direction_deg = %s
polarization = "%v"
[solver]
equation = "efie"
steps = %d
[probes]
points = [%s]
[rcs]
frequencies_hz = %s
%s`, unit, p.Wave.CenterHz, p.Wave.BandwidthHz, list(p.Wave.Direction.ThetaDeg, p.Wave.Direction.PhiDeg), p.Wave.Polarization,
		p.Steps, strings.Join(points, ", "), list(p.LowHz, p.Hz), angles)
	if whole {
		text += fmt.Sprintf("[monostatic]\n%s[output]\nvtk_every = %d\n", angles, p.VTKEvery)
	} else {
		text += "[output]\nvtk_every = 0\n"
	}
	job := solve.Job{Path: filepath.Join(dir, "case.toml"), Out: filepath.Join(dir, "out-"+unit)}
	err = errors.Join(os.WriteFile(job.Path, []byte(text), 0o600), os.WriteFile(filepath.Join(dir, "sphere.msh"), p.gmsh(p.Metres), 0o600))
	if err != nil {
		return "", err
	}
	if job.File, err = casefile.Load(job.Path); err != nil {
		return "", err
	}
	return job.Out, job.Run(ctx)
}

func list(values ...float64) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ", ") }

// solveDirectly solves the same case through the library. After the case's own probes it adds
// some at the centres of the first triangles, to compare with the VTK cells.
func (p RoundTrip) solveDirectly(ctx context.Context) (c solver.Case, run *solver.Result, err error) {
	m, err := fixture.ReadGmsh(p.gmsh(1))
	if err != nil {
		return c, nil, err
	}
	c = solver.Case{Mesh: m, Wave: p.Wave, Alpha: new(0.0), Steps: p.Steps, Frequencies: []float64{p.LowHz, p.Hz}, Probes: p.probes()}
	for _, phi := range p.PhiDeg {
		for _, theta := range p.ThetaDeg {
			c.Directions = append(c.Directions, field.Direction{ThetaDeg: theta, PhiDeg: phi})
		}
	}
	c.Monostatic = c.Directions
	for _, patch := range m.Patches()[:min(len(m.Patches()), solver.MaxProbes-p.Probes)] {
		c.Probes = append(c.Probes, r3.Scale(1.0/3, r3.Add(patch.Nodes[0], r3.Add(patch.Nodes[1], patch.Nodes[2]))))
	}
	run, err = fixture.SolveSettled(ctx, c, solver.Options{})
	return c, run, err
}

// mieError returns the error of currents against the Mie series, in per cent. histories[i] is
// the current at places[i], sampled at intervals of seconds from step 0.
func (p RoundTrip) mieError(c solver.Case, places []r3.Vec, histories [][]r3.Vec, seconds float64) float64 {
	if len(places) != len(histories) {
		return math.NaN()
	}
	var got, want []fixture.Phasor
	for i, history := range histories {
		got = append(got, fixture.FrequencyResponse(history, seconds, p.Hz, p.Wave, c.Mesh.Nodes()))
		want = append(want, fixture.MieSphere{Centre: p.Centre}.Current(p.Hz, fixture.Incident(p.Wave), places[i]))
	}
	return fixture.PercentError(fixture.Parts(got), fixture.Parts(want))
}
