package casefile

import (
	"errors"
	"math"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/separable"
)

// settings reads everything but the geometry. That comes last, since meshing can take long.
func (d *document) settings() *File {
	// The format comes first, since a newer one may have keys that are unknown here.
	if format := d.integer("format", Format, 1, math.MaxInt32); format > Format {
		d.failf("format", "this file has format %d, and the newest that can be read is %d: update tdie", format, Format)
	}
	d.checkKeys()
	f := &File{Case: solver.Case{Wave: d.wave(), Probes: d.probes(), Modes: d.modes()}}
	d.scheme(&f.Case)
	d.sweeps(&f.Case)
	f.Output = d.output()
	return f
}

// wave reads the table [wave].
func (d *document) wave() field.Wave {
	d.require("wave.center_hz", "wave.bandwidth_hz")
	w := field.Wave{
		CenterHz:     d.number("wave.center_hz", 0),
		BandwidthHz:  d.number("wave.bandwidth_hz", 0),
		Polarization: d.polarization("wave.polarization"),
	}
	if e := d.find("wave.direction_deg"); e != nil {
		angles := d.checkAngles(e.key, d.tuple(e.key, e.value, 2, "[theta, phi]"))
		w.Direction = field.Direction{ThetaDeg: angles[0], PhiDeg: angles[1]}
	}
	// Defaults come from the band, so it is validated now, when the mesh is still missing.
	_, err := solver.Case{Wave: w}.Validate()
	if fault, ok := errors.AsType[*solver.CaseError](err); ok && fault.Key != "geometry" {
		d.recordValidation(err)
	}
	return w
}

// scheme reads the equation, the time step, the kernel and the quadrature from [solver].
func (d *document) scheme(c *solver.Case) {
	if d.has("solver.alpha") {
		c.Alpha = new(d.number("solver.alpha", 0))
	}
	const key = "solver.equation"
	const cfieAlpha = 0.5 // the solver's default on a closed surface
	equations := []string{"auto", "efie", "cfie", "mfie"}
	switch equation := equations[d.choice(key, equations...)]; {
	case equation == "mfie":
		c.MagneticOnly = true
	case equation == "efie" && c.Alpha == nil:
		c.Alpha = new(0.0)
	case equation == "cfie" && c.Alpha == nil:
		c.Alpha = new(cfieAlpha)
	case equation != "auto" && (equation == "efie") != (*c.Alpha == 0):
		d.failf(key, "%q contradicts alpha = %g", equation, *c.Alpha)
	}
	c.Steps = d.integer("solver.steps", 0, 1, solver.MaxSteps)
	c.TimeStep = d.positive("solver.time_step_s", 0)
	c.Kernel = operator.Kernel(d.choice("solver.kernel", operator.Separable.String(), operator.Direct.String(), operator.Exact.String(), operator.Collocated.String()))
	c.ExpansionOrder = d.integer("solver.expansion_order", 0, 1, separable.MaxOrder)
	if d.choice("solver.quadrature", "default", "classical") == 1 {
		c.Quadrature = operator.Classical()
	}
	c.Quadrature.Refine = d.integer("solver.quadrature_refine", 0, 0, operator.MaxRefine)
}

// probes reads the points at which the current is recorded.
func (d *document) probes() (points []r3.Vec) {
	e := d.find("probes.points")
	if e == nil {
		return nil
	}
	items := e.items
	if e.kind != unstable.Array || len(items) > 0 && items[0].kind != unstable.Array {
		items = []value{e.value} // one point, without the outer list
	}
	for _, item := range items {
		x := d.tuple(e.key, item, 3, "a point [x, y, z]")
		points = append(points, r3.Vec{X: x[0], Y: x[1], Z: x[2]})
	}
	return points
}

// output reads the table [output].
func (d *document) output() Output {
	const defaultSeconds = 60
	const maxSeconds = 1e9 // a time.Duration still holds this
	every := d.integer("output.vtk_every", 0, 0, solver.MaxSteps)
	seconds := min(d.positive("output.checkpoint_seconds", defaultSeconds), maxSeconds)
	return Output{
		VTKEvery:        every,
		NoVTK:           every == 0 && d.has("output.vtk_every"),
		CheckpointEvery: max(time.Nanosecond, time.Duration(seconds*float64(time.Second))),
	}
}
