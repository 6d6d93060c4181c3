package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/runs"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("A run", Label("runs"), func() {
	Given("with α = 0.2, 0.9 and 4", check.Alphas, func(outcomes *[]runs.AlphaRun) {
		each := func(expect func(runs.AlphaRun)) func() {
			return func() {
				Expect(*outcomes).To(HaveLen(3))
				for _, w := range *outcomes {
					expect(w)
				}
			}
		}
		It("gives Mie's field", each(func(w runs.AlphaRun) { Expect(w.Error).To(Meet(check.CombinedField(w.Alpha)), "α = %g", w.Alpha) }))
		It("solves EFIE + α MFIE", each(func(w runs.AlphaRun) { Expect(w.Taps).To(Meet(check.LinearInAlpha), "α = %g", w.Alpha) }))
		It("control: does not solve (1 − α) EFIE + α MFIE", each(func(w runs.AlphaRun) { Expect(w.Convex).NotTo(Meet(check.LinearInAlpha)) }))
	})

	Given("of no set length, on a body that rings", check.Endings, func(endings *[]runs.Ending) {
		DescribeTable("continues until the ringing has died away", func(i int) {
			e := (*endings)[i]
			Expect(e.Error).To(Meet(check.SettledFarField))
			Expect(e.Steps).To(Equal(e.Listed))
		}, Entry("at an RCS frequency", 0), Entry("at f₀ − B/2", 1), Entry("at f₀", 2), Entry("at f₀ + B/2", 3), Entry("of one radar among several", 4))

		It("control: has not settled at half its length, and says so", func() {
			for _, e := range *endings {
				Expect(e.Early).NotTo(Meet(check.SettledFarField), e.Name)
				Expect(e.Unsettled).To(Meet(check.ReportedUnsettled), e.Name)
			}
		})
	})

	Given("of no set length, on two plates far apart", check.EndingApart, func(e *runs.Echoed) {
		It("waits for their echoes", func() { Expect(e.Error).To(Meet(check.SettledFarField)) })
		It("control: has not had them when the pulse ends", func() { Expect(e.Early).NotTo(Meet(check.SettledFarField)) })
	})

	Given("on two spheres 770 steps apart", check.DistantPair, func(e *runs.Exchange) {
		It("carries Mie's wave from each to the other", func() { Expect(e.Error).To(Meet(check.ExchangedWave)) })
		It("control: does not carry it one step late", func() { Expect(e.Late).NotTo(Meet(check.ExchangedWave)) })
	})

	Given("by modes, on a long cone", check.MarchesByModes, func(b *runs.ByModes) {
		It("equals the plain march with every kernel", func() { Expect(b.Kernels).To(Meet(check.SameMarch)) })
		It("equals the plain march when its modes are marched in shares and joined", func() { Expect(b.Shared).To(Meet(check.SameMarch)) })
		It("control: differs from it under a wave that is turned by 1e-5°", func() { Expect(b.Turned).NotTo(Meet(check.SameMarch)) })
		It("has modes whose squared norms sum to that of the whole current", func() { Expect(b.Parseval).To(Meet(check.SameMarch)) })
		It("has settled when it ends by itself", func() { Expect(b.Ended).To(Meet(check.SettledFarField)) })
		It("is then observed once at each step that was asked for", func() { Expect(b.Misobserved).To(BeZero()) })
	})

	Given("with the collocated kernel", check.Comparator, func(c *runs.Collocated) {
		It("gives the separable scheme's field", func() { Expect(c.Difference).To(Meet(check.CollocationError)) })
		It("comes nearer to it on more points", func() { Expect(c.Refined / c.Difference).To(Meet(check.CollocationRefined)) })
		It("control: on a faceted sphere, misses the round sphere's field", func() { Expect(c.Round).NotTo(Meet(check.CollocationError)) })
	})

	for _, c := range check.Resumptions {
		Given("that is interrupted and resumed many times", c, func(r *runs.Resumed) {
			It("repeats the uninterrupted run bit for bit", func() { Expect(r.Different).To(BeZero(), "of %d numbers", r.Numbers) })
			It("control: does not if a checkpoint is changed by one part in 10¹²", func() { Expect(r.Perturbed).NotTo(BeZero()) })
		})
	}
})
