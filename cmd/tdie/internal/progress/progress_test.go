package progress

import (
	"strings"
	"testing"
	"time"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

func TestProgress(t *testing.T) {
	RegisterFailHandler(Fail)
	RunSpecs(t, "Progress")
}

// watch returns what is shown of steps from..to of total, at one a second on a simulated clock.
func watch(columns, from, to, total int) (*Meter, *strings.Builder) {
	var out strings.Builder
	var clock time.Time
	m := newMeter(&out, func() int { return columns }, func() time.Time { return clock })
	for step := from; step <= to; step++ {
		m.Update("marching", float64(step), float64(total), false)
		clock = clock.Add(time.Second)
	}
	return m, &out
}

var _ = Describe("On a terminal", func() {
	It("redraws one line, with the time remaining", func() {
		_, out := watch(80, 0, 100, 300)
		Expect(out.String()).NotTo(ContainSubstring("\n"))
		Expect(out.String()).To(HaveSuffix("\rmarching [##########--------------------] 33%, 3m20s left"))
	})

	It("does not count resumed work towards the pace", func() {
		_, out := watch(80, 900, 910, 1000)
		Expect(out.String()).To(HaveSuffix("91%, 1m30s left"))
	})

	It("never reaches the last column", func() {
		for _, columns := range []int{1, 10, 40, 60} {
			m, out := watch(columns, 0, 50, 1_000_000)
			m.Clear()
			for line := range strings.SplitSeq(out.String(), "\r") {
				Expect(len(line)).To(BeNumerically("<", columns))
			}
		}
	})

	It("gives an open total as a least time, and leaves a blank line when cleared", func() {
		m, out := watch(80, 0, 4, 10)
		m.Update("marching", 5, 10, true)
		m.Clear()
		Expect(out.String()).To(MatchRegexp(`50%, at least 5s left\r {63,}\r$`))
	})
})

var _ = Describe("In a log", func() {
	It("writes a few plain lines in an hour", func() {
		m, out := watch(0, 0, 3600, 3600)
		m.Clear()
		lines := strings.Split(strings.TrimSpace(out.String()), "\n")
		Expect(len(lines)).To(BeNumerically("~", 15, 5))
		Expect(lines).To(HaveEach(MatchRegexp(`^marching: \d+%, \w+ left$`)))
	})

	It("is silent through a short run", func() {
		_, out := watch(0, 0, 3, 3)
		Expect(out.String()).To(BeEmpty())
	})
})
