package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/bodies"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("A mesh file", Label("bodies"), func() {
	Given("of three sheets that meet on a line", check.Junction, func(j *bodies.Junction) {
		DescribeTable("scatters as two of them alone when the third lies in an electric wall,", func(sheet int) {
			Expect(j.Hidden[sheet-1]).To(Meet(check.HiddenSheet))
		}, Each("sheet %d", 1, 3))
		It("control: does not if they are not joined", func() { Expect(j.Slit).NotTo(Meet(check.HiddenSheet)) })
	})

	Given("of a sphere in curved elements", check.CurvedElements, func(c *bodies.Curved) {
		It("gives Mie's field on quadratic triangles, and on quadrangles of 8, 9, 12 and 16 nodes", func() {
			Expect(c.Elements).To(HaveLen(5))
			for _, e := range c.Elements {
				Expect(e.Error).To(Meet(check.MieField(e.Edge)), e.Name)
			}
		})
		It("control: misses it on flat quadrangles", func() { Expect(c.Flat.Error).NotTo(Meet(check.MieField(c.Flat.Edge))) })
	})

	Given("of a sphere with a belt of slivers", check.Slivers, func(s *bodies.Slivers) {
		It("gives Mie's field", func() { Expect(s.Error).To(Meet(check.MieField(s.Edge))) })
		It("control: misses it without the slivers", func() { Expect(s.Dropped).NotTo(Meet(check.MieField(s.Edge))) })
	})

	Given("of two bodies that face either way", check.MixedOrientation, func(o *bodies.Oriented) {
		It("scatters as if both faced outward", func() { Expect(o.Reoriented).To(Meet(check.SameBody)) })
		It("agrees with the EFIE, which uses no normal", func() { Expect(o.AsGiven).To(Meet(check.EquationsAgree)) })
		It("control: is not the same if it is left as it is", func() { Expect(o.AsGiven).NotTo(Meet(check.SameBody)) })
	})

	Given("of a body 100 km from the origin", check.FarFromOrigin, func(t *bodies.Translated) {
		It("scatters as at the origin, but for a phase", func() { Expect(t.Far).To(Meet(check.TranslationError)) })
		It("carries the same current", func() { Expect(t.Probe).To(Meet(check.TranslationError)) })
		It("control: does not have the phase of a body 0.1 mm away", func() { Expect(t.Misplaced).NotTo(Meet(check.TranslationError)) })
	})
})
