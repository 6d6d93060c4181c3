package field_test

import (
	"fmt"
	"math"
	"math/cmplx"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/testbody"
	"github.com/tdie/tdie/solver/mesh"
)

func ExampleWave() {
	w := field.Wave{CenterHz: 150e6, BandwidthHz: 100e6}
	fmt.Printf("σ = %.2f ns; %.0f dB at the band's edge\n", 1e9*w.Sigma(), 20*math.Log10(w.Spectrum(w.MaxHz())/w.Spectrum(w.CenterHz)))
	// Output: σ = 4.77 ns; -39 dB at the band's edge
}

// rhombus is one RWG function across an edge of the given length, flowing along +x.
func rhombus(size float64) *field.Surface {
	nodes := []r3.Vec{{X: -size}, {Y: -size / 2}, {Y: size / 2}, {X: size}}
	return field.NewSurface(testbody.Must(mesh.New(1, nodes, [][]int{{0, 1, 2}, {3, 2, 1}})))
}

var wave = field.Wave{CenterHz: 90e6, BandwidthHz: 70e6, Direction: field.Direction{ThetaDeg: 50, PhiDeg: 200}, Polarization: field.Phi}

var _ = Describe("fields", func() {
	It("give the pulse the spectrum of its own samples", func() {
		const dt, hz = 1e-10, 37e6
		var sum float64
		for i := -1000.0; i <= 1000; i++ {
			sum += dt * wave.Pulse(i*dt) * math.Cos(2*math.Pi*hz*i*dt)
		}
		Expect(sum / wave.Spectrum(hz)).To(BeNumerically("~", 1, 1e-12))
	})

	It("radiate as a Hertzian dipole from a small current", func() {
		const size, hz = 1e-3, 100e6
		moment := 2 * size / 3 // from centroid to centroid
		a := rhombus(size).Radiator([]complex128{1}, hz).Far(field.Direction{ThetaDeg: 60})
		want := complex(0, -field.Impedance*hz/(2*field.SpeedOfLight)*moment*0.5)
		Expect(cmplx.Abs(a.Theta/want - 1)).To(BeNumerically("<", 1e-6))
		Expect(cmplx.Abs(a.Phi / want)).To(BeNumerically("<", 1e-12))
	})

	DescribeTable("test the incident wave as they radiate, by reciprocity", func(dt float64) {
		const hz, unknown = 60e6, 11
		m := testbody.Pebble(1.2, 3)
		s := field.NewSurface(m)
		x, rhs := s.Excitation(wave, dt, 1, 0), make([]float64, m.Unknowns())
		var tested complex128
		for i := 0; x.At(i, rhs, 1); i++ {
			tested += cmplx.Rect(dt*rhs[unknown]/wave.Spectrum(hz), -2*math.Pi*hz*(float64(i)*dt-x.Peak()))
		}
		current := make([]complex128, m.Unknowns())
		current[unknown] = 1
		radiated := s.Radiator(current, hz).Far(wave.Direction.Opposite()).Phi / complex(0, field.Impedance*hz/(2*field.SpeedOfLight))
		Expect(cmplx.Abs(tested/radiated - 1)).To(BeNumerically("<", 1e-7))
	}, Entry("at a fine step", 1e-10), Entry("at a coarse one", 2.5e-9))

	It("give a step's right-hand side to the bit, whatever came before", func() {
		s := rhombus(1)
		x, inTurn, alone := s.Excitation(wave, 3e-10, 1, 0.5), []float64{0}, []float64{0}
		for step := range 200 {
			x.At(step, inTurn, 1)
			s.Excitation(wave, 3e-10, 1, 0.5).At(step, alone, 1)
			Expect(alone).To(Equal(inTurn), "step %d", step)
		}
		Expect(inTurn[0]).NotTo(BeZero())
	})

	It("read 1 A over the edge's length on the edge, from either side and from above", func() {
		s := rhombus(0.5)
		for _, x := range []float64{-1e-5, 0, 1e-5} {
			probe := s.Probe(r3.Vec{X: x, Y: 0.1, Z: 3})
			Expect(r3.Norm(r3.Sub(probe.Position, r3.Vec{X: x, Y: 0.1}))).To(BeNumerically("<", 2e-5))
			Expect(probe.Read([]float64{1}).X).To(BeNumerically("~", 2, 1e-4))
		}
		Expect(s.Probe(r3.Vec{Y: 0.1}).Read([]float64{1}).Y).To(BeNumerically("~", 0, 1e-12), "the jump along the edge is averaged")
		Expect(s.Norm([]float64{1})).To(Equal(2.0))
	})
})
