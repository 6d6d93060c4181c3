package solver_test

import (
	"context"
	"math"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/testbody"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
)

var (
	roundBody = testbody.Must(shape.SphereProfile(0.5))
	ringBody  = testbody.Must(shape.TorusProfile(0.5, 0.25))
	coneBody  = testbody.Must(shape.ConeProfile(0.3, 0.7))
	dishBody  = testbody.Must(shape.NewProfile([][2]float64{{0, 0}, {0.4, 0.1}, {0.5, 0.4}}))
	pipeBody  = testbody.Must(shape.NewProfile([][2]float64{{0.3, 0}, {0.35, 8.3}}))
	tubeBody  = testbody.Must(shape.NewProfile([][2]float64{{0.4, 0}, {0.5, 0.7}}))
)

// sectored is lit obliquely, off every mirror plane.
func sectored(p shape.Profile, sectors, order int) solver.Case {
	GinkgoHelper()
	m, err := p.Sectored(shape.Sectoring{Sectors: sectors, Size: 0.4, Order: order, AzimuthDeg: 7})
	Expect(err).NotTo(HaveOccurred())
	return solver.Case{
		Mesh: m, Wave: field.Wave{CenterHz: 100e6, BandwidthHz: 90e6, Direction: field.Direction{ThetaDeg: 57, PhiDeg: 31}},
		Steps: 300, Modes: solver.Modes{All: true}, Probes: []r3.Vec{{X: 0.4, Y: 0.3, Z: 0.2}, {Z: -1}},
		Frequencies: []float64{60e6, 140e6}, Directions: []field.Direction{{ThetaDeg: 20, PhiDeg: 100}, {ThetaDeg: 130, PhiDeg: 250}},
	}
}

// fan is a cap of one triangle in each sector.
func fan(sectors int) *mesh.Mesh {
	nodes, triangles := []r3.Vec{{Z: 0.1}}, [][]int{}
	for s := range sectors {
		nodes = append(nodes, r3.Rotate(r3.Vec{X: 0.3}, 2*math.Pi*float64(s)/float64(sectors), r3.Vec{Z: 1}))
		triangles = append(triangles, []int{0, 1 + s, 1 + (s+1)%sectors})
	}
	return testbody.Must(testbody.Must(mesh.New(1, nodes, triangles)).InSectors(sectors))
}

// recorded is everything that a solve gives, as flat lists.
type recorded struct {
	*solver.Result
	frames, probes []float64
	far            []complex128
}

func record(c solver.Case, options solver.Options) (r recorded) {
	GinkgoHelper()
	options.Observed = func(step int) bool { return step%7 == 0 }
	options.Observe = func(_ int, current []float64) { r.frames = append(r.frames, current...) }
	result, err := solver.Solve(context.Background(), c, options)
	Expect(err).NotTo(HaveOccurred())
	r.Result = result
	for _, probe := range r.Probes {
		for _, j := range probe.Current {
			r.probes = append(r.probes, j.X, j.Y, j.Z)
		}
	}
	for _, row := range r.RCS {
		r.far = append(r.far, row.Theta, row.Phi)
	}
	for _, row := range r.Monostatic {
		r.far = append(r.far, row.Theta, row.Phi)
	}
	return r
}

// apart returns the largest relative difference between two records.
func (r recorded) apart(other recorded) float64 {
	relative := func(a, b []float64) float64 { return floats.Distance(a, b, 2) / floats.Norm(b, 2) }
	return max(relative(r.frames, other.frames), relative(r.probes, other.probes), relative(r.Norm, other.Norm),
		relative(r.Change, other.Change), cmplxs.Distance(r.far, other.far, 2)/cmplxs.Norm(other.far, 2))
}

func plain(c solver.Case) solver.Case {
	c.Modes = solver.Modes{Off: true}
	return c
}

func marched(r *solver.Result) (modes []int) {
	for _, mode := range r.Modes {
		modes = append(modes, mode.M)
	}
	return modes
}

var _ = Describe("A march by modes", func() {
	DescribeTable("sums to the plain march", func(p shape.Profile, sectors, order int, change func(*solver.Case)) {
		c := sectored(p, sectors, order)
		change(&c)
		modal, whole := record(c, solver.Options{}), record(plain(c), solver.Options{})
		Expect(modal.apart(whole)).To(BeNumerically("<", 1e-10))
		Expect(modal.Unsettled).To(BeNumerically("~", whole.Unsettled, 1e-9))
	},
		Entry("on a curved sphere", roundBody, 8, 3, func(*solver.Case) {}),
		Entry("on an odd number of sectors, for the EFIE", roundBody, 9, 2, func(c *solver.Case) { c.Alpha = new(0.0) }),
		Entry("on a torus, for the MFIE", ringBody, 12, 1, func(c *solver.Case) { c.MagneticOnly = true }),
		Entry("on a dish with slivers", dishBody, 28, 1, func(c *solver.Case) { c.Wave.Polarization = field.Phi }),
		Entry("on a cap with one unknown in each sector", coneBody, 7, 1, func(c *solver.Case) { c.Mesh = fan(7) }),
		Entry("on a pipe whose sector takes several panels", pipeBody, 6, 1, func(c *solver.Case) { c.Quadrature, c.Steps = operator.Classical(), 200 }),
		Entry("on a tube, with exact integration", tubeBody, 7, 1, func(c *solver.Case) { c.Kernel = operator.Exact }),
		Entry("on a tube, with collocation", tubeBody, 7, 1, func(c *solver.Case) { c.Kernel = operator.Collocated }),
		Entry("for a wave in a mirror plane", coneBody, 8, 1, func(c *solver.Case) { c.Wave.Direction.PhiDeg = 7 }),
		Entry("with filters long enough to be partitioned", coneBody, 8, 1, func(c *solver.Case) { c.TimeStep, c.Steps, c.ExpansionOrder = 6e-11, 800, 7 }),
		Entry("for a monostatic sweep", coneBody, 7, 1, func(c *solver.Case) {
			c.Monostatic = []field.Direction{{}, {ThetaDeg: 40, PhiDeg: 7}, {ThetaDeg: 80, PhiDeg: 20}, {ThetaDeg: 120}, {ThetaDeg: 170}}
		}),
	)

	It("takes a single step if asked to", func() {
		c := sectored(coneBody, 8, 1)
		c.Steps = 1
		modal, whole := record(c, solver.Options{}), record(plain(c), solver.Options{})
		Expect(modal.Norm).To(HaveExactElements(BeNumerically("~", whole.Norm[0], 1e-10*whole.Norm[0])))
	})

	It("counts the steps of a single mode to the end", func() {
		c := sectored(coneBody, 8, 1)
		c.Modes = solver.Modes{Only: []int{1}}
		var last solver.Progress
		record(c, solver.Options{Progress: func(p solver.Progress) { last = p }})
		Expect(last).To(Equal(solver.Progress{Stage: solver.Marching, Done: 300, Total: 300}))
	})

	It("takes only the modes that the wave drives", func() {
		c := sectored(roundBody, 20, 1)
		all := record(c, solver.Options{})
		c.Modes = solver.Modes{}
		driven := record(c, solver.Options{})
		Expect(len(driven.Modes)).To(BeNumerically("<", len(all.Modes)))
		Expect(driven.apart(all)).To(And(BeNumerically(">", 0), BeNumerically("<", 1e-3)))
		c.Wave.Direction = field.Direction{}
		Expect(marched(record(c, solver.Options{}).Result)).To(Equal([]int{1}))
	})

	DescribeTable("marches only the parts that the wave drives", func(phi float64, polarization field.Polarization, want ...solver.Column) {
		c := sectored(coneBody, 8, 1)
		c.Steps, c.Wave.Direction.PhiDeg, c.Wave.Polarization = 50, phi, polarization
		state := testbody.Must(solver.SolveShare(context.Background(), c, solver.Share{Index: 1, Count: 9}, solver.Options{}))
		Expect(state.Modal.Columns).To(Equal(want))
	},
		Entry("the even one, for θ̂ in a mirror plane", 7.0, field.Theta, solver.Column{}),
		Entry("the odd one, for φ̂ in another", 7-3*22.5, field.Phi, solver.Column{Odd: true}),
		Entry("both, between the planes", 15.0, field.Theta, solver.Column{}, solver.Column{Odd: true}),
	)

	It("runs until the field has died away", func() {
		c := sectored(coneBody, 8, 1)
		c.Steps = 0
		modal, whole := record(c, solver.Options{}), record(plain(c), solver.Options{})
		Expect(modal.Unsettled).To(BeNumerically("<", 1e-4))
		Expect(cmplxs.Distance(modal.far, whole.far, 2)).To(BeNumerically("<", 1e-3*cmplxs.Norm(whole.far, 2)))
		Expect(modal.Norm).To(HaveLen(modal.Steps))
	})

	It("stops every mode where one blows up", func() {
		c := sectored(roundBody, 8, 1)
		c.Alpha, c.ExpansionOrder, c.Steps = new(0.0), 1, 5000
		modal, whole := record(c, solver.Options{}), record(plain(c), solver.Options{})
		Expect(modal.BlewUp).To(BeTrue())
		Expect(modal.RCS).To(BeEmpty())
		Expect(modal.Probes[0].Current).To(HaveLen(modal.Steps))
		last := min(modal.Steps, whole.Steps) - 1
		Expect(modal.Norm[last] / whole.Norm[last]).To(BeNumerically("~", 1, 1e-6))
		Expect(slices.ContainsFunc(modal.Modes, func(m solver.Mode) bool { return m.Trace.BlewUp })).To(BeTrue())
	})

	DescribeTable("resumes to the bit, on any number of threads", func(steps int) {
		c := sectored(coneBody, 8, 1)
		c.TimeStep, c.ExpansionOrder, c.Steps, c.Monostatic = 7e-11, 7, steps, []field.Direction{{ThetaDeg: 30}}
		unbroken := record(c, solver.Options{Threads: 1})
		sector := testbody.Must(solver.AssembleSector(context.Background(), c, solver.Options{}))
		var state *solver.State
		for threads := 1; ; threads = threads%3 + 1 {
			ctx, stop := context.WithCancel(context.Background())
			result, err := solver.Solve(ctx, c, solver.Options{
				Sector: sector, Threads: threads, Resume: state, Checkpoint: func(s *solver.State) error { state = s; return nil },
				Progress: func(solver.Progress) { stop() },
			})
			if stop(); err == nil {
				Expect(result.Norm).To(Equal(unbroken.Norm))
				Expect(result.Probes).To(Equal(unbroken.Probes))
				Expect(result.RCS).To(Equal(unbroken.RCS))
				Expect(result.Monostatic).To(Equal(unbroken.Monostatic))
				return
			}
			Expect(err).To(MatchError(context.Canceled))
		}
	}, Entry("for a set length", 1500), Entry("until the field has died away", 0))

	It("joins shares of the modes into the whole", func() {
		c := sectored(roundBody, 8, 1)
		options := solver.Options{Observe: func(int, []float64) {}, Observed: func(step int) bool { return step%7 == 0 }}
		var joined *solver.State
		for index := 6; index >= 1; index-- { // one share more than there are modes
			state, err := solver.SolveShare(context.Background(), c, solver.Share{Index: index, Count: 6}, options)
			Expect(err).NotTo(HaveOccurred())
			if joined == nil {
				joined = state
				continue
			}
			Expect(joined.Join(state)).To(Succeed())
			Expect(joined.Join(state)).NotTo(Succeed())
		}
		Expect(record(c, solver.Options{Resume: joined}).apart(record(c, solver.Options{}))).To(BeNumerically("<", 1e-13))
	})

	It("kicks a mode, which then dies away unless the scheme is unstable", func() {
		c := sectored(roundBody, 8, 1)
		c.Alpha, c.Steps = new(0.0), 2000
		kick := func(seed uint64) solver.Trace {
			t, err := solver.Kick(context.Background(), c, 4, seed, solver.Options{})
			Expect(err).NotTo(HaveOccurred())
			return t
		}
		t := kick(1)
		Expect(t.Norm[c.Steps-1]).To(BeNumerically("<", 0.1*slices.Max(t.Norm)))
		Expect(kick(1)).To(Equal(t))
		Expect(kick(2)).NotTo(Equal(t))
		c.ExpansionOrder = 1
		Expect(kick(1).BlewUp).To(BeTrue())
	})

	It("estimates its memory, and refuses what cannot fit", func() {
		c := sectored(roundBody, 60, 1)
		rows, _ := operator.EstimateSector(c.Mesh, c.Config())
		Expect(rows).To(BeNumerically(">", testbody.Must(solver.AssembleSector(context.Background(), c, solver.Options{})).Stats().Bytes))
		Expect(solver.EstimateMemory(c)).To(BeNumerically("<", solver.EstimateMemory(plain(c))))
		full := solver.Options{ReserveBytes: 1 << 60}
		Expect(solver.Fits(c, full)).To(MatchError(ContainSubstring("need")))
		Expect(solver.Fits(plain(c), full)).To(MatchError(ContainSubstring("without symmetry = false")))
	})

	It("takes only rows that are its own", func() {
		c := sectored(roundBody, 8, 1)
		options := testbody.Must(solver.Assembled(context.Background(), c, solver.Options{}))
		Expect(solver.Solve(context.Background(), sectored(roundBody, 9, 1), options)).Error().To(MatchError(ContainSubstring("another mesh")))
		c.Alpha = new(0.0)
		Expect(solver.Solve(context.Background(), c, options)).Error().To(MatchError(ContainSubstring("another mesh or scheme")))
		mode := testbody.Must(options.Sector.Mode(context.Background(), 1))
		Expect(mode.AssembledOn(c.Mesh)).To(BeFalse())
	})

	DescribeTable("refuses", func(modes solver.Modes, cause string) {
		c := sectored(roundBody, 8, 1)
		c.Modes = modes
		Expect(c.Validate()).Error().To(MatchError(ContainSubstring(cause)))
	},
		Entry("a mode above half the sectors", solver.Modes{Only: []int{5}}, "modes 0 to 4"),
		Entry("a negative mode", solver.Modes{Only: []int{math.MinInt}}, "stands for ±m"),
		Entry("a mode twice", solver.Modes{Only: []int{1, 2, 1}}, "mode 1 twice"),
		Entry("modes in a plain march", solver.Modes{All: true, Off: true}, "symmetry = false"),
	)
})

var _ = It("marches by modes to the same bits if their right-hand sides must be held a few at a time", func() {
	c := sectored(dishBody, 9, 1)
	together := record(c, solver.Options{Threads: 2})
	DeferCleanup(func(budget float64) { *solver.DriveBudget = budget }, *solver.DriveBudget)
	*solver.DriveBudget = 0
	Expect(record(c, solver.Options{Threads: 2}).apart(together)).To(BeZero())
})
