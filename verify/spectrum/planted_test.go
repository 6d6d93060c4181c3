package spectrum

import (
	"context"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"
	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver/march"
)

// planted is a filter of three lags with known eigenvalues, and its own marcher.
type planted struct {
	z       [3]*mat.Dense
	history []float64
}

// roots are the two eigenvalues of one scalar recurrence.
type roots [2]complex128

func ringing(radius, angle float64) roots {
	return roots{cmplx.Rect(radius, angle), cmplx.Rect(radius, -angle)}
}

// plant couples the recurrences by a change of basis that is not orthogonal.
func plant(recurrences ...roots) *planted {
	n, random := len(recurrences), rand.New(rand.NewPCG(3, 4))
	basis := mat.NewDense(n, n, nil)
	basis.Apply(func(i, j int, _ float64) float64 {
		if i == j {
			return 1
		}
		return random.NormFloat64() / float64(n)
	}, basis)
	var inverse mat.Dense
	Expect(inverse.Inverse(basis)).To(Succeed())
	p := &planted{}
	for k := range p.z {
		diagonal := mat.NewDiagDense(n, nil)
		for i, r := range recurrences {
			diagonal.SetDiag(i, [3]float64{1, -real(r[0] + r[1]), real(r[0] * r[1])}[k])
		}
		p.z[k] = &mat.Dense{}
		p.z[k].Product(basis, diagonal, &inverse)
	}
	return p
}

func (p *planted) Unknowns() int { return p.z[0].RawMatrix().Rows }
func (p *planted) Lags() int     { return len(p.z) }
func (p *planted) Close()        {}

func (p *planted) Each(visit func(m, n, lag int, z float64)) {
	for k, z := range p.z {
		for m, row := range rows(z) {
			for n, tap := range row {
				visit(m, n, k, tap)
			}
		}
	}
}

func (p *planted) Restore(s march.State) error {
	p.history = slices.Clone(s.History)
	return nil
}

// Step relies on Z_0 being the identity.
func (p *planted) Step([]float64) []float64 {
	n := p.Unknowns()
	next := make([]float64, n)
	for i := range n {
		for j := range n {
			next[i] -= p.z[1].At(i, j)*p.history[j] + p.z[2].At(i, j)*p.history[n+j]
		}
	}
	p.history = append(next, p.history[:n]...)
	return next
}

func (p *planted) analyze(options Options) (*Spectrum, error) {
	return analyze(context.Background(), p, options, func() (stepper, error) { return p, nil })
}

var _ = Describe("planted eigenvalues", func() {
	// Five static modes, and decaying ones, around the recurrence under test.
	among := func(r roots) *planted {
		return plant(roots{1, 1}, roots{1, 1}, roots{1, 0.3}, ringing(0.999, 0.4), ringing(0.99, 2), roots{-0.9, 0.1}, r)
	}
	for _, method := range []Method{Dense, MatrixFree} {
		DescribeTable(string(method),
			func(r roots, verdict Verdict, static int) {
				s, err := among(r).analyze(Options{Method: method})
				Expect(err).NotTo(HaveOccurred())
				Expect(s.Verdict).To(Equal(verdict), s.Reason)
				Expect(s.StaticModes).To(Equal(static))
				want := cmplx.Abs(r[0])
				Expect(s.Slowest().Radius()).To(BeNumerically("~", want, accuracy*math.Abs(1-want)))
			},
			Entry("a resonance just inside", ringing(1-1e-7, 0.3), Stable, 5),
			Entry("a resonance just outside", ringing(1+1e-7, 0.3), Unstable, 5),
			Entry("a real eigenvalue just below 1", roots{1 - 1e-6, 0.2}, Stable, 5),
			Entry("a real eigenvalue just above 1", roots{1 + 1e-6, 0.2}, Unstable, 5),
			Entry("one that has split from a static mode", roots{1 + 1e-6, 1}, Unstable, 6),
			Entry("an alternating instability", roots{-1.001, 0}, Unstable, 5),
			Entry("a violent one", ringing(20, 1), Unstable, 5),
		)

		It(string(method)+" leaves a mode on the circle undecided", func() {
			s, err := among(ringing(1, 0.3)).analyze(Options{Method: method, MaxSteps: 3000})
			Expect(err).NotTo(HaveOccurred())
			Expect(s.Verdict).To(Equal(Undecided))
			Expect(s.Reason).To(ContainSubstring("uncertainty"))
		})
	}

	It("finds one slow instability in a crowd, and never calls the crowd stable", func() {
		crowd := []roots{ringing(1+1e-6, 0.5)}
		for i := range 59 {
			crowd = append(crowd, ringing(1-2e-4*float64(i+1), 0.51+0.02*float64(i)))
		}
		s, err := plant(crowd...).analyze(Options{Method: MatrixFree, MaxSteps: 300})
		Expect(err).NotTo(HaveOccurred())
		Expect(s.Verdict).To(Equal(Undecided))
		s, err = plant(crowd...).analyze(Options{Method: MatrixFree})
		Expect(err).NotTo(HaveOccurred())
		Expect(s.Verdict).To(Equal(Unstable))
		Expect(s.Slowest().Hz(1)).To(BeNumerically("~", 0.5/(2*math.Pi), 1e-8))
	})

	It("refuses bad options and an operator that is not finite", func() {
		p := among(ringing(0.5, 1))
		Expect(p.analyze(Options{Method: "qr"})).Error().To(MatchError(ContainSubstring("unknown method")))
		Expect(p.analyze(Options{MaxSteps: -1})).Error().To(MatchError(ContainSubstring("negative")))
		p.z[1].Set(2, 3, math.NaN())
		Expect(p.analyze(Options{})).Error().To(MatchError(ContainSubstring("not finite")))
		Expect(coercivity(p, 1)).Error().To(MatchError(ContainSubstring("not finite")))
	})

	It("gives the symbol's phase for a single unknown", func() {
		// Z = (1 − 1/z)(1 − a/z), so S = 1 − a e^{−iθ}.
		for _, a := range []float64{0.5, 2} {
			want := math.Cos(cmplx.Phase(1 - cmplx.Rect(a, -0.7)))
			Expect(coercivity(plant(roots{1, complex(a, 0)}), 0.7)).To(BeNumerically("~", want, 1e-14))
		}
	})
})
