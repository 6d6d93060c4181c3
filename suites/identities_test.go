package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/quadrature"
	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

// These find mistakes that are too small to show beside the discretisation error of a solve.
var _ = Describe("Among the solver's parts,", Label("identities"), func() {
	Given("quadrature", check.QuadratureRules, func(rules *structure.Rules) {
		It("by n Gauss points is exact to degree 2n − 1", func() {
			for n := 1; n <= structure.MaxGaussPoints; n++ {
				Expect(rules.Gauss[n]).To(Meet(check.Identity), "n = %d", n)
			}
		})

		DescribeTable("on a triangle is exact", func(degree int) {
			Expect(rules.Triangle[degree]).To(Meet(check.Identity))
		}, Each("to degree %d", 0, structure.MaxTriangleDegree))

		DescribeTable("by Sauter and Schwab is exact on quadratics, for triangles that", func(contact quadrature.Contact) {
			Expect(rules.Singular[contact]).To(Meet(check.Identity))
		}, Entry("share a vertex", quadrature.Vertex), Entry("share an edge", quadrature.Edge), Entry("coincide", quadrature.Identical))

		It("on slivers is exact on linear functions", func() { Expect(rules.Slivers).To(Meet(check.Identity)) })
		It("gives the closed form of ∬ 1/R over a triangle", func() { Expect(rules.SelfPotential).To(Meet(check.Identity)) })
		It("control: is not exact beyond its degree", func() { Expect(rules.BeyondDegree).NotTo(Meet(check.Identity)) })
	})

	Given("the expansion", check.TimeBasis, func(basis *structure.TimeBasis) {
		onEachWindow := func(errors []structure.WindowError, limit check.Option) {
			Expect(errors).NotTo(BeEmpty())
			for _, e := range errors {
				Expect(e.Error).To(Meet(limit), "from %d to %d quarter steps", e.Window.Start, e.Window.End)
			}
		}

		It("keeps the moments of the time basis", func() { onEachWindow(basis.Moments, check.Identity) })
		It("control: loses them without its last lag", func() { Expect(basis.LostLag).NotTo(Meet(check.Identity)) })
		It("follows a wave at Nyquist with the rule's N", func() { onEachWindow(basis.Waves, check.OrderRuleError) })
		It("control: does not with N = 4", func() { Expect(basis.LowOrder).NotTo(Meet(check.OrderRuleError)) })
	})

	Given("each window", check.Windows, func(outside *structure.Windows) {
		It("holds every delay between flat triangles", func() { Expect(outside.Flat).To(Meet(check.OutsideWindow)) })
		It("holds every delay between cubic triangles", func() { Expect(outside.Cubic).To(Meet(check.OutsideWindow)) })
		It("control: does not if light is 1% too fast", func() { Expect(outside.FastLight).NotTo(Meet(check.OutsideWindow)) })
	})

	Given("the geometry of randomly placed quadrangles", check.Geometry, func(d *structure.Distances) {
		It("has the diameters that brute force finds", func() { Expect(d.Diameter).To(Meet(check.Identity)) })
		It("puts each probe at the nearest point", func() { Expect(d.Probe).To(Meet(check.Identity)) })
		It("has windows that hold the closest and the farthest points", func() { Expect(d.Outside).To(Meet(check.OutsideWindow)) })
		It("control: does none of these if it is 2% smaller", func() {
			Expect(d.Shrunk.Diameter).NotTo(Meet(check.Identity))
			Expect(d.Shrunk.Probe).NotTo(Meet(check.Identity))
			Expect(d.Shrunk.Outside).NotTo(Meet(check.OutsideWindow))
		})
	})

	Given("a mesh", check.Surfaces, func(s *structure.Surfaces) {
		It("has the area of its surface, flat or curved", func() { Expect(s.Area).To(Meet(check.Identity)) })
		It("has the bounds and the diameter that brute force finds", func() { Expect(s.Extent).To(Meet(check.Identity)) })
		It("finds where a given share of its area lies", func() { Expect(s.Quantile).To(Meet(check.Identity)) })
		It("counts its loops, parts, folds and reversed triangles", func() {
			Expect(s.Counts).NotTo(BeEmpty())
			for _, c := range s.Counts {
				Expect(c.Got).To(Equal(c.Want), c.Name)
			}
		})
		It("control: has another area if its sides are left straight", func() { Expect(s.Chords).NotTo(Meet(check.Identity)) })
	})

	Given("the right-hand side", check.Pulse, func(t *structure.Tested) {
		It("is the pulse's formula, tested with each function", func() { Expect(t.Error).To(Meet(check.Identity)) })
		It("has the same bits in whatever order its steps are asked for", func() { Expect(float64(t.Reordered)).To(Meet(check.AnyOrder)) })
		It("control: is not that of a pulse 1e-6 of a step later", func() { Expect(t.Late).NotTo(Meet(check.Identity)) })
	})

	Given("the sparse solve", check.Factors, func(f *structure.Factors) {
		It("inverts a Z₀ that is not symmetric", func() { Expect(f.Residual).To(Meet(check.Identity)) })
		It("control: does not if its α is off by 1e-9", func() { Expect(f.OtherAlpha).NotTo(Meet(check.Identity)) })
	})

	Given("a uniform current", check.Probes, func(read *structure.Readings) {
		It("is read exactly by a probe", func() { Expect(read.Probe).To(Meet(check.Identity)) })
		It("has the norm of its normal components", func() { Expect(read.Norm).To(Meet(check.Identity)) })
		It("is read on the first of several triangles that are equally near", func() { Expect(read.Tie).To(Meet(check.Identity)) })
		It("control: is not read exactly on the rim", func() { Expect(read.OnRim).NotTo(Meet(check.Identity)) })
	})
})
