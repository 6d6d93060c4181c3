package solver

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"runtime"
	"runtime/debug"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/testbody"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

func pebble() Case {
	return Case{
		Mesh: testbody.Pebble(0.6, 2), Wave: field.Wave{CenterHz: 40e6, BandwidthHz: 35e6, Direction: field.Direction{ThetaDeg: 90}},
		Frequencies: []float64{30e6, 60e6}, Directions: []field.Direction{{ThetaDeg: 90, PhiDeg: 180}, {ThetaDeg: 40, PhiDeg: 10}},
	}
}

func solve(c Case, options Options) *Result {
	GinkgoHelper()
	r, err := Solve(context.Background(), c, options)
	Expect(err).NotTo(HaveOccurred())
	r.AssemblySeconds, r.MarchingSeconds = 0, 0
	return r
}

func expectSameRCS(got, want *Result, scale, tolerance float64) {
	GinkgoHelper()
	Expect(got.RCS).To(HaveLen(4))
	for i, row := range got.RCS {
		Expect(row.RCS() / (scale * want.RCS[i].RCS())).To(BeNumerically("~", 1, tolerance))
	}
}

// Users' goldens and checkpoints are stored under it.
var _ = It("A case keeps the fingerprint that the release gave it", func() {
	c := Case{Mesh: testbody.Must(shape.Plate(1, 0.5, 0.25)), Wave: field.Wave{CenterHz: 100e6, BandwidthHz: 90e6}, Steps: 300}
	Expect(c.Fingerprint()).To(Equal("455d7e67c6f4e3b4043b2d78c03fa150"))
})

var _ = Describe("Solve", func() {
	It("runs until the radiated field has died away, and warns of a run that does not", func() {
		c := pebble()
		settled := solve(c, Options{})
		Expect(settled.Warnings).To(BeEmpty())
		Expect(settled.Alpha).To(Equal(0.5))
		c.Steps = 3 * settled.Steps
		long := solve(c, Options{})
		Expect(long.Warnings).To(BeEmpty())
		expectSameRCS(settled, long, 1, 1e-4)
		for _, steps := range []int{1, settled.PulseSteps / 2, settled.PulseSteps + 1} {
			c.Steps = steps
			Expect(solve(c, Options{}).Warnings).To(ConsistOf(ContainSubstring("before the radiated field died away")))
		}
	})

	It("settles on a sheet lit edge-on, which scatters nothing", func() {
		c := pebble()
		c.Mesh = testbody.Must(shape.Plate(1, 1, 0.2))
		r := solve(c, Options{})
		Expect(r.BlewUp).To(BeFalse())
		Expect(r.Warnings).To(BeEmpty())
		Expect(r.RCS[0].RCS()).To(BeNumerically("<", 1e-25))
	})

	It("gives the same RCS when the body and the wave are turned, moved and scaled together", func() {
		const scale, turn = 0.01, 73.0
		c, d := pebble(), pebble()
		rotation := r3.NewRotation(turn*math.Pi/180, r3.Vec{Z: 1})
		d.Mesh = testbody.Must(c.Mesh.Transform(func(p r3.Vec) r3.Vec { return r3.Scale(scale, r3.Add(rotation.Rotate(p), r3.Vec{X: 40})) }))
		d.Wave.CenterHz, d.Wave.BandwidthHz, d.Wave.Direction.PhiDeg = c.Wave.CenterHz/scale, c.Wave.BandwidthHz/scale, turn
		for i := range 2 {
			d.Frequencies[i], d.Directions[i].PhiDeg = c.Frequencies[i]/scale, c.Directions[i].PhiDeg+turn
		}
		expectSameRCS(solve(d, Options{}), solve(c, Options{}), scale*scale, 1e-9)
	})

	It("stops a blow-up early, and keeps its traces", func() {
		c := pebble()
		c.Alpha, c.ExpansionOrder, c.Steps = new(0.0), 2, 100_000
		r := solve(c, Options{})
		Expect(r.BlewUp).To(BeTrue())
		Expect(r.Steps).To(BeNumerically("<", 2000))
		Expect(r.Norm).To(HaveLen(r.Steps))
		Expect(r.Probes[0].Current).To(HaveLen(r.Steps))
		Expect(r.RCS).To(BeEmpty())
	})

	It("allocates only the traces as the steps grow", func() {
		allocated := func(steps int) float64 {
			c := pebble()
			c.Steps = steps
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			solve(c, Options{Threads: 1})
			runtime.ReadMemStats(&after)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		allocated(1000) // fills the caches of rules
		Expect((allocated(21_000)-allocated(1000))/20_000).To(BeNumerically("~", 40, 8), "bytes a step: two norms and a probe")
	})

	It("hears in a sweep the echo of a single run", func() {
		c := pebble()
		c.Steps, c.Wave.Polarization = 700, field.Phi
		c.Monostatic = []field.Direction{{}, {ThetaDeg: 20}, {ThetaDeg: 40}, {ThetaDeg: 60}, c.Directions[0]}
		r := solve(c, Options{})
		Expect(r.Monostatic).To(HaveLen(20))
		Expect(cmplx.Abs(r.Monostatic[18].Phi/r.RCS[0].Phi + 1)).To(BeNumerically("<", 1e-8))
	})

	DescribeTable("resumes to the bit", func(stop func(Progress, *Result) bool) {
		c := pebble()
		c.Monostatic = make([]field.Direction, 5)
		want := solve(c, Options{})
		ctx, cancel := context.WithCancel(context.Background())
		defer cancel()
		var saved *State
		_, err := Solve(ctx, c, Options{
			Checkpoint: func(s *State) error { saved = s; return nil },
			Progress: func(p Progress) {
				if stop(p, want) {
					cancel()
				}
			},
		})
		Expect(err).To(MatchError(context.Canceled))
		Expect(solve(c, Options{Resume: saved, Threads: 1})).To(Equal(want))
		c.Steps = 5
		_, err = Solve(context.Background(), c, Options{Resume: saved})
		Expect(err).To(MatchError(ContainSubstring("another case")))
	},
		Entry("under the pulse", func(p Progress, _ *Result) bool { return p.Stage == Marching && p.Done == 101 }),
		Entry("as an epoch ends", func(p Progress, r *Result) bool { return p.Stage == Marching && int(p.Done) == r.PulseSteps }),
		Entry("after the last step", func(p Progress, r *Result) bool { return p.Stage == Marching && int(p.Done) == r.Steps }),
		Entry("in a sweep", func(p Progress, _ *Result) bool { return p.Stage == Sweeping && p.Done > 4.5 }),
	)

	It("refuses a case that cannot fit, and says what would", func() {
		c := pebble()
		c.Mesh = testbody.Pebble(0.1, 1)
		need := float64(EstimateMemory(c))
		Expect(c.afford(need, 0, memory.Budget{Bytes: int64(2 * need)})).To(Succeed())
		Expect(c.afford(need, 0, memory.Budget{Bytes: int64(need / 4), Source: "the container's memory limit"})).
			To(MatchError(MatchRegexp(`4320 unknowns need .* the container's memory limit .* About 20\d\d unknowns would fit`)))
	})

	It("counts the memory that the caller reserves", func() {
		DeferCleanup(debug.SetMemoryLimit, debug.SetMemoryLimit(1<<30))
		Expect(Assemble(context.Background(), pebble(), Options{})).NotTo(BeNil())
		Expect(Assemble(context.Background(), pebble(), Options{ReserveBytes: 1 << 30})).Error().
			To(MatchError(ContainSubstring("GOMEMLIMIT leaves 1 GiB")))
	})

	It("warns of a coarse mesh, and of a step longer than half the body", func() {
		c := pebble()
		c.Wave.CenterHz, c.Frequencies, c.Directions = 200e6, nil, nil
		Expect(c.Validate()).To(ConsistOf(ContainSubstring("coarse")))
		c.Wave = field.Wave{CenterHz: 2e6, BandwidthHz: 1e6}
		Expect(c.Validate()).To(ConsistOf(ContainSubstring("time_step_s")))
	})

	It("warns of a step too long for the RCS, or too short for the mesh", func() {
		c := pebble()
		c.TimeStep = 2.5e-9
		Expect(c.Validate()).To(ConsistOf(ContainSubstring("60 MHz gets 6.7 steps a period")))
		c.TimeStep = 5e-11
		Expect(c.Validate()).To(ConsistOf(ContainSubstring("tdie stability")))
	})

	It("stops a sweep that blows up, though the case's own wave excites nothing", func() {
		c := Case{
			Mesh: testbody.Must(shape.Plate(1, 1, 0.2)), ExpansionOrder: 2, Frequencies: []float64{200e6},
			Wave:       field.Wave{CenterHz: 200e6, BandwidthHz: 150e6, Direction: field.Direction{ThetaDeg: 90}},
			Directions: []field.Direction{{}}, Monostatic: []field.Direction{{ThetaDeg: 30}}, Steps: 2000,
		}
		r := solve(c, Options{})
		Expect(r.BlewUp).To(BeTrue())
		Expect(r.RCS).To(BeEmpty())
		Expect(r.Monostatic).To(BeEmpty())
	})

	DescribeTable("names the key of a bad value", func(key string, spoil func(*Case)) {
		c := pebble()
		spoil(&c)
		_, err := Solve(context.Background(), c, Options{})
		bad, ok := errors.AsType[*CaseError](err)
		Expect(ok).To(BeTrue(), "%v", err)
		Expect(bad.Key).To(Equal(key))
	},
		Entry(nil, "geometry", func(c *Case) { c.Mesh = nil }),
		Entry(nil, "geometry", func(c *Case) { c.Wave.CenterHz = 40e9 }),
		Entry(nil, "wave.center_hz", func(c *Case) { c.Wave.CenterHz = math.NaN() }),
		Entry(nil, "wave.bandwidth_hz", func(c *Case) { c.Wave.BandwidthHz = 1e-3 }),
		Entry(nil, "solver.alpha", func(c *Case) { c.Mesh, c.Alpha = testbody.Must(shape.Plate(1, 1, 0.5)), new(0.5) }),
		Entry(nil, "solver.kernel", func(c *Case) { c.Kernel = operator.Exact }),
		Entry(nil, "solver.steps", func(c *Case) { c.Steps = MaxSteps + 1 }),
		Entry(nil, "solver.time_step_s", func(c *Case) { c.TimeStep = 1e-6 }),
		Entry(nil, "rcs.frequencies_hz", func(c *Case) { c.Frequencies[0] = 76e6 }),
	)
})
