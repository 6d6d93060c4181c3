package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/stability"
	. "github.com/tdie/tdie/verify/matchers"
)

// The paper, §3: the energy form is coercive. In the march, that is a symbol
// S(θ) = Σ Z_k e^{−ikθ}/(1 − e^{−iθ}) whose Hermitian part is positive.
var _ = Describe("The discrete energy form", Label("coercivity"), func() {
	coercive := func(r stability.Ratios) {
		Expect(r.Ratio).NotTo(BeEmpty())
		for i, ratio := range r.Ratio {
			Expect(ratio).To(Meet(check.Coercive), "θ = %.3f", r.Theta[i])
		}
	}
	electric := func(c *stability.Coercivity) {
		It("is coercive for the EFIE, at every frequency", func() { coercive(c.EFIE) })
		It("control: is not with N = 2", func() { Expect(c.TooShort.Least()).NotTo(Meet(check.Coercive)) })
	}
	both := func(c *stability.Coercivity) {
		electric(c)
		It("is coercive with α = 0.5, at every frequency", func() { coercive(c.CFIE) })
	}

	indefinite := func(c *stability.Coercivity) {
		electric(c)
		It("is not coercive with α = 0.5", func() { Expect(c.CFIE.Least()).To(Meet(check.Indefinite)) })
	}

	Given("on a coarse sphere", check.CoercivitySmallSphere, both)
	Given("on a sphere", check.CoercivitySphere, both)
	Given("on a plate", check.CoercivityPlate, electric)
	Given("on the nacelle", check.CoercivityNacelle, indefinite)
	Given("on a torus", check.CoercivityTorus, indefinite)
})

// The paper, §3 and §5, takes the combined form to be coercive for any α > 0. Its
// proposition is only a Gårding inequality. These specs are the evidence of erratum 7.
var _ = Describe("The least of B[J, J]/‖J‖² with α = 0.5", Label("coercivity", "errata"), func() {
	settled := func(q *stability.Quotients) {
		It("hardly changes when the step is halved", func() { Expect(q.RelativeChange(q.HalfStep)).To(Meet(check.QuotientChange)) })
		It("hardly changes when the quadrature is refined", func() { Expect(q.RelativeChange(q.FinerRules)).To(Meet(check.QuotientChange)) })
	}
	negative := func(q *stability.Quotients) {
		It("is negative on every mesh", func() { Expect(q.ByMesh).To(HaveEach(Meet(check.Indefinite))) })
		It("becomes more negative as the mesh is refined", func() { Expect(q.Finest() / q.ByMesh[0]).To(Meet(check.Deepens)) })
		settled(q)
		It("control: is not negative with α = 0", func() { Expect(q.EFIE).NotTo(Meet(check.Indefinite)) })
	}

	Given("on a sphere", check.SphereQuotient, func(q *stability.Quotients) {
		It("is the static MFIE's α/3", func() { Expect(stability.FromStaticSphere(q.Finest())).To(Meet(check.SphereStatic)) })
		settled(q)
		It("control: is not with α = 0", func() { Expect(stability.FromStaticSphere(q.EFIE)).NotTo(Meet(check.SphereStatic)) })
	})

	Given("on the nacelle", check.NacelleQuotient, negative)

	Given("on a torus", check.TorusQuotient, func(q *stability.Quotients) {
		negative(q)
		It("is negative for the equation itself, by a Fourier series with no mesh", func() { Expect(q.Limit).To(Meet(check.Indefinite)) })
		It("falls to that value from above, at second order", func() {
			Expect(q.Excess().Errors()).To(HaveEach(Meet(check.AboveExact)))
			Expect(q.Excess().Order()).To(Meet(check.RitzOrder))
		})
	})
})
