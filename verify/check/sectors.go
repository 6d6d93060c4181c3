package check

import (
	_ "embed"
	"fmt"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

//go:embed data/nacelle_band.csv
var nacelleBandTable string

// largeSphereSize is an edge in metres: a ninth of the wavelength at 1 GHz.
const largeSphereSize = 0.033

// The limits of a march by modes.
var (
	SameMarch = AtMost(1e-9, "the modes are a change of basis, so only rounding separates them from the plain march")
	Settled   = AtMost(solver.MaxUnsettled, "the RCS holds only once the radiated field has died away")
	// LargeSphereMean and LargeSphereWorst are the limits of the paper's sphere, in dB, over
	// every degree of both principal planes.
	LargeSphereMean, LargeSphereWorst = SphereLimits(largeSphereSize, 1000e6)
)

// BandMean limits the mean error of the nacelle's RCS, in dB, at a frequency below, at or
// above the pulse's centre.
func BandMean(hz, centerHz float64) Option {
	const reason = "the error in time, (ωΔt)²/12, is %s of the field here, or %s dB"
	switch {
	case hz < centerHz:
		return AtMost(0.1, fmt.Sprintf(reason, "0.5%", "0.04")+"; a plot cannot show 0.1 dB")
	case hz == centerHz:
		return AtMost(0.3, fmt.Sprintf(reason, "1.9%", "0.16")+", and the edges of λ/8 add about as much")
	}
	return AtMost(0.5, fmt.Sprintf(reason, "4.2%", "0.36")+", and the edges of λ/5 add to it")
}

var (
	smallSectored = stability.ModalNacelle{
		SectoredNacelle: experiment.SectoredNacelle{Sectors: 14, RowHeight: 0.7, CenterHz: 40e6, StepLength: 0.25},
		Steps:           5000, KickSteps: 5000, Every: 1,
	}
	quarterSectored = stability.ModalNacelle{SectoredNacelle: experiment.QuarterNacelle(), Steps: experiment.PaperSteps, KickSteps: kickSteps, Every: 1}
)

// The cases of bodies in sectors.
var (
	ModalSums = Experiments[structure.ModalSumRun]{
		modalSum(experiment.EFIE, shape.Sectoring{Sectors: 8, Size: 0.5, Order: 1}),
		modalSum(experiment.CFIE, shape.Sectoring{Sectors: 7, Size: 0.5, Order: 2}),
	}
	SmallModes         = modalRun(Case{Name: "small nacelle", Cost: 0.3}, smallSectored)
	SmallModesDirect   = modalControl(Case{Name: "small nacelle, direct quadrature", Cost: 0.1}, "", smallSectored)
	QuarterModes       = modalRun(Case{Name: "quarter scale", Tier: Standard, Cost: 45}, quarterSectored)
	QuarterModesDirect = modalControl(Case{Name: "quarter scale, direct quadrature", Tier: Standard, Cost: 4}, "quarter", quarterSectored)
	LargeSphere        = largeSphere(Case{Name: "sphere, ka = 21", Tier: Standard, Cost: 35}, scattering.SectoredSphere{
		Size: largeSphereSize, Equation: experiment.CFIE, CenterHz: 600e6, BandwidthHz: 450e6, PerPeriod: 28, Periods: 50, Frequencies: []float64{500e6, 1000e6},
	})
	QuarterBand = nacelleBand(Case{Name: "RCS at 250 MHz", Tier: Standard, Cost: 4},
		scattering.NacelleBand{SectoredNacelle: experiment.QuarterNacelle(), Steps: 4000, Frequencies: []float64{250e6}})
	PaperBand = nacelleBand(Case{Name: "RCS in the paper's band", Tier: Full, Cost: 300},
		scattering.NacelleBand{SectoredNacelle: experiment.PaperNacelle(), Steps: 12_000, Frequencies: []float64{500e6, 1000e6, 1500e6}})
)

func sectorsCheck() Check {
	return Check{
		ID: "sectors", Title: "Bodies of revolution",
		Claim: "On a mesh of equal sectors, the azimuthal modes sum to the plain march. Marched one by one, " +
			"they stay stable and give the RCS of bodies that a dense operator cannot hold.",
		Formula: "Z_k^(m)[e, f] = Σ_s Z_k[(e, 0), (f, s)] exp(2πi ms/M)",
		Cases:   cases(ModalSums, SmallModes, SmallModesDirect, QuarterModes, QuarterModesDirect, LargeSphere, QuarterBand, PaperBand),
	}
}

func modalSum(equation experiment.Equation, sectoring shape.Sectoring) Experiment[structure.ModalSumRun] {
	// The wave is off the axis and off every mirror plane, so it drives the cosine and the
	// sine part of every mode.
	wave := field.Wave{CenterHz: 100e6, BandwidthHz: 95e6, Direction: field.Direction{ThetaDeg: 57, PhiDeg: 31}}
	s := structure.ModalSum{Sectoring: sectoring, Equation: equation, Wave: wave, PerPeriod: 13, Periods: 30}
	c := Case{
		Name: "sum of the modes, " + string(equation), Cost: 0.5,
		Inputs: fmt.Sprint(sectoring.Sectors, sectoring.Size, sectoring.Order, equation, wave, s.PerPeriod, s.Periods),
		Description: fmt.Sprintf("A cone 4 m long in %d sectors of order %d, lit along θ = 57°, φ = 31°, for %d steps.",
			sectoring.Sectors, sectoring.Order, s.PerPeriod*s.Periods),
	}
	return Experiment[structure.ModalSumRun]{Case: c, Perform: s.Perform, Record: func(r *Recorder, run structure.ModalSumRun) {
		r.Measure("difference of the current", "", run.All.Current, SameMarch, Headline())
		r.Measure("difference at the probe", "", run.All.Probe, SameMarch)
		r.Measure("difference of ‖J‖", "", run.All.Norm, SameMarch)
		r.Measure("difference of the far field", "", run.All.FarField, SameMarch)
		r.Measure("difference without the highest mode", "", run.Short.Current, SameMarch.Missed("every mode must count"))
		r.Series("RCS", "m²", run.RCS, pinnedField)
	}}
}

// recordPatterns holds the mean error at each frequency to its limit.
func recordPatterns(r *Recorder, run scattering.ModalPatterns, limit func(hz float64) Option, worstLimit ...Option) {
	const pinEvery = 5
	for _, p := range run.Patterns {
		mean, worst := p.Decibels()
		at := fmt.Sprintf(" at %g MHz", p.Hz/1e6)
		r.Measure("mean error"+at, "dB", mean, limit(p.Hz), Headline(), Reference(), pinnedAbsolute(100*fieldTolerance))
		r.Measure("worst error"+at, "dB", worst, append(worstLimit, Reference(), pinnedAbsolute(1e4*fieldTolerance))...)
		r.Series("RCS"+at, "m²", reduce.EveryNth(p.RCS(), pinEvery), pinnedField)
	}
	r.Measure("change of the far field at the end", "", run.Result.Unsettled, Settled)
	mean, _ := run.Truncated.Decibels()
	r.Measure("mean error of the modes up to m = 2", "dB", mean, limit(run.Truncated.Hz).Missed("a few modes must not pass for them all"))
	r.Notef("%d unknowns in %d sectors, of which %d modes are driven.",
		run.Result.Unknowns, run.Mesh.Sectors(), len(run.Result.Modes))
}

func largeSphere(c Case, s scattering.SectoredSphere) Experiment[scattering.ModalPatterns] {
	c.Inputs = fmt.Sprint(s.Size, s.Equation, s.CenterHz, s.BandwidthHz, s.PerPeriod, s.Periods, s.Frequencies)
	c.Description = fmt.Sprintf("Radius 1 m in cubic triangles of %g m, lit across its axis by %g ± %g MHz; the %s, for %d steps. Against Mie.",
		s.Size, s.CenterHz/1e6, s.BandwidthHz/1e6, s.Equation, s.PerPeriod*s.Periods)
	return Experiment[scattering.ModalPatterns]{Case: c, Perform: s.Perform, Record: func(r *Recorder, run scattering.ModalPatterns) {
		recordPatterns(r, run, func(float64) Option { return LargeSphereMean }, LargeSphereWorst)
		r.Figure(figure.AgainstMie(run.Patterns[len(run.Patterns)-1]))
	}}
}

func nacelleBand(c Case, n scattering.NacelleBand) Experiment[scattering.ModalPatterns] {
	n.Table = nacelleBandTable
	c = describeModal(c, stability.ModalNacelle{SectoredNacelle: n.SectoredNacelle, Steps: n.Steps})
	c.Inputs, c.Description = fmt.Sprint(c.Inputs, n.Frequencies, n.Table), c.Description+" Against a frequency-domain program for bodies of revolution."
	return Experiment[scattering.ModalPatterns]{Case: c, Perform: n.Perform, Record: func(r *Recorder, run scattering.ModalPatterns) {
		recordPatterns(r, run, func(hz float64) Option { return BandMean(hz, n.CenterHz) })
		for _, p := range run.Patterns {
			r.Figure(figure.AroundTheAxis(p))
		}
	}}
}
