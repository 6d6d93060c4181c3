package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

// The time basis begins one step early and ends two late. The expansion must add nothing to that.
var _ = Describe("Between two distant cubes", Label("causality"), func() {
	Given("the operator", check.LightCone, func(cone *structure.Cone) {
		It("couples every pair of functions", func() { Expect(cone.Coupled).To(Equal(cone.Pairs)) })
		It("has no tap a step or more before light can arrive", func() { Expect(cone.Lead).To(Meet(check.LeadOnLight)) })
		It("has no tap two steps or more after light has passed", func() { Expect(cone.Trail).To(Meet(check.TrailOnLight)) })
		It("control: has taps too early if light is 2% too fast", func() { Expect(cone.FastLight).NotTo(Meet(check.LeadOnLight)) })
	})

	Given("an impulse on the first", check.Impulse, func(impulse *structure.Impulse) {
		It("leaves the second exactly at rest until light can arrive", func() {
			Expect(impulse.Lead).To(Meet(check.LeadOnLight), "light arrives at step %.2f", impulse.Crossing)
		})
		It("moves it as light arrives", func() {
			Expect(-impulse.Lead).To(Meet(check.OnsetDelay), "light arrives at step %.2f", impulse.Crossing)
		})
		It("control: moves it too soon if light is 5% too fast", func() { Expect(impulse.FastLight).NotTo(Meet(check.LeadOnLight)) })
	})

	Given("a plane wave", check.WaveFront, func(front *structure.Front) {
		It("drives no current ahead of its front", func() { Expect(front.Precursor).To(Meet(check.Precursor)) })
		It("control: does so if it comes from the other end", func() { Expect(front.Reversed).NotTo(Meet(check.Precursor)) })
	})
})
