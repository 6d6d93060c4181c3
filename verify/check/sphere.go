package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// SphereLimits returns the mean and the worst error allowed against Mie, in dB,
// for edges of a size in metres.
func SphereLimits(size, hz float64) (mean, worst Option) {
	const meanDB, worstDB, resolvedSize, highestHz = 0.1, 0.3, 0.15, 250e6
	scale, reason := 1.0, "what a plot cannot show: 2% of σ on average, and 7% in a null"
	if size > resolvedSize {
		kh := size / resolvedSize * hz / highestHz
		scale, reason = kh*kh, "the paper case's limit, scaled as the error is, by (kh)² from 8 edges a wavelength"
	}
	return AtMost(meanDB*scale, reason), AtMost(worstDB*scale, reason)
}

var (
	smallSphere = scattering.Sphere{Size: 0.3, Alpha: 0.5, Steps: 2000, Control: true}
	// The paper's sphere has 3,630 unknowns here. With 3,000, the error in a null at 250 MHz
	// is 0.31 dB.
	paperSphere = scattering.Sphere{Size: 0.11, Alpha: 0.5, Steps: 20_000}
)

// The cases of the sphere.
var (
	SmallSphere     = sphereCase(Case{Name: "small", Cost: 3}, smallSphere)
	SmallSphereEFIE = sphereCase(Case{Name: "small, EFIE", Cost: 1.2}, scattering.Sphere{Size: 0.3, Alpha: 0, Steps: 3000})
	PaperSphere     = sphereCase(Case{Name: "paper", Tier: Standard, Cost: 60}, paperSphere)
)

func sphereCheck() Check {
	return Check{
		ID: "sphere", Title: "Sphere against Mie", Featured: true, Cases: cases(SmallSphere, SmallSphereEFIE, PaperSphere),
		Claim:   "One run on the paper's sphere gives its RCS across the band, and its current does not grow.",
		Formula: "error = |10 log₁₀(σ/σ_Mie)|, at every degree of θ in the planes φ = 0 and φ = 90°",
	}
}

func sphereCase(c Case, s scattering.Sphere) Experiment[scattering.SphereRun] {
	c.Description = fmt.Sprintf("Radius 1 m in cubic triangles of %g m; 150 ± 149.9 MHz; α = %g; %d steps.", s.Size, s.Alpha, s.Steps)
	c.Inputs = fmt.Sprint(s.Size, s.Alpha, s.Steps, experiment.SphereWave(), "every degree")
	return Experiment[scattering.SphereRun]{Case: c, Perform: s.Perform, Record: func(r *Recorder, run scattering.SphereRun) {
		recordSphere(r, run)
		if c.Tier > Quick {
			drawSphere(r, run)
		}
	}}
}

func recordSphere(r *Recorder, s scattering.SphereRun) {
	const pinEveryDeg = 15
	recordLateTime(r, s.Result, s.Growth, s.Steps)
	for _, p := range s.Patterns {
		meanLimit, worstLimit := SphereLimits(s.Size, p.Hz)
		mean, worst := p.Decibels()
		at := fmt.Sprintf(" at %g MHz", p.Hz/1e6)
		r.Measure("mean error"+at, "dB", mean, meanLimit, Headline(), Reference(), pinnedAbsolute(10*fieldTolerance))
		r.Measure("worst error"+at, "dB", worst, worstLimit, Headline(), Reference(), pinnedAbsolute(100*fieldTolerance))
		r.Series("RCS"+at, "m²", p.Every(pinEveryDeg).RCS(), pinnedField)
	}
	const stride = 8 // steps between the pinned samples
	r.Waveform("early ‖J‖", "A/m", reduce.EveryNth(s.Result.Norm[:min(s.Result.Steps, 2*s.Result.PulseSteps)], stride), stride, pinnedField)
	if s.Control {
		limit, _ := SphereLimits(s.Size, 50e6)
		mean, _ := s.Faceted.At(50e6).Decibels()
		r.Measure("mean error at 50 MHz on flat triangles", "dB", mean, limit.Missed("a faceted sphere must miss the limit"))
	}
}

func drawSphere(r *Recorder, s scattering.SphereRun) {
	for _, p := range s.Patterns {
		r.Figure(figure.AgainstMie(p))
	}
	r.Figure(figure.LateTime("sphere-current", "Current on the sphere", s.Result, s.Growth))
	r.Figure(figure.Mesh("sphere-mesh", "The sphere", s.Mesh))
}
