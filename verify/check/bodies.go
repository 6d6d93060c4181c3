package check

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/bodies"
	"github.com/tdie/tdie/verify/internal/reduce"
)

var (
	vanes      = bodies.Vanes{Illumination: oblique, Width: 1.13, Height: 1.71, Size: 0.6}
	elements   = bodies.Elements{Illumination: oblique}
	belt       = bodies.Belt{Illumination: oblique, Width: 0.02, Steps: 1500}
	neighbours = bodies.Neighbours{Illumination: oblique, Offset: r3.Vec{X: 0.4, Y: 1.9, Z: 0.5}}
	remote     = bodies.Remote{Illumination: oblique, Offset: r3.Vec{X: 3e4, Y: -8e4, Z: 5e4}}
)

// neighbourEdge is the mean edge of the two neighbouring bodies, in metres.
const neighbourEdge = 0.41

// The limits for the kinds of body. Those on a field or an area are in per cent.
var (
	HiddenSheet      = AtMost(100*pulseStart, "the symmetry is exact, but the two runs cut the pulse off at different times, at 6σ")
	RoundArea        = AtMost(100*2*math.Pow(experiment.CubedEdge, 4)/64, "twice the radius's error, which is h⁴/64a³ at the centre of a quadrangle that has no node there")
	SliverShape      = AtLeast(20, "what a mesher leaves along a thin face")
	SameBody         = AtMost(1e-10, "rounding: only the numbering differs")
	EquationsAgree   = linearErrorOnEdges(oblique.Hz, neighbourEdge)
	ClosedAlpha      = AtMost(0, "closed bodies take α = 0.5")
	TranslationError = AtMost(100*30*ulp*r3.Norm(remote.Offset), "30 ulp of the coordinates, over a body of 1 m")
)

// The cases of the kinds of body.
var (
	Junction = Experiment[bodies.Junction]{
		Case: Case{
			Name: "junction", Cost: 0.2, Inputs: fmt.Sprint(vanes),
			Description: "Three sheets that meet on a line, 120° apart. Each in turn lies in an electric wall, where it must be invisible.",
		},
		Perform: vanes.Perform, Record: recordJunction,
	}
	CurvedElements = Experiment[bodies.Curved]{
		Case: Case{
			Name: "curved elements", Cost: 0.4, Inputs: fmt.Sprint(elements),
			Description: "The EFIE on a sphere of radius 1 m, from Gmsh files of quadratic triangles and of quadrangles with 8, 9, 12 and 16 nodes.",
		},
		Perform: elements.Perform, Record: recordCurved,
	}
	Slivers = Experiment[bodies.Slivers]{
		Case: Case{
			Name: "slivers", Cost: 0.4, Inputs: fmt.Sprint(belt),
			Description: "The EFIE on a sphere of radius 1 m, whose halves are joined by a belt of curved slivers 3 cm wide.",
		},
		Perform: belt.Perform, Record: recordBelt,
	}
	MixedOrientation = Experiment[bodies.Oriented]{
		Case: Case{
			Name: "mixed orientation", Cost: 0.4, Inputs: fmt.Sprint(neighbours),
			Description: "Two closed bodies in one file. One faces inward, and so does every third triangle of the other.",
		},
		Perform: neighbours.Perform, Record: recordOriented,
	}
	FarFromOrigin = Experiment[bodies.Translated]{
		Case: Case{
			Name: "far from the origin", Cost: 0.2, Inputs: fmt.Sprint(remote),
			Description: "The CFIE on a body of 2 m that is 100 km from the origin, against the same body at the origin.",
		},
		Perform: remote.Perform, Record: recordTranslated,
	}
)

func bodiesCheck() Check {
	return Check{
		ID: "bodies", Title: "Kinds of body", Cases: cases(Junction, CurvedElements, Slivers, MixedOrientation, FarFromOrigin),
		Claim: "Junctions, curved elements, slivers, bodies that face either way and bodies far from the origin scatter as the Mie series or an exact symmetry says.",
	}
}

func recordJunction(r *Recorder, j bodies.Junction) {
	r.Measure("far field against the two other sheets alone", "%", slices.Max(j.Hidden[:]), HiddenSheet)
	r.Measure("the same if the sheets are not joined", "%", j.Slit, HiddenSheet.Missed("a slit must show"))
	r.Series("RCS with all three driven", "m²", j.RCS, pinnedField)
}

func recordCurved(r *Recorder, c bodies.Curved) {
	for _, e := range c.Elements {
		r.Measure(e.Name+" against Mie", "%", e.Error, MieField(e.Edge), Headline(), Reference(), pinnedPercent)
	}
	r.Measure("largest error of the area", "%", reduce.Largest(c.Elements, func(e bodies.Element) float64 { return e.Area }), RoundArea, pinnedPercent)
	r.Measure("that error on flat quadrangles", "%", c.Flat.Area, RoundArea.Missed("facets must lack area"))
	r.Measure(c.Flat.Name+" against Mie", "%", c.Flat.Error, MieField(c.Flat.Edge).Missed("a faceted sphere must miss"))
}

func recordBelt(r *Recorder, s bodies.Slivers) {
	r.Measure("complex far field against Mie", "%", s.Error, MieField(s.Edge), Headline(), Reference(), pinnedPercent)
	r.Measure("the same without the slivers", "%", s.Dropped, MieField(s.Edge).Missed("they must carry the current"))
	r.Measure("largest aspect", "", s.Aspect, SliverShape)
	recordStable(r, s.Growth)
}

func recordOriented(r *Recorder, o bodies.Oriented) {
	r.Measure("far field against the bodies built outward", "%", o.Reoriented, SameBody, roundingOf(SameBody))
	r.Measure("the same if they are not oriented", "%", o.AsGiven, SameBody.Missed("the solver then takes the EFIE"))
	r.Measure("the CFIE against the EFIE, which uses no normal", "%", o.AsGiven, EquationsAgree, pinnedPercent)
	r.Measure("distance of α from 0.5", "", math.Abs(o.Alpha-experiment.PaperAlpha), ClosedAlpha)
	r.Series("RCS", "m²", o.RCS, pinnedField)
}

func recordTranslated(r *Recorder, t bodies.Translated) {
	r.Measure("complex far field against the body at the origin", "%", t.Far, TranslationError, Noise(TranslationError.Bound()/4))
	r.Measure("the same if its place is off by 0.1 mm", "%", t.Misplaced, TranslationError.Missed("the phase must show it"))
	r.Measure("a probe against the body at the origin", "%", t.Probe, TranslationError, Noise(TranslationError.Bound()/4))
}
