package spectrum

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/mat"
)

// Orders of the companion matrix.
const (
	smallDimension = 400  // is dense by default
	maxDimension   = 2500 // takes minutes
)

// dense finds every eigenvalue of the companion matrix, with the static ones moved to 0.
func dense(ctx context.Context, op filter, static statics) (*Spectrum, error) {
	n, size := op.Unknowns(), dimension(op)
	present, past := mat.NewDense(n, n, nil), mat.NewDense(n, size, nil)
	op.Each(func(i, j, lag int, z float64) {
		if lag == 0 {
			present.Set(i, j, z)
		} else {
			past.Set(i, (lag-1)*n+j, -z)
		}
	})
	var next mat.Dense
	if next.Solve(present, past) != nil {
		return nil, errors.New("the matrix of lag 0 is singular")
	}
	whole := subspace{rows(mat.NewDense(size, size, nil)), rows(mat.NewDense(size, size, nil))}
	for j, image := range whole.image {
		whole.basis[j][j] = 1
		mat.Col(image[:n], j, &next)
		if j+n < size {
			image[j+n] = 1
		}
		static.remove(image, n)
	}
	pairs, err := whole.pairs(ctx)
	if err != nil {
		return nil, err
	}
	s := &Spectrum{Method: Dense, StaticModes: static.count()}
	left := size - static.count()
	for _, p := range pairs {
		if left <= 0 {
			break
		}
		s.Modes = append(s.Modes, whole.mode(p))
		left--
		if imag(p.value) > 0 {
			left--
		}
	}
	// Short filters leave Jordan blocks at 0, where a first-order bound means
	// nothing. Rounding scatters them well inside the outermost modes.
	const outermost = 16
	s.decide(s.Modes[:min(outermost, len(s.Modes))])
	return s, nil
}
