package march

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/internal/simd"
)

// Kernel is how the sum over past steps is evaluated. Kernels differ only in
// speed and rounding.
type Kernel int

// The kernels.
const (
	Auto   Kernel = iota // [DefaultKernel]
	Stream               // step by step, in Go: the reference for the others' results and speed
	Go                   // time-blocked, in pure Go
	AVX2                 // time-blocked, with AVX2 and FMA
	AVX512               // time-blocked, with AVX-512
)

var kernelNames = []string{"auto", "stream", "go", "avx2", "avx512"}

func (k Kernel) String() string {
	if k < Auto || k > AVX512 {
		return fmt.Sprintf("Kernel(%d)", int(k))
	}
	return kernelNames[k]
}

// Kernels returns those that this processor can run, the fastest last.
func Kernels() []Kernel { return []Kernel{Stream, Go, AVX2, AVX512}[:2+simd.Best()] }

// DefaultKernel returns the kernel that TDIE_KERNEL names, or else the fastest.
func DefaultKernel() (Kernel, error) {
	kernels, name := Kernels(), os.Getenv("TDIE_KERNEL")
	k := Kernel(slices.Index(kernelNames, strings.ToLower(strings.TrimSpace(name))))
	switch {
	case name == "" || k == Auto:
		return kernels[len(kernels)-1], nil
	case k < Auto:
		return Auto, fmt.Errorf("TDIE_KERNEL=%s: no such kernel: use avx512, avx2, go or stream", name)
	case !slices.Contains(kernels, k):
		return Auto, fmt.Errorf("TDIE_KERNEL=%s: this processor runs only %v", name, kernels)
	}
	return k, nil
}

// isa returns the kernel's instruction set. Stream solves with Z₀ by the best, so that
// it differs from the others only in the sum over past steps.
func (k Kernel) isa() simd.ISA {
	if k == Stream {
		return simd.Best()
	}
	return simd.ISA(k - Go)
}
