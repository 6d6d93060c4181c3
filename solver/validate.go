package solver

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/separable"
)

// Limits of a case.
const (
	MaxSteps       = 10_000_000
	MaxFrequencies = 2_000
	MaxProbes      = 100
	MaxRows        = 1_000_000 // of an RCS table: frequencies × directions
)

// CaseError is a value of a case that cannot be solved. Key is its name in a
// case file, such as "rcs.frequencies_hz".
type CaseError struct{ Key, Cause string }

func (e *CaseError) Error() string { return e.Key + ": " + e.Cause }

// refuse returns a [*CaseError].
func refuse(key, format string, args ...any) error {
	return &CaseError{Key: key, Cause: fmt.Sprintf(format, args...)}
}

func finite(values ...float64) bool {
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
	}
	return true
}

// Validate refuses a case that cannot be solved, with a [*CaseError], and warns
// of one that will be solved badly. It does no numerical work.
func (c Case) Validate() (warnings []string, err error) {
	for _, validate := range []func() error{c.validateWave, c.validateMesh, c.validateScheme, c.validateModes, c.validateTime, c.validateOutputs} {
		if err := validate(); err != nil {
			return nil, err
		}
	}
	return c.warnings(), nil
}

func (c Case) validateWave() error {
	w := c.Wave
	switch {
	case !finite(w.CenterHz) || w.CenterHz <= 0:
		return refuse("wave.center_hz", "must be positive and finite, not %g", w.CenterHz)
	case !finite(w.BandwidthHz) || w.BandwidthHz <= 0:
		return refuse("wave.bandwidth_hz", "must be positive and finite, not %g", w.BandwidthHz)
	case w.BandwidthHz > w.CenterHz:
		return refuse("wave.bandwidth_hz", "%g Hz is more than the centre frequency, %g Hz: the band f₀ ± B would reach below zero", w.BandwidthHz, w.CenterHz)
	case !finite(w.Direction.ThetaDeg, w.Direction.PhiDeg):
		return refuse("wave.direction_deg", "must be finite")
	case w.Polarization != field.Theta && w.Polarization != field.Phi:
		return refuse("wave.polarization", "must be theta or phi")
	}
	return nil
}

// The range of the mean edge, in shortest wavelengths.
const (
	// The EFIE's condition number grows as (λ/h)², so below minEdge float64 leaves the
	// loop currents no digits.
	minEdge = 1e-6
	maxEdge = 2
)

func (c Case) validateMesh() error {
	if c.Mesh == nil {
		return refuse("geometry", "there is no mesh")
	}
	if c.Mesh.Unknowns() == 0 {
		return refuse("geometry", "no two triangles share an edge, so no current can flow")
	}
	edge, wavelength := c.Mesh.MeanEdge(), field.SpeedOfLight/c.Wave.MaxHz()
	switch {
	case edge > maxEdge*wavelength:
		return refuse("geometry", "the mesh is far too coarse: its edges average %.4g m, which is %.3g times the shortest wavelength (%.3g m), and the limit is %d. Is the unit right (geometry.unit: m, cm, mm or in)? If it is, set geometry.remesh = true",
			edge, edge/wavelength, wavelength, maxEdge)
	case edge < minEdge*wavelength:
		return refuse("geometry", "the edges average %.3g m, under %g of the shortest wavelength (%.3g m), where rounding swamps the solution. Is the unit right, and are the frequencies in Hz?",
			edge, minEdge, wavelength)
	}
	return nil
}

func (c Case) validateScheme() error {
	magnetic, key := c.MagneticOnly, "solver.equation"
	if c.Alpha != nil {
		if !finite(*c.Alpha) || *c.Alpha < 0 {
			return refuse("solver.alpha", "must be finite and not negative, not %g", *c.Alpha)
		}
		if c.MagneticOnly {
			return refuse("solver.alpha", "has no meaning for the MFIE alone")
		}
		magnetic, key = *c.Alpha > 0, "solver.alpha"
	}
	switch {
	case magnetic && !c.Mesh.Closed():
		return refuse(key, "the MFIE needs a closed surface, and this one is open or has junctions: use alpha = 0")
	case magnetic && !c.Mesh.Outward():
		return refuse(key, "the MFIE needs outward normals, and this surface's are not: orient it, or use alpha = 0")
	case c.Kernel < operator.Separable || c.Kernel > operator.Collocated:
		return refuse("solver.kernel", "must be separable, direct, exact or collocated")
	case c.Kernel.NeedsFlatTriangles() && c.Mesh.Order() > 1:
		return refuse("solver.kernel", "exact integration needs flat triangles, and this mesh has order %d: use order = 1", c.Mesh.Order())
	case c.ExpansionOrder < 0 || c.ExpansionOrder > separable.MaxOrder:
		return refuse("solver.expansion_order", "must be from 1 to %d, not %d", separable.MaxOrder, c.ExpansionOrder)
	case c.Quadrature.Refine < 0 || c.Quadrature.Refine > operator.MaxRefine:
		return refuse("solver.quadrature_refine", "must be from 0 to %d, not %d", operator.MaxRefine, c.Quadrature.Refine)
	}
	return nil
}

func (c Case) validateTime() error {
	if c.Steps < 0 || c.Steps > MaxSteps {
		return refuse("solver.steps", "must be from 1 to %d, not %d", MaxSteps, c.Steps)
	}
	if !finite(c.TimeStep) || c.TimeStep < 0 {
		return refuse("solver.time_step_s", "must be positive and finite, not %g", c.TimeStep)
	}
	if nyquist := 1 / (2 * c.Wave.MaxHz()); c.TimeStep > nyquist {
		return refuse("solver.time_step_s", "%g s cannot sample %g Hz: the limit is %.4g s, and the default a tenth of that", c.TimeStep, c.Wave.MaxHz(), nyquist)
	}
	if steps := pulseSigmas * c.Wave.Sigma() / c.Config().TimeStep; steps > MaxSteps {
		key := "wave.bandwidth_hz"
		if c.TimeStep != 0 {
			key = "solver.time_step_s"
		}
		return refuse(key, "the pulse alone would take %.3g steps, and the limit is %d: widen the band or lengthen the step", steps, MaxSteps)
	}
	return nil
}

func (c Case) validateOutputs() error {
	if len(c.Probes) > MaxProbes {
		return refuse("probes.points", "%d probes are more than the limit of %d", len(c.Probes), MaxProbes)
	}
	for i, p := range c.Probes {
		if !finite(p.X, p.Y, p.Z) {
			return refuse("probes.points", "probe %d is not finite", i+1)
		}
	}
	if len(c.Frequencies) > MaxFrequencies {
		return refuse("rcs.frequencies_hz", "%d frequencies are more than the limit of %d", len(c.Frequencies), MaxFrequencies)
	}
	low, high := c.Wave.CenterHz-c.Wave.BandwidthHz, c.Wave.MaxHz()
	for _, f := range c.Frequencies {
		// The slack admits a band edge as the user would type it.
		if slack := 1e-12 * high; !(f > 0 && f >= low-slack && f <= high+slack) {
			return refuse("rcs.frequencies_hz", "%g Hz is outside the wave's band, %g to %g Hz", f, low, high)
		}
	}
	if err := c.validateDirections("rcs.theta_deg", c.Directions); err != nil {
		return err
	}
	return c.validateDirections("monostatic.theta_deg", c.Monostatic)
}

func (c Case) validateDirections(key string, directions []field.Direction) error {
	if len(directions) > 0 && len(c.Frequencies) == 0 {
		return refuse("rcs.frequencies_hz", "there are directions to observe, but no frequency")
	}
	if rows := len(directions) * len(c.Frequencies); rows > MaxRows {
		return refuse(key, "%d rows of frequencies × directions are more than the limit of %d", rows, MaxRows)
	}
	for _, d := range directions {
		if !finite(d.ThetaDeg, d.PhiDeg) {
			return refuse(key, "the angles must be finite")
		}
	}
	return nil
}
