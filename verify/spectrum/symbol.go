package spectrum

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/solver/operator"
)

// Coercivity returns the least eigenvalue of the Hermitian part of the symbol
//
//	S(θ) = Σ Z_k e^{−ikθ} / (1 − e^{−iθ}),  0 < θ ≤ π,
//
// over the 2-norm of S(θ). The symbol is the discrete scheme's impedance matrix: it maps a
// current of θ = ωΔt radians per step to the field that drives it. If the result is positive
// at every θ, every current loses energy, and no mode can grow. The cost is that of two
// dense eigenproblems, of twice the number of unknowns.
func Coercivity(op *operator.Operator, theta float64) (float64, error) {
	return coercivity(op, theta)
}

func coercivity(op taps, theta float64) (float64, error) {
	if !(theta > 0 && theta <= math.Pi) {
		return 0, errors.New("θ must lie in (0, π]")
	}
	phases := make([]complex128, op.Lags())
	for k := range phases {
		// 1 − e^{−iθ} = 2i sin(θ/2) e^{−iθ/2}, which does not cancel.
		phases[k] = cmplx.Rect(1/(2*math.Sin(theta/2)), (0.5-float64(k))*theta-math.Pi/2)
	}
	// A + iB acts as the real matrix [A −B; B A], which has each eigenvalue twice.
	n := op.Unknowns()
	symbol := mat.NewDense(2*n, 2*n, nil)
	row := rows(symbol)
	op.Each(func(i, j, lag int, z float64) {
		a, b := z*real(phases[lag]), z*imag(phases[lag])
		row[i][j] += a
		row[i][n+j] -= b
		row[n+i][j] += b
		row[n+i][n+j] += a
	})
	if size := norm(symbol.RawMatrix().Data); !(size > 0) || math.IsInf(size, 0) {
		return 0, errors.New("the symbol is zero or not finite")
	}
	hermitian := mat.NewSymDense(2*n, nil)
	for i := range row {
		for j := i; j < len(row); j++ {
			hermitian.SetSym(i, j, (row[i][j]+row[j][i])/2)
		}
	}
	// ‖S‖² is the largest eigenvalue of SSᴴ.
	var gram mat.SymDense
	gram.SymOuterK(1, symbol)
	var part, squares mat.EigenSym
	if !part.Factorize(hermitian, false) || !squares.Factorize(&gram, false) {
		return 0, errNoEigenvalues
	}
	return part.RawValues()[0] / math.Sqrt(squares.RawValues()[2*n-1]), nil
}
