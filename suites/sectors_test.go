package suites

import (
	"fmt"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

// On a mesh of equal sectors the march splits into azimuthal modes, with nothing
// approximated. That is what brings the paper's nacelle within reach.
var _ = Describe("A body in sectors:", Label("sectors"), func() {
	for _, sum := range check.ModalSums {
		Given("a cone that is lit obliquely", sum, func(run *structure.ModalSumRun) {
			It("carries the current of the plain march, on every edge at every step", func() { Expect(run.All.Current).To(Meet(check.SameMarch)) })
			It("gives the same probe, norm and far field", func() { Expect(run.All.Largest()).To(Meet(check.SameMarch)) })
			It("control: differs without its highest mode", func() { Expect(run.Short.Current).NotTo(Meet(check.SameMarch)) })
		})
	}

	decays := func(run *stability.ModalRun) {
		It("does not grow, to the last step", func() {
			Expect(run.Result).To(BeStable())
			Expect(run.Result.Steps).To(Equal(run.Steps))
		})
		It("decays at its golden rate", func() {
			Expect(run.Growth.Rate).To(And(Meet(check.Decays), MatchGolden(Golden("growth per step"))))
		})
		It("is stable in every mode that the wave drives", func() { expectStable(run.Driven, run.Steps) })
		It("is stable in every mode after a random kick", func() {
			Expect(run.Kicked).To(HaveLen(run.Sectors/2 + 1))
			expectStable(run.Kicked, run.KickSteps)
		})
	}

	Given("the nacelle at 250 MHz, for 100,000 steps", check.QuarterModes, decays)
	Given("the nacelle at 250 MHz, by direct quadrature on the same points", check.QuarterModesDirect, blowsUpByModes)
	Given("the nacelle at 40 MHz", check.SmallModes, decays)
	Given("the nacelle at 40 MHz, by direct quadrature on the same points", check.SmallModesDirect, blowsUpByModes)

	matches := func(limit func(hz float64) check.Option, mhz ...float64) func(*scattering.ModalPatterns) {
		return func(run *scattering.ModalPatterns) {
			DescribeTable("matches its reference on average", func(hz float64) {
				mean, _ := run.Patterns.At(hz).Decibels()
				Expect(mean).To(And(Meet(limit(hz)), MatchGolden(Golden(fmt.Sprintf("mean error at %g MHz", hz/1e6)))))
			}, AtMHz(mhz...))
			It("has a settled far field by its last step", func() { Expect(run.Result.Unsettled).To(Meet(check.Settled)) })
			It("control: misses the reference with only its lowest modes", func() {
				mean, _ := run.Truncated.Decibels()
				Expect(mean).NotTo(Meet(limit(run.Truncated.Hz)))
			})
		}
	}
	about := func(centerHz float64) func(float64) check.Option {
		return func(hz float64) check.Option { return check.BandMean(hz, centerHz) }
	}

	Given("a sphere up to ka = 21", check.LargeSphere, func(run *scattering.ModalPatterns) {
		matches(func(float64) check.Option { return check.LargeSphereMean }, 500, 1000)(run)

		DescribeTable("matches the Mie series at every degree", func(hz float64) {
			Expect(run.Patterns.At(hz).Rows).To(MatchMie(1, check.LargeSphereMean.Bound(), check.LargeSphereWorst.Bound()))
		}, AtMHz(500, 1000))
	})
	Given("the nacelle's RCS at quarter scale", check.QuarterBand, matches(about(250e6), 250))
	Given("the nacelle's RCS in the paper's band", check.PaperBand, matches(about(1e9), 500, 1000, 1500))
})
