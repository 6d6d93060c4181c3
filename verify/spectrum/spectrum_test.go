package spectrum_test

import (
	"context"
	"fmt"
	"math"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/spectrum"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The slowest mode of a sphere is its natural resonance, ka = ±0.866 + 0.5i.
func ExampleAnalyze() {
	ctx := context.Background()
	const timeStep = 0.2 / field.SpeedOfLight
	sphere := must(shape.Sphere(1, 0.6, 3))
	op := must(operator.Assemble(ctx, sphere, operator.Config{TimeStep: timeStep, Alpha: 0.5}))
	s := must(spectrum.Analyze(ctx, op, spectrum.Options{}))
	fmt.Printf("%s, with %d static modes on %d loops\n", s.Verdict, s.StaticModes, sphere.Loops())
	fmt.Printf("radius %.3f at %.1f MHz\n", s.Slowest().Radius(), s.Slowest().Hz(timeStep)/1e6)
	// Output:
	// stable, with 41 static modes on 41 loops
	// radius 0.905 at 41.3 MHz
}

func ExampleCoercivity() {
	for _, order := range []int{7, 2} {
		config := operator.Config{TimeStep: 0.4 / field.SpeedOfLight, ExpansionOrder: order}
		op := must(operator.Assemble(context.Background(), must(shape.Sphere(1, 1.2, 1)), config))
		fmt.Printf("N = %d: coercive at θ = 2: %t\n", order, must(spectrum.Coercivity(op, 2)) > 0)
	}
	// Output:
	// N = 7: coercive at θ = 2: true
	// N = 2: coercive at θ = 2: false
}

var _ = Describe("Analyze", func() {
	icosahedron := must(shape.Sphere(1, 1.2, 1))
	assemble := func(m *mesh.Mesh, config operator.Config) *operator.Operator {
		config.TimeStep = 0.4 / field.SpeedOfLight
		return must(operator.Assemble(context.Background(), m, config))
	}

	DescribeTable("finds the same modes by both methods",
		func(ctx context.Context, m *mesh.Mesh, config operator.Config, verdict spectrum.Verdict) {
			op := assemble(m, config)
			dense := must(spectrum.Analyze(ctx, op, spectrum.Options{Method: spectrum.Dense}))
			free := must(spectrum.Analyze(ctx, op, spectrum.Options{Method: spectrum.MatrixFree}))
			for _, s := range []*spectrum.Spectrum{dense, free} {
				Expect(s.Verdict).To(Equal(verdict), s.Reason)
				Expect(s.StaticModes).To(Equal(spectrum.ExpectedStaticModes(m, config)))
			}
			Expect(free.Slowest().Radius()).To(BeNumerically("~", dense.Slowest().Radius(), free.Slowest().Uncertainty))
			for _, mode := range free.Modes {
				Expect(dense.Modes).To(ContainElement(HaveField("Radius()", BeNumerically("~", mode.Radius(), mode.Uncertainty))))
			}
		},
		Entry("EFIE", icosahedron, operator.Config{}, spectrum.Stable),
		Entry("α = 0.5", icosahedron, operator.Config{Alpha: 0.5}, spectrum.Stable),
		Entry("MFIE", icosahedron, operator.Config{MagneticOnly: true}, spectrum.Stable),
		Entry("exact kernel", icosahedron, operator.Config{Kernel: operator.Exact}, spectrum.Stable),
		Entry("exact kernel, α = 0.5", icosahedron, operator.Config{Kernel: operator.Exact, Alpha: 0.5}, spectrum.Stable),
		Entry("one unknown and no loop", must(shape.Plate(1, 1, 2)), operator.Config{}, spectrum.Stable),
		Entry("N = 2", icosahedron, operator.Config{ExpansionOrder: 2}, spectrum.Unstable),
	)

	It("is undecided when the march is cut short", func(ctx context.Context) {
		for _, steps := range []int{1, 2, 10} {
			s := must(spectrum.Analyze(ctx, assemble(icosahedron, operator.Config{}), spectrum.Options{Method: spectrum.MatrixFree, MaxSteps: steps}))
			Expect(s.Verdict).To(Equal(spectrum.Undecided))
			Expect(s.Steps).To(Equal(steps))
			Expect(s.Slowest().Radius()).To(Satisfy(math.IsNaN))
		}
	})

	It("refuses a dense companion matrix that would take too long", func(ctx context.Context) {
		op := assemble(must(shape.Sphere(1, 0.3, 1)), operator.Config{})
		Expect(spectrum.Analyze(ctx, op, spectrum.Options{Method: spectrum.Dense})).Error().To(MatchError(ContainSubstring("use matrix-free")))
	})

	It("stops when cancelled during the march", func(ctx context.Context) {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		options := spectrum.Options{Method: spectrum.MatrixFree, Progress: func(p solver.Progress) {
			if p.Stage == solver.Marching {
				cancel()
			}
		}}
		Expect(spectrum.Analyze(ctx, assemble(icosahedron, operator.Config{}), options)).Error().To(MatchError(context.Canceled))
	})
})
