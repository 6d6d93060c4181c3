// Package figure turns the outcomes of experiments into the figures and tables of a report.
package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

const (
	// tracePoints is enough to fill a figure.
	tracePoints = 1000
	// roundingLevel is the change in a step, over the peak current, below which only rounding is left.
	roundingLevel = 1e-12
	// A linear plot of a run that blows up ends when its current is so many times the pulse's peak.
	overshoot = 1.5
)

func addPoint(c *result.Curve, x, y float64) {
	c.X, c.Y = append(c.X, result.Number(x)), append(c.Y, result.Number(y))
}

// LateTime draws the norm, its change, and the line fitted to the change.
func LateTime(id, title string, run *solver.Result, g growth.Result) result.Figure {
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
	if run.Change[run.Steps-1] < roundingLevel*slices.Max(run.Norm) {
		figure.Caption += " The flat tail is rounding."
	}
	if g.Fitted {
		ends := []float64{float64(g.From), float64(g.To)}
		line := []float64{math.Exp(g.Intercept + g.Rate*ends[0]), math.Exp(g.Intercept + g.Rate*ends[1])}
		figure.Curves = append(figure.Curves, result.Thin(ends, line, tracePoints).Named(fmt.Sprintf("Fit: %.3g a step", g.Rate), result.Guide))
	}
	return figure
}

// Mesh draws a body by the corners of its triangles.
func Mesh(id, title string, m *mesh.Mesh) result.Figure {
	var surface result.Surface
	index := make([]int, len(m.Nodes())) // in surface.Nodes, from 1; 0 for a node that is not there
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

// ladderCurve draws the size of an error against the step, over the levels of a refinement.
func ladderCurve(name string, l experiment.Ladder) result.Curve {
	c := result.Curve{Name: name, Style: result.LinePoints}
	for _, level := range l {
		addPoint(&c, level.Step, math.Abs(level.Value))
	}
	return c
}

// slope returns a line of the given order that runs just under a ladder.
func slope(l experiment.Ladder, order float64) result.Curve {
	const under = 0.7
	c := result.Curve{Name: fmt.Sprint("Order ", order), Style: result.Guide}
	for _, level := range l {
		addPoint(&c, level.Step, under*l.Finest()*math.Pow(level.Step/l[len(l)-1].Step, order))
	}
	return c
}

// ladderFigure has logarithmic axes, on which an order of convergence is a slope.
func ladderFigure(id, title, xLabel, yLabel string, curves ...result.Curve) result.Figure {
	return result.Figure{
		ID: id, Title: title, Curves: curves,
		X: result.Axis{Label: xLabel, Log: true}, Y: result.Axis{Label: yLabel, Log: true},
	}
}
