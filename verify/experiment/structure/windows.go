package structure

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// WindowStep is cΔt in metres. It is short, so that a curved triangle bulges by several steps.
const WindowStep = 0.047

// Windows is the farthest, in steps, that a delay between two functions' nodes
// lies outside the lags of their taps, on a torus.
type Windows struct {
	Flat, Cubic float64
	// FastLight is the control: Flat, if the operator is assembled for light 1% too fast.
	FastLight float64
}

// MeasureWindows assembles the torus on flat and on cubic triangles.
func MeasureWindows(ctx context.Context) (w Windows, err error) {
	if w.Flat, err = outsideLags(ctx, fixture.Flat, 1); err != nil {
		return w, err
	}
	if w.Cubic, err = outsideLags(ctx, mesh.MaxOrder, 1); err != nil {
		return w, err
	}
	w.FastLight, err = outsideLags(ctx, fixture.Flat, 1.01)
	return w, err
}

// windowsOnly is the cheapest scheme with a step of cΔt metres. The lags depend on
// neither N nor the rules.
func windowsOnly(stepLength float64) operator.Config {
	return operator.Config{TimeStep: stepLength / field.SpeedOfLight, ExpansionOrder: 2, Quadrature: operator.Classical()}
}

// outsideLags returns how far any delay lies outside the lags of its taps.
func outsideLags(ctx context.Context, order int, speed float64) (worst float64, err error) {
	m, err := shape.Torus(1, 0.45, 0.9, order)
	if err != nil {
		return 0, err
	}
	op, err := operator.Assemble(ctx, m, windowsOnly(speed*WindowStep))
	if err != nil {
		return 0, err
	}
	spans := lagSpans(op)
	for i, f := range m.Basis() {
		for j, g := range m.Basis()[:i+1] {
			r := rangeBetween(m, f, g, nodeDistance)
			worst = max(worst, spans[i*m.Unknowns()+j].outside(r.near/WindowStep, r.far/WindowStep))
		}
	}
	return worst, nil
}

// lagSpan is the first and last lag at which two unknowns are coupled.
type lagSpan struct{ first, last int }

// outside returns how far the delays from near to far, in steps, reach beyond the span.
// Since B(k − ρ) is not zero for ρ − 1 < k < ρ + 2, a delay needs first ≤ ρ ≤ last − 1.
func (s lagSpan) outside(near, far float64) float64 {
	return max(float64(s.first)-near, far-float64(s.last-1))
}

// lagSpans returns the span of each pair of unknowns, row by row. An uncoupled pair has first
// > last.
func lagSpans(op *operator.Operator) []lagSpan {
	n := op.Unknowns()
	spans := slices.Repeat([]lagSpan{{first: math.MaxInt32}}, n*n)
	op.Each(func(i, j, lag int, _ float64) {
		span := &spans[i*n+j]
		span.first, span.last = min(span.first, lag), max(span.last, lag)
	})
	return spans
}

// distanceRange is from the closest points of two functions' triangles to the farthest.
type distanceRange struct{ near, far float64 }

// rangeBetween returns that of two functions. Nearest gives the distance between two
// triangles from their nodes.
func rangeBetween(m *mesh.Mesh, f, g mesh.RWG, nearest func(a, b []r3.Vec) float64) distanceRange {
	r := distanceRange{near: math.Inf(1)}
	for _, test := range [2]int{f.Plus.Triangle, f.Minus.Triangle} {
		for _, source := range [2]int{g.Plus.Triangle, g.Minus.Triangle} {
			a, b := m.Patches()[test].Nodes, m.Patches()[source].Nodes
			r.near, r.far = min(r.near, nearest(a, b)), max(r.far, farthest(a, b))
		}
	}
	return r
}

// nodeDistance returns the least distance from a point of a to one of b.
func nodeDistance(a, b []r3.Vec) float64 {
	least := math.Inf(1)
	for _, p := range a {
		for _, q := range b {
			least = min(least, r3.Norm2(r3.Sub(p, q)))
		}
	}
	return math.Sqrt(least)
}
