package stability

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/internal/torus"
)

// Refinement follows the least Rayleigh quotient B[J, J]/‖J‖² of the CFIE's bilinear form,
// over currents J(r) cos ωt, as the mesh, the step and the quadrature are each refined. Unlike
// [Ratios], the quotient has a limit that belongs to the continuous equation.
type Refinement struct {
	Mesh       func(size float64) (*mesh.Mesh, error)
	Sizes      []float64 // in metres, coarsest first
	Wavenumber float64   // ω/c, in radians a metre
	Step       float64   // cΔt, in metres
	// Exact, if set, returns the equation's own least quotient.
	Exact func() float64
}

// StaticTorus returns a [Refinement.Exact] for a torus at zero frequency, where only α times
// the MFIE remains. The current of least quotient flows round the axis.
func StaticTorus(major, minor float64) func() float64 {
	return func() float64 {
		least, _ := torus.Torus{Major: major, Minor: minor}.Range(torus.Toroidal)
		return experiment.PaperAlpha * least
	}
}

// FromStaticSphere returns a quotient's relative distance from a sphere's at zero
// frequency. The MFIE's eigenvalues there are ½ ± 1/(4l + 2), and the least is ⅓.
func FromStaticSphere(quotient float64) float64 {
	return math.Abs(quotient/(experiment.PaperAlpha/3) - 1)
}

// Quotients is the outcome of a [Refinement], in units of η₀.
type Quotients struct {
	Refinement
	Unknowns []int
	ByMesh   []float64
	// HalfStep and FinerRules each change one thing on the coarsest mesh.
	HalfStep, FinerRules float64
	// EFIE is the control: the coarsest mesh with α = 0.
	EFIE float64
	// Limit is what Exact returned, or NaN.
	Limit float64
}

// Excess returns how far each mesh's quotient is above the Limit, in per cent of it.
func (q Quotients) Excess() (excess experiment.Ladder) {
	for i, quotient := range q.ByMesh {
		excess.Add(1/math.Sqrt(float64(q.Unknowns[i])), 100*(quotient-q.Limit)/math.Abs(q.Limit))
	}
	return excess
}

// Finest returns the quotient on the finest mesh.
func (q Quotients) Finest() float64 { return q.ByMesh[len(q.ByMesh)-1] }

// RelativeChange returns the relative distance of a quotient from the coarsest mesh's.
func (q Quotients) RelativeChange(quotient float64) float64 {
	return math.Abs(quotient/q.ByMesh[0] - 1)
}

// Perform assembles each scheme.
func (r Refinement) Perform(ctx context.Context) (Quotients, error) {
	q := Quotients{Refinement: r, ByMesh: make([]float64, len(r.Sizes)), Limit: math.NaN()}
	if r.Exact != nil {
		q.Limit = r.Exact()
	}
	base := operator.Config{TimeStep: r.Step / field.SpeedOfLight, Alpha: experiment.PaperAlpha}
	halfStep, finerRules, efie := base, base, base
	halfStep.TimeStep, finerRules.Quadrature.Refine, efie.Alpha = base.TimeStep/2, 2, 0
	type scheme struct {
		config operator.Config
		into   *float64
	}
	variants := []scheme{{config: halfStep, into: &q.HalfStep}, {config: finerRules, into: &q.FinerRules}, {config: efie, into: &q.EFIE}}
	for i, size := range r.Sizes {
		m, err := r.Mesh(size)
		if err != nil {
			return q, err
		}
		q.Unknowns = append(q.Unknowns, m.Unknowns())
		for _, s := range append(variants, scheme{config: base, into: &q.ByMesh[i]}) {
			if *s.into, err = r.leastQuotient(ctx, m, s.config); err != nil {
				return q, err
			}
		}
		variants = nil
	}
	return q, nil
}

// leastQuotient returns the least λ of H x = λ G x, where H is the symmetric part
// of cΔt Re S(θ), and G is the Gram matrix.
func (r Refinement) leastQuotient(ctx context.Context, m *mesh.Mesh, config operator.Config) (float64, error) {
	op, err := operator.Assemble(ctx, m, config)
	if err != nil {
		return 0, err
	}
	n, step := op.Unknowns(), field.SpeedOfLight*config.TimeStep
	theta, weights := r.Wavenumber*step, make([]float64, op.Lags())
	for k := range weights {
		weights[k] = step * math.Sin((0.5-float64(k))*theta) / (2 * math.Sin(theta/2))
	}
	form := make([]float64, n*n)
	op.Each(func(i, j, lag int, z float64) {
		form[i*n+j] += z * weights[lag] / 2
		form[j*n+i] += z * weights[lag] / 2
	})
	var cholesky mat.Cholesky
	if !cholesky.Factorize(gram(m)) {
		return 0, errors.New("the Gram matrix is not positive definite")
	}
	// With G = UᵀU, the λ are the eigenvalues of U⁻ᵀ H U⁻¹.
	general := blas64.General{Rows: n, Cols: n, Stride: n, Data: form}
	var factor mat.TriDense
	cholesky.UTo(&factor)
	upper := factor.RawTriangular()
	blas64.Trsm(blas.Left, blas.Trans, 1, upper, general)
	blas64.Trsm(blas.Right, blas.NoTrans, 1, upper, general)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, form), false) {
		return 0, errors.New("the QR iteration for the eigenvalues did not converge")
	}
	return eigen.RawValues()[0], nil
}

// gram returns ∫ f·f′ dS for each two RWG functions.
func gram(m *mesh.Mesh) *mat.SymDense {
	type half struct {
		function, corner int
		sign             float64
	}
	halves := make([][]half, len(m.Patches()))
	for i, f := range m.Basis() {
		for k, side := range []mesh.Side{f.Plus, f.Minus} {
			halves[side.Triangle] = append(halves[side.Triangle], half{function: i, corner: side.Corner, sign: float64(1 - 2*k)})
		}
	}
	const degree = 8 // the numerator's is 6 on cubic triangles
	g := mat.NewSymDense(m.Unknowns(), nil)
	for t, patch := range m.Patches() {
		for _, point := range quadrature.Triangle(degree) {
			_, f, normal := patch.RWGAt(point.At[1], point.At[2])
			weight := point.W / r3.Norm(normal)
			for i, a := range halves[t] {
				for _, b := range halves[t][i:] {
					g.SetSym(a.function, b.function, g.At(a.function, b.function)+weight*a.sign*b.sign*r3.Dot(f[a.corner], f[b.corner]))
				}
			}
		}
	}
	return g
}
