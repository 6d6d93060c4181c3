package spectrum

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/mat"
)

// Orders of the companion matrix.
const (
	maxDefaultDense = 400  // the largest for which the dense method is the default
	maxDense        = 2500 // the largest that it accepts, which takes minutes
)

// dense finds every eigenvalue of the companion matrix, with the static ones moved to 0.
func dense(ctx context.Context, op taps, static staticModes) (*Spectrum, error) {
	whole, err := companion(op, static)
	if err != nil {
		return nil, err
	}
	pairs, err := whole.ritzPairs(ctx)
	if err != nil {
		return nil, err
	}
	s := &Spectrum{Method: Dense, StaticModes: static.count()}
	// The smallest eigenvalues are the static ones. A complex pair stands for two.
	left := dimension(op) - static.count()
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
	// Only the outermost modes are judged. Entries with few lags leave Jordan blocks
	// at 0, where a first-order error bound means nothing, and rounding scatters those
	// well inside the outermost modes.
	const outermost = 16
	s.decide(s.Modes[:min(outermost, len(s.Modes))])
	return s, nil
}

// companion returns the whole space of histories, with the image of each unit vector
// under the companion map, less its static part.
func companion(op taps, static staticModes) (subspace, error) {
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
		return subspace{}, errors.New("the matrix of lag 0 is singular")
	}
	whole := subspace{basis: rows(mat.NewDense(size, size, nil)), image: rows(mat.NewDense(size, size, nil))}
	for j, image := range whole.image {
		whole.basis[j][j] = 1
		mat.Col(image[:n], j, &next)
		if j+n < size {
			image[j+n] = 1
		}
		static.remove(image, n)
	}
	return whole, nil
}
