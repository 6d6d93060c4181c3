package convergence

import (
	"math"
	"math/cmplx"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("An error bar", func() {
	steps := [Levels]float64{1, 0.72, 0.5}
	truth := func(k int) farField { return farField{cmplx.Rect(1+0.5*math.Sin(float64(k)), float64(k)), 0.1} }
	// pattern gives each level the truth times 1 + error(h, k).
	pattern := func(err func(h float64, k int) complex128) (p []farFields) {
		for k := range 50 {
			var s farFields
			for i, h := range steps {
				s[i] = farField{truth(k)[0] * (1 + err(h, k)), truth(k)[1]}
			}
			p = append(p, s)
		}
		return p
	}
	power := func(order float64) []farFields {
		return pattern(func(h float64, k int) complex128 { return cmplx.Rect(0.05*math.Pow(h, order), 0.3*float64(k)) })
	}
	byLevel := func(errs ...float64) []farFields {
		return pattern(func(h float64, _ int) complex128 {
			return complex(map[float64]float64{1: errs[0], 0.72: errs[1], 0.5: errs[2]}[h], 0)
		})
	}
	covers := func(f Fit, p []farFields) {
		GinkgoHelper()
		for k, s := range p {
			Expect(math.Abs(s[2].dot(s[2])-truth(k).dot(truth(k)))).To(BeNumerically("<=", f.bar(s).Uncertainty), "direction %d", k)
		}
	}

	DescribeTable("finds the order and the limit of a power law, and covers its error", func(order float64) {
		p := power(order)
		f := newFit(1, steps, p, 0, false)
		Expect(f.Trend).To(Equal(Monotone))
		Expect(f.Order).To(BeNumerically("~", order, 1e-9))
		for k, s := range p {
			Expect(f.bar(s).Extrapolated).To(BeNumerically("~", truth(k).dot(truth(k)), 1e-9))
		}
		covers(f, p)
	}, Entry(nil, 1.0), Entry(nil, 4.0/3), Entry(nil, 2.0))

	It("widens for an order below the first", func() { covers(newFit(1, steps, power(0.6), 0, false), power(0.6)) })

	It("does not trust a sheet whose last change is small by chance", func() {
		// The error is 0.05 h, but for a middle level that is better than its size.
		p := byLevel(0.05, 0.03, 0.025)
		sheet, solid := newFit(1, steps, p, 0, true), newFit(1, steps, p, 0, false)
		Expect(sheet.Order).To(BeNumerically(">", formalOrder))
		covers(sheet, p)
		Expect(sheet.bar(p[0]).Extrapolated).To(BeNumerically("~", truth(0).dot(truth(0)), 1e-9))
		Expect(solid.bar(p[0]).Uncertainty).To(BeNumerically("<", p[0][2].dot(p[0][2])-truth(0).dot(truth(0))))
	})
	It("widens for a sheet of the second order, and still extrapolates at that order", func() {
		p := power(1.9)
		sheet, solid := newFit(1, steps, p, 0, true).bar(p[0]), newFit(1, steps, p, 0, false).bar(p[0])
		Expect(sheet.Extrapolated).To(Equal(solid.Extrapolated))
		Expect(sheet.Uncertainty).To(BeNumerically(">", solid.Uncertainty))
	})

	It("does not vanish where the RCS happens not to change", func() {
		p := power(2)
		phaseOnly := farFields{{cmplx.Rect(1, 0.05)}, {cmplx.Rect(1, 0.026)}, {cmplx.Rect(1, 0.0125)}}
		Expect(newFit(1, steps, p, 0, false).bar(phaseOnly).Uncertainty).To(BeNumerically(">", 0.01))
	})
	DescribeTable("is given without extrapolation", func(p []farFields) {
		f := newFit(1, steps, p, 0, false)
		Expect(f.Trend).To(Equal(Irregular))
		Expect(f.bar(p[0]).Extrapolated).To(Equal(p[0][2].dot(p[0][2])))
		covers(f, p)
	}, Entry("to changes that shrink and alternate", byLevel(0.04, -0.01, 0.005)), Entry("to harmless ones", byLevel(0.001, 0.0012, -0.001)))

	DescribeTable("is not given", func(p []farFields) {
		f := newFit(1, steps, p, 0, false)
		Expect(f.Trend).To(Equal(Stalled))
		Expect(math.IsNaN(f.bar(p[0]).Uncertainty) && math.IsNaN(f.bar(p[0]).Extrapolated)).To(BeTrue())
	},
		Entry("to changes that grow", power(-1)), Entry("to changes that hardly shrink", power(0.4)),
		Entry("to ones that alternate and stay", byLevel(0.02, -0.02, 0.02)), Entry("to NaN", byLevel(0.04, math.NaN(), 0.01)),
	)

	It("is not given far from the limit, however regular the changes", func() {
		Expect(newFit(1, steps, byLevel(-0.4, -0.288, -0.2), 0, false).Trend).To(Equal(Remote))
		Expect(newFit(1, steps, byLevel(-0.1, -0.072, -0.05), 0, false).Trend).To(Equal(Monotone))
	})
	It("takes a pattern of nothing but rounding to have converged", func() {
		noise := []farFields{{{1e-17}, {-3e-17}, {8e-17}}}
		Expect(newFit(1, steps, noise, 1e-12, false).Trend).To(Equal(Irregular))
		Expect(newFit(1, steps, make([]farFields, 3), 1e-12, false).bar(farFields{})).To(Equal(Bar{}))
	})
})
