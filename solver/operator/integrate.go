package operator

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/solver/separable"
)

// integrate adds the taps of one pair of triangles.
func (w *worker) integrate(p *pair) error {
	switch w.Kernel {
	case Separable:
		w.eachPiece(p, (*worker).integrateSeparable)
	case Direct:
		w.eachPiece(p, func(w *worker, p *pair) { w.sumPoints(p, w.order(p)) })
	case Exact, Collocated:
		w.integrateExact(p)
	}
	if p.test == p.source && w.magnetic {
		w.addIdentity(p)
	}
	// If quadrature points of two triangles coincide, 1/R is infinite.
	if p.gap < closeGap {
		for _, offset := range p.targets.Offset {
			if z := w.forward[offset]; math.IsNaN(z) || math.IsInf(z, 0) {
				return fmt.Errorf("triangles %d and %d of the mesh overlap", p.test.index+1, p.source.index+1)
			}
		}
	}
	return nil
}

// order returns N for a pair.
func (w *worker) order(p *pair) int {
	if w.ExpansionOrder > 0 {
		return w.ExpansionOrder
	}
	return separable.Order(p.window, max(p.test.bandwidth, p.source.bandwidth))
}

// integrateSeparable computes the pair's moments, which are the integrals of the
// kernel's spatial factors times P_l(x(R)). The Legendre coefficients of the time basis
// then turn them into taps.
func (w *worker) integrateSeparable(p *pair) {
	order := w.order(p)
	k1, k2 := p.window.Map()
	w.expansion.K1, w.expansion.K2, w.expansion.Terms = k1/w.step, k2, int64(order+1)
	w.moments.Reset(&w.expansion)
	w.sumPoints(p, order)
	table := w.table(p.window, order)
	w.isa.Filter(w.forward, &p.targets, w.moments, &w.expansion, table, false)
	if w.magnetic {
		w.isa.Filter(w.mirror, &p.targets, w.moments, &w.expansion, table, true)
	}
}

// sumPoints sums over the pair's quadrature points, which are the same for both
// kernels: the separable one adds to w.moments, and the direct one to the taps.
func (w *worker) sumPoints(p *pair, order int) {
	sliverRule := w.Quadrature.needsSliverRule(p)
	if sliverRule || p.contact != quadrature.Apart {
		w.sumPairedPoints(p, order, sliverRule)
		return
	}
	var tests, sources []simd.Pack
	if degree := w.Quadrature.pairDegree(p, order); degree == farDegree && !p.test.isPiece() {
		tests, sources = w.far[p.test.index], w.far[p.source.index]
	} else {
		rule := w.rules.triangle(degree)
		w.resizePacks(len(rule))
		tests, sources = w.tests, w.sources
		w.sample(tests, p.test, rule)
		w.sample(sources, p.source, rule)
	}
	for t := range tests {
		for s := range sources {
			if w.Kernel == Separable {
				w.isa.AddProduct(w.moments, &tests[t], &sources[s], &w.expansion)
				continue
			}
			for k := range tests[t].Live * sources[s].Live {
				w.addDirect(p, &tests[t], &sources[s], k/sources[s].Live, k%sources[s].Live)
			}
		}
	}
}

// sumPairedPoints is sumPoints for a singular or a sliver rule. Such a rule lists pairs
// of points, and is not the product of a rule on each triangle.
func (w *worker) sumPairedPoints(p *pair, order int, sliverRule bool) {
	_, test, source := align(&p.test.outline, &p.source.outline)
	orders := w.Quadrature.singularOrders(p, order)
	var rule []packedPoints
	if sliverRule {
		var corners [2][3]r3.Vec
		for c := range 3 {
			corners[0][test[c]], corners[1][source[c]] = p.test.corners[c], p.source.corners[c]
		}
		w.packed = pack(w.packed[:0], w.slivers.Rule(p.contact, orders, w.Quadrature.Refine, corners[0], corners[1]))
		rule = w.packed
	} else {
		rule = w.rules.singular(p.contact, orders)
	}
	ones := simd.Vec{1, 1, 1, 1, 1, 1, 1, 1} // the test point carries the pair's weight
	for ; len(rule) > 0; rule = rule[len(w.tests):] {
		w.resizePacks(min(len(rule), simd.Lanes))
		for k := range w.tests {
			r := &rule[k]
			w.sampleAt(&w.tests[k], p.test, &r.test[test[1]], &r.test[test[2]], &r.weight, r.live)
			w.sampleAt(&w.sources[k], p.source, &r.source[source[1]], &r.source[source[2]], &ones, r.live)
		}
		if w.Kernel == Separable {
			w.isa.AddPaired(w.moments, w.tests, w.sources, &w.expansion)
			continue
		}
		for k := range w.tests {
			for point := range w.tests[k].Live {
				w.addDirect(p, &w.tests[k], &w.sources[k], point, point)
			}
		}
	}
}

// resizePacks sets the length of w.tests and w.sources.
func (w *worker) resizePacks(packs int) {
	w.tests, w.sources = slices.Grow(w.tests[:0], packs)[:packs], slices.Grow(w.sources[:0], packs)[:packs]
}

// sample evaluates an element and its RWG halves at the points of a triangle rule.
func (a *assembly) sample(dst []simd.Pack, e *element, rule []packedPoints) {
	for k := range rule {
		r := &rule[k]
		a.sampleAt(&dst[k], e, &r.test[1], &r.test[2], &r.weight, r.live)
	}
}

// divergences is ∇·f dS ∇′·f′ dS′ over du dv du′ dv′.
const divergences = mesh.RWGDivergence * mesh.RWGDivergence

// timeFactors returns the constants that multiply B, B′ and B″ in Z_k. The rest of each
// term is in the [simd.Integrands].
func (w *worker) timeFactors() (scalar, curl, vector float64) {
	const green = 1 / (4 * math.Pi)
	return divergences * green * w.expansion.Electric, green / w.step, green / (w.step * w.step)
}

// addDirect adds the taps of test point t and source point s, with the time basis
// unexpanded.
func (w *worker) addDirect(p *pair, test, source *simd.Pack, t, s int64) {
	var c simd.Integrands
	// A window is snapped to whole steps, so a delay may fall a hair short of it. Its
	// first lag would then be lost, and with it Σ B″ = 0.
	delay := max(c.Evaluate(test, source, t, s, &w.expansion)/w.step, float64(p.first))
	scalar, curl, vector := w.timeFactors()
	first := int(math.Floor(delay))
	for lag := first; lag <= min(first+2, p.last); lag++ {
		b, db, ddb := separable.Spline(float64(lag) - delay)
		b, db, ddb = b*scalar*c[simd.Scalar], db*curl, ddb*vector
		for k := range 9 {
			w.add(p, false, k/3, k%3, lag, b+db*c[simd.Curl+k]+ddb*c[simd.Vector+k])
			if w.magnetic {
				w.add(p, true, k/3, k%3, lag, b+db*c[simd.MirrorCurl+k]+ddb*c[simd.MirrorVector+k])
			}
		}
	}
}

// addIdentity adds the MFIE's identity term ½ ⟨f, f′⟩ B′(k)/Δt, where B′(0) = 1 and
// B′(1) = −1.
func (w *worker) addIdentity(p *pair) {
	const degree = 8 // f·f′ dS² has degree 6 on cubic triangles
	for _, point := range quadrature.Triangle(degree) {
		_, f, normal := p.test.patch.RWGAt(point.At[1], point.At[2])
		scale := w.expansion.Magnetic * point.W / (2 * w.step * r3.Norm(normal))
		for k := range 9 {
			gram := scale * r3.Dot(f[k/3], f[k%3])
			for _, mirror := range [...]bool{false, true} {
				w.add(p, mirror, k/3, k%3, 0, gram)
				w.add(p, mirror, k/3, k%3, 1, -gram)
			}
		}
	}
}
