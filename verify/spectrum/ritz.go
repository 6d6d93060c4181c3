package spectrum

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/tdie/tdie/verify/internal/workers"
)

// safety multiplies the first-order error bound, whose condition number is that
// of the projected map and so falls short of the whole one's.
const safety = 10

// subspace is an orthonormal basis and its image under the companion map.
type subspace struct{ basis, image [][]float64 }

// ritzPair is an eigenvalue of the projected map, with its unit eigenvectors in
// the subspace's coordinates.
type ritzPair struct {
	value       complex128
	left, right []complex128
}

// pairs returns the eigenvalues in the closed upper half-plane, largest first.
func (s subspace) pairs(ctx context.Context) ([]ritzPair, error) {
	n := len(s.basis)
	projected := mat.NewDense(n, n, nil)
	for i, q := range s.basis {
		for j, image := range s.image {
			projected.Set(i, j, floats.Dot(q, image))
		}
	}
	var eigen mat.Eigen
	err := workers.Abandonable(ctx, func() error {
		if !eigen.Factorize(projected, mat.EigenBoth) {
			return errors.New("the QR iteration for the eigenvalues did not converge")
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var left, right mat.CDense
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	var pairs []ritzPair
	for j, value := range eigen.Values(nil) {
		if imag(value) >= 0 {
			p := ritzPair{value, make([]complex128, n), make([]complex128, n)}
			for i := range n {
				p.left[i], p.right[i] = left.At(i, j), right.At(i, j)
			}
			pairs = append(pairs, p)
		}
	}
	slices.SortStableFunc(pairs, func(a, b ritzPair) int { return cmp.Compare(cmplx.Abs(b.value), cmplx.Abs(a.value)) })
	return pairs, nil
}

// overlap returns yᴴx. Its inverse is the eigenvalue's condition number.
func (p ritzPair) overlap() (sum complex128) {
	for i, y := range p.left {
		sum += cmplx.Conj(y) * p.right[i]
	}
	return sum
}

// amplitude returns the pair's coefficient in the modal expansion of a vector.
func (p ritzPair) amplitude(coordinates []float64) (sum complex128) {
	for i, y := range p.left {
		sum += cmplx.Conj(y) * complex(coordinates[i], 0)
	}
	return sum / p.overlap()
}

// shifted returns (C − μ)z in the whole space, for z in the subspace's coordinates.
func (s subspace) shifted(z []complex128, mu complex128) (re, im []float64) {
	re, im = make([]float64, len(s.basis[0])), make([]float64, len(s.basis[0]))
	add := func(factor complex128, v []float64) {
		floats.AddScaled(re, real(factor), v)
		floats.AddScaled(im, imag(factor), v)
	}
	for i, coordinate := range z {
		add(coordinate, s.image[i])
		add(-mu*coordinate, s.basis[i])
	}
	return re, im
}

// mode measures a pair's residual in the whole space.
func (s subspace) mode(p ritzPair) Mode {
	const rounding = 1e-15 // of the map itself, which no residual shows
	re, im := s.shifted(p.right, p.value)
	residual := math.Hypot(norm(re), norm(im))
	return Mode{p.value, residual, safety * (residual + rounding) / cmplx.Abs(p.overlap())}
}
