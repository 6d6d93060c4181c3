package casefile

import (
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
)

// sweeps reads the frequencies and directions of the RCS.
func (d *document) sweeps(c *solver.Case) {
	if c.Frequencies = d.series("rcs.frequencies_hz", solver.MaxFrequencies); c.Frequencies == nil {
		c.Frequencies = []float64{c.Wave.CenterHz}
	}
	// The principal cuts are the planes through z along and across the wave. A
	// wave along z makes each symmetric; any other needs both of its halves.
	travel := c.Wave.Direction
	phis := []float64{wrapDegrees(travel.PhiDeg), wrapDegrees(travel.PhiDeg + 90)}
	if math.Mod(travel.ThetaDeg, 180) != 0 {
		phis = append(phis, wrapDegrees(travel.PhiDeg+180), wrapDegrees(travel.PhiDeg+270))
	}
	c.Directions = d.directions("rcs", progression(0, 180, 1, 181), phis, len(c.Frequencies))
	if d.has("monostatic") {
		source := travel.Opposite()
		c.Monostatic = d.directions("monostatic", []float64{source.ThetaDeg}, []float64{wrapDegrees(source.PhiDeg)}, len(c.Frequencies))
	}
}

// wrapDegrees brings an angle into [0°, 360°).
func wrapDegrees(degrees float64) float64 { return degrees - 360*math.Floor(degrees/360) }

// directions returns every θ at every φ of a table, one cut of constant φ after
// another. thetas and phis are the defaults.
func (d *document) directions(table string, thetas, phis []float64, frequencies int) (all []field.Direction) {
	angles := func(key string, fallback []float64) []float64 {
		if given := d.series(key, solver.MaxRows); given != nil {
			return d.checkAngles(key, given)
		}
		return fallback
	}
	thetas, phis = angles(table+".theta_deg", thetas), angles(table+".phi_deg", phis)
	if rows := int64(frequencies) * int64(len(thetas)) * int64(len(phis)); rows > solver.MaxRows {
		d.failf(table, "%d frequencies × %d theta_deg × %d phi_deg make %d rows, and the limit is %d",
			frequencies, len(thetas), len(phis), rows, solver.MaxRows)
	}
	if d.err != nil {
		return nil
	}
	for _, phi := range phis {
		for _, theta := range thetas {
			all = append(all, field.Direction{ThetaDeg: theta, PhiDeg: phi})
		}
	}
	return all
}

// checkAngles refuses angles beyond ±360°. It allows a whole turn either way, so
// that one cut can pass both poles.
func (d *document) checkAngles(key string, degrees []float64) []float64 {
	for _, angle := range degrees {
		if math.Abs(angle) > 360 {
			d.failf(key, "the angle %g is outside -360 to 360 degrees", angle)
			break
		}
	}
	return degrees
}
