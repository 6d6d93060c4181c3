package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/structure"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("The operator", Label("cost"), func() {
	isFrugal := func(c *structure.Costs) {
		It("takes at most twice the memory of its taps", func() { Expect(c.Padding()).To(Meet(check.StoredBytes)) })
		It("is marched by reading at most a fifth of its taps' bytes a step", func() { Expect(c.Traffic(c.Blocked)).To(Meet(check.ReadBytes)) })
		It("control: needs more reading if it is marched step by step", func() { Expect(c.Traffic(c.Streamed)).NotTo(Meet(check.ReadBytes)) })
	}

	Given("of a whole body", check.TorusCosts, func(c *structure.Costs) {
		isFrugal(c)
		It("control: takes more if it has a single unknown", func() { Expect(c.LonePadding).NotTo(Meet(check.StoredBytes)) })
		It("reports the taps that it holds", func() { Expect(c.Taps).To(Equal(c.Visited)) })
	})

	for _, mode := range check.ModeCosts {
		Given("of one azimuthal mode", mode, isFrugal)
	}
})
