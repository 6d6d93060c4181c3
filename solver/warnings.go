package solver

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver/field"
)

// minStepsPerPeriod is the fewest steps in a period that draw no warning. They leave an
// error of about (ωΔt)²/12, or 5%.
const minStepsPerPeriod = 8

// warnings returns what may make the solution of a valid case inaccurate or unstable.
func (c Case) warnings() (warnings []string) {
	warnf := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	step := c.Config().TimeStep
	warnings = MeshWarnings(c.Mesh, c.Wave.MaxHz())
	// B″ is constant over a step, so it cannot resolve a delay shorter than that.
	if crossing := c.Mesh.Diameter() / field.SpeedOfLight; step > crossing/2 {
		warnf("light crosses the body in %.2g steps, which makes the error in time first order; for a body this small set solver.time_step_s to %.2g or less",
			crossing/step, crossing/4)
	}
	if len(c.Frequencies) > 0 {
		if top := slices.Max(c.Frequencies); top*step*minStepsPerPeriod > 1 {
			warnf("the time step is coarse: %.4g MHz gets %.2g steps a period, so its RCS is unreliable; set solver.time_step_s to %.2g or less",
				top/1e6, 1/(top*step), 1/(stepsPerPeriod*top))
		}
	}
	if fault := c.shortStep(); fault != "" {
		warnf("%s: lengthen the step, refine the mesh, or test the case with tdie stability", fault)
	}
	return warnings
}
