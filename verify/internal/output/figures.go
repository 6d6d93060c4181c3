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
	// leastCurrent, over the peak, leaves out the foot of the pulse, which would take up the axis.
	leastCurrent = 1e-18
	// A cut of fewer points than this has a marker on each.
	sparseCut = 20
)

func (r Run) currentFigure() result.Figure {
	trace := func(name string, y []float64) result.Curve {
		c := result.Thin(nil, y, curvePoints).Named(name, "")
		for i, v := range c.Y {
			if float64(v) < leastCurrent*r.Growth.Peak {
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

// modesFigure shows each azimuthal mode's rate. They span decades, so growth and
// decay are drawn apart.
func (r Run) modesFigure() result.Figure {
	decay, rise := result.Curve{Name: "Decay", Style: result.Points}, result.Curve{Name: "Growth", Style: result.Points}
	f := result.Figure{
		ID: "modes", Title: "Rate of each azimuthal mode",
		X: result.Axis{Label: "Azimuthal mode m"}, Y: result.Axis{Label: "Size of the rate per step", Log: true},
	}
	for _, mode := range r.Modes {
		curve := &decay
		if mode.Finding.Rate > 0 {
			curve = &rise
		}
		if math.IsNaN(mode.Finding.Rate) {
			f.Caption = "A mode is left out if too little of it lies above rounding to fit a rate."
			continue
		}
		curve.X, curve.Y = append(curve.X, result.Number(mode.M)), append(curve.Y, result.Number(math.Abs(mode.Finding.Rate)))
	}
	f.Curves = slices.DeleteFunc([]result.Curve{decay, rise}, func(c result.Curve) bool { return len(c.X) == 0 })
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
	row          int // of its table
}

// sweepAxes names the coordinates of a sample, on an axis and in a legend.
var sweepAxes = [3]struct{ label, legend string }{{"θ (degrees)", "θ = %.6g°"}, {"φ (degrees)", "φ = %.6g°"}, {"Frequency (MHz)", "%.6g MHz"}}

func newSample(row int, s solver.Scattered, polarization string, m2 float64) sample {
	return sample{at: [3]float64{s.Direction.ThetaDeg, s.Direction.PhiDeg, s.FrequencyHz / 1e6}, polarization: polarization, m2: m2, row: row}
}

func (r Run) bistaticFigure() result.Figure {
	samples := make([]sample, len(r.RCS))
	for i, s := range r.RCS {
		samples[i] = newSample(i, s, "", s.RCS())
	}
	return sweepFigure("rcs", "Bistatic RCS", samples)
}

func (r Run) monostaticFigure() result.Figure {
	samples := make([]sample, len(r.Monostatic))
	for i, e := range r.Monostatic {
		samples[i] = newSample(i, e.Scattered, [...]string{"θθ", "φφ"}[e.Polarization], e.CoPolarRCS())
	}
	return sweepFigure("monostatic", "Monostatic RCS", samples)
}

// sweepFigure plots against the coordinate that has most values, with a curve
// for each setting of the others.
func sweepFigure(id, title string, samples []sample) result.Figure {
	s := newSweep(samples)
	f := result.Figure{ID: id, Title: title, X: s.axis(), Y: result.Axis{Label: "RCS (dBsm)"}}
	if len(s.cuts) < s.count {
		f.Title += fmt.Sprintf(": %d of %d cuts", len(s.cuts), s.count)
	}
	for _, cut := range s.cuts {
		f.Curves = append(f.Curves, s.curve(cut, cut[0].legend(s.along), func(p sample) float64 { return max(s.floor, decibels(p.m2)) }))
	}
	return f
}

// sweep is samples sorted into cuts, along the coordinate that has most values.
type sweep struct {
	along int
	cuts  [][]sample // at most maxCurves, evenly chosen
	count int        // of all cuts
	floor float64    // the least dBsm that is drawn
}

func newSweep(samples []sample) sweep {
	s := sweep{along: longestAxis(samples), floor: math.Inf(-1)}
	var settings []sample
	cuts := map[sample][]sample{}
	for _, p := range samples {
		setting := sample{at: p.at, polarization: p.polarization}
		setting.at[s.along] = 0
		if cuts[setting] == nil {
			settings = append(settings, setting)
		}
		cuts[setting], s.floor = append(cuts[setting], p), max(s.floor, decibels(p.m2)-rangeDB)
	}
	s.count = len(settings)
	shown := min(s.count, maxCurves)
	for i := range shown {
		cut := cuts[settings[i*(s.count-1)/max(1, shown-1)]]
		slices.SortStableFunc(cut, func(a, b sample) int { return cmp.Compare(a.at[s.along], b.at[s.along]) })
		s.cuts = append(s.cuts, cut)
	}
	return s
}

func (s sweep) axis() result.Axis { return result.Axis{Label: sweepAxes[s.along].label} }

func (s sweep) curve(cut []sample, name string, value func(sample) float64) result.Curve {
	var x, y []float64
	for _, p := range cut {
		x, y = append(x, p.at[s.along]), append(y, value(p))
	}
	var style result.Style
	if len(cut) < sparseCut {
		style = result.LinePoints
	}
	return result.Thin(x, y, curvePoints).Named(name, style)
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
