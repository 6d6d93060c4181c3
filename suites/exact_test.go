package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

// The paper, §4: the expansion stands in for exact integration over the arcs that
// each light sphere cuts. That is first held to brute force.
var _ = Describe("Exact integration", Label("exact"), func() {
	for _, c := range check.BruteForces {
		Given("on three small solids", c, func(column *structure.Column) {
			DescribeTable("matches brute force", func(e *structure.ColumnError) {
				limit := check.BruteForceError(column.Points)
				Expect(e.Touching).To(Meet(limit), "for triangles that touch")
				Expect(e.Near).To(Meet(limit), "for near triangles")
				Expect(e.Far).To(Meet(limit), "for far triangles")
			}, Entry("for the EFIE", &column.EFIE), Entry("for the MFIE", &column.MFIE), Entry("with α = 0.5", &column.CFIE))

			It("control: is missed by direct quadrature on the same rules", func() {
				Expect(column.Direct.Largest()).NotTo(Meet(check.BruteForceError(column.Points)))
			})
		})
	}

	Given("where light spheres graze a cube", check.GrazingSpheres, func(jump *structure.Grazing) {
		It("is continuous in the time step", func() { Expect(jump.Exact).To(Meet(check.GrazingJump)) })
		It("control: jumps if the points are summed directly", func() { Expect(jump.Direct).NotTo(Meet(check.GrazingJump)) })
		It("keeps its static field even then", func() { Expect(jump.DirectStatic).To(Meet(check.Identity)) })
	})

	approached := func(levels []structure.Distance, alpha float64) {
		Expect(len(levels)).To(BeNumerically(">", 1))
		for i, d := range levels {
			Expect(d.Operator).To(Meet(check.OperatorDistance(d.Order)), "the operator, α = %g, %v", alpha, d.Level)
			Expect(d.Current).To(Meet(check.InBandCurrent), "the current, α = %g, %v", alpha, d.Level)
			if first := levels[0]; i > 0 {
				Expect(d.Operator/levels[i-1].Operator).To(Meet(check.OperatorHalves), "α = %g, %v", alpha, d.Level)
				Expect(d.Current/first.Current).To(Meet(check.CurrentFalls(first.Order, d.Order)), "α = %g, %v", alpha, d.Level)
			}
		}
	}

	for _, c := range check.Approaches {
		Given("on three small solids", c, func(equations *[]structure.Approached) {
			both := []TableEntry{Entry("for the EFIE", 0), Entry("with α = 0.5", 1)}

			DescribeTable("converges in its own outer rules", func(i int) {
				e := (*equations)[i]
				Expect(e.Unrefined).To(Meet(check.DefaultRules))
				Expect(e.HalfRefined / e.Unrefined).To(Meet(check.RefinedRules))
			}, both)

			DescribeTable("is approached by the separable scheme as N rises", func(i int) {
				approached((*equations)[i].Distances, (*equations)[i].Alpha)
			}, both)
		})
	}

	Given("on the nacelle", check.ExactNacelle, func(k *structure.Kernels) {
		It("is approached by the separable scheme as N rises", func() { approached(k.Distances, 0) })
		It("gives the default scheme's current to 1%", func() { Expect(k.SeparableError).To(Meet(check.InBandCurrent)) })
		It("gives direct quadrature's current up to the pulse's peak", func() { Expect(k.DirectError).To(Meet(check.DirectCurrent)) })
		It("dies away", func() { Expect(k.FinalOverPeak(k.Exact)).To(Meet(check.DiesAway)) })
		It("control: does not die away under direct quadrature", func() { Expect(k.FinalOverPeak(k.Direct)).NotTo(Meet(check.DiesAway)) })
	})
})
