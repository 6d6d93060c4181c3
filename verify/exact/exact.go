// Package exact integrates the time-domain operators of a flat-triangle mesh by
// brute force. It evaluates the kernels as they are defined, with neither an
// expansion nor a closed form.
//
// It is a reference for the solver, and so shares no numerical code with it. The RWG
// function, the time basis and the Gauss rules are written again here on purpose.
//
// The taps E_k and M_k are the entries of the EFIE's and the MFIE's matrices at a lag of
// k steps, between a test function f and a source function f′.
// With c = 1, s = k − R/Δt and B the quadratic spline on (−1, 2]:
//
//	E_k = 1/4π ∬ [f·f′ B″(s)/Δt² + ∇·f ∇′·f′ B(s)] / R
//	M_k = ½ ⟨f, f′⟩ B′(k)/Δt + 1/4π ∬ f·(n̂ × (R̂ × f′)) [B″(s)/(Δt² R) + B′(s)/(Δt R²)]
package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/internal/workers"
)

// splineSteps is the length of the support of B.
const splineSteps = 3

// Taps holds E_k and M_k between two RWG functions, by lag k from 0.
type Taps struct{ Electric, Magnetic []float64 }

// Column returns the taps from the RWG function source to every function of the
// mesh. timeStep is cΔt in metres. Each direction of each piece of a triangle
// takes the given number of Gauss points: the cost grows as its cube or faster,
// and the error falls about as its inverse cube.
func Column(ctx context.Context, m *mesh.Mesh, source int, timeStep float64, points int) ([]Taps, error) {
	switch {
	case m.Order() != 1:
		return nil, errors.New("brute force needs flat triangles")
	case source < 0 || source >= m.Unknowns():
		return nil, fmt.Errorf("there is no function %d among %d unknowns", source, m.Unknowns())
	case !(timeStep > 0) || points < 1:
		return nil, errors.New("the time step and the number of points must be positive")
	}
	in := integrator{dt: timeStep, lags: int(m.Diameter()/timeStep) + splineSteps, gauss: newGauss(points)}
	// tested[t][c] is the field tested with the half function at corner c of triangle t.
	tested := make([][3]Taps, len(m.Patches()))
	err := workers.Each(ctx, len(tested), func(ctx context.Context, t int) error {
		tested[t] = in.test(m, t, m.Basis()[source])
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	column := make([]Taps, m.Unknowns())
	for i, f := range m.Basis() {
		plus, minus := tested[f.Plus.Triangle][f.Plus.Corner], tested[f.Minus.Triangle][f.Minus.Corner]
		column[i] = in.newTaps()
		for k := range in.lags {
			column[i].Electric[k] = plus.Electric[k] - minus.Electric[k]
			column[i].Magnetic[k] = plus.Magnetic[k] - minus.Magnetic[k]
		}
	}
	return column, nil
}

type integrator struct {
	dt    float64
	lags  int
	gauss gauss
}

func (in integrator) newTaps() Taps {
	return Taps{Electric: make([]float64, in.lags), Magnetic: make([]float64, in.lags)}
}

// potentials are the source integrals at one observer and one lag.
type potentials struct {
	scalar           float64
	vector, magnetic r3.Vec
}

// test returns the field of the source, tested with each of the three half RWG functions of triangle t.
func (in integrator) test(m *mesh.Mesh, t int, source mesh.RWG) [3]Taps {
	taps := [3]Taps{in.newTaps(), in.newTaps(), in.newTaps()}
	observer := triangle(m.Patches()[t].Nodes)
	normal, area := r3.Unit(observer.areaVector()), observer.area()
	field := make([]potentials, in.lags)
	in.gauss.overTriangle(observer, func(r r3.Vec, weight float64) {
		clear(field)
		var local r3.Vec // f′(r)
		for i, side := range [2]mesh.Side{source.Plus, source.Minus} {
			from := triangle(m.Patches()[side.Triangle].Nodes)
			half := halfRWG{free: from[side.Corner], divergence: float64(1-2*i) / from.area()}
			in.radiate(field, r, from, half, side.Triangle != t)
			if side.Triangle == t {
				local = half.at(r)
			}
		}
		for c := range 3 {
			half := halfRWG{free: observer[c], divergence: 1 / area}
			f := half.at(r)
			for k, p := range field {
				_, db, _ := spline(float64(k))
				taps[c].Electric[k] += weight * (r3.Dot(f, p.vector) + half.divergence*p.scalar)
				taps[c].Magnetic[k] += weight * (r3.Dot(f, local)*db/(2*in.dt) + r3.Dot(f, r3.Cross(normal, p.magnetic)))
			}
		}
	})
	return taps
}

// radiate adds the potentials at r of a half function. A flat triangle has no
// tangential magnetic field on itself, beyond the local term.
func (in integrator) radiate(field []potentials, r r3.Vec, from triangle, half halfRWG, magnetic bool) {
	in.gauss.overRays(from, r, in.dt, func(source r3.Vec, weight float64) {
		separation := r3.Sub(r, source)
		distance := math.Sqrt(r3.Norm2(separation))
		green := weight / (4 * math.Pi * distance)
		f := half.at(source)
		var curl r3.Vec
		if magnetic {
			curl = r3.Scale(1/distance, r3.Cross(separation, f))
		}
		delay := distance / in.dt
		for k := int(delay); k < min(int(delay)+splineSteps, in.lags); k++ {
			b, db, ddb := spline(float64(k) - delay)
			db, ddb = db/in.dt, ddb/(in.dt*in.dt)
			p := &field[k]
			p.scalar += green * half.divergence * b
			p.vector = r3.Add(p.vector, r3.Scale(green*ddb, f))
			p.magnetic = r3.Add(p.magnetic, r3.Scale(green*(ddb+db/distance), curl))
		}
	})
}

// halfRWG is an RWG function on one of its triangles: f = ±(r − free)/2A, where free is the
// corner opposite its edge. It does not use [mesh.RWGHalves], since a reference shares no
// numerical code with what it judges.
type halfRWG struct {
	free       r3.Vec
	divergence float64
}

func (h halfRWG) at(r r3.Vec) r3.Vec { return r3.Scale(h.divergence/2, r3.Sub(r, h.free)) }

// spline returns B, B′ and B″ as the third difference of the truncated power s₊²/2.
func spline(s float64) (b, db, ddb float64) {
	for knot, weight := range [4]float64{1, -3, 3, -1} {
		if x := s + 1 - float64(knot); x > 0 {
			b, db, ddb = b+weight*x*x/2, db+weight*x, ddb+weight
		}
	}
	return b, db, ddb
}
