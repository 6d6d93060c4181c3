package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/result"
)

// AgainstMie draws a sphere's two principal cuts.
func AgainstMie(p scattering.Pattern) result.Figure {
	const markEvery = 5 // degrees
	figure := result.Figure{
		ID: fmt.Sprintf("sphere-rcs-%g", p.Hz/1e6), Title: fmt.Sprintf("RCS of the sphere at %g MHz", p.Hz/1e6),
		Caption: "θ = 180° is backscatter. The solver's RCS is held at every degree, and marked at every fifth.",
		X:       result.Axis{Label: "θ (degrees)"}, Y: result.Axis{Label: "RCS (dBsm)"},
	}
	perCut := len(p.Rows) / 2
	for cut, plane := range []string{"E-plane", "H-plane"} {
		series, solved := result.Curve{Name: "Mie, " + plane}, result.Curve{Name: "Solver, " + plane, Style: result.Points}
		for i, row := range p.Rows[cut*perCut:][:perCut] {
			addPoint(&series, row.Direction.ThetaDeg, 10*math.Log10(p.Reference[cut*perCut+i]))
			if i%markEvery == 0 {
				addPoint(&solved, row.Direction.ThetaDeg, 10*math.Log10(row.RCS()))
			}
		}
		figure.Curves = append(figure.Curves, series, solved)
	}
	return figure
}

// BenchmarkTable lists a body's differences from SCUFF-EM.
func BenchmarkTable(name string, run scattering.BenchmarkRun) result.Table {
	table := result.Table{Title: "Against SCUFF-EM", Header: []string{"Case", "Unknowns", "Frequency (MHz)", "Difference (%)", "Uncertainty of the reference (%)"}}
	for f, p := range run.Patterns {
		table.Rows = append(table.Rows, []string{
			name, fmt.Sprint(run.Unknowns), fmt.Sprint(p.Hz / 1e6), fmt.Sprintf("%.2f", p.Difference()), fmt.Sprintf("%.2f", run.Uncertainty[f]),
		})
	}
	return table
}

// Benchmark draws a body's first cut beside SCUFF-EM's.
func Benchmark(id, body string, run scattering.BenchmarkRun) result.Figure {
	phi := run.Patterns[0].Rows[0].Direction.PhiDeg
	figure := result.Figure{
		ID: id, Title: fmt.Sprintf("The %s with %d unknowns, at φ = %g°", body, run.Unknowns, phi),
		X: result.Axis{Label: "θ (degrees)"}, Y: result.Axis{Label: "RCS (m²)"},
	}
	for _, p := range run.Patterns {
		at := fmt.Sprintf("%g MHz", p.Hz/1e6)
		ours, theirs := result.Curve{Name: at}, result.Curve{Name: at + ", SCUFF-EM", Style: result.Points}
		for i, row := range p.Rows {
			if row.Direction.PhiDeg == phi {
				addPoint(&ours, row.Direction.ThetaDeg, row.RCS())
				addPoint(&theirs, row.Direction.ThetaDeg, p.Reference[i])
			}
		}
		figure.Curves = append(figure.Curves, ours, theirs)
	}
	return figure
}

// EnergyTable lists the budget of each level.
func EnergyTable(balance scattering.Balance) result.Table {
	table := result.Table{
		Title:  "Energy at each level",
		Header: []string{"Body", "Equation", "Unknowns", "Steps per period", "Work (nJ)", "Radiated (nJ)", "Imbalance (%)", "Optical theorem (%)"},
	}
	for _, b := range balance.Budgets {
		table.Rows = append(table.Rows, []string{
			balance.Body, string(balance.Equation), fmt.Sprint(b.Unknowns), fmt.Sprint(b.PerPeriod), fmt.Sprintf("%.5f", b.Work),
			fmt.Sprintf("%.5f", b.Radiated), fmt.Sprintf("%.4f", b.Imbalance()), fmt.Sprintf("%.4f", b.OpticalError()),
		})
	}
	return table
}

// Imbalance draws the error in energy under refinement.
func Imbalance(b scattering.Balance) result.Figure {
	return ladderFigure("imbalance", "Work against radiated energy", "Δt f_max, with h in proportion", "Imbalance (%)",
		ladderCurve(fmt.Sprintf("%s, %s", b.Equation, b.Body), b.Imbalance))
}

// OpticalTheorem draws a sphere's cross-section, found in three ways.
func OpticalTheorem(b scattering.Balance) result.Figure {
	curve := func(name string, style result.Style, area []float64) result.Curve {
		c := result.Curve{Name: name, Style: style}
		for i, hz := range b.Finest().Hz {
			addPoint(&c, hz/1e6, area[i])
		}
		return c
	}
	return result.Figure{
		ID: "optical-" + string(b.Equation), Title: "The optical theorem on the sphere, " + string(b.Equation),
		X: result.Axis{Label: "Frequency (MHz)"}, Y: result.Axis{Label: "Cross-section (m²)"},
		Curves: []result.Curve{
			curve("Mie series", result.Guide, b.Mie), curve("Scattered in all directions", "", b.Finest().Scattered),
			curve("From the forward amplitude", result.Points, b.Finest().Extinct),
		},
	}
}

// Reciprocity draws the CFIE's difference on exchange under refinement.
func Reciprocity(differences experiment.Ladder) result.Figure {
	return ladderFigure("solid", "Reciprocity of the CFIE", "Mean edge before warping (m)", "Difference on exchange (%)",
		ladderCurve("CFIE", differences), slope(differences, 2))
}

// Ringing draws both equations' currents after the pulse.
func Ringing(r scattering.Resonance) result.Figure {
	const points = 600
	return result.Figure{
		ID: fmt.Sprint("trace-", r.Level), Title: fmt.Sprintf("After the pulse, %d unknowns", r.EFIE.Result.Unknowns),
		X: result.Axis{Label: "Step"}, Y: result.Axis{Label: "‖J_i − J_{i−1}‖ (A/m)", Log: true},
		Curves: []result.Curve{result.Thin(nil, r.EFIE.Result.Change, points).Named("EFIE", ""), result.Thin(nil, r.CFIE.Result.Change, points).Named("CFIE", "")},
	}
}

// Tones draws the spectra of the currents of [Ringing], and marks the cavity's mode.
func Tones(r scattering.Resonance) result.Figure {
	ka, efie, cfie := r.EFIE.Ka, r.EFIE.Amplitude, r.CFIE.Amplitude
	mode := result.Thin([]float64{experiment.CavityKa, experiment.CavityKa}, []float64{slices.Min(cfie), slices.Max(efie)}, 2)
	return result.Figure{
		ID: fmt.Sprint("tones-", r.Level), Title: fmt.Sprintf("Spectrum of the late current, %d unknowns", r.EFIE.Result.Unknowns),
		X: result.Axis{Label: "ka"}, Y: result.Axis{Label: "Change per step (A/m)", Log: true},
		Curves: []result.Curve{
			result.Thin(ka, efie, len(ka)).Named("EFIE", ""), result.Thin(ka, cfie, len(ka)).Named("CFIE", ""), mode.Named("ka = 2.744", result.Guide),
		},
	}
}
