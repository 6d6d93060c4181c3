package spectrum

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// sketch is a random projection of a long vector onto a short one. It adds each entry,
// with a random sign, to one entry of the result. That nearly keeps the lengths and
// angles in any subspace of a few times lower dimension than the result.
type sketch struct {
	size int
	slot []int32
	sign []float64
}

func newSketch(from, to int, random *rand.Rand) sketch {
	s := sketch{size: min(from, to), slot: make([]int32, from), sign: make([]float64, from)}
	for i, place := range random.Perm(from) {
		s.slot[i], s.sign[i] = int32(place%s.size), float64(2*random.IntN(2)-1)
	}
	return s
}

// apply returns the projection of scale·v.
func (s sketch) apply(v []float64, scale float64) []float64 {
	out := make([]float64, s.size)
	for i, x := range v {
		out[s.slot[i]] += s.sign[i] * x
	}
	floats.Scale(scale, out)
	return out
}
