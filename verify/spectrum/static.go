package spectrum

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
)

// staticModes holds orthonormal bases of the solutions with λ = 1. P is the time integral
// of the current. So a ramp in P is a steady current, and a constant P is a current
// that has stopped and left no charge.
type staticModes struct {
	constants [][]float64 // P_i = v, where Σ Z_k v = 0
	ramps     [][]float64 // P_i = i·v, where Σ k Z_k v = 0 as well
}

// A sum of taps counts as zero below these shares of its row's largest tap.
// What is any larger stays in the spectrum and is judged there.
const (
	// constantTolerance is a few thousand times the machine epsilon. It must be
	// small, since an error ε in Σ Z_k moves a double eigenvalue by √ε.
	constantTolerance = 1e-12
	// rampTolerance is about the root of the machine epsilon. An error of that size in
	// Σ k Z_k moves an eigenvalue by no more than rounding the taps does.
	rampTolerance = 1e-8
)

// ExpectedStaticModes returns the multiplicity of λ = 1 that a mesh's topology
// implies. Each loop gives a constant P. In the EFIE it gives a ramp too, but not if
// α > 0, since a steady current has a magnetic field. In the MFIE alone, every
// constant P is a solution.
func ExpectedStaticModes(m *mesh.Mesh, config operator.Config) int {
	switch {
	case config.MagneticOnly:
		return m.Unknowns()
	case config.Alpha > 0:
		return m.Loops()
	}
	return 2 * m.Loops()
}

func (s staticModes) count() int { return len(s.constants) + len(s.ramps) }

// findStaticModes finds the null space of Σ Z_k, and within it that of Σ k Z_k.
func findStaticModes(progress progressFunc, op taps) (s staticModes, err error) {
	n := op.Unknowns()
	sum, moment, scale := mat.NewDense(n, n, nil), mat.NewDense(n, n, nil), make([]float64, n)
	sums, moments := sum.RawMatrix().Data, moment.RawMatrix().Data
	op.Each(func(i, j, lag int, z float64) {
		sums[i*n+j] += z
		moments[i*n+j] += float64(lag) * z
		scale[i] = max(scale[i], math.Abs(z))
	})
	for i, largest := range scale {
		if !(largest > 0) || math.IsInf(largest, 0) {
			return s, errors.New("the operator has a row that is zero or not finite")
		}
		floats.Scale(1/largest, sum.RawRowView(i))
		floats.Scale(1/largest, moment.RawRowView(i))
	}
	if s.constants, err = nullSpace(progress, rows(sum), constantTolerance); err != nil || len(s.constants) == 0 {
		return s, err
	}
	restricted := mat.NewDense(n, len(s.constants), nil)
	for i := range n {
		if err := progress.report("finding steady currents", i, n); err != nil {
			return s, err
		}
		for j, v := range s.constants {
			restricted.Set(i, j, floats.Dot(moment.RawRowView(i), v))
		}
	}
	weights, err := nullSpace(progress, rows(restricted), rampTolerance)
	for _, w := range weights {
		s.ramps = append(s.ramps, combine(s.constants, w))
	}
	return s, err
}

// remove subtracts from a history of n unknowns the static solution nearest to
// it. The companion map takes static solutions to static solutions, so this
// changes no other eigenvalue and no other mode's amplitude, however close to 1.
func (s staticModes) remove(history []float64, n int) {
	depth := len(history) / n
	// A constant and a ramp about the middle lag are orthogonal, so each is projected out alone.
	project := func(basis [][]float64, shape func(lag int) float64) {
		fit, norm := make([]float64, n), 0.0
		for k := range depth {
			floats.AddScaled(fit, shape(k), history[k*n:(k+1)*n])
			norm += shape(k) * shape(k)
		}
		static := make([]float64, n)
		for _, v := range basis {
			floats.AddScaled(static, floats.Dot(v, fit)/norm, v)
		}
		for k := range depth {
			floats.AddScaled(history[k*n:(k+1)*n], -shape(k), static)
		}
	}
	project(s.constants, func(int) float64 { return 1 })
	project(s.ramps, func(k int) float64 { return float64(k) - float64(depth-1)/2 })
}
