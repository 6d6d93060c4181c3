package check

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/result"
)

// exactLevel is a separable scheme on the way to the exact one.
type exactLevel struct{ order, refine int }

func (l exactLevel) String() string { return fmt.Sprintf("N = %d, refined by %d", l.order, l.refine) }

// kernelRun is one discretisation of a case, and what it gave.
type kernelRun struct {
	op       *operator.Operator
	result   *solver.Result
	currents []float64 // every RWG coefficient, step after step
}

func runKernel(ctx context.Context, c solver.Case, kernel operator.Kernel, order int, rules operator.Quadrature) (run kernelRun, err error) {
	c.Kernel, c.ExpansionOrder, c.Quadrature = kernel, order, rules
	if run.op, err = solver.Assemble(ctx, c, solver.Options{}); err != nil {
		return run, err
	}
	run.result, err = solver.Solve(ctx, c, solver.Options{
		Operator: run.op,
		Observe:  func(_ int, current []float64) { run.currents = append(run.currents, current...) },
	})
	return run, err
}

// currentError is the relative L2 difference over the first steps; NaN if a run ended sooner.
func (run kernelRun) currentError(want kernelRun, steps int) float64 {
	size := steps * run.op.Unknowns()
	if min(len(run.currents), len(want.currents)) < size {
		return math.NaN()
	}
	return tapError(run.currents[:size], want.currents[:size])
}

var inBandCurrent = AtMost(0.01, "in the band the truncation is negligible, and 1% is left for the quadrature")

// approachExact records how the separable levels approach an exact run.
func approachExact(ctx context.Context, r *Recorder, figure, label string, c solver.Case, want kernelRun, levels []exactLevel) error {
	taps := result.Curve{Name: label + ": operator", Style: result.LinePoints}
	currents := result.Curve{Name: label + ": currents", Style: result.LinePoints}
	for i, level := range levels {
		got, err := runKernel(ctx, c, operator.Separable, level.order, operator.Quadrature{Refine: level.refine})
		if err != nil {
			return err
		}
		tap, current := operatorError(got.op, want.op), got.currentError(want, c.Steps)
		name := fmt.Sprintf("%s, %v: ", label, level)
		r.Measure(name+"operator error", "", tap, Reference(), Pinned(0, 1e-9),
			AtMost(1/float64(level.order), "1/N: B″ jumps, and so does the density of R between parallel faces"))
		r.Measure(name+"current error", "", current, inBandCurrent, Reference(), Pinned(0, 1e-8))
		if i > 0 {
			r.Measure(name+"operator error over the level before", "", tap/float64(taps.Y[i-1]), AtMost(0.5, "N has doubled"))
			r.Measure(name+"current error over the first level", "", current/float64(currents.Y[0]),
				AtMost(float64(levels[0].order)/float64(level.order), "it falls at least as 1/N, though not at every level"))
		}
		addPoint(&taps, float64(level.order), tap)
		addPoint(&currents, float64(level.order), current)
	}
	r.Figure(result.Figure{
		ID: figure, Title: "Distance of the separable scheme from the exact one: " + figure,
		Caption: "Since B″ jumps, the errors fall only algebraically, and not at every level.",
		X:       result.Axis{Label: "N, with the quadrature rising too", Log: true}, Y: result.Axis{Label: "Relative L2 error", Log: true},
		Curves: []result.Curve{taps, currents},
	})
	return nil
}

// exactConvergence takes the exact kernel, with its outer rules refined as given, as the limit.
func exactConvergence(name string, tier Tier, cost float64, refine int, levels []exactLevel) Case {
	const steps = 250
	run := func(ctx context.Context, r *Recorder, c solver.Case) error {
		label := fmt.Sprintf("α = %g", *c.Alpha)
		var exacts [3]kernelRun
		for i := range exacts {
			var err error
			if exacts[i], err = runKernel(ctx, c, operator.Exact, 0, operator.Quadrature{Refine: i * refine / 2}); err != nil {
				return err
			}
		}
		want := exacts[2]
		coarse := operatorError(exacts[0].op, want.op)
		r.Measure(label+", exact kernel: operator error of the default rules", "", coarse,
			AtMost(0.04, "1/n² for some 5 points each way"), Pinned(0, 1e-9))
		r.Measure(label+", exact kernel: error half refined over that unrefined", "", operatorError(exacts[1].op, want.op)/coarse,
			AtMost(0.5, "the points each way have risen by half or more, and the error goes as 1/n²"))
		return approachExact(ctx, r, name, label, c, want, levels)
	}
	return Case{
		Name: name, Tier: tier, Cost: cost,
		Description: "The separable operator and its currents against the exact ones as N and the quadrature rise, on " + solids + ".",
		Inputs:      fmt.Sprint(solidCorners, solidStep, solidAlpha, solidWave, steps),
		Run: func(ctx context.Context, r *Recorder) error {
			m, err := threeSolids()
			if err != nil {
				return err
			}
			for _, alpha := range []float64{0, solidAlpha} {
				c := solver.Case{Mesh: m, Wave: solidWave, Alpha: &alpha, TimeStep: solidStep / field.SpeedOfLight, Steps: steps}
				if err := run(ctx, r, c); err != nil {
					return err
				}
			}
			return nil
		},
	}
}

// exactNacelle overlays the three kernels on a nacelle of flat triangles.
func exactNacelle(name string, tier Tier, cost, size, centerHz float64, refine int, levels []exactLevel) Case {
	const steps = 3000
	wave := nacelleWave(centerHz)
	return Case{
		Name: name, Tier: tier, Cost: cost,
		Description: fmt.Sprintf("Separable, exact and direct currents on a nacelle of flat triangles with edges of %g m, EFIE, "+
			"at %g MHz in place of the paper's 1 GHz.", size, centerHz/1e6),
		Inputs: fmt.Sprint(size, wave, steps),
		Run: func(ctx context.Context, r *Recorder) error {
			m, err := shape.Nacelle(size, 1)
			if err != nil {
				return err
			}
			c := solver.Case{Mesh: m, Wave: wave, Alpha: new(0.0), Steps: steps, Probes: []r3.Vec{{X: -1.6, Y: 0.1, Z: 1.4}}}
			want, err := runKernel(ctx, c, operator.Exact, 0, operator.Quadrature{Refine: refine})
			if err != nil {
				return err
			}
			if err := approachExact(ctx, r, name, "EFIE", c, want, levels); err != nil {
				return err
			}
			return overlayKernels(ctx, r, name, c, want)
		},
	}
}

func overlayKernels(ctx context.Context, r *Recorder, name string, c solver.Case, want kernelRun) error {
	separable, err := runKernel(ctx, c, operator.Separable, 0, operator.Quadrature{})
	if err != nil {
		return err
	}
	direct, err := runKernel(ctx, c, operator.Direct, 0, operator.Quadrature{})
	if err != nil {
		return err
	}
	r.Notef("%d unknowns. Direct quadrature takes %v.", c.Mesh.Unknowns(), operator.Quadrature{})
	r.Measure("default scheme: current error", "", separable.currentError(want, c.Steps),
		inBandCurrent, Reference(), Pinned(0, 1e-8))
	early := want.result.PulseSteps / 2
	r.Measure("direct quadrature: current error up to the pulse's peak", "", direct.currentError(want, early),
		AtMost(0.1, "it solves the same equation, on points that miss the jumps"))
	left := func(run kernelRun) float64 {
		return run.result.Norm[len(run.result.Norm)-1] / want.result.Norm[early]
	}
	r.Measure("exact kernel: last current over that at the pulse's peak", "", left(want), Below(1, "the body is passive"), Pinned(1e-6, 0))
	r.Measure("direct quadrature: last current over that at the pulse's peak", "", left(direct), Above(1, "it blows up"), Control())

	probe := result.Figure{
		ID: name + " probe", Title: "Current on the lit side of the " + name,
		X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "Axial current (mA/m)"},
	}
	norm := result.Figure{
		ID: name + " norm", Title: "Late-time current on the " + name,
		X: result.Axis{Label: "Step"}, Y: result.Axis{Label: "‖J‖ (A/m)", Log: true},
	}
	for i, run := range []kernelRun{want, separable, direct} {
		var step, time, axial []float64
		for k, j := range run.result.Probes[0].Current {
			step = append(step, float64(k))
			// The linear plot ends where the direct current would swamp it.
			if k < 2*want.result.PulseSteps && run.result.Norm[k] < 3*want.result.Norm[early] && k == len(time) {
				time, axial = append(time, 1e9*float64(k)*run.result.TimeStep), append(axial, 1e3*j.Z)
			}
		}
		kernel := run.op.Config().Kernel.String()
		probe.Curves = append(probe.Curves, result.Thin(time, axial, 400).Named(kernel, [...]result.Style{"", result.Points, result.Guide}[i]))
		norm.Curves = append(norm.Curves, result.Thin(step, run.result.Norm, 400).Named(kernel, ""))
	}
	r.Figure(probe)
	r.Figure(norm)
	return nil
}
