package partition

import (
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/internal/simd"
)

// fft transforms many real sequences of length N at once, for negacyclic convolution:
// that is, modulo x^N + 1. Folded as u_k + i·u_(k+N/2), they are convolved modulo
// x^(N/2) − i. So there are exactly N/2 complex bins, and none is real, as those of
// zero and Nyquist frequency would be.
//
// Each stage splits a remainder modulo x^n − w² into those modulo x^(n/2) ∓ w. The bins
// come out in bit-reversed order, which does not matter to a product.
type fft struct {
	isa   simd.ISA
	bins  int
	roots []complex128 // w of each split; node k's halves are 2k and 2k + 1
}

func newFFT(length int, isa simd.ISA) fft {
	f := fft{isa: isa, bins: length / 2, roots: make([]complex128, length/2)}
	turns := make([]float64, length) // the argument of each node's w², over π
	turns[1] = 0.5
	for k := 1; k < f.bins; k++ {
		turns[2*k], turns[2*k+1] = turns[k]/2, turns[k]/2+1
		f.roots[k] = cmplx.Rect(1, math.Pi*turns[k]/2)
	}
	return f
}

// sample returns element k of Group sequences, in data indexed [bin][width].
func (f fft) sample(data []simd.Quad, width, column, k int) *[simd.Group]float64 {
	if k < f.bins {
		return &data[k*width+column].Re
	}
	return &data[(k-f.bins)*width+column].Im
}

// forward transforms data, indexed [bin][sequences], in place. The whole transform is
// node 1.
func (f fft) forward(data []simd.Quad, node int) {
	if node < f.bins {
		low, high := data[:len(data)/2], data[len(data)/2:]
		f.isa.Split(low, high, f.roots[node])
		f.forward(low, 2*node)
		f.forward(high, 2*node+1)
	}
}

// inverse undoes forward, and multiplies the data by the number of bins.
func (f fft) inverse(data []simd.Quad, node int) {
	if node < f.bins {
		low, high := data[:len(data)/2], data[len(data)/2:]
		f.inverse(low, 2*node)
		f.inverse(high, 2*node+1)
		f.isa.Merge(low, high, cmplx.Conj(f.roots[node]))
	}
}
