package solver

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
)

// Case is a scattering problem, in SI units. Only Mesh and Wave are required.
type Case struct {
	Mesh *mesh.Mesh
	Wave field.Wave

	// Alpha weighs the MFIE in EFIE + α MFIE. Nil is 0.5 on a closed surface
	// with outward normals, else 0.
	Alpha *float64
	// MagneticOnly solves the MFIE alone.
	MagneticOnly bool
	// Steps is the length of the run; 0 runs until the radiated field has died away.
	Steps int
	// TimeStep is Δt in seconds; 0 is 1/(20 f_max).
	TimeStep float64
	Kernel   operator.Kernel
	// ExpansionOrder fixes N; 0 chooses it for each pair of triangles.
	ExpansionOrder int
	Quadrature     operator.Quadrature
	// Modes applies to a mesh of equal sectors, as [shape.Profile.Sectored] makes.
	Modes Modes

	// Probes are where the current is recorded, each moved to the nearest point
	// of the surface. With none, one is put on the triangle that the wave meets first.
	Probes []r3.Vec
	// Frequencies are those of the RCS, in Hz, within the wave's band.
	Frequencies []float64
	// Directions are where the bistatic RCS is observed.
	Directions []field.Direction
	// Monostatic lists the directions in which a radar stands. From each, the body is
	// illuminated in both polarizations with the pulse of Wave.
	Monostatic []field.Direction
}

// The defaults of a case.
const (
	stepsPerPeriod = 20  // at f_max, which sets Δt
	defaultAlpha   = 0.5 // on a closed surface
)

// Config returns the discretisation of the case, with its defaults filled in.
func (c Case) Config() operator.Config {
	config := operator.Config{
		TimeStep: c.TimeStep, MagneticOnly: c.MagneticOnly,
		Kernel: c.Kernel, ExpansionOrder: c.ExpansionOrder, Quadrature: c.Quadrature,
	}
	if c.TimeStep == 0 {
		config.TimeStep = 1 / (stepsPerPeriod * c.Wave.MaxHz())
	}
	if c.Alpha != nil {
		config.Alpha = *c.Alpha
	} else if !c.MagneticOnly && c.Mesh.Outward() {
		config.Alpha = defaultAlpha
	}
	return config
}

// Fingerprint returns a hash of everything in the case. Coordinates enter in
// units of 2⁻¹⁶ mean edges, so that another platform's rounding of a built-in
// shape does not change it.
func (c Case) Fingerprint() string {
	hash := sha256.New()
	config := c.Config()
	_, _ = fmt.Fprintf(hash, "%.12g %.12g %.12g %d|%.9g %.12g %t %d|%d %d %d %t|%.12g %.12g %.12g %.12g|%d\n",
		c.Wave.CenterHz, c.Wave.BandwidthHz, c.Wave.Direction, c.Wave.Polarization,
		config.TimeStep, config.Alpha, c.MagneticOnly, c.Steps,
		c.Kernel, c.ExpansionOrder, c.Quadrature.Refine, c.Quadrature.Classical,
		c.Probes, c.Frequencies, c.Directions, c.Monostatic, c.Mesh.Triangles())
	if sectors := c.Mesh.Sectors(); sectors > 0 {
		_, _ = fmt.Fprintf(hash, "%d sectors|%t %t %d\n", sectors, c.Modes.All, c.Modes.Off, slices.Sorted(slices.Values(c.Modes.Only)))
	}
	edge := c.Mesh.MeanEdge()
	_, _ = fmt.Fprintf(hash, "%.6e\n", edge)
	// The irrational offset keeps round coordinates away from the steps of the floor.
	grid := func(x float64) int64 { return int64(math.Floor(x/edge*(1<<16) + 1/math.Pi)) }
	for _, r := range c.Mesh.Nodes() {
		_, _ = fmt.Fprintln(hash, grid(r.X), grid(r.Y), grid(r.Z))
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}
