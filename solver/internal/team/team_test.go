package team

import (
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = Describe("a team", func() {
	DescribeTable("runs each task once, awake or asleep", func(size int) {
		t := New(size)
		defer t.Close()
		for round := range 300 {
			runs := make([]int, round%17)
			t.Run(len(runs), func(i int) {
				if round%100 == 5 {
					time.Sleep(time.Millisecond)
				}
				runs[i]++
			})
			for _, count := range runs {
				Expect(count).To(Equal(1))
			}
		}
	}, Entry("alone", 1), Entry("of two", 2), Entry("larger than the machine", 9))

	It("raises a task's panic on the caller, and carries on", func() {
		t := New(3)
		defer t.Close()
		Expect(func() { t.Run(50, func(int) { panic("broken") }) }).To(PanicWith(ContainSubstring("broken")))
		Expect(func() { t.Run(50, func(int) {}) }).NotTo(Panic())
	})
})
