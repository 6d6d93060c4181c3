package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("The march", Label("marching"), func() {
	for _, c := range check.Marches {
		Given("from a random kick", c, func(m *structure.Marches) {
			It("satisfies Σ Z_k P_{i−k} = V_i, step by step", func() { Expect(m.Residual).To(Meet(check.RecurrenceResidual)) })
			It("is the same in blocks of steps, with every kernel of this processor", func() {
				Expect(m.Kernels).NotTo(BeEmpty())
				for _, k := range m.Kernels {
					Expect(k.Blocked).To(Meet(check.KernelDifference), "the kernel %v", k.Kernel)
				}
			})
			It("gives the same bits on three threads as on one", func() {
				Expect(m.Kernels).To(HaveEach(HaveField("Threaded", Meet(check.SameBits))))
			})
			It("is tried with each instruction set that the processor has", func() { Expect(float64(m.Untried)).To(Meet(check.EveryKernel)) })
			It("takes the widest of them by default", func() { Expect(m.Narrower).To(BeFalse()) })
			It("control: differs if Δt is off by 1e-6", func() { Expect(m.OtherStep).NotTo(Meet(check.KernelDifference)) })
		})
	}

	Given("by FFT, over tens to a thousand lags,", check.LongFilters, func(cones *[]structure.Filtered) {
		It("satisfies Σ Z_k P_{i−k} = 0 after a random past", func() {
			Expect(*cones).To(HaveEach(HaveField("Residual", Meet(check.RecurrenceResidual))))
		})
		It("takes no more threads than it is allowed", func() {
			Expect(*cones).To(HaveEach(HaveField("Work.Threads", BeNumerically("<=", check.ThreadsTaken.Bound()))))
		})
		It("control: does not satisfy it if one past step is forgotten", func() {
			Expect(*cones).To(HaveEach(HaveField("Forgotten", Not(Meet(check.RecurrenceResidual)))))
		})
	})
})
