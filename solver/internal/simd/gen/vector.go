package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// vector is a register width.
type vector struct {
	name  string
	lanes int
	new   func() reg.VecVirtual
}

var (
	avx512 = vector{name: "AVX512", lanes: 8, new: build.ZMM}
	avx2   = vector{name: "AVX2", lanes: 4, new: build.YMM}
	half   = vector{name: "AVX2", lanes: 2, new: build.XMM}
)

const (
	word    = 8        // bytes in a float64
	vecSize = 8 * word // bytes in a simd.Vec
)

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

// parts calls body with the byte offset of each register in a simd.Vec.
func (v vector) parts(body func(offset int)) {
	for offset := 0; offset < vecSize; offset += v.lanes * word {
		body(offset)
	}
}

func (v vector) zeros(n int) []reg.VecVirtual {
	registers := make([]reg.VecVirtual, n)
	for i := range registers {
		registers[i] = v.new()
		build.VXORPD(registers[i], registers[i], registers[i])
	}
	return registers
}

func (v vector) load(from operand.Op) reg.VecVirtual {
	r := v.new()
	build.VMOVUPD(from, r)
	return r
}

func (v vector) broadcast(from operand.Op) reg.VecVirtual {
	r := v.new()
	if v.lanes == 2 {
		build.VMOVDDUP(from, r)
	} else {
		build.VBROADCASTSD(from, r)
	}
	return r
}

// binary applies an instruction to (a, b), in Go's operand order, into a new register.
func (v vector) binary(instruction func(...operand.Op), a, b operand.Op) reg.VecVirtual {
	r := v.new()
	instruction(a, b, r)
	return r
}

func (v vector) mul(a, b operand.Op) reg.VecVirtual { return v.binary(build.VMULPD, a, b) }

// addScalarTimes adds the float64 at scalar times x to sum.
func (v vector) addScalarTimes(scalar operand.Mem, x, sum operand.Op) {
	if v.lanes == 8 {
		build.VFMADD231PD_BCST(scalar, x, sum)
	} else {
		build.VFMADD231PD(v.broadcast(scalar), x, sum)
	}
}

func (v vector) addTo(to operand.Mem, x reg.VecVirtual) {
	build.VADDPD(to, x, x)
	build.VMOVUPD(x, to)
}

// triple is the x, y and z of a vector in space, in registers or memory.
type triple [3]operand.Op

func each(f func(axis int) operand.Op) triple { return triple{f(0), f(1), f(2)} }

// stored returns the triple of three consecutive simd.Vecs.
func stored(m operand.Mem) triple {
	return each(func(axis int) operand.Op { return m.Offset(axis * vecSize) })
}

// dot and cross take their first argument in registers or memory, the second in registers.
func (v vector) dot(a, b triple) reg.VecVirtual {
	sum := v.mul(a[0], b[0])
	build.VFMADD231PD(a[1], b[1], sum)
	build.VFMADD231PD(a[2], b[2], sum)
	return sum
}

func (v vector) cross(a, b triple) triple {
	return each(func(i int) operand.Op {
		j, k := (i+1)%3, (i+2)%3
		r := v.mul(a[j], b[k])
		build.VFNMADD231PD(a[k], b[j], r)
		return r
	})
}

func (t triple) scale(by operand.Op) {
	for _, r := range t {
		build.VMULPD(by, r, r)
	}
}

func begin(name, parameters string) {
	build.TEXT(name, build.NOSPLIT, "func("+parameters+")")
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func argument(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func copyOf(from operand.Op) reg.Register {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

var labels int

func newLabel(role string) operand.LabelRef {
	labels++
	return operand.LabelRef(fmt.Sprint(role, labels))
}

func place(l operand.LabelRef) { build.Label(string(l)) }

// countDown runs body n ≥ 1 times, and leaves n at 0.
func countDown(n reg.Register, body func()) {
	top := newLabel("loop")
	place(top)
	body()
	build.DECQ(n)
	build.JNZ(top)
}

// when runs body if the boolean parameter is set.
func when(parameter string, body func()) {
	skip := newLabel("skip")
	flag := build.Load(build.Param(parameter), build.GP8())
	build.TESTB(flag, flag)
	build.JZ(skip)
	body()
	place(skip)
}
