package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/scattering"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("The signal between two antennas", Label("reciprocity"), func() {
	reciprocal := func(x *scattering.Exchange, limit check.Option) {
		It("is the same, in amplitude and phase, when they exchange places", func() { Expect(x.Difference).To(Meet(limit)) })
		It("matches its golden", func() { Expect(x.Forward).To(MatchGolden(Golden("scattering matrices"))) })
		It("control: differs if one of them moves by 3°", func() { Expect(x.Displaced).NotTo(Meet(limit)) })
	}

	Given("by the EFIE, off a warped plate", check.ReciprocalSheet, func(x *scattering.Exchange) {
		reciprocal(x, check.SheetReciprocity)
	})

	Given("with α = 0.5, off a warped sphere", check.ReciprocalSolid, func(x *scattering.Exchange) {
		reciprocal(x, check.SolidReciprocity)
		It("becomes more so as the mesh is refined", func() {
			Expect(x.Refinement.Order()).To(Meet(check.RWGOrder), "the differences are %.3g%%", x.Refinement.Errors())
		})
	})
})
