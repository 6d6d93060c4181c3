// Package simd holds the inner loops of assembly and marching. Each has an
// AVX-512 form, an AVX2+FMA form, and a twin in pure Go that defines it.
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
