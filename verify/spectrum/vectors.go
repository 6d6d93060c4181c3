package spectrum

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// norm is the 2-norm, without the scaling that makes floats.Norm slow.
func norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// rows returns views of a matrix's rows.
func rows(a *mat.Dense) [][]float64 {
	out := make([][]float64, a.RawMatrix().Rows)
	for i := range out {
		out[i] = a.RawRowView(i)
	}
	return out
}

// combine returns Σ weights[j]·vectors[j].
func combine(vectors [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(vectors[0]))
	for j, w := range weights {
		floats.AddScaled(sum, w, vectors[j])
	}
	return sum
}
