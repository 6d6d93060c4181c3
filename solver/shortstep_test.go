package solver

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/testbody"
	"github.com/tdie/tdie/solver/shape"
)

var _ = DescribeTable("a short step", func(steps float64, order int, stretch float64, matches OmegaMatcher) {
	// The stretch lengthens only the last row of cells.
	m := testbody.Must(testbody.Must(shape.Plate(2, 1, 0.1)).Transform(func(r r3.Vec) r3.Vec {
		return r3.Vec{X: r.X + stretch*max(r.X-0.9, 0), Y: r.Y}
	}))
	c := Case{
		Mesh: m, Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 50e6},
		TimeStep: m.MeanEdge() / (steps * field.SpeedOfLight), ExpansionOrder: order,
	}
	Expect(c.warnings()).To(matches)
},
	Entry("passes at 30 steps an edge", 30.0, 0, 0.0, BeEmpty()),
	Entry("is warned of beyond", 31.0, 0, 0.0, ConsistOf(ContainSubstring("31 steps to cross a mean edge, and stability is verified only up to 30"))),
	Entry("is warned of with too low a fixed N", 22.0, 13, 0.0, ConsistOf(ContainSubstring("fixed expansion order of 13"))),
	Entry("passes with a fixed N that follows it", 22.0, 21, 0.0, BeEmpty()),
	Entry("is warned of if a few long triangles stay whole", 13.0, 0, 3.0, ContainElement(ContainSubstring("the longest edge"))),
)
