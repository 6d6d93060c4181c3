package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/files"
)

// The VTK frames are a third of the shortest period apart, which is close enough for their
// Fourier transform.
var roundTrip = files.RoundTrip{
	Illumination: oblique, Centre: offCentre.Centre, Unit: "in", Metres: 0.0254, WrongUnit: "cm",
	LowHz: 35e6, ThetaDeg: []float64{25, 80, 140}, PhiDeg: []float64{15, 250}, Probes: 30, Steps: 400, VTKEvery: 7,
}

// The limits of the output files. FileDecibels is in dB, FilePoints in metres, and the others in per cent.
var (
	FileRCS         = AtMost(2*MieField(experiment.CubedEdge).Bound(), "twice the amplitude's (ωΔt)²/12 + ((κh)²/12)², since the RCS is its square")
	FileCurrent     = mieCurrent(experiment.CubedEdge)
	SameAsLibrary   = AtMost(1e-8, "rounding, in the unit and through the march: every digit is written")
	FileDecibels    = AtMost(1e-12, "rounding in 10 log₁₀")
	FilePoints      = AtMost(1e-14, "rounding: the nodes lie on the sphere, and are written in metres")
	SinglePrecision = AtMost(100*0x1p-24, "the frames are in single precision")
)

// FileRoundTrip is the case of the output files.
var FileRoundTrip = Experiment[files.Folder]{
	Case: Case{
		Name: "inches", Cost: 0.6, Inputs: fmt.Sprint(roundTrip),
		Description: "A case file, and a Gmsh file in inches of a sphere of radius 1 m off centre, through the code of tdie solve. " +
			"Its tables and its VTK series are read back from the disk.",
	},
	Perform: roundTrip.Perform, Record: recordFolder,
}

func filesCheck() Check {
	return Check{
		ID: "files", Title: "From files to files", Cases: cases(FileRoundTrip),
		Claim: "The numbers that tdie solve writes, for a case file and a mesh in other units, are the Mie series' in the documented columns and units.",
	}
}

func recordFolder(r *Recorder, f files.Folder) {
	rounding := roundingOf(SameAsLibrary)
	recordFile := func(name string, t files.Table) {
		r.Series(name, "m²", t.RCS, pinnedField)
		r.Measure(name+" against Mie", "%", t.Mie, FileRCS, Headline(), Reference(), pinnedPercent)
		r.Measure(name+" against the library", "%", t.Library, SameAsLibrary, rounding)
		r.Measure(name+": dBsm against m²", "dB", t.Decibels, FileDecibels, roundingOf(FileDecibels))
	}
	recordFile("rcs.csv", f.Bistatic)
	r.Measure("rcs.csv against Mie, if the unit is wrong", "%", f.WrongUnit, FileRCS.Missed("another sphere must miss"))
	recordFile("monostatic.csv", f.Monostatic)
	r.Measure("current.csv against the Mie current", "%", f.Probes, FileCurrent, Reference(), pinnedPercent)
	r.Measure("the same if the unit is wrong", "%", f.WrongUnitProbes, FileCurrent.Missed("another sphere must miss"))
	r.Measure("current.csv against the library", "%", f.Traces, SameAsLibrary, rounding)
	// A frame's rounding to single precision may go either way.
	pinnedFrames := pinnedAbsolute(10 * SinglePrecision.Bound())
	r.Measure("VTK cells against the Mie current", "%", f.Cells, FileCurrent, Reference(), pinnedFrames)
	r.Measure("VTK points against the Mie current", "%", f.Points, FileCurrent, Reference(), pinnedFrames)
	r.Measure("VTK cells against probes at their centres", "%", f.CellsAtProbes, SinglePrecision, roundingOf(SinglePrecision))
	r.Measure("distance of VTK points from the sphere", "m", f.Radius, FilePoints, roundingOf(FilePoints))
}
