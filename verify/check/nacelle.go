package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

func nacelleCheck() Check {
	small := nacelleRun{size: 0.85, centerHz: 30e6, perPeriod: 20, steps: 10_000}
	medium := nacelleRun{size: 0.58, centerHz: 40e6, perPeriod: 20, steps: 20_000}
	long := nacelleRun{size: 0.44, centerHz: 60e6, perPeriod: 20, steps: 100_000, drawn: "nacelle"}
	longer, combined := medium, medium
	longer.perPeriod, combined.alpha = 12, 0.5
	return Check{
		ID:    "nacelle",
		Title: "Late-time stability on the nacelle",
		Claim: "With the separable expansion the EFIE on the paper's nacelle decays for 100,000 steps, " +
			"where direct quadrature of the same equation blows up.",
		Formula: "growth = slope of ln(block RMS of ‖J_i − J_{i−1}‖), after the pulse and above rounding",
		Cases: []Case{
			small.define("small", Quick, 0.5, small.run),
			small.define("small, direct quadrature", Quick, 0.5, small.control(operator.Classical())),
			long.plain("long run", Standard, 45),
			longer.plain("longer step", Standard, 4),
			combined.plain("combined equation", Standard, 3),
			long.define("direct quadrature", Standard, 4, long.control(operator.Quadrature{})),
			// Its edges are a third of the shortest wavelength, the most that Validate lets pass unwarned.
			nacelleRun{size: 0.197, centerHz: 250e6, perPeriod: 20, steps: 100_000, drawn: "largest nacelle"}.plain("largest", Full, 1100),
		},
	}
}

type nacelleRun struct {
	size, centerHz, alpha float64
	perPeriod, steps      int
	drawn                 string // names its figures, if it has any
}

func (n nacelleRun) plain(name string, tier Tier, cost float64) Case {
	return n.define(name, tier, cost, n.run)
}

func (n nacelleRun) define(name string, tier Tier, cost float64, run func(context.Context, *Recorder) error) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: run,
		Description: fmt.Sprintf("Cubic triangles of %g m; α = %g; %d steps at %d a period. f₀ = %g MHz with B = 0.99 f₀, "+
			"not the paper's 1 GHz, which needs some 200,000 unknowns.", n.size, n.alpha, n.steps, n.perPeriod, n.centerHz/1e6),
		Inputs: fmt.Sprint(n.size, n.centerHz, n.alpha, n.perPeriod, n.steps, nacelleProbe),
	}
}

// nacelleProbe is on the outer wall, on the lit side.
var nacelleProbe = r3.Vec{X: -1.55, Y: -0.4, Z: 1.3}

func (n nacelleRun) pose() (solver.Case, error) {
	m, err := shape.Nacelle(n.size, 3)
	wave := nacelleWave(n.centerHz)
	return solver.Case{
		Mesh: m, Wave: wave, Alpha: &n.alpha, Steps: n.steps,
		TimeStep: 1 / (float64(n.perPeriod) * wave.MaxHz()), Probes: []r3.Vec{nacelleProbe},
	}, err
}

// axialCurrent returns J_z at the probe.
func axialCurrent(run *solver.Result, steps int) []float64 {
	trace := make([]float64, min(steps, run.Steps))
	for i := range trace {
		trace[i] = run.Probes[0].Current[i].Z
	}
	return trace
}

func (n nacelleRun) run(ctx context.Context, r *Recorder) error {
	c, err := n.pose()
	if err != nil {
		return err
	}
	run, err := solver.Solve(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	g := recordLateTime(r, run, n.steps)
	stride := n.perPeriod / 4
	r.Waveform("early current at the probe", "A/m", everyNth(axialCurrent(run, 3*run.PulseSteps/2), stride), stride, Pinned(fieldTolerance, 0))
	if n.drawn != "" {
		r.Figure(lateTimeFigure(n.drawn+" late", fmt.Sprintf("The %s at late time, f₀ = %g MHz", n.drawn, n.centerHz/1e6), run, g))
		r.Figure(meshFigure(n.drawn+" mesh", "The "+n.drawn, c.Mesh))
	}
	return nil
}

// control marches the classical scheme, with the given rules, beside the separable one.
func (n nacelleRun) control(rules operator.Quadrature) func(context.Context, *Recorder) error {
	return func(ctx context.Context, r *Recorder) error {
		c, err := n.pose()
		if err != nil {
			return err
		}
		classical := c
		classical.Kernel, classical.Quadrature = operator.Direct, rules
		direct, err := solver.Solve(ctx, classical, solver.Options{})
		if err != nil {
			return err
		}
		c.Steps = max(direct.Steps, direct.PulseSteps)
		separable, err := solver.Solve(ctx, c, solver.Options{})
		if err != nil {
			return err
		}
		early, apart := 2*direct.PulseSteps/3, math.NaN()
		if min(direct.Steps, separable.Steps) >= early {
			apart = percentApart(axialCurrent(direct, early), axialCurrent(separable, early))
		}
		r.Measure("difference at early time", "%", apart, AtMost(5, "both discretise one equation; coarse rules on a jump are good to a few per cent"))
		g := growthOf(direct)
		r.Measure("growth per step, direct", "", g.Rate, Above(0, "the classical scheme must fail the guard"), Control(), Pinned(1e-3, 0))
		r.Measure("judged unstable, direct", "", count(g.Verdict == growth.Unstable), Exactly(1, "the same guard must catch it"), Control())
		r.Measure("steps until stopped, direct", "", float64(direct.Steps), Below(float64(n.steps), "a blow-up stops the run"), Control())
		r.Notef("%d unknowns. The control's quadrature: %v. Early time is the first %d steps, two thirds of the pulse.", direct.Unknowns, classical.Quadrature, early)
		if !rules.Classical {
			n.drawControl(r, separable, direct, classical.Quadrature)
		}
		return nil
	}
}

// drawControl shows the two schemes agreeing under the pulse, and then parting.
func (n nacelleRun) drawControl(r *Recorder, separable, direct *solver.Result, rules operator.Quadrature) {
	ours, theirs := axialCurrent(separable, direct.Steps), axialCurrent(direct, direct.Steps)
	draw := func(id, title, caption string, steps, stride int, style result.Style) {
		curve := func(current []float64, stride int) (c result.Curve) {
			for i := 0; i < min(steps, len(current)); i += stride {
				addPoint(&c, float64(i)*direct.TimeStep*1e9, 1e3*current[i])
			}
			return c
		}
		r.Figure(result.Figure{
			ID: id, Title: fmt.Sprintf("%s, f₀ = %g MHz", title, n.centerHz/1e6), Caption: caption,
			X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "Axial current density (mA/m)"},
			Curves: []result.Curve{curve(ours, 1).Named("Separable", ""), curve(theirs, stride).Named("Direct quadrature", style)},
		})
	}
	draw("nacelle early", "The nacelle at early time",
		fmt.Sprintf("On the lit outer wall. The classical scheme's quadrature: %v.", rules), direct.PulseSteps, 4, result.Points)
	peak, end := max(slices.Max(ours), -slices.Min(ours)), len(theirs)
	if i := slices.IndexFunc(theirs, func(j float64) bool { return math.Abs(j) > 1.5*peak }); i > 0 {
		end = i
	}
	draw("nacelle blow-up", "Late-time instability on the nacelle",
		"One equation and one set of quadrature points, with the expansion and without.", end, 1, "")
}
