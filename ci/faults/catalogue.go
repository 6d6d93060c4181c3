package main

import "github.com/tdie/tdie/solver/march"

// catalogue lists the harmless edits, and then the faults by package. A fault
// must give wrong numbers: one that only crashes says nothing of the limits.
var catalogue = []edit{
	{
		name: "reordered-sum", what: "The history's levels are summed from the oldest", harmless: true,
		file: "solver/march/blocked.go", from: "lv := &st.levels[l]", to: "lv := &st.levels[len(st.levels)-1-l]",
	},
	{
		name: "reordered-points", what: "Gauss points are listed from the other end", harmless: true,
		file: "solver/quadrature/gauss.go", from: "nodes[i], nodes[n-1-i] =", to: "nodes[n-1-i], nodes[i] =",
	},
	{
		name: "smaller-tile", what: "Tiles are half as wide", harmless: true,
		file: "solver/internal/lagged/matrix.go", from: "const Tile = ", to: "const Tile = 1 << 6 // ",
	},

	{
		name: "gauss-unconverged", what: "Newton's method for the Gauss points stops after two steps",
		file: "solver/quadrature/gauss.go", from: "for range 6 {", to: "for range 2 {",
	},
	{
		name: "rule-digits", what: "Two digits are transposed in the 6-point triangle rule",
		file: "solver/quadrature/triangle.go", from: "0.445948490915965, 0.445948490915965", to: "0.445984490915965, 0.445984490915965",
	},
	{
		name: "swapped-region", what: "Test and source are swapped in one singular region of a shared edge",
		file: "solver/quadrature/singular.go", from: "{{1, 2}, {0, 2}}", to: "{{0, 2}, {1, 2}}",
	},
	{
		name: "singular-jacobian", what: "A shared edge takes the Jacobian of identical triangles",
		file: "solver/quadrature/singular.go", from: "Edge: xi * xi * (1 - xi)", to: "Edge: xi * (1 - xi) * (1 - xi)",
	},

	{
		name: "legendre-weight", what: "Legendre coefficients are weighted by (l + 1)/2, not (2l + 1)/2",
		file: "solver/separable/legendre.go", from: "float64(2*l+1) / 2", to: "float64(l+1) / 2",
	},
	{
		name: "narrow-window", what: "A window's far end is rounded inward",
		file: "solver/separable/window.go", from: "math.Ceil(4*farthest", to: "math.Floor(4*farthest",
	},
	{
		name: "low-order", what: "N > min(a, b): the order rule loses its factor of 2",
		file: "solver/separable/order.go", from: "int(2*min(a, b))", to: "int(min(a, b))",
	},
	{
		name: "missed-kink", what: "The time basis is projected straight across its last knot",
		file: "solver/separable/window.go", from: "}, knots)", to: "}, knots[1:])",
	},

	{
		name: "flat-geometry", what: "Curved triangles are integrated as flat ones",
		file: "solver/operator/element.go", from: "monomialForm(m.Order(), patch)", to: "monomialForm(1, mesh.Patch{Nodes: patch.Nodes[:3]})",
	},
	{
		name: "flat-window", what: "Windows make no allowance for a curved triangle's bulge",
		file: "solver/operator/distance.go", from: "a.bulge + b.bulge", to: "0.0",
	},
	{
		name: "curl-sign", what: "The MFIE's 1/R² term has the wrong sign",
		file: "solver/operator/integrate.go", from: "green / w.step,", to: "-green / w.step,",
	},
	{
		name: "identity-lag", what: "The MFIE's identity term is differenced against lag 2, not 1",
		file: "solver/operator/integrate.go", from: "1, -gram)", to: "2, -gram)",
	},
	{
		name: "coarse-near-rule", what: "Near pairs take the rule of far ones",
		file: "solver/operator/rules.go", from: "max(nearDegree, needed)", to: "farDegree",
	},
	{
		name: "self-pair-twice", what: "A triangle's pair with itself is counted again in its mirror image",
		file: "solver/operator/tile.go", from: "weight = 0.5", to: "weight = 1",
	},
	{
		name: "float32-taps", what: "Taps are stored in single precision",
		file: "solver/internal/lagged/store.go", from: "column[simd.Group*i] = z", to: "column[simd.Group*i] = float64(float32(z))",
	},

	{
		name: "vector-tail", what: "An AVX2 kernel drops the odd row left by its unrolled loop", needs: march.AVX2,
		file: "solver/internal/simd/kernels_amd64.s", routine: "rows4AVX2", from: "$0x01\n\tJB ", to: "$0x01\n\tJMP ",
	},
	{
		name: "go-tail", what: "The pure Go kernel drops its odd column",
		file: "solver/internal/simd/rows.go", from: "if t < w {", to: "if t+1 < w {",
	},
	{
		name: "go-twin-power", what: "The pure Go integrand has 1/R where the MFIE has 1/R²",
		file: "solver/internal/simd/moments.go", from: "g*inverse, h*inverse", to: "g, h",
	},
	{
		name: "moment-recurrence", what: "The moments' Legendre recurrence has l/(l + 2) for l/(l + 1)",
		file: "solver/internal/simd/moments.go", from: "float64(l) / float64(l+1)", to: "float64(l) / float64(l+2)",
	},

	{
		name: "assumed-symmetry", what: "The factorisation of Z₀ reads rows for columns",
		file: "solver/internal/frontal/factor.go", from: "range e.columns[v]", to: "range e.rows[v]",
	},
	{
		name: "schur-sign", what: "The Schur complement adds its product, and does not subtract it",
		file: "solver/internal/frontal/factor.go", from: "f.update.Sub(", to: "f.update.Add(",
	},

	{
		name: "lag-off-by-one", what: "The blocked march reads the history one step too old",
		file: "solver/march/blocked.go", from: "b.now-b.step%lv.steps", to: "b.now-1-b.step%lv.steps",
	},
	{
		name: "history-slide", what: "The history loses a step each time that it is slid back",
		file: "solver/march/march.go", from: "(stride-m.depth())*w", to: "(stride-m.depth()-1)*w",
	},

	{
		name: "rcs-factor", what: "The RCS is 2π|F|², not 4π|F|²",
		file: "solver/field/far.go", from: "return 4 * math.Pi *", to: "return 2 * math.Pi *",
	},
	{
		name: "far-phase", what: "The far field takes the other time convention's phase",
		file: "solver/field/far.go", from: "math.Sincos(r.k *", to: "math.Sincos(-r.k *",
	},
	{
		name: "incident-h", what: "The incident H is E × k̂, not k̂ × E",
		file: "solver/field/excitation.go", from: "r3.Cross(travel, e)", to: "r3.Cross(e, travel)",
	},
	{
		name: "probe-sign", what: "A probe reads the current backwards",
		file: "solver/field/probe.go", from: "float64(1-2*i)", to: "float64(2*i-1)",
	},

	{
		name: "lost-impedance", what: "The current is not divided by η₀",
		file: "solver/stepper.go", from: "(field.Impedance * field.SpeedOfLight", to: "(field.SpeedOfLight",
	},
	{
		name: "radar-frame", what: "The wrong polarisation's echo is reversed into the radar's frame",
		file: "solver/rcs.go", from: "sent == field.Phi", to: "sent == field.Theta",
	},
	{
		name: "late-transform", what: "The Fourier transform dates each current a step late",
		file: "solver/transform.go", from: "radians * float64(step)", to: "radians * float64(step+1)",
	},

	{
		name: "unprojected-nodes", what: "The sphere's nodes are blended from its vertices, and not projected onto it",
		file: "solver/shape/sphere.go", from: "r3.Scale(radius, r3.Unit(r))", to: "r3.Scale(radius/math.Hypot(1, math.Phi)/math.Sin(spread), r)",
	},

	{
		name: "mie-coefficient", what: "[x j_n]′ in the Mie coefficient a_n has n + 1 for n",
		file: "verify/mie/mie.go", from: "float64(n)*j[n]", to: "float64(n+1)*j[n]",
	},
	{
		name: "bessel-start", what: "The continued fraction for j_l starts only two orders up",
		file: "verify/bessel/bessel.go", from: "n + 20 + int(10*math.Cbrt(z))", to: "n + 2",
	},
	{
		name: "growth-decades", what: "The growth rate is fitted to log₁₀, not ln",
		file: "verify/growth/fit.go", from: "math.Log(level))", to: "math.Log10(level))",
	},
}
