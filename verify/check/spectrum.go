package check

import (
	"context"
	"fmt"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/spectrum"
)

// The limits of the eigenvalues.
var (
	// InsideCircle limits the spectral radius plus its uncertainty, less 1.
	InsideCircle = Below(0, "a passive body has no growing mode").OfStability()
	// DenseRadius limits the spectral radius of the dense companion matrix.
	DenseRadius = Below(1, "a passive body has no growing mode").OfStability()
	// DipoleResonance and CavityResonance limit the relative error of a mode's complex ka.
	DipoleResonance = AtMost(0.01, "the sphere's electric dipole mode, resolved by 12 edges a wavelength")
	CavityResonance = AtMost(0.01, "the cavity's lowest mode, which the EFIE cannot tell from a scattered field")
	// MethodsAgree limits the dense and matrix-free methods' difference, over their
	// uncertainty.
	MethodsAgree = AtMost(1, "the uncertainty must cover the error")
	// MethodResolution limits an eigenvalue's uncertainty, over its distance from the unit
	// circle.
	MethodResolution = AtMost(0.01, "a rate must be known to a fifth of the 5% by which a march is held to it")
	// GrowthIsPredicted limits the relative difference of a marched growth rate from ln of the
	// radius.
	GrowthIsPredicted = AtMost(0.05, "the slowest mode outlasts the rest; 5% allows for those close behind it")
)

// The bodies of this check and of coercivity.
var (
	sphereOf30 = stability.Body{
		Description: "a sphere of 30 unknowns at 25 MHz, 15 steps a period", CenterHz: 25e6, PerPeriod: 15,
		Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 1.2, cubic) },
	}
	sphereOf120 = stability.Body{
		Description: "a sphere of 120 unknowns at 50 MHz, 15 steps a period", CenterHz: 50e6, PerPeriod: 15,
		Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, cubic) },
	}
	coarsePlate = stability.Body{
		Description: "a plate with edges of 0.25 m at 100 MHz, 15 steps a period", CenterHz: 100e6, PerPeriod: 15,
		Mesh: func() (*mesh.Mesh, error) { return shape.Plate(1, 1, 0.25) },
	}
	coarseTorus = stability.Body{
		Description: "a torus with edges of 0.6 m at 50 MHz, 15 steps a period", CenterHz: 50e6, PerPeriod: 15, Genus: 1,
		Mesh: func() (*mesh.Mesh, error) { return shape.Torus(1, 0.4, 0.6, quadratic) },
	}
)

func quadraticNacelle(size, centerHz float64) stability.Body {
	return stability.Body{
		Description: fmt.Sprintf("a nacelle with edges of %g m at %g MHz (the paper has 1 GHz), 20 steps a period", size, centerHz/1e6),
		CenterHz:    centerHz, PerPeriod: 20, Mesh: func() (*mesh.Mesh, error) { return shape.Nacelle(size, quadratic) },
	}
}

// The cases of the eigenvalues.
var (
	StaticModes = Experiment[stability.Topologies]{
		Case: Case{
			Name: "static modes", Cost: 0.4, Inputs: sphereOf120.Description + coarsePlate.Description + coarseTorus.Description,
			Description: "The multiplicity of λ = 1, measured from the operator, against the genus and the vertices of the mesh.",
		},
		Perform: func(ctx context.Context) (stability.Topologies, error) {
			return stability.CountStaticModes(ctx, sphereOf120, coarsePlate, coarseTorus)
		},
		Record: recordStaticModes,
	}
	Resonances = Experiment[stability.Resonances]{
		Case:    onBody(Case{Name: "resonances", Cost: 0.1}, "The slowest modes against the sphere's natural and interior resonances", sphereOf120),
		Perform: sphereOf120.FindResonances, Record: recordResonances,
	}
	DenseSpectra = Experiments[stability.MethodComparison]{
		denseSpectrum(Case{Name: "dense", Cost: 0.4}, sphereOf30),
		denseSpectrum(Case{Name: "dense, 120 unknowns", Tier: Full, Cost: 55}, sphereOf120),
	}
	SphereForecast       = forecast(Case{Name: "growth", Cost: 0.2}, stability.Forecast{Body: sphereOf120, Steps: 3000, Control: true})
	NacelleForecast      = forecast(Case{Name: "nacelle", Tier: Standard, Cost: 5}, stability.Forecast{Body: quadraticNacelle(0.55, 40e6), Steps: 30_000, Control: true})
	LargeNacelleForecast = forecast(Case{Name: "large nacelle", Tier: Full, Cost: 110}, stability.Forecast{Body: quadraticNacelle(0.3, 60e6), Steps: 60_000})
)

func spectrumCheck() Check {
	return Check{
		ID: "spectrum", Title: "Stability without a long run",
		Claim: "Apart from the static modes that the topology predicts, every eigenvalue of the march lies inside " +
			"the unit circle. The outermost gives the marched growth rate, and on a sphere the natural resonance.",
		Formula: "det Σ Z_k λ⁻ᵏ = 0 ⇒ λ = 1 or |λ| < 1",
		Cases:   cases(StaticModes, Resonances, DenseSpectra, SphereForecast, NacelleForecast, LargeNacelleForecast),
	}
}

func onBody(c Case, what string, b stability.Body) Case {
	c.Description, c.Inputs = what+", on "+b.Description+".", b.Description
	return c
}

func denseSpectrum(c Case, b stability.Body) Experiment[stability.MethodComparison] {
	return Experiment[stability.MethodComparison]{
		Case: onBody(c, "The matrix-free method against the dense companion matrix", b), Perform: b.CompareMethods, Record: recordMethods,
	}
}

func forecast(c Case, f stability.Forecast) Experiment[stability.Predictions] {
	return Experiment[stability.Predictions]{
		Case: onBody(c, "The spectral radius against the marched growth rate", f.Body), Perform: f.Perform, Record: recordForecast,
	}
}

func recordRadius(r *Recorder, label string, s *spectrum.Spectrum) {
	r.Measure(label+": radius + uncertainty − 1", "", stability.Excess(s), InsideCircle, Headline(), pinnedRelative(2*MethodResolution.Bound()))
}

func recordStaticModes(r *Recorder, t stability.Topologies) {
	record := func(body string, s stability.Statics) {
		r.Measure(body+": loops", "", float64(s.Loops), Exactly(s.EulerLoops, "Euler's formula"))
		for _, scheme := range s.Schemes {
			label := fmt.Sprintf("%s, α = %g", body, scheme.Alpha)
			r.Measure(label+": static modes", "", float64(scheme.Spectrum.StaticModes), Exactly(scheme.Expected, "two for each loop in the EFIE, and one if α > 0"))
			recordRadius(r, label, scheme.Spectrum)
		}
	}
	record("sphere", t.Sphere)
	record("plate", t.Plate)
	record("torus", t.Torus)
	r.Notef("With α > 0, the torus's persistent current is static only as the mesh is refined: it is the slowest mode, real and just below 1.")
}

func recordResonances(r *Recorder, ka stability.Resonances) {
	r.Measure("α = 0.5: relative distance from ka = ±0.866 + 0.5i", "", stability.FromDipole(ka.CFIE), DipoleResonance, Reference(), pinnedAbsolute(1e-5))
	r.Measure("EFIE: relative distance from ka = 2.744", "", stability.FromCavity(ka.EFIE), CavityResonance, Reference(), pinnedAbsolute(1e-5))
	r.Measure("flat triangles: relative distance from ka = ±0.866 + 0.5i", "", stability.FromDipole(ka.Faceted),
		DipoleResonance.Missed("the inscribed polyhedron is some 4% too small"))
	r.Notef("The natural resonance is found at ka = ±%.4f + %.4fi.", real(ka.CFIE), imag(ka.CFIE))
}

func recordMethods(r *Recorder, c stability.MethodComparison) {
	record := func(scheme string, m stability.Methods, radius ...Option) {
		r.Measure(scheme+": dense radius", "", m.Dense.Slowest().Radius(), radius...)
		r.Measure(scheme+": matrix-free less dense, over the uncertainty", "", m.Disagreement(), MethodsAgree, Noise(MethodsAgree.Bound()))
		r.Measure(scheme+": uncertainty over the distance from the circle", "", m.Resolution(), MethodResolution, Noise(MethodResolution.Bound()))
	}
	record("EFIE", c.EFIE, DenseRadius, pinnedRelative(1e-9))
	record("α = 0.5", c.CFIE, DenseRadius, pinnedRelative(1e-9))
	record("N = 2", c.TooShort, DenseRadius.Missed("too short an expansion is unstable"))
	r.Figure(figure.Eigenvalues(c))
}

func recordForecast(r *Recorder, p stability.Predictions) {
	record := func(scheme string, p stability.Prediction) {
		r.Measure(scheme+": marched growth rate against ln radius", "", p.RateError(), GrowthIsPredicted, Noise(MethodResolution.Bound()))
		r.Notef("%s: ln of the radius is %.4e, and the march grows by %.4e a step.", scheme, p.Spectrum.Slowest().Growth(), p.Marched)
	}
	record("default scheme", p.Prediction)
	recordRadius(r, "default scheme", p.Spectrum)
	r.Measure("static modes", "", float64(p.Spectrum.StaticModes), Exactly(2*p.Loops, "two for each loop in the EFIE"))
	r.Notef("%d unknowns, decided after %d steps.", p.Unknowns, p.Spectrum.Steps)
	r.Table(figure.SlowestModes(p))
	if p.TooShort != nil {
		record("N = 2", *p.TooShort)
		slowest := p.TooShort.Spectrum.Slowest()
		r.Measure("N = 2: radius − uncertainty", "", slowest.Radius()-slowest.Uncertainty, Above(1, "too short an expansion is unstable"), Control())
	}
}
