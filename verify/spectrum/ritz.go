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

// safetyFactor multiplies the first-order error bound of an eigenvalue. That bound uses the
// condition number in the projected map, which falls short of that in the whole one. The
// value is empirical: the specs hold the result against the dense method.
const safetyFactor = 10

var errNoEigenvalues = errors.New("the QR iteration for the eigenvalues did not converge")

// subspace is an orthonormal basis and its image under the companion map.
type subspace struct{ basis, image [][]float64 }

// orthonormal applies Gram–Schmidt with pivoting to vectors of unit norm, in place, and
// drops those that depend on the others. It applies the same operations to the images.
func (s subspace) orthonormal() subspace {
	const minPivot = 1e-11 // what is left of a snapshot below this is taken for rounding
	subtract := func(j, i int) {
		c := floats.Dot(s.basis[i], s.basis[j])
		floats.AddScaled(s.basis[j], -c, s.basis[i])
		floats.AddScaled(s.image[j], -c, s.image[i])
	}
	sizes := make([]float64, len(s.basis))
	for j, v := range s.basis {
		sizes[j] = norm(v)
	}
	for rank := range s.basis {
		best := rank + floats.MaxIdx(sizes[rank:])
		if !(sizes[best] > minPivot) {
			return subspace{basis: s.basis[:rank], image: s.image[:rank]}
		}
		s.basis[rank], s.basis[best] = s.basis[best], s.basis[rank]
		s.image[rank], s.image[best] = s.image[best], s.image[rank]
		for i := range rank { // a second pass restores what cancellation lost
			subtract(rank, i)
		}
		scale := 1 / norm(s.basis[rank])
		floats.Scale(scale, s.basis[rank])
		floats.Scale(scale, s.image[rank])
		for j := rank + 1; j < len(s.basis); j++ {
			subtract(j, rank)
			sizes[j] = norm(s.basis[j])
		}
	}
	return s
}

// ritzPair is an eigenvalue of the companion map projected on a subspace, with its
// unit eigenvectors in the subspace's coordinates.
type ritzPair struct {
	value       complex128
	left, right []complex128
}

// ritzPairs returns the pairs whose eigenvalues lie in the closed upper half-plane, largest first.
func (s subspace) ritzPairs(ctx context.Context) ([]ritzPair, error) {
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
			return errNoEigenvalues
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
			p := ritzPair{value: value, left: make([]complex128, n), right: make([]complex128, n)}
			for i := range n {
				p.left[i], p.right[i] = left.At(i, j), right.At(i, j)
			}
			pairs = append(pairs, p)
		}
	}
	slices.SortStableFunc(pairs, func(a, b ritzPair) int { return cmp.Compare(cmplx.Abs(b.value), cmplx.Abs(a.value)) })
	return pairs, nil
}

// overlap returns yᴴx, for the left and right eigenvectors y and x. The eigenvalue's
// condition number is 1/|yᴴx|.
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

// residual returns (C − μ)z in the whole space, for z in the subspace's coordinates.
func (s subspace) residual(z []complex128, mu complex128) (re, im []float64) {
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

// mode returns a pair's eigenvalue, with its residual in the whole space and its uncertainty.
func (s subspace) mode(p ritzPair) Mode {
	const rounding = 1e-15 // the error of the map itself, which no residual shows
	re, im := s.residual(p.right, p.value)
	residual := math.Hypot(norm(re), norm(im))
	return Mode{Eigenvalue: p.value, Residual: residual, Uncertainty: safetyFactor * (residual + rounding) / cmplx.Abs(p.overlap())}
}
