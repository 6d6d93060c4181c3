package figure

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/result"
)

// partOf marks a curve as one share's part of the whole body's.
func partOf(run stability.ModalRun, join result.Join, c result.Curve) result.Curve {
	if run.Every > 1 {
		c.Join, c.Parts = join, run.Every
	}
	return c
}

// bandText gives the pulse's band, whose half-width is 0.99 f₀ in every case of the nacelle.
func bandText(run stability.ModalRun) string {
	return fmt.Sprintf("%g ± %g MHz", run.CenterHz/1e6, 0.99*run.CenterHz/1e6)
}

// ModalLateTime draws the norm of the current and of its change, as the root mean
// square over blocks of steps. The modes are orthogonal, so shares add in squares.
func ModalLateTime(id string, run stability.ModalRun) result.Figure {
	width := max(1, 2*run.Steps/tracePoints)
	curve := func(name string, values []float64) result.Curve {
		c := result.Curve{Name: name}
		for from := 0; from+width <= len(values); from += width {
			addPoint(&c, float64(from+width/2), floats.Norm(values[from:from+width], 2)/math.Sqrt(float64(width)))
		}
		return partOf(run, result.SumOfSquares, c)
	}
	return result.Figure{
		ID: id + " late", Title: "The nacelle at late time, " + bandText(run),
		Caption: fmt.Sprintf("The EFIE on %d unknowns, Δt = %.3g ns: the sum of the %d azimuthal modes that the wave drives. Root mean squares over %d steps.",
			run.Result.Unknowns, run.Result.TimeStep*1e9, run.AllDriven, width),
		X: result.Axis{Label: "Time (steps)"}, Y: result.Axis{Label: "Current density (A/m)", Log: true},
		Curves: []result.Curve{curve("‖J‖", run.Result.Norm), curve("Change in a step", run.Result.Change)},
	}
}

// earlyPulses is how long the early figure runs, in lengths of the pulse.
const earlyPulses = 2

func probeFigure(id, title, caption string, c result.Curve) result.Figure {
	return result.Figure{
		ID: id, Title: title, Caption: caption, Curves: []result.Curve{c},
		X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "Axial current density (mA/m)"},
	}
}

// ModalEarlyCurrent draws the current at the probe under the pulse. A run that blows
// up is cut short.
func ModalEarlyCurrent(id, scheme string, run stability.ModalRun) result.Figure {
	c, current := result.Curve{Name: scheme}, run.AxialCurrent()
	peak := floats.Norm(current[:min(len(current), run.Result.PulseSteps/2)], math.Inf(1))
	for step, j := range current[:min(len(current), earlyPulses*run.Result.PulseSteps)] {
		if run.Result.BlewUp && math.Abs(j) > overshoot*peak {
			break
		}
		addPoint(&c, float64(step)*run.Result.TimeStep*1e9, 1e3*j)
	}
	return probeFigure(id+" early", "The nacelle at early time, "+bandText(run), "On the lit outer wall.", partOf(run, result.Sum, c))
}

// ModalCurrent draws the current at the probe for the whole run.
func ModalCurrent(id string, run stability.ModalRun) result.Figure {
	c, stride := result.Curve{Name: "Separable"}, max(1, run.Steps/tracePoints)
	for step, j := range run.AxialCurrent() {
		if step < run.Result.PulseSteps || step%stride == 0 {
			addPoint(&c, float64(step)*run.Result.TimeStep*1e9, 1e3*j)
		}
	}
	caption := fmt.Sprintf("On the lit outer wall: every step under the pulse, and then one in %d.", stride)
	return probeFigure(id+" current", fmt.Sprintf("The nacelle for %d steps, %s", run.Steps, bandText(run)), caption, partOf(run, result.Sum, c))
}

// ModalGrowth draws and lists each mode's rate against m.
func ModalGrowth(id string, run stability.ModalRun) (result.Figure, result.Table) {
	table := result.Table{
		Title:  "Each mode of the nacelle, " + bandText(run),
		Header: []string{"m", "Driven by", "Steps", "Growth per step", "Fitted over steps", "Last ‖J‖ over its peak", "At the end"},
	}
	curve := func(name, cause string, modes []stability.ModeGrowth) result.Curve {
		c := result.Curve{Name: name, Style: result.Points}
		for _, mode := range modes {
			addPoint(&c, float64(mode.M), -mode.Rate)
			table.Rows = append(table.Rows, []string{
				fmt.Sprint(mode.M), cause, fmt.Sprint(mode.Steps), fmt.Sprintf("%+.3e", mode.Rate),
				fmt.Sprintf("%d to %d", mode.From, mode.To), fmt.Sprintf("%.1e", mode.Final), mode.Behavior.String(),
			})
		}
		return partOf(run, result.Union, c)
	}
	curves := []result.Curve{
		curve(fmt.Sprintf("The wave, %d steps", run.Steps), "the wave", run.Driven),
		curve(fmt.Sprintf("A random kick, %d steps", run.KickSteps), "a kick", run.Kicked),
	}
	return result.Figure{
		ID: id + " modes", Title: "Decay of each azimuthal mode, " + bandText(run), Curves: curves,
		Caption: "A mode that grew would be marked at the lower edge.",
		X:       result.Axis{Label: "Azimuthal mode m"}, Y: result.Axis{Label: "Decay per step", Log: true},
	}, table
}

// AroundTheAxis draws the RCS in the plane θ = 90° beside the reference's.
func AroundTheAxis(p scattering.Pattern) result.Figure {
	ours, theirs := result.Curve{Name: "Solver"}, result.Curve{Name: "Frequency-domain reference", Style: result.Points}
	for i, row := range p.Rows {
		if row.Direction.ThetaDeg != 90 {
			break // the cut in θ follows
		}
		addPoint(&ours, row.Direction.PhiDeg, 10*math.Log10(row.RCS()))
		addPoint(&theirs, row.Direction.PhiDeg, 10*math.Log10(p.Reference[i]))
	}
	return result.Figure{
		ID: fmt.Sprintf("nacelle-rcs-%g", p.Hz/1e6), Title: fmt.Sprintf("RCS of the nacelle at %g MHz", p.Hz/1e6),
		Caption: "In the plane θ = 90°. φ = 185° is backscatter.", Curves: []result.Curve{ours, theirs},
		X: result.Axis{Label: "φ (degrees)"}, Y: result.Axis{Label: "RCS (dBsm)"},
	}
}
