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
	weights     = runs.Weights{Light: oblique, Level: 2, Alphas: []float64{0.2, 0.9, 4}}
	distant     = runs.Distant{Light: oblique, Level: 2, Offset: r3.Vec{X: -80, Y: 110, Z: 10}, Steps: 1800}
	collocation = runs.Collocation{Light: oblique, Level: 2}
	// Its wave is in a mirror plane, so that each mode has one column.
	spike = runs.Spike{Sectors: 8, Steps: 900, Shares: 3, Light: experiment.Light{Hz: 20e6, Wave: field.Wave{
		CenterHz: oblique.Wave.CenterHz, BandwidthHz: oblique.Wave.BandwidthHz, Direction: field.Direction{ThetaDeg: 62},
	}}}
)

// lineHz is where the line rings, with a Q of about 25.
const lineHz = 140e6

var (
	overLine = field.Direction{ThetaDeg: 20, PhiDeg: 10}
	line     = runs.Line{Width: 0.12, Gap: 0.15, TimeStep: 2e-10, Long: 12_000, Waves: []runs.Watch{
		{Name: "an RCS frequency", Wave: field.Wave{CenterHz: 80e6, BandwidthHz: 70e6, Direction: overLine}, Frequencies: []float64{60e6, lineHz, 100e6}},
		{Name: "f₀ − B/2", Wave: field.Wave{CenterHz: lineHz + 35e6, BandwidthHz: 70e6, Direction: overLine}},
		{Name: "f₀", Wave: field.Wave{CenterHz: lineHz, BandwidthHz: 70e6, Direction: overLine}},
		{Name: "f₀ + B/2", Wave: field.Wave{CenterHz: lineHz - 35e6, BandwidthHz: 70e6, Direction: overLine}},
		// Its own wave and its first radar's are across the line, and hardly ring it.
		{
			Name: "a radar's frequency", Wave: field.Wave{CenterHz: 80e6, BandwidthHz: 70e6, Polarization: field.Phi},
			Frequencies: []float64{lineHz}, Radars: []field.Direction{{PhiDeg: 90}, overLine},
		},
	}}
)

// The limits of the kinds of run.
var (
	LinearInAlpha = AtMost(1e-14, "rounding: both parts are integrated on the same points")
	RungOut       = AtMost(0.01, "0.001 dB, the change at which a run is documented to end")
	SameEnd       = Exactly(0, "those frequencies are watched whether or not they are listed")
	WarnedOf      = Above(solver.MaxUnsettled, "the solver must say that it ended too soon")
	Unbroken      = Exactly(0, "a checkpoint holds the whole state")
	Touched       = Above(0, "a change of one part in 10¹² must show")
	BrokenOften   = AtLeast(3, "under the pulse, and in the ring-down")
	LongLags      = AtLeast(700, "light takes 770 steps between the centres")
	FewPoints     = AtMost(100*interpolationError(oblique.Hz, experiment.GeodesicEdge(collocation.Level)), "(kh)²/12, the mean error of linear functions on a wave")
	MorePoints    = Below(0.5, "12 points a triangle, in place of 3, are half as far apart")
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
	Alphas = Experiment[[]runs.Weighted]{
		Case: Case{
			Name: "alpha", Cost: 0.3, Inputs: fmt.Sprint(weights),
			Description: "A sphere of radius 1 m and 120 unknowns, with α = 0.2, 0.9 and 4.",
		},
		Perform: weights.Perform, Record: recordAlphas,
	}
	Endings = Experiment[[]runs.Ending]{
		Case: Case{
			Name: "ending", Cost: 0.4, Inputs: fmt.Sprint(line),
			Description: "Two strips that ring at 140 MHz, in runs of no set length. Each pulse puts the ringing at another of the frequencies that the solver watches.",
		},
		Perform: line.Perform, Record: recordEndings,
	}
	Resumptions = []Experiment[runs.Resumed]{
		resumeCase("resumed", "a body with no symmetry", runs.Broken{Light: oblique, Radars: 5, Every: 71}),
		resumeCase("resumed by modes", "a cone of 8 sectors", runs.Broken{Light: spike.Light, Sectors: spike.Sectors, Radars: 1, Every: 2}),
	}
	ModalWays = Experiment[runs.ByModes]{
		Case: Case{
			Name: "by modes", Cost: 0.3, Inputs: fmt.Sprint(spike),
			Description: "The EFIE on a cone 6 m long in 8 sectors, whose lags are applied by FFT: with each kernel, in three shares, and ending by itself.",
		},
		Perform: spike.Perform, Record: recordByModes,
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
		ID: "runs", Title: "Kinds of run", Cases: append(cases(Alphas, Endings, DistantPair, ModalWays, Comparator), casesOf(Resumptions)...),
		Claim: "The answer is right for any α and over lags of hundreds of steps, has settled when a run ends by itself, and is the same to the bit when a run is resumed.",
	}
}

func resumeCase(name, body string, b runs.Broken) Experiment[runs.Resumed] {
	return Experiment[runs.Resumed]{
		Case: Case{
			Name: name, Cost: 0.3, Inputs: fmt.Sprint(b),
			Description: fmt.Sprintf("The CFIE on %s, with %d radars. It is cancelled again and again, and goes on each time from its checkpoint file.", body, b.Radars),
		},
		Perform: b.Perform, Record: recordResumed,
	}
}

func recordAlphas(r *Recorder, outcomes []runs.Weighted) {
	for _, w := range outcomes {
		r.Measure(fmt.Sprintf("complex far field against Mie, α = %g", w.Alpha), "%", w.Error, CombinedField(w.Alpha), Reference(), pinnedPercent)
	}
	r.Measure("taps against E + αM", "", reduce.Largest(outcomes, func(w runs.Weighted) float64 { return w.Taps }), LinearInAlpha, Noise(LinearInAlpha.Bound()/10))
	r.Measure("taps against (1 − α)E + αM", "", reduce.Least(outcomes, func(w runs.Weighted) float64 { return w.Convex }), LinearInAlpha.Missed("the other convention must miss"))
}

func recordEndings(r *Recorder, endings []runs.Ending) {
	r.Measure("far field against a run that has rung out", "%", reduce.Largest(endings, func(e runs.Ending) float64 { return e.Error }), RungOut)
	r.Measure("the same at half the length", "%", reduce.Least(endings, func(e runs.Ending) float64 { return e.Early }), RungOut.Missed("a run must not be twice as long as it needs"))
	r.Measure("what the solver finds unsettled then", "", reduce.Least(endings, func(e runs.Ending) float64 { return e.Unsettled }), WarnedOf, pinnedRate)
	r.Measure("steps gained by listing the band's frequencies", "", reduce.Largest(endings, func(e runs.Ending) float64 { return math.Abs(float64(e.Listed - e.Steps)) }), SameEnd)
	r.Series("steps of each run", "", reduce.Map(endings, func(e runs.Ending) float64 { return float64(e.Steps) }), Pinned(0, 0.5))
}

func recordResumed(r *Recorder, s runs.Resumed) {
	r.Measure("numbers that differ from the unbroken run's", "", float64(s.Different), Unbroken)
	r.Measure("the same if a checkpoint is touched", "", float64(s.Touched), Touched, Control())
	r.Measure("breaks under the case's wave", "", float64(s.Breaks), BrokenOften)
	r.Measure("breaks in the sweep", "", float64(s.SweepBreaks), BrokenOften)
	r.Notef("%d numbers are compared.", s.Numbers)
}

func recordDistant(r *Recorder, e runs.Exchange) {
	r.Measure("exchanged wave against Mie", "%", e.Error, ExchangedWave, Headline(), Reference(), Pinned(0, 1e4*fieldTolerance))
	r.Measure("the same if it is one step late", "%", e.Late, ExchangedWave.Missed("one lag in 770 must show"))
	r.Measure("lags", "", float64(e.Lags), LongLags)
}

func recordByModes(r *Recorder, b runs.ByModes) {
	rounding := Noise(SameMarch.Bound() / 10)
	r.Measure("each kernel against the plain march", "", b.Kernels, SameMarch, rounding)
	r.Measure("joined shares against the plain march", "", b.Shared, SameMarch, rounding)
	r.Measure("the same if the wave is turned by 1e-5°", "", b.Turned, SameMarch.Missed("another wave must show"))
	r.Measure("the modes' squares against the whole's", "", b.Parseval, SameMarch, rounding)
	r.Measure("far field of a run that ends by itself", "%", b.Ended, RungOut, pinnedPercent)
}

func recordCollocated(r *Recorder, c runs.Collocated) {
	r.Measure("far field against the separable scheme", "%", c.Difference, FewPoints, pinnedPercent)
	r.Measure("far field against the round sphere's", "%", c.Round, FewPoints.Missed("another body must miss"))
	r.Measure("share of that difference left on 12 points", "", c.Refined/c.Difference, MorePoints, Pinned(0, 1e-5))
}
