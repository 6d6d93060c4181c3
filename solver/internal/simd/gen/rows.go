package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	group   = 4
	rowSize = group * word
	// lookAhead is how many rows ahead the taps are prefetched.
	lookAhead = 96
)

// sweep is the registers of a pass over the groups of a simd.Rows.
type sweep struct {
	out, outStride, offsets, taps, in, scale reg.Register
}

// input returns the address of the input of the k-th row from here.
func (s sweep) input(k int) operand.Mem {
	offset := build.GP64()
	build.MOVLQSX(at(s.offsets, 4*k), offset)
	build.IMULQ(s.scale, offset)
	return operand.Mem{Base: s.in, Index: offset, Scale: word}
}

// steps is the three parts of one group's work. Row takes each of a run of
// rows, numbered from 0.
type steps struct {
	start  func()
	row    func(s sweep, k int)
	finish func(s sweep, outputs [group]operand.Mem)
}

// sweepGroups writes a kernel that takes rows in runs of unroll, then singly.
func sweepGroups(name string, unroll int, body steps) {
	begin(name, "out *float64, width int, starts *int32, groups int, offsets *int32, taps, in *float64, scale int")
	s := sweep{
		out: argument("out"), outStride: argument("width"), offsets: argument("offsets"),
		taps: argument("taps"), in: argument("in"), scale: argument("scale"),
	}
	starts, groups := argument("starts"), argument("groups")
	build.SHLQ(operand.U8(3), s.outStride)
	first := build.GP64()
	build.MOVLQSX(at(starts, 0), first)
	build.LEAQ(operand.Mem{Base: s.offsets, Index: first, Scale: 4}, s.offsets)
	build.IMUL3Q(operand.U32(rowSize), first, first)
	build.ADDQ(first, s.taps)
	countDown(groups, func() {
		next, left := newLabel("next"), build.GP64()
		build.MOVL(at(starts, 4), left.As32())
		build.SUBL(at(starts, 0), left.As32())
		build.JZ(next)
		body.start()
		for _, run := range []int{unroll, 1} {
			top, done := newLabel("rows"), newLabel("done")
			build.CMPQ(left, operand.U8(run))
			build.JB(done)
			place(top)
			for k := range run {
				if k%2 == 1 {
					build.PREFETCHT0(at(s.taps, (lookAhead+k)*rowSize))
				}
				if k == 1 {
					build.PREFETCHT0(at(s.offsets, 4*lookAhead))
				}
				body.row(s, k)
			}
			add(4*run, s.offsets)
			add(rowSize*run, s.taps)
			build.SUBQ(operand.U8(run), left)
			build.CMPQ(left, operand.U8(run))
			build.JAE(top)
			place(done)
		}
		third := build.GP64()
		build.LEAQ(operand.Mem{Base: s.out, Index: s.outStride, Scale: 2}, third)
		after := func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Index: s.outStride, Scale: 1} }
		body.finish(s, [group]operand.Mem{at(s.out, 0), after(s.out), at(third, 0), after(third)})
		place(next)
		add(4, starts)
		build.LEAQ(operand.Mem{Base: s.out, Index: s.outStride, Scale: group}, s.out)
	})
	end()
}

// rows writes the kernel of simd.ISA.Accumulate for width columns. It holds the sums of
// a group's four outputs in registers, so that each load of the input serves four taps,
// and each tap serves every column.
func rows(v vector, width int) {
	vectors := width / v.lanes
	// Four sums alone would wait on each other, so alternate rows get their own.
	copies := 1
	if vectors == 1 {
		copies = 2
	}
	var sums []reg.VecVirtual // [copy][output][vector]
	sweepGroups(fmt.Sprint("rows", width, v.name), 2, steps{
		start: func() { sums = v.zeros(copies * group * vectors) },
		row: func(s sweep, k int) {
			in, x := s.input(k), make([]reg.VecVirtual, vectors)
			for c := range x {
				x[c] = v.load(in.Offset(c * v.lanes * word))
			}
			for o := range group {
				tap := v.broadcast(at(s.taps, k*rowSize+o*word))
				for c := range x {
					build.VFMADD231PD(x[c], tap, sums[(k%copies*group+o)*vectors+c])
				}
			}
		},
		finish: func(_ sweep, outputs [group]operand.Mem) {
			for i, sum := range sums[:group*vectors] {
				if copies == 2 {
					build.VADDPD(sums[group+i], sum, sum)
				}
				v.addTo(outputs[i/vectors].Offset(i%vectors*v.lanes*word), sum)
			}
		},
	})
}

// column writes the kernel for one column, with the four outputs across one register.
func column() {
	var sums []reg.VecVirtual
	sweepGroups("rows1AVX2", 4, steps{
		start: func() { sums = avx2.zeros(4) },
		row: func(s sweep, k int) {
			build.VFMADD231PD(at(s.taps, k*rowSize), avx2.broadcast(s.input(k)), sums[k])
		},
		finish: func(_ sweep, outputs [group]operand.Mem) {
			low := avx2.binary(build.VADDPD, avx2.binary(build.VADDPD, sums[0], sums[1]), avx2.binary(build.VADDPD, sums[2], sums[3]))
			high := build.XMM()
			build.VEXTRACTF128(operand.U8(1), low, high)
			for i, pair := range []operand.Op{low.AsX(), high} {
				out := build.XMM()
				build.VMOVSD(outputs[2*i], out)
				build.VMOVHPD(outputs[2*i+1], out, out)
				build.VADDPD(pair, out, out)
				build.VMOVSD(out, outputs[2*i])
				build.VMOVHPD(out, outputs[2*i+1])
			}
		},
	})
}
