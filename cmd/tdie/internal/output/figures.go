package output

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/result"
)

const (
	curvePoints = 2000
	maxCurves   = 6
	// rangeDB keeps a null of rounding noise from flattening the rest of a pattern.
	rangeDB = 80
)

func (r Run) currentFigure() result.Figure {
	// The foot of the pulse, far below rounding, would take up the axis.
	trace := func(name string, y []float64) result.Curve {
		c := result.Thin(nil, y, curvePoints).Named(name, "")
		for i, v := range c.Y {
			if float64(v) < 1e-18*r.Growth.Peak {
				c.Y[i] = result.Number(math.NaN())
			}
		}
		return c
	}
	f := result.Figure{
		ID: "current", Title: "Surface current: " + r.Growth.Verdict.String(),
		X:      result.Axis{Label: fmt.Sprintf("Time (steps of %.4g s)", r.TimeStep)},
		Y:      result.Axis{Label: "Current density (A/m)", Log: true},
		Curves: []result.Curve{trace("Norm", r.Norm), trace("Change per step", r.Change)},
	}
	if g := r.Growth; g.Fitted {
		x := []float64{float64(g.From), float64(g.To - 1)}
		y := []float64{math.Exp(g.Intercept + g.Rate*x[0]), math.Exp(g.Intercept + g.Rate*x[1])}
		f.Curves = append(f.Curves, result.Thin(x, y, curvePoints).Named(fmt.Sprintf("Fit, %+.3g per step", g.Rate), result.Guide))
	}
	return f
}

// probeFigure shows the first probes while the pulse passes and rings down.
func (r Run) probeFigure() result.Figure {
	f := result.Figure{
		ID: "probes", Title: "Current at the probes, early time",
		X: result.Axis{Label: "Time (ns)"}, Y: result.Axis{Label: "Current density (mA/m)"},
	}
	ns := make([]float64, min(len(r.Norm), r.PulseSteps+int(ringDownTransits*r.TransitSteps)))
	for i := range ns {
		ns[i] = 1e9 * float64(i) * r.TimeStep
	}
	for p, probe := range r.Probes[:min(len(r.Probes), maxCurves)] {
		var components [3][]float64
		var peaks [3]float64
		for _, j := range probe.Current[:len(ns)] {
			for axis, v := range [3]float64{j.X, j.Y, j.Z} {
				components[axis], peaks[axis] = append(components[axis], 1e3*v), max(peaks[axis], math.Abs(v))
			}
		}
		axis := max(0, slices.Index(peaks[:], slices.Max(peaks[:])))
		f.Curves = append(f.Curves, result.Thin(ns, components[axis], curvePoints).Named(fmt.Sprintf("Probe %d, J%c", p+1, "xyz"[axis]), ""))
	}
	return f
}

// sample is an RCS at a point of (θ, φ, f).
type sample struct {
	at           [3]float64
	polarization string
	m2           float64
}

// sweepAxes names the coordinates of a sample, on an axis and in a legend.
var sweepAxes = [3]struct{ label, legend string }{{"θ (degrees)", "θ = %.6g°"}, {"φ (degrees)", "φ = %.6g°"}, {"Frequency (MHz)", "%.6g MHz"}}

func newSample(s solver.Scattered, polarization string, m2 float64) sample {
	return sample{[3]float64{s.Direction.ThetaDeg, s.Direction.PhiDeg, s.FrequencyHz / 1e6}, polarization, m2}
}

func (r Run) bistaticFigure() result.Figure {
	samples := make([]sample, len(r.RCS))
	for i, s := range r.RCS {
		samples[i] = newSample(s, "", s.RCS())
	}
	return sweepFigure("rcs", "Bistatic RCS", samples)
}

func (r Run) monostaticFigure() result.Figure {
	samples := make([]sample, len(r.Monostatic))
	for i, e := range r.Monostatic {
		samples[i] = newSample(e.Scattered, [...]string{"θθ", "φφ"}[e.Polarization], e.CoPolarRCS())
	}
	return sweepFigure("monostatic", "Monostatic RCS", samples)
}

// sweepFigure plots against the coordinate that has most values, with a curve
// for each setting of the others.
func sweepFigure(id, title string, samples []sample) result.Figure {
	along, floor := longestAxis(samples), math.Inf(-1)
	var settings []sample
	curves := map[sample][]sample{}
	for _, s := range samples {
		setting := s
		setting.at[along], setting.m2 = 0, 0
		if curves[setting] == nil {
			settings = append(settings, setting)
		}
		curves[setting], floor = append(curves[setting], s), max(floor, decibels(s.m2)-rangeDB)
	}
	f := result.Figure{ID: id, Title: title, X: result.Axis{Label: sweepAxes[along].label}, Y: result.Axis{Label: "RCS (dBsm)"}}
	shown := min(len(settings), maxCurves)
	if shown < len(settings) {
		f.Title += fmt.Sprintf(": %d of %d cuts", shown, len(settings))
	}
	for i := range shown {
		setting := settings[i*(len(settings)-1)/max(1, shown-1)]
		points := curves[setting]
		slices.SortStableFunc(points, func(a, b sample) int { return cmp.Compare(a.at[along], b.at[along]) })
		var x, y []float64
		for _, s := range points {
			x, y = append(x, s.at[along]), append(y, max(floor, decibels(s.m2)))
		}
		var style result.Style
		if len(points) < 20 {
			style = result.LinePoints
		}
		f.Curves = append(f.Curves, result.Thin(x, y, curvePoints).Named(setting.legend(along), style))
	}
	return f
}

func longestAxis(samples []sample) (longest int) {
	var most int
	for axis := range sweepAxes {
		values := map[float64]bool{}
		for _, s := range samples {
			values[s.at[axis]] = true
		}
		if len(values) > most {
			longest, most = axis, len(values)
		}
	}
	return longest
}

func (s sample) legend(along int) string {
	var parts []string
	for axis, names := range slices.Backward(sweepAxes[:]) {
		if axis != along {
			parts = append(parts, fmt.Sprintf(names.legend, s.at[axis]))
		}
	}
	if s.polarization != "" {
		parts = append(parts, s.polarization)
	}
	return strings.Join(parts, ", ")
}
