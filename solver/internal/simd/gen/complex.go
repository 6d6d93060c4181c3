package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	quadSize  = 2 * group * word
	quadShift = 6 // log₂ quadSize
)

// quad is a simd.Quad in two registers.
type quad struct{ re, im reg.VecVirtual }

func imaginary(m operand.Mem) operand.Mem { return m.Offset(group * word) }

func loadQuad(m operand.Mem) quad { return quad{re: avx2.load(m), im: avx2.load(imaginary(m))} }

func (q quad) store(m operand.Mem) {
	build.VMOVUPD(q.re, m)
	build.VMOVUPD(q.im, imaginary(m))
}

func (q quad) apply(instruction func(...operand.Op), to quad) quad {
	return quad{re: avx2.binary(instruction, q.re, to.re), im: avx2.binary(instruction, q.im, to.im)}
}

func (q quad) times(w quad) quad {
	product := quad{re: avx2.mul(q.re, w.re), im: avx2.mul(q.im, w.re)}
	build.VFNMADD231PD(q.im, w.im, product.re)
	build.VFMADD231PD(q.re, w.im, product.im)
	return product
}

func (q quad) addProduct(a, b quad) {
	build.VFMADD231PD(a.re, b.re, q.re)
	build.VFMADD231PD(a.im, b.re, q.im)
	build.VFNMADD231PD(a.im, b.im, q.re)
	build.VFMADD231PD(a.re, b.im, q.im)
}

// multiply writes the kernel of simd.ISA.Multiply. It keeps a block row's sums in
// registers, one lane for each column.
func multiply() {
	begin("multiplyAVX2", "y, transposed *float64, starts *int32, rows int, columns *int32, blocks int, a, x *float64")
	y, transposed, starts, rows := argument("y"), argument("transposed"), argument("starts"), argument("rows")
	columns, a, x := argument("columns"), argument("a"), argument("x")
	own, plane, third := copyOf(x), argument("blocks"), build.GP64()
	build.SHLQ(operand.U8(quadShift), plane)
	build.LEAQ(operand.Mem{Base: plane, Index: plane, Scale: 2}, third)
	planes := [group]operand.Mem{at(a, 0), {Base: a, Index: plane, Scale: 1}, {Base: a, Index: plane, Scale: 2}, {Base: a, Index: third, Scale: 1}}
	countDown(rows, func() {
		next, left := newLabel("next"), build.GP64()
		build.MOVL(at(starts, 4), left.As32())
		build.SUBL(at(starts, 0), left.As32())
		build.JZ(next)
		re, im := avx2.zeros(group), avx2.zeros(group)
		countDown(left, func() {
			column := build.GP64()
			build.MOVLQSX(at(columns, 0), column)
			build.SHLQ(operand.U8(quadShift), column)
			to := operand.Mem{Base: transposed, Index: column, Scale: 1}
			in, out := loadQuad(operand.Mem{Base: x, Index: column, Scale: 1}), loadQuad(to)
			for o := range group {
				z := loadQuad(planes[o])
				quad{re: re[o], im: im[o]}.addProduct(z, in)
				out.addProduct(z, quad{re: avx2.broadcast(at(own, o*word)), im: avx2.broadcast(imaginary(at(own, o*word)))})
			}
			out.store(to)
			add(4, columns)
			add(quadSize, a)
		})
		avx2.addTo(at(y, 0), laneSums(re))
		avx2.addTo(imaginary(at(y, 0)), laneSums(im))
		place(next)
		add(4, starts)
		add(quadSize, y)
		add(quadSize, own)
	})
	end()
}

// laneSums returns the sum of each of four registers, across one.
func laneSums(r []reg.VecVirtual) reg.VecVirtual {
	first, second, low, high := build.YMM(), build.YMM(), build.YMM(), build.YMM()
	build.VHADDPD(r[1], r[0], first)
	build.VHADDPD(r[3], r[2], second)
	build.VPERM2F128(operand.U8(0x20), second, first, low)
	build.VPERM2F128(operand.U8(0x31), second, first, high)
	return avx2.binary(build.VADDPD, low, high)
}

// butterflies writes the kernels of simd.ISA.Split and Merge.
func butterflies() {
	butterfly := func(name string, body func(a, b, w quad) (quad, quad)) {
		begin(name, "a, b *float64, n int, w *[2]float64")
		a, b, n, parts := argument("a"), argument("b"), argument("n"), argument("w")
		w := quad{re: avx2.broadcast(at(parts, 0)), im: avx2.broadcast(at(parts, word))}
		countDown(n, func() {
			p, q := body(loadQuad(at(a, 0)), loadQuad(at(b, 0)), w)
			p.store(at(a, 0))
			q.store(at(b, 0))
			add(quadSize, a)
			add(quadSize, b)
		})
		end()
	}
	butterfly("splitAVX2", func(a, b, w quad) (quad, quad) {
		t := b.times(w)
		return t.apply(build.VADDPD, a), t.apply(build.VSUBPD, a)
	})
	butterfly("mergeAVX2", func(a, b, w quad) (quad, quad) {
		return b.apply(build.VADDPD, a), b.apply(build.VSUBPD, a).times(w)
	})
}
