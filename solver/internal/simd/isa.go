// Package simd holds the inner loops of assembly and marching. Each has an AVX-512
// form, an AVX2+FMA form, and a twin in pure Go that defines it. The command in gen
// writes the assembly.
//
// Assembly takes three steps for a pair of triangles. [ISA.Sample] evaluates each
// triangle at its quadrature points, in a [Pack] of one point to a lane.
// [ISA.AddProduct] or [ISA.AddPaired] sums the [Moments]: the integral of each channel,
// which is a spatial factor of the kernel, times each Legendre polynomial. [ISA.Filter]
// turns the moments into taps.
//
// Marching uses [ISA.Accumulate] for the direct sum over past steps, and
// [ISA.Multiply], [ISA.Split] and [ISA.Merge] for the sum by FFT.
package simd

//go:generate go run ./gen -out kernels_amd64.s -stubs kernels_amd64.go -pkg simd

// ISA is an instruction set. A later one implies those before it.
type ISA int

// The instruction sets.
const (
	Go ISA = iota
	AVX2
	AVX512
)

func (isa ISA) String() string { return [...]string{"go", "avx2", "avx512"}[isa] }

// Lanes is the length of a Vec.
const Lanes = 8

// Vec is one AVX-512 register, or two of AVX2.
type Vec [Lanes]float64

// Cover returns the fewest blocks of a size that hold n items: ⌈n/size⌉.
func Cover(n, size int) int { return (n + size - 1) / size }
