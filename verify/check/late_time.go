package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

// tracePoints is enough to fill a figure.
const tracePoints = 1000

func growthOf(run *solver.Result) growth.Result {
	return growth.Measure(growth.Trace{Norm: run.Norm, Change: run.Change, PulseSteps: run.PulseSteps, BlewUp: run.BlewUp})
}

// recordLateTime is the guard against late-time instability.
func recordLateTime(r *Recorder, run *solver.Result, steps int) growth.Result {
	g := growthOf(run)
	decays := Below(0, "a passive body's current decays")
	r.Measure("steps marched", "", float64(run.Steps), Exactly(steps, "a blow-up stops the run"))
	r.Measure("growth per step", "", g.Rate, decays, Pinned(rateTolerance, 0))
	r.Measure("growth per transit", "", g.Rate*run.TransitSteps, decays, Pinned(rateTolerance, 0))
	r.Measure("late rise of ‖J‖ over its peak", "", g.Rise,
		AtMost(1e-14*float64(steps), "zero but for rounding, which a static current sums: 50 ulp a step"))
	r.Measure("stable to the last step", "", count(g.Verdict == growth.Stable), Exactly(1, "no growth emerges after the fitted range either"))
	r.Notef("%d unknowns, N from %d to %d, %.0f transits. The rate is fitted over steps %d to %d; at the end %s.",
		run.Unknowns, run.Operator.MinOrder, run.Operator.MaxOrder, float64(run.Steps)/run.TransitSteps, g.From, g.To, g.Reason)
	return g
}

// lateTimeFigure draws the norm, its change, and the line fitted to the change.
func lateTimeFigure(id, title string, run *solver.Result, g growth.Result) result.Figure {
	figure := result.Figure{
		ID: id, Title: title,
		Caption: fmt.Sprintf("%d unknowns, α = %g, Δt = %.3g ns. Differencing removes the static current.",
			run.Unknowns, run.Alpha, run.TimeStep*1e9),
		X: result.Axis{Label: "Time (steps)"}, Y: result.Axis{Label: "Current density (A/m)", Log: true},
		Curves: []result.Curve{
			result.Thin(nil, run.Norm, tracePoints).Named("‖J‖", ""),
			result.Thin(nil, run.Change, tracePoints).Named("Change in a step", ""),
		},
	}
	if run.Change[run.Steps-1] < 1e-12*slices.Max(run.Norm) {
		figure.Caption += " The flat tail is rounding."
	}
	if g.Fitted {
		ends := []float64{float64(g.From), float64(g.To)}
		line := []float64{math.Exp(g.Intercept + g.Rate*ends[0]), math.Exp(g.Intercept + g.Rate*ends[1])}
		figure.Curves = append(figure.Curves, result.Thin(ends, line, tracePoints).Named(fmt.Sprintf("Fit: %.3g a step", g.Rate), result.Guide))
	}
	return figure
}

func meshFigure(id, title string, m *mesh.Mesh) result.Figure {
	var surface result.Surface
	index := make([]int, len(m.Nodes())) // one more than each corner's place
	for _, triangle := range m.Triangles() {
		var corners [3]int
		for c, node := range triangle[:3] {
			if p := m.Nodes()[node]; index[node] == 0 {
				surface.Nodes = append(surface.Nodes, [3]float32{float32(p.X), float32(p.Y), float32(p.Z)})
				index[node] = len(surface.Nodes)
			}
			corners[c] = index[node] - 1
		}
		surface.Triangles = append(surface.Triangles, corners)
	}
	return result.Figure{
		ID: id, Title: title, Surface: &surface,
		Caption: fmt.Sprintf("%d unknowns, on triangles of order %d.", m.Unknowns(), m.Order()),
	}
}
