// Command gen writes the amd64 kernels of package simd. Each is described once,
// for a vector of any width.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func main() {
	for _, width := range []int{32, 24, 16, 8} {
		rows(avx512, width)
	}
	for _, width := range []int{12, 8, 4} {
		rows(avx2, width)
	}
	rows(half, 2)
	column()
	for _, v := range []vector{avx512, avx2} {
		sample(v)
		integrands(v, product)
		integrands(v, paired)
		reduce(v)
		filter(v)
		saturate(v)
	}
	multiply()
	butterflies()
	build.Generate()
}

// saturate writes the kernel of simd.ISA.Saturate.
func saturate(v vector) {
	begin("saturate"+v.name, "rounds int")
	rounds := argument("rounds")
	x, sums := v.zeros(1)[0], v.zeros(12)
	countDown(rounds, func() {
		for _, sum := range sums {
			build.VFMADD231PD(x, x, sum)
		}
	})
	end()
}

func add(n int, to operand.Op) { build.ADDQ(operand.U32(n), to) }
