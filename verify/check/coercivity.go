package check

import (
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/internal/figure"
)

// The limits of the least eigenvalue of the symbol's Hermitian part, over its norm.
var (
	Coercive   = AtLeast(-1e-6, "currents that barely radiate have a ratio near 0, which quadrature may move by 1e-6").OfStability()
	Indefinite = Below(-1e-4, "a hundred times what quadrature may move it by: the combined equation itself is not coercive here").OfStability()
)

// The limits of the least Rayleigh quotient B[J, J]/‖J‖² of the bilinear form B.
var (
	QuotientChange = AtMost(0.05, "an error of the step or the quadrature would lose three quarters or more")
	Deepens        = AtLeast(1, "a finer mesh has more currents to choose from, where an error of the mesh would shrink")
	AboveExact     = Above(0, "Rayleigh and Ritz: the least over RWG currents is above the least over all")
	RitzOrder      = AtLeast(1.5, "2 in the limit: an eigenvalue errs by the square of its function's error, which is of first order")
	SphereStatic   = AtMost(0.01, "the static MFIE's least eigenvalue on a sphere is ½ − 1/6; 1% allows for 4 edges to a quadrant")
)

var coarseNacelle = stability.Body{
	Description: "a nacelle with edges of 0.85 m at 30 MHz, 20 steps a period", CenterHz: 30e6, PerPeriod: 20,
	Mesh: func() (*mesh.Mesh, error) { return shape.Nacelle(0.85, cubic) },
}

// nearlyStatic is a wavenumber, in radians a metre, that changes a static quotient by about 1e-5.
const nearlyStatic = 0.01

// The cases of coercivity.
var (
	CoercivitySmallSphere = symbolCase(Case{Name: "small sphere", Cost: 0.2}, stability.Symbol{Body: sphereOf30, Angles: 32}, Coercive)
	CoercivityPlate       = symbolCase(Case{Name: "plate", Cost: 0.2}, stability.Symbol{Body: coarsePlate, Angles: 32}, Coercive)
	CoercivitySphere      = symbolCase(Case{Name: "sphere", Tier: Standard, Cost: 3}, stability.Symbol{Body: sphereOf120, Angles: 64}, Coercive)
	CoercivityNacelle     = symbolCase(Case{Name: "nacelle", Tier: Standard, Cost: 12}, stability.Symbol{Body: coarseNacelle, Angles: 32}, Indefinite)
	CoercivityTorus       = symbolCase(Case{Name: "torus", Tier: Full, Cost: 3}, stability.Symbol{Body: coarseTorus, Angles: 48}, Indefinite)

	SphereQuotient = quotientCase(Case{Name: "sphere, refined", Cost: 0.8}, "a sphere of radius 1 m", stability.Refinement{
		Mesh:  geodesicSphere,
		Sizes: []float64{0.6, 0.4}, Wavenumber: nearlyStatic,
	}, recordSphereQuotient)
	TorusQuotient = quotientCase(Case{Name: "torus, refined", Tier: Standard, Cost: 3}, "a torus of radii 1 and 0.4 m", stability.Refinement{
		Mesh:  func(size float64) (*mesh.Mesh, error) { return shape.Torus(1, 0.4, size, cubic) },
		Sizes: []float64{0.6, 0.42, 0.3}, Wavenumber: nearlyStatic, Exact: stability.StaticTorus(1, 0.4),
	}, recordTorusQuotient)
	NacelleQuotient = quotientCase(Case{Name: "nacelle, refined", Tier: Full, Cost: 8}, "the nacelle", stability.Refinement{
		Mesh:  func(size float64) (*mesh.Mesh, error) { return shape.Nacelle(size, cubic) },
		Sizes: []float64{0.85, 0.58, 0.44}, Wavenumber: 0.3,
	}, recordNegativeQuotient)
)

func coercivityCheck() Check {
	return Check{
		ID: "coercivity", Title: "Coercivity",
		Claim: "The discrete energy form is coercive: at every frequency that the march carries, " +
			"the Hermitian part of its symbol is positive. That holds for the EFIE, and on a sphere for α = 0.5. " +
			"On the nacelle and a torus the combined equation itself is not coercive, however it is refined.",
		Formula: "λ_min(S + Sᴴ)/2‖S‖ ≥ 0,  S(θ) = Σ Z_k e^{−ikθ}/(1 − e^{−iθ})",
		Cases:   cases(CoercivitySmallSphere, CoercivityPlate, CoercivitySphere, CoercivityNacelle, CoercivityTorus, SphereQuotient, TorusQuotient, NacelleQuotient),
	}
}

// symbolCase requires the EFIE to be coercive. On a closed body it also holds the CFIE to the
// limit combined.
func symbolCase(c Case, s stability.Symbol, combined Option) Experiment[stability.Coercivity] {
	c = onBody(c, "The least eigenvalue of the symbol's Hermitian part for θ from 0.02 to π", s.Body)
	return Experiment[stability.Coercivity]{Case: c, Perform: s.Perform, Record: func(r *Recorder, swept stability.Coercivity) {
		record := func(scheme string, ratios stability.Ratios, limits ...Option) {
			r.Measure(scheme+": least ratio", "", ratios.Least(), append(limits, Pinned(1e-6, 1e-10))...)
			r.Series(scheme+": ratio against θ", "", ratios.Ratio, Pinned(1e-8, 1e-10))
		}
		record("EFIE", swept.EFIE, Coercive, Headline())
		if swept.Closed {
			record("α = 0.5", swept.CFIE, combined)
		}
		r.Measure("N = 2: least ratio", "", swept.TooShort.Least(), Coercive.Missed("an unstable scheme cannot be coercive"))
		r.Figure(figure.Coercivity(c.Name, swept))
	}}
}

// quotientCase follows the least Rayleigh quotient under refinement, with cΔt = 0.25 m.
func quotientCase(c Case, body string, s stability.Refinement, record func(*Recorder, stability.Quotients)) Experiment[stability.Quotients] {
	s.Step = 0.25
	c.Inputs = fmt.Sprint(body, s.Sizes, s.Wavenumber, s.Step)
	c.Description = fmt.Sprintf("The least of B[J, J]/‖J‖² with α = 0.5, on %s at k = %g/m, with edges of %v m and cΔt = %g m.", body, s.Wavenumber, s.Sizes, s.Step)
	return Experiment[stability.Quotients]{Case: c, Perform: s.Perform, Record: func(r *Recorder, q stability.Quotients) {
		r.Series("least quotient on each mesh", "", q.ByMesh, pinnedAbsolute(1e-8))
		r.Measure("relative change with half the step", "", q.RelativeChange(q.HalfStep), QuotientChange)
		r.Measure("relative change with finer quadrature", "", q.RelativeChange(q.FinerRules), QuotientChange)
		record(r, q)
		r.Notef("On %v unknowns the least quotient is %.5f.", q.Unknowns, q.ByMesh)
	}}
}

func recordSphereQuotient(r *Recorder, q stability.Quotients) {
	r.Measure("relative distance from α/3", "", stability.FromStaticSphere(q.Finest()), SphereStatic, Reference())
	r.Measure("the same with α = 0", "", stability.FromStaticSphere(q.EFIE), SphereStatic.Missed("the EFIE's static form is 0"))
}

func recordNegativeQuotient(r *Recorder, q stability.Quotients) {
	r.Measure("highest of the meshes' least quotients", "", slices.Max(q.ByMesh), Indefinite)
	r.Measure("finest mesh's quotient over the coarsest's", "", q.Finest()/q.ByMesh[0], Deepens)
	r.Measure("least quotient with α = 0", "", q.EFIE, Indefinite.Missed("the EFIE's form is the radiated energy"))
}

func recordTorusQuotient(r *Recorder, q stability.Quotients) {
	recordNegativeQuotient(r, q)
	r.Measure("least quotient of the equation, with no mesh", "", q.Limit, Indefinite, pinnedAbsolute(1e-8))
	r.Measure("least excess of a mesh's quotient over it", "%", slices.Min(q.Excess().Errors()), AboveExact, Reference())
	r.Measure("order of that excess", "", q.Excess().Order(), RitzOrder)
}
