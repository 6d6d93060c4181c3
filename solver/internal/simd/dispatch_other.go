//go:build !amd64

package simd

// Best returns the widest instruction set that the processor has.
func Best() ISA { return Go }

const noVectors = "simd: no vector kernels on this architecture"

func (ISA) accumulate(*Rows, int, int, *Product)           { panic(noVectors) }
func (ISA) sample(*Pack, *Cubic, *Vec, *Vec, *Vec, bool)   { panic(noVectors) }
func (ISA) addProduct(*Moments, *Pack, *Pack, *Expansion)  { panic(noVectors) }
func (ISA) addPaired(*Moments, []Pack, []Pack, *Expansion) { panic(noVectors) }
func (ISA) filter([]float64, *Targets, *Moments, *Expansion, []Coefficient, int, int) {
	panic(noVectors)
}
func (ISA) saturate(int) { panic(noVectors) }

func (ISA) multiply(_, _ []Quad, _ *Blocks, _, _ []Quad) { panic(noVectors) }
func (ISA) split(_, _ []Quad, _ complex128)              { panic(noVectors) }
func (ISA) merge(_, _ []Quad, _ complex128)              { panic(noVectors) }
