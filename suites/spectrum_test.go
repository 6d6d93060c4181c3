package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/stability"
	. "github.com/tdie/tdie/verify/matchers"
)

// A march is stable if its eigenvalues lie inside the unit circle, apart from the
// static loop currents at 1. That needs no long run.
var _ = Describe("The spectrum of the march", Label("spectrum"), func() {
	Given("on three topologies", check.StaticModes, func(t *stability.Topologies) {
		bodies := []TableEntry{Entry("on a sphere", &t.Sphere), Entry("on a plate", &t.Plate), Entry("on a torus", &t.Torus)}

		DescribeTable("has the static modes that Euler's formula predicts", func(body *stability.Statics) {
			Expect(body.Loops).To(Equal(body.EulerLoops))
			Expect(body.Schemes).NotTo(BeEmpty())
			for _, scheme := range body.Schemes {
				Expect(scheme.Spectrum.StaticModes).To(Equal(scheme.Expected), "α = %g", scheme.Alpha)
			}
		}, bodies)

		DescribeTable("has every other mode inside the unit circle", func(body *stability.Statics) {
			Expect(body.Schemes).To(HaveEach(HaveField("Spectrum", BeStable())))
		}, bodies)
	})

	Given("on a sphere", check.Resonances, func(ka *stability.Resonances) {
		It("finds the dipole resonance at ka = 0.866 + 0.5i, with α = 0.5", func() {
			Expect(stability.FromDipole(ka.CFIE)).To(Meet(check.DipoleResonance), "ka = %.4f", ka.CFIE)
		})
		It("finds the cavity's mode at ka = 2.744, by the EFIE", func() {
			Expect(stability.FromCavity(ka.EFIE)).To(Meet(check.CavityResonance), "ka = %.4f", ka.EFIE)
		})
		It("control: misses the dipole on flat triangles", func() {
			Expect(stability.FromDipole(ka.Faceted)).NotTo(Meet(check.DipoleResonance))
		})
	})

	for _, sphere := range check.DenseSpectra {
		Given("from the whole companion matrix", sphere, func(c *stability.MethodComparison) {
			DescribeTable("has a radius below 1", func(m *stability.Methods) {
				Expect(m.Dense.Slowest().Radius()).To(Meet(check.DenseRadius))
			}, Entry("for the EFIE", &c.EFIE), Entry("with α = 0.5", &c.CFIE))

			DescribeTable("agrees with the matrix-free method", func(m *stability.Methods) {
				Expect(m.Disagreement()).To(Meet(check.MethodsAgree))
				Expect(m.Resolution()).To(Meet(check.MethodResolution))
			}, Entry("for the EFIE", &c.EFIE), Entry("with α = 0.5", &c.CFIE), Entry("with N = 2", &c.TooShort))

			It("control: leaves the unit circle with N = 2", func() { Expect(c.TooShort.Dense).NotTo(BeStable()) })
		})
	}

	predicts := func(p *stability.Predictions) {
		It("lies inside the unit circle", func() { Expect(p.Spectrum).To(BeStable()) })
		It("has two static modes for each loop", func() { Expect(p.Spectrum.StaticModes).To(Equal(2 * p.Loops)) })
		It("predicts the rate at which a march decays", func() { Expect(p.RateError()).To(Meet(check.GrowthIsPredicted)) })
	}
	predictsBothWays := func(p *stability.Predictions) {
		predicts(p)

		It("control: predicts the rate at which it blows up with N = 2", func() {
			Expect(p.TooShort.Spectrum).NotTo(BeStable())
			Expect(p.TooShort.RateError()).To(Meet(check.GrowthIsPredicted))
		})
	}

	Given("of a sphere's EFIE", check.SphereForecast, predictsBothWays)
	Given("of the nacelle's EFIE", check.NacelleForecast, predictsBothWays)
	Given("of a finer nacelle's EFIE", check.LargeNacelleForecast, predicts)
})
