package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/solver/separable"
	"github.com/tdie/tdie/solver/shape"
)

// identitiesCheck finds mistakes too small to show beside the discretisation
// error of a solve.
func identitiesCheck() Check {
	return Check{
		ID:    "identities",
		Title: "Exact identities of the parts",
		Claim: "Quadrature rules integrate their polynomials, the expansion keeps the time basis's moments, " +
			"every delay lies in its window, the factors invert Z₀, and probes read a uniform current as it is.",
		Formula: "∫ λ₁ᵃ λ₂ᵇ du dv = a! b!/(a + b + 2)!;  Σ_k B(k − ρ) = 1;  Σ_k k B(k − ρ) = ρ + ½",
		Cases: []Case{
			{
				Name: "quadrature", Cost: 0.05, Inputs: "monomials; 1/R on a 4, 5, 6 triangle", Run: runQuadratureIdentities,
				Description: "Gauss, triangle and Sauter–Schwab rules on monomials, and ∬ 1/R over a triangle against its closed form.",
			},
			{
				Name: "expansion", Cost: 0.02, Inputs: "windows to 6 steps, N = 7", Run: runExpansionIdentities,
				Description: "The projected time basis, summed over lags, on every window up to 6 steps wide, with N = 7; " +
					"and the fastest wave that the order rule is to follow on each.",
			},
			{
				Name: "windows", Cost: 0.1, Inputs: fmt.Sprint("torus 1, 0.45, 0.9", windowStep), Run: runWindowsHold,
				Description: "The lags of each pair of functions on a flat and a cubic torus, against the delays between their triangles' nodes.",
			},
			{
				Name: "factors", Cost: 0.1, Inputs: "warped torus, α = 0.5", Run: runFactorResidual,
				Description: "The first step of a march on a torus with α = 0.5, where Z₀ is not symmetric, put back into Z₀.",
			},
			{
				Name: "probes", Cost: 0.01, Inputs: "plate 1 × 0.8, uniform current", Run: runUniformCurrent,
				Description: "A uniform current on a plate, which RWG functions hold exactly away from the rim.",
			},
		},
	}
}

const identityRounding, identityReason = 1e-12, "exact, but for rounding and tables of 15 digits"

func identity(r *Recorder, name string, miss float64) {
	r.Measure(name, "", miss, AtMost(identityRounding, identityReason), Reference())
}

// monomial returns λ₁ᵃ λ₂ᵇ over its integral on the reference triangle.
func monomial(at quadrature.Barycentric, a, b int) float64 {
	value := float64((a + b + 1) * (a + b + 2))
	for range a {
		value *= at[1]
	}
	for i := range b {
		value *= at[2] * float64(a+i+1) / float64(i+1)
	}
	return value
}

// triangleMiss returns a rule's largest relative error on the monomials of one
// degree, which with λ₀ + λ₁ + λ₂ = 1 and the rule's symmetry covers the rest.
func triangleMiss(rule []quadrature.Point, degree int) (worst float64) {
	for a := range degree + 1 {
		var sum float64
		for _, p := range rule {
			sum += p.W * monomial(p.At, a, degree-a)
		}
		worst = max(worst, math.Abs(sum-1))
	}
	return worst
}

func runQuadratureIdentities(_ context.Context, r *Recorder) error {
	var line, triangle, pair float64
	for n := 1; n <= 64; n++ {
		for _, power := range []float64{0, float64(n), float64(2*n - 1)} {
			var sum float64
			for _, node := range quadrature.Gauss(n) {
				sum += node.W * (power + 1) * math.Pow(node.X, power)
			}
			line = max(line, math.Abs(sum-1))
		}
	}
	for degree := range 21 {
		for d := range degree + 1 {
			triangle = max(triangle, triangleMiss(quadrature.Triangle(degree), d))
		}
	}
	for _, contact := range []quadrature.Contact{quadrature.Vertex, quadrature.Edge, quadrature.Identical} {
		rule := quadrature.SauterSchwab(contact, quadrature.Orders{Radial: 4, Angular: 3, Common: 3})
		powers := [][2]int{{0, 0}, {1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}}
		for _, t := range powers {
			for _, s := range powers {
				var sum float64
				for _, p := range rule {
					sum += p.W * monomial(p.Test, t[0], t[1]) * monomial(p.Source, s[0], s[1])
				}
				pair = max(pair, math.Abs(sum-1))
			}
		}
	}
	identity(r, "Gauss rules of 1 to 64 points", line)
	identity(r, "triangle rules to degree 20", triangle)
	identity(r, "singular rules on quadratics", pair)
	identity(r, "∬ 1/R over a triangle", selfPotentialMiss())
	r.Measure("the rule of degree 4 on degree 5", "", triangleMiss(quadrature.Triangle(4), 5),
		Above(identityRounding, "too low a degree must show"), Control())
	return nil
}

// selfPotentialMiss holds the rule for identical triangles to
// ∬ 1/R = (4A²/3) Σ ln(p/(p − 2l))/l, over the sides l of perimeter p.
func selfPotentialMiss() float64 {
	b, c := r3.Vec{X: 6}, r3.Vec{X: 2.25, Y: math.Sqrt(16 - 2.25*2.25)}
	var got, want float64 // over 4A²
	for _, p := range quadrature.SauterSchwab(quadrature.Identical, quadrature.Orders{Radial: 2, Angular: 40, Common: 2}) {
		got += p.W / r3.Norm(r3.Add(r3.Scale(p.Test[1]-p.Source[1], b), r3.Scale(p.Test[2]-p.Source[2], c)))
	}
	for _, side := range []float64{4, 5, 6} {
		want += math.Log(15/(15-2*side)) / (3 * side)
	}
	return math.Abs(got/want - 1)
}

// runExpansionIdentities uses that a projection is linear and keeps polynomials.
func runExpansionIdentities(_ context.Context, r *Recorder) error {
	const terms, widest = 8, 24
	var whole, short float64
	for start := range 4 {
		for end := start + 1; end <= start+widest; end++ {
			w := separable.Window{Start: start, End: end}
			first, last := w.Lags()
			whole, short = max(whole, splineMomentsMiss(w, first, last, terms)), max(short, splineMomentsMiss(w, first, last-1, terms))
		}
	}
	identity(r, "moments of B, B′ and B″", whole)
	r.Measure("the same without the last lag", "", short, Above(identityRounding, "a lost lag must show"), Control())

	var ruled float64
	for end := 1; end <= widest; end++ {
		w := separable.Window{End: end}
		ruled = max(ruled, waveMiss(min(math.Pi*w.Width()/2, math.Pi), separable.Order(w, math.Pi)))
	}
	const limit = 0.0774
	r.Measure("error of a wave at the rule's N", "", ruled,
		AtMost(limit, "for N ≥ max(2a, 2), the tail Σ aˡ/(2l − 1)!! of cos ax + sin ax is largest at a = 1, N = 2"))
	r.Measure("the same at a = π with N = 4", "", waveMiss(math.Pi, 4), Above(limit, "too low an order must show"), Control())
	return nil
}

// waveMiss returns the largest error of cos ax + sin ax, expanded to a degree.
func waveMiss(a float64, degree int) (worst float64) {
	wave := func(x float64) float64 { return math.Cos(a*x) + math.Sin(a*x) }
	coefficients := make([]float64, degree+1)
	separable.Project(coefficients, wave)
	for x := -1.0; x <= 1; x += 1.0 / 16 {
		worst = max(worst, math.Abs(separable.Evaluate(coefficients, x)-wave(x)))
	}
	return worst
}

// splineMomentsMiss returns the largest Legendre coefficient in Σ B − 1,
// Σ k B − ρ − ½, Σ k B′ + 1 and Σ k² B″ − 2, each over its largest weight.
func splineMomentsMiss(w separable.Window, first, last, terms int) (worst float64) {
	b, db, ddb := make([]float64, terms), make([]float64, terms), make([]float64, terms)
	sums := make([][4]float64, terms)
	sums[0], sums[1] = [4]float64{-1, -float64(w.Start+w.End)/8 - 0.5, 1, -2}, [4]float64{1: -w.Width() / 2}
	for lag := first; lag <= last; lag++ {
		w.Coefficients(lag, b, db, ddb)
		k := float64(lag)
		for l, s := range sums {
			sums[l] = [4]float64{s[0] + b[l], s[1] + k*b[l], s[2] + k*db[l], s[3] + k*k*ddb[l]}
		}
	}
	k := float64(last)
	for _, s := range sums {
		worst = max(worst, math.Abs(s[0]), math.Abs(s[1])/k, math.Abs(s[2])/k, math.Abs(s[3])/(k*k))
	}
	return worst
}

func runWindowsHold(ctx context.Context, r *Recorder) error {
	const limit, reason = 1e-6, "none, but for a delay that rounds to a window's end"
	for _, order := range []int{1, 3} {
		m, err := shape.Torus(1, 0.45, 0.9, order)
		if err != nil {
			return err
		}
		// The lags depend on neither N nor the rules, so both are the cheapest.
		op, err := operator.Assemble(ctx, m, operator.Config{
			TimeStep: windowStep / field.SpeedOfLight, ExpansionOrder: 2, Quadrature: operator.Classical(),
		})
		if err != nil {
			return err
		}
		r.Measure(fmt.Sprintf("farthest that a delay lies outside, order %d", order), "steps", outsideLags(m, op, windowStep), AtMost(limit, reason))
		if order == 1 {
			r.Measure("the same if light is 1% too slow", "steps", outsideLags(m, op, 0.99*windowStep),
				Above(limit, "a window that is too narrow must show"), Control())
		}
	}
	return nil
}

// windowStep is cΔt in metres: short, so that a triangle bulges by several steps.
const windowStep = 0.047

// outsideLags returns how far a delay ρ lies outside the lags of its taps. Since
// B(k − ρ) is not zero for ρ − 1 < k < ρ + 2, they need first ≤ ρ ≤ last − 1.
func outsideLags(m *mesh.Mesh, op *operator.Operator, step float64) (worst float64) {
	unknowns := m.Unknowns()
	lags := slices.Repeat([][2]int{{math.MaxInt32, 0}}, unknowns*unknowns)
	op.Each(func(i, j, lag int, _ float64) {
		span := &lags[i*unknowns+j]
		*span = [2]int{min(span[0], lag), max(span[1], lag)}
	})
	for i, f := range m.Basis() {
		for j, g := range m.Basis()[:i+1] {
			near, far := nodeDistances(m, f, g)
			span := lags[i*unknowns+j]
			worst = max(worst, float64(span[0])-near/step, far/step-float64(span[1]-1))
		}
	}
	return worst
}

// nodeDistances returns the range of distances between two functions' nodes.
func nodeDistances(m *mesh.Mesh, f, g mesh.RWG) (near, far float64) {
	near = math.Inf(1)
	for _, test := range [2]int{f.Plus.Triangle, f.Minus.Triangle} {
		for _, source := range [2]int{g.Plus.Triangle, g.Minus.Triangle} {
			for _, p := range m.Patches()[test].Nodes {
				for _, q := range m.Patches()[source].Nodes {
					d2 := r3.Norm2(r3.Sub(p, q))
					near, far = min(near, d2), max(far, d2)
				}
			}
		}
	}
	return math.Sqrt(near), math.Sqrt(far)
}

func runFactorResidual(ctx context.Context, r *Recorder) error {
	m, err := warpedTorus()
	if err != nil {
		return err
	}
	op, err := operator.Assemble(ctx, m, operator.Config{TimeStep: torusStep, Alpha: 0.5})
	if err != nil {
		return err
	}
	return kick(op, march.Options{}, 1, func(_ int, p, v []float64) bool {
		residual := func(z mat.Matrix) float64 {
			var product mat.VecDense
			product.MulVec(z, mat.NewVecDense(len(p), p))
			return percentApart(product.RawVector().Data, v) / 100
		}
		z := op.Lag(0)
		identity(r, "residual in Z₀", residual(z))
		r.Measure("residual in its transpose", "", residual(z.T()), Above(identityRounding, "an assumed symmetry must show"), Control())
		return true
	})
}

func runUniformCurrent(_ context.Context, r *Recorder) error {
	m, err := shape.Plate(1, 0.8, 0.15)
	if err != nil {
		return err
	}
	density := r3.Vec{X: 0.6, Y: -0.8}
	current := make([]float64, m.Unknowns())
	var squares float64
	for n, f := range m.Basis() {
		// A coefficient is the current that leaves the Plus triangle across the edge.
		corners := m.Patches()[f.Plus.Triangle].Nodes
		apex, tail, head := corners[f.Plus.Corner], corners[(f.Plus.Corner+1)%3], corners[(f.Plus.Corner+2)%3]
		edge, out := r3.Sub(head, tail), r3.Sub(tail, apex)
		across := r3.Dot(density, r3.Unit(r3.Cross(r3.Cross(edge, out), edge)))
		current[n], squares = across*r3.Norm(edge), squares+across*across
	}
	surface := field.NewSurface(m)
	miss := func(at r3.Vec) float64 { return r3.Norm(r3.Sub(surface.Probe(at).Read(current), density)) }
	identity(r, "error of a probe", max(miss(r3.Vec{}), miss(r3.Vec{X: 0.11, Y: -0.07}), miss(r3.Vec{X: -0.2, Y: 0.13, Z: 1})))
	identity(r, "error of ‖J‖", math.Abs(surface.Norm(current)-math.Sqrt(squares/float64(len(current)))))
	r.Measure("error of a probe on the rim", "", miss(r3.Vec{X: 0.5, Y: 0.03}), Above(identityRounding, "no current can cross the rim"), Control())
	return nil
}
