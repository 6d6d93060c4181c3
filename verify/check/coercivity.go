package check

import (
	"context"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/internal/workers"
	"github.com/tdie/tdie/verify/result"
	"github.com/tdie/tdie/verify/spectrum"
)

func coercivityCheck() Check {
	const what = "The least eigenvalue of the symbol's Hermitian part for θ from 0.02 to π"
	return Check{
		ID:    "coercivity",
		Title: "Coercivity",
		Claim: "The discrete energy form is coercive: at every frequency that the march carries, " +
			"the Hermitian part of its symbol is positive. That holds for the EFIE, and on a sphere for α = 0.5.",
		Formula: "λ_min(S + Sᴴ)/2‖S‖ ≥ 0,  S(θ) = Σ Z_k e^{−ikθ}/(1 − e^{−iθ})",
		Cases: []Case{
			tinySphere.newCase("small sphere", Quick, 0.2, what, sweepSymbol("small sphere", 32, true)),
			smallPlate.newCase("plate", Quick, 0.2, what, sweepSymbol("plate", 32, true)),
			smallSphere.newCase("sphere", Standard, 3, what, sweepSymbol("sphere", 64, true)),
			smallNacelle.newCase("nacelle", Standard, 12, what, sweepSymbol("nacelle", 32, false)),
			smallTorus.newCase("torus", Full, 3, what, sweepSymbol("torus", 48, false)),
		},
	}
}

// coercivityTolerance is how negative the ratio may be.
const coercivityTolerance = 1e-6

func sweepSymbol(body string, angles int, convex bool) func(context.Context, *Recorder, solver.Case) error {
	return func(ctx context.Context, r *Recorder, c solver.Case) error {
		type scheme struct {
			name string
			solver.Case
			control bool
		}
		combined, short, direct := c, c, c
		combined.Alpha, short.ExpansionOrder = new(0.5), 2
		direct.Kernel, direct.Quadrature = operator.Direct, operator.Classical()
		schemes := []scheme{{"EFIE", c, false}, {"α = 0.5", combined, false}, {"N = 2", short, true}, {"classical direct quadrature", direct, true}}
		if !c.Mesh.Closed() {
			// No MFIE here, and on this plate even direct quadrature is coercive.
			schemes = []scheme{schemes[0], schemes[2]}
		}
		figure := result.Figure{
			ID: body, Title: "Coercivity on the " + body,
			X: result.Axis{Label: "θ (radians per step)"}, Y: result.Axis{Label: "Least eigenvalue over ‖S‖"},
		}
		for _, s := range schemes {
			thetas, ratios, err := symbolCurve(ctx, s.Case, angles)
			if err != nil {
				return err
			}
			options := []Option{Pinned(1e-6, 1e-10), AtLeast(-coercivityTolerance,
				"currents that barely radiate have a ratio near 0, which quadrature may move by 1e-6")}
			if s.control {
				options = []Option{Below(-coercivityTolerance, "an unstable scheme cannot be coercive"), Control()}
			} else if *s.Alpha > 0 && !convex {
				options = options[:1]
				r.Notef("With α = 0.5 the ratio is negative at low θ on this body, which is not convex. " +
					"It is pinned, with no limit. The stability map shows that the march is stable.")
			}
			r.Measure(s.name+": least ratio", "", slices.Min(ratios), options...)
			if !s.control {
				r.Series(s.name+": ratio against θ", "", ratios, Pinned(1e-8, 1e-10))
			}
			figure.Curves = append(figure.Curves, result.Curve{Name: s.name, X: result.Numbers(thetas), Y: result.Numbers(ratios)})
		}
		r.Figure(figure)
		return nil
	}
}

func symbolCurve(ctx context.Context, c solver.Case, angles int) (thetas, ratios []float64, err error) {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return nil, nil, err
	}
	thetas, ratios = make([]float64, angles), make([]float64, angles)
	err = workers.Each(ctx, angles, func(_ context.Context, i int) (err error) {
		thetas[i] = math.Pi - (math.Pi-0.02)*float64(angles-1-i)/float64(angles-1)
		ratios[i], err = spectrum.Coercivity(op, thetas[i])
		return err
	})
	return thetas, ratios, err
}
