package suites

import (
	"fmt"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/growth"
	. "github.com/tdie/tdie/verify/matchers"
)

func expectStable(modes []stability.ModeGrowth, steps int) {
	GinkgoHelper()
	Expect(modes).NotTo(BeEmpty())
	for _, mode := range modes {
		Expect(mode.Verdict).To(Equal(growth.Stable), "mode %d: %s", mode.M, mode.Reason)
		Expect(mode.Steps).To(Equal(steps), "mode %d", mode.M)
	}
}

func blowsUpByModes(run *stability.ModalRun) {
	It("control: blows up, and the same guard catches it", func() {
		Expect(run.Result).NotTo(BeStable())
		Expect(run.Driven).To(ContainElement(HaveField("Verdict", growth.Unstable)))
	})
}

// The paper, §5, at its own size: 1 ± 0.99 GHz and 100,000 steps, with α = 0. The
// azimuthal modes are independent, so the march is stable if each of them is.
var _ = Describe("The paper's own nacelle", Label("paper"), func() {
	expectGoldenRates := func(modes []stability.ModeGrowth, cause string) {
		GinkgoHelper()
		for _, mode := range modes {
			Expect(mode.Rate).To(And(Meet(check.Decays), MatchGolden(Golden(check.ModeRate(mode.M, cause)))), "mode %d", mode.M)
		}
	}

	for i, share := range check.PaperNacelleShares {
		Given(fmt.Sprintf("in share %d of its modes", i+1), share, func(run *stability.ModalRun) {
			It("does not grow in 100,000 steps of the wave", func() { expectStable(run.Driven, experiment.PaperSteps) })
			It("decays at its golden rates under the wave", func() { expectGoldenRates(run.Driven, "driven") })
			It("does not grow in 10,000 steps after a random kick", func() {
				Expect(run.Kicked).To(HaveLen(len(run.Taken())))
				expectStable(run.Kicked, 10_000)
			})
			It("decays at its golden rates after the kick", func() { expectGoldenRates(run.Kicked, "kicked") })
		})
	}

	Given("by direct quadrature on the same points", check.PaperNacelleDirect, blowsUpByModes)
})
