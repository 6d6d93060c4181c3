package check

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/runs"
	"github.com/tdie/tdie/verify/internal/reduce"
)

var (
	weights     = runs.AlphaSweep{Illumination: oblique, Level: 2, Alphas: []float64{0.2, 0.9, 4}}
	distant     = runs.DistantSpheres{Illumination: oblique, Level: 2, Offset: r3.Vec{X: -80, Y: 110, Z: 10}, Steps: 1800}
	platesApart = runs.Apart{Illumination: oblique, Metres: 25, Long: 6000}
	collocation = runs.Collocation{Illumination: oblique, Level: 2}
	// The wave lies in a mirror plane of the mesh, so each mode has one right-hand side.
	longCone = runs.LongCone{Sectors: 8, Steps: 900, Shares: 3, Illumination: experiment.Illumination{Hz: 20e6, Wave: field.Wave{
		CenterHz: oblique.Wave.CenterHz, BandwidthHz: oblique.Wave.BandwidthHz, Direction: field.Direction{ThetaDeg: 62},
	}}}
)

// stripsHz is the resonant frequency of the two strips. Their Q is about 25.
const stripsHz = 140e6

var (
	overStrips = field.Direction{ThetaDeg: 20, PhiDeg: 10}
	strips     = runs.TwinStrips{Width: 0.12, Gap: 0.15, TimeStep: 2e-10, Long: 12_000, Waves: []runs.Request{
		{Name: "an RCS frequency", Wave: field.Wave{CenterHz: 80e6, BandwidthHz: 70e6, Direction: overStrips}, Frequencies: []float64{60e6, stripsHz, 100e6}},
		{Name: "f₀ − B/2", Wave: field.Wave{CenterHz: stripsHz + 35e6, BandwidthHz: 70e6, Direction: overStrips}},
		{Name: "f₀", Wave: field.Wave{CenterHz: stripsHz, BandwidthHz: 70e6, Direction: overStrips}},
		{Name: "f₀ + B/2", Wave: field.Wave{CenterHz: stripsHz - 35e6, BandwidthHz: 70e6, Direction: overStrips}},
		// The case's own wave and the first radar's hardly excite the resonance. Only the second radar's does.
		{
			Name: "a radar's frequency", Wave: field.Wave{CenterHz: 80e6, BandwidthHz: 70e6, Polarization: field.Phi},
			Frequencies: []float64{stripsHz}, Radars: []field.Direction{{PhiDeg: 90}, overStrips},
		},
	}}
)

// The limits of the kinds of run.
var (
	// LinearInAlpha limits the relative difference of the CFIE's taps from E + αM.
	LinearInAlpha = AtMost(1e-14, "rounding: both parts are integrated on the same points")
	// SettledFarField limits the far field's error, in per cent, when the solver chooses the last
	// step.
	SettledFarField = AtMost(0.01, "0.001 dB, the change at which a run is documented to end")
	// SameLength limits the change in a run's length when the case lists f₀ and f₀ ± B/2.
	SameLength = Exactly(0, "those frequencies are watched whether or not they are listed")
	// ReportedUnsettled requires a run that is cut short to report an unsettled far field.
	ReportedUnsettled = Above(solver.MaxUnsettled, "the solver must say that it ended too soon")
	// SameAfterResuming limits the count of numbers that differ after resuming, and
	// PerturbationShows is its control.
	SameAfterResuming = Exactly(0, "a checkpoint holds the whole state")
	PerturbationShows = Above(0, "a change of one part in 10¹² must show")
	// Interruptions requires enough interruptions to test each part of a run.
	Interruptions = AtLeast(3, "under the pulse, and in the ring-down")
	// LongLags requires the operator of the distant spheres to have hundreds of lags.
	LongLags = AtLeast(700, "light takes 770 steps between the centres")
	// CollocationError limits the collocated kernel's difference from the separable one, in per cent.
	CollocationError = LinearError(oblique.Hz, collocation.Level)
	// CollocationRefined limits the share of that difference which remains on more test points.
	CollocationRefined = Below(0.5, "12 points a triangle, in place of 3, are half as far apart")
	// ExchangedWave limits the error, in per cent, of the wave scattered by one sphere and
	// then the other.
	ExchangedWave = AtMost(100*exchangeError(), "2/kd + a/d + 2ε: the near field, a third scattering, and the error of each sphere")
)

func exchangeError() float64 {
	d, k := r3.Norm(distant.Offset), 2*math.Pi*distant.Hz/field.SpeedOfLight
	return 2/(k*d) + 1/d + 2*obliqueError(experiment.GeodesicEdge(distant.Level))
}

// CombinedField limits the error, in per cent, of the far field of EFIE + α MFIE.
func CombinedField(alpha float64) Option {
	edge := experiment.GeodesicEdge(weights.Level)
	electric, magnetic := obliqueError(edge), interpolationError(weights.Hz, edge)
	return AtMost(100*(electric+alpha*magnetic)/(1+alpha), "the EFIE's ε and the MFIE's (kh)²/12, weighed as the equation weighs them")
}

// The cases of the kinds of run.
var (
	Alphas = Experiment[[]runs.AlphaRun]{
		Case: Case{
			Name: "alpha", Cost: 0.3, Inputs: fmt.Sprint(weights),
			Description: "A sphere of radius 1 m and 120 unknowns, with α = 0.2, 0.9 and 4.",
		},
		Perform: weights.Perform, Record: recordAlphas,
	}
	Endings = Experiment[[]runs.Ending]{
		Case: Case{
			Name: "ending", Cost: 0.4, Inputs: fmt.Sprint(strips),
			Description: "Two strips that ring at 140 MHz, in runs of no set length. Each pulse puts the ringing at another of the frequencies that the solver watches.",
		},
		Perform: strips.Perform, Record: recordEndings,
	}
	EndingApart = Experiment[runs.Echoed]{
		Case: Case{
			Name: "ending, far apart", Cost: 0.05, Inputs: fmt.Sprint(platesApart),
			Description: "Two plates 25 m apart, in a run of no set length. Light takes longer to go between them and back than the pulse lasts.",
		},
		Perform: platesApart.Perform, Record: recordEchoed,
	}
	Resumptions = Experiments[runs.Resumed]{
		resumeCase("resumed", "a body with no symmetry", runs.Interrupted{Illumination: oblique, Radars: 5, Every: 71}),
		resumeCase("resumed by modes", "a cone of 8 sectors", runs.Interrupted{Illumination: longCone.Illumination, Sectors: longCone.Sectors, Radars: 1, Every: 2}),
	}
	MarchesByModes = Experiment[runs.ByModes]{
		Case: Case{
			Name: "by modes", Cost: 0.3, Inputs: fmt.Sprint(longCone),
			Description: "The EFIE on a cone 6 m long in 8 sectors, whose lags are applied by FFT: with each kernel, in three shares, and ending by itself.",
		},
		Perform: longCone.Perform, Record: recordByModes,
	}
	Comparator = Experiment[runs.Collocated]{
		Case: Case{
			Name: "collocated", Cost: 0.3, Inputs: fmt.Sprint(collocation),
			Description: "The CFIE on a sphere of 80 flat triangles, with the collocated kernel and with the separable one.",
		},
		Perform: collocation.Perform, Record: recordCollocated,
	}
	DistantPair = Experiment[runs.Exchange]{
		Case: Case{
			Name: "long lags", Cost: 0.2, Inputs: fmt.Sprint(distant),
			Description: "The EFIE on two spheres of radius 1 m, 136 m apart. The wave that goes from one to the other is held to the product of two Mie series.",
		},
		Perform: distant.Perform, Record: recordDistant,
	}
)

func runsCheck() Check {
	return Check{
		ID: "runs", Title: "Kinds of run", Cases: cases(Alphas, Endings, EndingApart, DistantPair, MarchesByModes, Comparator, Resumptions),
		Claim: "The answer is right for any α and over lags of hundreds of steps, has settled when a run ends by itself, and is the same to the bit when a run is resumed.",
	}
}

func resumeCase(name, body string, b runs.Interrupted) Experiment[runs.Resumed] {
	return Experiment[runs.Resumed]{
		Case: Case{
			Name: name, Cost: 0.3, Inputs: fmt.Sprint(b),
			Description: fmt.Sprintf("The CFIE on %s, with %d radars. It is cancelled again and again, and goes on each time from its checkpoint file.", body, b.Radars),
		},
		Perform: b.Perform, Record: recordResumed,
	}
}

func recordAlphas(r *Recorder, outcomes []runs.AlphaRun) {
	for _, w := range outcomes {
		r.Measure(fmt.Sprintf("complex far field against Mie, α = %g", w.Alpha), "%", w.Error, CombinedField(w.Alpha), Reference(), pinnedPercent)
	}
	r.Measure("taps against E + αM", "", reduce.Largest(outcomes, func(w runs.AlphaRun) float64 { return w.Taps }), LinearInAlpha, roundingOf(LinearInAlpha))
	r.Measure("taps against (1 − α)E + αM", "", reduce.Least(outcomes, func(w runs.AlphaRun) float64 { return w.Convex }), LinearInAlpha.Missed("the other convention must miss"))
}

func recordEndings(r *Recorder, endings []runs.Ending) {
	r.Measure("far field against a run that has rung out", "%", reduce.Largest(endings, func(e runs.Ending) float64 { return e.Error }), SettledFarField)
	r.Measure("the same at half the length", "%", reduce.Least(endings, func(e runs.Ending) float64 { return e.Early }), SettledFarField.Missed("a run must not be twice as long as it needs"))
	r.Measure("what the solver finds unsettled then", "", reduce.Least(endings, func(e runs.Ending) float64 { return e.Unsettled }), ReportedUnsettled, pinnedRate)
	r.Measure("steps gained by listing the band's frequencies", "", reduce.Largest(endings, func(e runs.Ending) float64 { return math.Abs(float64(e.Listed - e.Steps)) }), SameLength)
	r.Series("steps of each run", "", reduce.Map(endings, func(e runs.Ending) float64 { return float64(e.Steps) }), pinnedInteger)
}

func recordEchoed(r *Recorder, e runs.Echoed) {
	r.Measure("far field against a run that has had every echo", "%", e.Error, SettledFarField)
	r.Measure("the same if it ends with the pulse", "%", e.Early, SettledFarField.Missed("a lost echo must show"))
	r.Measure("steps", "", float64(e.Steps), pinnedInteger)
}

func recordResumed(r *Recorder, s runs.Resumed) {
	r.Measure("numbers that differ from the unbroken run's", "", float64(s.Different), SameAfterResuming)
	r.Measure("the same if a checkpoint is touched", "", float64(s.Perturbed), PerturbationShows, Control())
	r.Measure("breaks under the case's wave", "", float64(s.Breaks), Interruptions)
	r.Measure("breaks in the sweep", "", float64(s.SweepBreaks), Interruptions)
	r.Notef("%d numbers are compared.", s.Numbers)
}

func recordDistant(r *Recorder, e runs.Exchange) {
	r.Measure("exchanged wave against Mie", "%", e.Error, ExchangedWave, Headline(), Reference(), pinnedAbsolute(1e4*fieldTolerance))
	r.Measure("the same if it is one step late", "%", e.Late, ExchangedWave.Missed("one lag in 770 must show"))
	r.Measure("lags", "", float64(e.Lags), LongLags)
}

func recordByModes(r *Recorder, b runs.ByModes) {
	rounding := roundingOf(SameMarch)
	r.Measure("each kernel against the plain march", "", b.Kernels, SameMarch, rounding)
	r.Measure("joined shares against the plain march", "", b.Shared, SameMarch, rounding)
	r.Measure("the same if the wave is turned by 1e-5°", "", b.Turned, SameMarch.Missed("another wave must show"))
	r.Measure("the modes' squares against the whole's", "", b.Parseval, SameMarch, rounding)
	r.Measure("far field of a run that ends by itself", "%", b.Ended, SettledFarField, pinnedPercent)
	r.Measure("steps that it is observed at twice", "", float64(b.Misobserved), NoneWrong)
	r.Measure("its steps", "", float64(b.EndedSteps), pinnedInteger)
}

func recordCollocated(r *Recorder, c runs.Collocated) {
	r.Measure("far field against the separable scheme", "%", c.Difference, CollocationError, pinnedPercent)
	r.Measure("far field against the round sphere's", "%", c.Round, CollocationError.Missed("another body must miss"))
	r.Measure("share of that difference left on 12 points", "", c.Refined/c.Difference, CollocationRefined, pinnedAbsolute(1e-5))
}
