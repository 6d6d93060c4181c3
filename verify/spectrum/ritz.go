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
	// The factorisation cannot be interrupted, so a cancelled one is left to finish alone.
	var eigen mat.Eigen
	converged := make(chan bool, 1)
	go func() { converged <- eigen.Factorize(projected, mat.EigenBoth) }()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case ok := <-converged:
		if !ok {
			return nil, errors.New("the QR iteration for the eigenvalues did not converge")
		}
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

// condition returns how far the eigenvalue moves for a unit change of the map.
func (p ritzPair) condition() float64 {
	var overlap complex128
	for i, y := range p.left {
		overlap += cmplx.Conj(y) * p.right[i]
	}
	return 1 / cmplx.Abs(overlap)
}

// amplitude returns the size of the pair's term in the modal expansion of a vector.
func (p ritzPair) amplitude(coordinates []float64) float64 {
	var sum complex128
	for i, y := range p.left {
		sum += y * complex(coordinates[i], 0)
	}
	return cmplx.Abs(sum) * p.condition()
}

// mode measures a pair's residual in the whole space.
func (s subspace) mode(p ritzPair) Mode {
	re, im := make([]float64, len(p.right)), make([]float64, len(p.right))
	for i, x := range p.right {
		re[i], im[i] = real(x), imag(x)
	}
	x, y := combine(s.basis, re), combine(s.basis, im)
	cx, cy := combine(s.image, re), combine(s.image, im)
	var sum float64
	for i := range x {
		r := complex(cx[i], cy[i]) - p.value*complex(x[i], y[i])
		sum += real(r)*real(r) + imag(r)*imag(r)
	}
	const rounding = 1e-15 // of the map itself, which no residual shows
	residual := math.Sqrt(sum)
	return Mode{p.value, residual, safety * p.condition() * (residual + rounding)}
}
