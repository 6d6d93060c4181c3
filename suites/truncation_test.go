package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/expansion"
	. "github.com/tdie/tdie/verify/matchers"
)

// The paper, §4.1: the error of N Legendre terms is ε_N = |Σ_{l>N} (2l+1) j_l(a) j_l(b)|,
// and Theorem 1 bounds it.
var _ = Describe("The truncation error", Label("truncation"), func() {
	orders := Each("for N = %d", 1, expansion.MaxOrder)
	const place = "N = %d, a = %g, b = %g"

	Given("for a and b from 0.1 to 30", check.TruncationGrid, func(t *expansion.Truncation) {
		DescribeTable("of the solver's own projection equals the Bessel series", func(n int) {
			Expect(t.AtOrder(n)).NotTo(BeEmpty())
			for _, p := range t.AtOrder(n) {
				Expect(p.Mismatch()).To(Meet(check.SeriesMismatch), place, p.N, p.A, p.B)
			}
		}, orders)

		DescribeTable("lies below the tight bound", func(n int) {
			Expect(t.AtOrder(n).WithTightBound()).NotTo(BeEmpty())
			for _, p := range t.AtOrder(n).WithTightBound() {
				Expect(p.OverTightBound()).To(Meet(check.TightBound), place, p.N, p.A, p.B)
			}
		}, orders)

		DescribeTable("lies below the theorem's closed form, as corrected,", func(n int) {
			Expect(t.AtOrder(n).WithClosedBound()).NotTo(BeEmpty())
			for _, p := range t.AtOrder(n).WithClosedBound() {
				Expect(p.OverClosedBound()).To(Meet(check.ClosedBound), place, p.N, p.A, p.B)
			}
		}, orders)

		It("has a tight bound that the closed form only relaxes", func() {
			Expect(t.WithTightBound().WithClosedBound()).NotTo(BeEmpty())
			for _, p := range t.WithTightBound().WithClosedBound() {
				Expect(p.TightBound/p.ClosedBound).To(Meet(check.RelaxedBound), place, p.N, p.A, p.B)
			}
		})

		It("meets a tolerance at the smallest N that the bound offers for it", func() {
			Expect(t.Offers).NotTo(BeEmpty())
			for _, offer := range t.Offers {
				Expect(offer.Error/offer.Tolerance).To(Meet(check.OfferedOrder), "N = %d for %g", offer.N, offer.Tolerance)
			}
		})

		It("control: misses the series if the expansion is one term short", func() {
			Expect(t.OneTermShort.Mismatch()).NotTo(Meet(check.SeriesMismatch))
		})
	})

	Given("at the edges of the bounds' domains", check.Domains, func(d *expansion.Domains) {
		It("is bounded only where the bound is proven", func() { Expect(float64(d.Misjudged)).To(Meet(check.WhereProven)) })
		It("is given no more terms than its bound needs", func() { Expect(d.NotLeast).To(BeZero()) })
		It("control: is not bounded on wider domains", func() { Expect(float64(d.Widened)).NotTo(Meet(check.WhereProven)) })
	})

	Given("at a = b = 2", check.PrintedTheorem, func(overPrinted *expansion.Misprint) {
		DescribeTable("exceeds the theorem as it is printed", func(n int) {
			Expect((*overPrinted)[n]).To(Meet(check.MisprintCrossed))
		}, EntryDescription("for N = %d"), Entry(nil, 4), Entry(nil, 7), Entry(nil, 10), Entry(nil, 20))

		It("outgrows it by e² an order, which no constants K₁ and K₂ can repair", func() {
			Expect(overPrinted.GrowthPerOrder()).To(Meet(check.MisprintGrowth))
		})
	})

	// A grid may miss what matters, so the solver's own windows and orders are held too.
	assembled := func(op *expansion.Assembled) {
		onEveryWindow := func(value func(expansion.Used) float64, limit check.Option) {
			Expect(op.Used).NotTo(BeEmpty())
			for _, u := range op.Used {
				Expect(value(u)).To(Meet(limit), "N = %d on a window of %g steps", u.Order, u.Window.Width())
			}
		}

		It("equals the Bessel series, at f_max and at Nyquist", func() { onEveryWindow(expansion.Used.Mismatch, check.SeriesMismatch) })
		It("lies below the tight bound, which applies throughout the band", func() { onEveryWindow(expansion.Used.OverBound, check.TightBound) })
		It("is that of an order N > 2 min(a, b)", func() { onEveryWindow(expansion.Used.RuleMargin, check.PracticalRule) })
		It("control: misses the series if each is one term short", func() { Expect(op.OneTermShort).NotTo(Meet(check.SeriesMismatch)) })
		It("control: breaks the rule if it is assembled with N = 2", func() { Expect(op.FixedOrder).NotTo(Meet(check.PracticalRule)) })
	}

	Given("of every window on the paper's sphere", check.SphereWindows, assembled)
	Given("of every window on the nacelle", check.NacelleWindows, assembled)
	Given("of every window on a coarse sphere", check.SmallSphereWindows, assembled)
	Given("of every window on a coarse nacelle", check.SmallNacelleWindows, assembled)

	// The paper, §5: a band-limited signal is convolved with the expanded hat function.
	Given("of the hat function", check.HatFunction, func(hat *expansion.Hat) {
		DescribeTable("keeps to its bound in the band", func(n int) {
			Expect(hat.UpToMax[n-1].OverBound()).To(Meet(check.InBandBound), "up to f_max")
			Expect(hat.UpToNyquist[n-1].OverBound()).To(Meet(check.InBandBound), "up to Nyquist")
		}, orders)

		It("falls with N as its golden does", func() {
			Expect(hat.UpToMax.Errors()).To(MatchGolden(Golden("error up to f_max, N = 1 to 30")))
		})

		It("control: crosses the bound if the projection ignores the hat's kinks", func() {
			Expect(hat.AcrossKinks.OverBound()).NotTo(Meet(check.InBandBound))
		})
	})
})
