package suites

import (
	"math"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/scattering"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("As the time step is halved, the far field", Label("convergence"), func() {
	bounded := func(t *scattering.TimeConvergence) {
		It("changes by no more than a hat function's error of second order", func() {
			Expect(t.Factors(t.Changes)).To(HaveEach(Meet(check.WithinSecondOrder)))
		})
		It("control: changes by more if the body is half a step out of place", func() {
			Expect(slices.Max(t.Factors(t.Displaced))).NotTo(Meet(check.WithinSecondOrder))
		})
	}

	for _, study := range check.TimeStudies {
		Given("of a body that focuses no echo", study, func(t *scattering.TimeConvergence) {
			DescribeTable("converges at second order", func(perPeriod int) {
				order := t.Changes.LocalOrders()[slices.Index(t.PerPeriod, perPeriod)-2]
				Expect(math.Abs(order-2)).To(Meet(check.SecondOrder), "the order is %.3f", order)
			}, EntryDescription("on reaching %d steps a period"), Entry(nil, 20), Entry(nil, 40), Entry(nil, 80), Entry(nil, 160))

			It("control: does so at no halving if the body is half a step out of place", func() {
				Expect(t.Displaced.LocalOrders()).NotTo(BeEmpty())
				for _, order := range t.Displaced.LocalOrders() {
					Expect(math.Abs(order - 2)).NotTo(Meet(check.SecondOrder))
				}
			})
			bounded(t)
		})
	}

	Given("of a sphere, whose echo keeps the error's constant from settling", check.SphereTimeStudy, bounded)
})

var _ = Describe("A sphere's far field", Label("convergence"), func() {
	for _, study := range check.SpaceStudies {
		Given("as the mesh is refined", study, func(h *scattering.SpaceConvergence) {
			It("converges to the Mie series at the order of RWG functions", func() {
				Expect(h.Errors.Order()).To(Meet(check.SpaceOrder(h.Equation)), "the errors are %.3g%%", h.Errors.Errors())
			})
			It("ends within the error of linear functions", func() { Expect(h.Errors.Finest()).To(Meet(check.SpaceError(h.Study))) })
			It("ends within Richardson's estimate of its error", func() {
				Expect(h.Errors.Finest() / h.Richardson.Error).To(Meet(check.WithinEstimate))
			})
			It("control: does not converge to a sphere 1% larger", func() { Expect(h.Larger.Order()).NotTo(Meet(check.SpaceOrder(h.Equation))) })
		})
	}

	Given("as the triangles are curved", check.GeometryStudy, func(g *scattering.GeometryConvergence) {
		flat, quadratic := Entry("at order 2 on flat triangles", 1), Entry("at order 4 on quadratic triangles", 2)

		DescribeTable("comes from a surface whose area converges", func(degree int) {
			Expect(g.Area[degree].Order()).To(Meet(check.GeometryOrder(degree)))
		}, flat, quadratic, Entry("at order 4 on cubic triangles", 3))

		DescribeTable("converges to that of cubic triangles", func(degree int) {
			Expect(g.Field[degree].Order()).To(Meet(check.GeometryOrder(degree)))
		}, flat, quadratic)

		It("control: does not reach order 4 on flat triangles", func() { Expect(g.Field[1].Order()).NotTo(Meet(check.GeometryOrder(2))) })
	})
})
