package suites

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	. "github.com/tdie/tdie/suites/internal/harness"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/experiment/files"
	. "github.com/tdie/tdie/verify/matchers"
)

var _ = Describe("tdie solve", Label("files"), func() {
	Given("on a case file and a sphere in inches", check.FileRoundTrip, func(f *files.Folder) {
		DescribeTable("writes Mie's cross-sections, with every digit of the library's", func(t *files.Table) {
			Expect(t.Mie).To(Meet(check.FileRCS))
			Expect(t.Library).To(Meet(check.SameAsLibrary))
			Expect(t.Decibels).To(Meet(check.FileDecibels))
		}, Entry("to rcs.csv", &f.Bistatic), Entry("to monostatic.csv", &f.Monostatic))
		It("control: does not if the case file says centimetres", func() { Expect(f.WrongUnit).NotTo(Meet(check.FileRCS)) })

		It("writes Mie's current to current.csv", func() {
			Expect(f.Probes).To(Meet(check.FileCurrent))
			Expect(f.Traces).To(Meet(check.SameAsLibrary))
		})
		It("writes Mie's current on the cells and the points of the VTK series", func() {
			Expect(f.Cells).To(Meet(check.FileCurrent))
			Expect(f.Points).To(Meet(check.FileCurrent))
			Expect(f.CellsAtProbes).To(Meet(check.SinglePrecision))
		})
		It("writes the VTK surface in metres", func() { Expect(f.Radius).To(Meet(check.FilePoints)) })
		It("control: does not write Mie's current if the unit is wrong", func() { Expect(f.WrongUnitProbes).NotTo(Meet(check.FileCurrent)) })
	})
})
