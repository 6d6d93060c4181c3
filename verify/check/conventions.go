package check

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
)

var (
	oblique   = experiment.ObliqueIllumination()
	offCentre = scattering.OffCentre{Illumination: oblique, Centre: r3.Vec{X: 0.7, Y: -1.1, Z: 0.4}, Level: 3, Radars: 5}
	offEdge   = experiment.GeodesicEdge(offCentre.Level)
)

// obliqueKappa is the wavenumber κ of the current on a sphere of radius a = 1 m. The
// current turns with the surface as well as with the wave: κ² = k² + 2/a².
var obliqueKappa = math.Hypot(2*math.Pi*oblique.Hz/field.SpeedOfLight, math.Sqrt2)

// obliqueError returns the relative error ε of the EFIE's far field on that sphere, for an
// edge length in metres. A Galerkin far field is stationary, so its error in space is the
// square of the current's.
func obliqueError(edge float64) float64 {
	const stepsPerPeriod = 20
	inTime := interpolationError(oblique.Hz, field.SpeedOfLight/(stepsPerPeriod*oblique.Wave.MaxHz()))
	kappaH := obliqueKappa * edge
	inCurrent := kappaH * kappaH / 12
	return inTime + inCurrent*inCurrent
}

// MieField limits the error, in per cent, of the EFIE's complex far field on a sphere of
// radius 1 m under [experiment.ObliqueIllumination]. The edge length is in metres.
func MieField(edge float64) Option {
	return AtMost(100*obliqueError(edge), "(ωΔt)²/12 + ((κh)²/12)², the errors in time and space, with κ² = k² + 2/a²")
}

// mieCurrent limits the error, in per cent, of the current at points of that sphere.
func mieCurrent(edge float64) Option {
	return AtMost(100*obliqueKappa*edge/math.Sqrt(24), "κh/√24: RWG functions are first order, and a triangle's points lie h/√24 from its centre")
}

// The limits on the off-centre sphere. ProbeHeight is in metres, and the others in per cent.
var (
	OffCentreField = MieField(offEdge)
	ProbeValue     = mieCurrent(offEdge)
	ProbeGain      = AtMost(ProbeValue.Bound()/math.Sqrt(solver.MaxProbes), "the error of one value, over the root of their number")
	ProbeTangent   = AtMost(100*(offEdge*offEdge*offEdge)/24, "(h/a)³/4!, the scale of the error in a cubic's slope")
	ProbeHeight    = AtMost(math.Pow(offEdge, 4)/24, "h⁴/(4! a³), the scale of the error of a cubic")
)

// Conventions is the case that checks signs, angles and phases.
var Conventions = Experiment[scattering.Conventions]{
	Case: Case{
		Name: "off centre", Cost: 0.4, Inputs: fmt.Sprint(offCentre),
		Description: "The EFIE on a sphere of radius 1 m and 270 unknowns, 1.4 m from the origin, under an oblique wave along φ̂; five radars and 100 probes.",
	},
	Perform: offCentre.Perform, Record: recordConventions,
}

func conventionsCheck() Check {
	return Check{
		ID: "conventions", Title: "Signs, angles and phases", Cases: cases(Conventions),
		Claim:   "Far fields, echoes and probes have the documented signs, angles and phases: each matches the Mie series as a complex vector.",
		Formula: "F = F_Mie e^{ik(r̂ − k̂)·c}, with e^{+iωt}",
	}
}

func recordConventions(r *Recorder, c scattering.Conventions) {
	r.Measure("complex far field against Mie", "%", c.Far, OffCentreField, Headline(), Reference(), pinnedPercent)
	r.Measure("the same if φ̂ is reversed", "%", c.PhiReversed, OffCentreField.Missed("the other sign must miss"))
	r.Measure("the same if azimuth runs from x to −y", "%", c.AzimuthReversed, OffCentreField.Missed("the other sense must miss"))
	r.Measure("complex echoes against Mie", "%", c.Echoes, OffCentreField, Reference(), pinnedPercent)
	r.Measure("the same if each radar stands opposite", "%", c.RadarsOpposite, OffCentreField.Missed("the other side must miss"))
	r.Series("current at the probes", "A/m", c.Probes.Current, pinnedField)
	r.Measure("probes against the Mie current", "%", c.Probes.Error, ProbeValue, Reference(), pinnedPercent)
	r.Measure("error of their mean amplitude", "%", c.Probes.Gain, ProbeGain)
	r.Measure("their part that leaves the sphere", "%", c.Probes.Normal, ProbeTangent)
	r.Measure("that part on flat triangles", "%", c.Faceted.Normal, ProbeTangent.Missed("a facet's current must leave the sphere"))
	r.Measure("their distance from the sphere", "m", c.Probes.Height, ProbeHeight)
	r.Measure("that distance on flat triangles", "m", c.Faceted.Height, ProbeHeight.Missed("a facet must lie inside"))
}
