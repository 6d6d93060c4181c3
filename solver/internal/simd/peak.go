package simd

import "math"

// chains is the number of independent multiply-adds that hides their latency.
const chains = 12

// Saturate runs rounds of independent multiply-adds on registers, and returns
// the operations done. Timed, it gives the peak rate of one core.
func (isa ISA) Saturate(rounds int) (flops int) {
	flops = 2 * rounds * chains * [...]int{Go: 1, AVX2: Lanes / 2, AVX512: Lanes}[isa]
	if isa != Go {
		isa.saturate(rounds)
		return flops
	}
	x := 1 / float64(rounds)
	var a, b, c, d, e, f, g, h, i, j, k, l float64
	for range rounds {
		a, b, c, d, e, f = a*x+1, b*x+1, c*x+1, d*x+1, e*x+1, f*x+1
		g, h, i, j, k, l = g*x+1, h*x+1, i*x+1, j*x+1, k*x+1, l*x+1
	}
	if math.IsNaN(a + b + c + d + e + f + g + h + i + j + k + l) { // keeps the sums alive
		return 0
	}
	return flops
}
