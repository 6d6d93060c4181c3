package operator

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
)

var _ = DescribeTable("the test points of exact integration grow with the steps up to 40", func(gap float64) {
	points := func(steps float64) int { return len(Quadrature{}.exactTestRule(gap, steps)) }
	Expect(points(38)).To(BeNumerically("<", points(40)))
	Expect(points(60)).To(Equal(points(40)))
}, Entry("on touching triangles", 0.0), Entry("on near ones", 0.5), Entry("on far ones", 2.0))
