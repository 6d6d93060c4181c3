package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/scattering"
	. "github.com/tdie/tdie/verify/matchers"
)

// The combined equation exists to remove the modes of the cavity inside a closed body.
var _ = Describe("A sphere's current", Label("resonance"), func() {
	for _, c := range check.Cavities {
		Given("long after the pulse", c, func(r *scattering.Resonance) {
			It("rings at the cavity's mode, ka = 2.744, under the EFIE", func() {
				Expect(r.EFIE.Detuning()).To(Meet(check.CavityDetuning), "it rings at ka = %.4f", r.EFIE.PeakKa())
			})
			It("does not ring with α = 0.5", func() { Expect(r.CFIE.Level).To(Meet(check.LateCurrent)) })
			It("gives Mie's RCS at the resonance with α = 0.5", func() {
				Expect(r.CFIE.Pattern.Difference()).To(Meet(check.LinearError(scattering.CavityHz, r.Level)))
			})
			It("control: still rings under the EFIE", func() { Expect(r.EFIE.Level).NotTo(Meet(check.LateCurrent)) })
		})
	}
})
