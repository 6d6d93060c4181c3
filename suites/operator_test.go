package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

// Unless another is named, the body is a torus, stretched out of all symmetry.
var _ = Describe("The operator", Label("operator"), func() {
	Given("of the EFIE", check.ElectricOperator, func(z *structure.EFIEStructure) {
		It("is symmetric at every lag", func() { Expect(z.Asymmetry).To(Meet(check.TapRounding)) })
		It("finds no charge on a loop", func() { Expect(z.LoopCharge).To(Meet(check.TapRounding)) })
		It("radiates nothing from a steady loop current", func() { Expect(z.LoopCurrent).To(Meet(check.LaggedTapRounding)) })
		It("has its golden self term", func() { Expect(z.Filters[0].Taps).To(MatchGolden(Golden("taps of unknowns 0 and 0"))) })
		It("control: finds the charge on a loop that leaks 1e-6", func() { Expect(z.LeakingLoop).NotTo(Meet(check.TapRounding)) })
	})

	Given("with α = 0.5", check.Invariance, func(change *structure.Invariance) {
		It("is the same when the body is moved, scaled and renumbered", func() { Expect(change.Moved).To(Meet(check.TapRounding)) })
		It("is the same without vector instructions", func() { Expect(change.PureGo).To(Meet(check.TapRounding)) })
		It("control: changes if the body is stretched by 1e-9", func() { Expect(change.Stretched).NotTo(Meet(check.TapRounding)) })
		It("control: is not symmetric", func() { Expect(change.Asymmetry).NotTo(Meet(check.TapRounding)) })
	})

	Given("of awkward triangles, under each kernel and rule,", check.Assemblies, func(a *structure.Assemblies) {
		each := func(coarse bool, claim func(structure.Assembly)) {
			Expect(a.Each).To(ContainElement(HaveField("Coarse()", coarse)))
			for _, one := range a.Each {
				if one.Coarse() == coarse {
					claim(one)
				}
			}
		}

		It("is the same when the body is scaled and renumbered", func() {
			Expect(a.Each).To(HaveEach(HaveField("Renumbered", Meet(check.TapRounding))))
		})
		It("gives the static field of far finer integration", func() {
			each(false, func(one structure.Assembly) { Expect(one.Static).To(Meet(check.StaticField), one.Name) })
		})
		It("control: changes if the body is stretched by 1e-9", func() { Expect(a.Stretched).NotTo(Meet(check.TapRounding)) })
		It("control: misses that field on a few fixed points", func() {
			each(true, func(one structure.Assembly) { Expect(one.Static).NotTo(Meet(check.StaticField), one.Name) })
		})
	})

	Given("of a cone in sectors", check.ModesOfTheWhole, func(u *structure.Unitary) {
		It("has the traces and norms of its azimuthal modes together", func() { Expect(u.Error).To(Meet(check.TapRounding)) })
		It("is reported as done when its last tile is", func() { Expect(u.Done).To(Equal(1.0)) })
		It("control: has other traces and norms without the modes −m", func() { Expect(u.Once).NotTo(Meet(check.TapRounding)) })
	})
})
