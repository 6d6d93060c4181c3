package main

import (
	"fmt"
	"io"
	"strconv"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
	"github.com/tdie/tdie/verify/spectrum"
)

// stabilityFacts is the output of tdie stability, in SI units. What is not known is null.
type stabilityFacts struct {
	Format              int              `json:"format"`
	Verdict             spectrum.Verdict `json:"verdict"`
	Reason              string           `json:"reason,omitempty"`
	Stable              *bool            `json:"stable"`
	SpectralRadius      *result.Number   `json:"spectral_radius"`
	Residual            *result.Number   `json:"residual"`
	Uncertainty         *result.Number   `json:"uncertainty"`
	GrowthPerStep       *result.Number   `json:"growth_per_step"`
	StaticModes         int              `json:"static_modes"`
	ExpectedStaticModes int              `json:"expected_static_modes"`
	Loops               int              `json:"loops"`
	Unknowns            int              `json:"unknowns"`
	TimeStep            float64          `json:"time_step_s"`
	Alpha               float64          `json:"alpha"`
	Method              spectrum.Method  `json:"method"`
	Steps               int              `json:"steps"`
	Modes               []modeFacts      `json:"modes"`
	Azimuthal           []azimuthalFacts `json:"azimuthal_modes,omitempty"`
}

// azimuthalFacts is the slowest eigenvalue of one azimuthal mode, if one was found.
type azimuthalFacts struct {
	M              int              `json:"m"`
	Verdict        spectrum.Verdict `json:"verdict"`
	SpectralRadius *result.Number   `json:"spectral_radius"`
	GrowthPerStep  *result.Number   `json:"growth_per_step"`
	StaticModes    int              `json:"static_modes"`
}

// modeFacts is one eigenvalue of the marching scheme.
type modeFacts struct {
	Radius         result.Number `json:"radius"`
	FrequencyHz    result.Number `json:"frequency_hz"`
	GrowthPerStep  result.Number `json:"growth_per_step"`
	DecayPerSecond result.Number `json:"decay_per_s"`
	Residual       result.Number `json:"residual"`
	Uncertainty    result.Number `json:"uncertainty"`
}

func newStabilityFacts(c solver.Case, s *spectrum.Spectrum, modes int) stabilityFacts {
	config := c.Config()
	f := stabilityFacts{
		Format: 1, Verdict: s.Verdict, Reason: s.Reason, Method: s.Method, Steps: s.Steps, Modes: []modeFacts{},
		StaticModes: s.StaticModes, ExpectedStaticModes: spectrum.ExpectedStaticModes(c.Mesh, config),
		Loops: c.Mesh.Loops(), Unknowns: c.Mesh.Unknowns(), TimeStep: config.TimeStep, Alpha: config.Alpha,
	}
	if s.Verdict != spectrum.Undecided {
		f.Stable = new(s.Verdict == spectrum.Stable)
	}
	for _, m := range s.Modes[:min(modes, len(s.Modes))] {
		f.Modes = append(f.Modes, modeFacts{
			Radius: result.Number(m.Radius()), FrequencyHz: result.Number(m.Hz(f.TimeStep)),
			GrowthPerStep: result.Number(m.Growth()), DecayPerSecond: result.Number(-m.Growth() / f.TimeStep),
			Residual: result.Number(m.Residual), Uncertainty: result.Number(m.Uncertainty),
		})
	}
	if len(f.Modes) > 0 {
		m := f.Modes[0]
		f.SpectralRadius, f.Residual, f.Uncertainty, f.GrowthPerStep = &m.Radius, &m.Residual, &m.Uncertainty, &m.GrowthPerStep
	}
	return f
}

func (f *stabilityFacts) addAzimuthal(each []spectrum.Azimuthal) {
	for _, a := range each {
		facts := azimuthalFacts{M: a.M, Verdict: a.Verdict, StaticModes: a.Multiplicity * a.StaticModes}
		if len(a.Modes) > 0 {
			facts.SpectralRadius, facts.GrowthPerStep = new(result.Number(a.Slowest().Radius())), new(result.Number(a.Slowest().Growth()))
		}
		f.Azimuthal = append(f.Azimuthal, facts)
	}
}

// coversAll reports whether no azimuthal mode of the case was left out.
func (f stabilityFacts) coversAll(c solver.Case) bool {
	return !c.ByModes() || len(f.Azimuthal) == c.Mesh.Sectors()/2+1
}

func (f stabilityFacts) azimuthalTable() result.Table {
	table := result.Table{Title: "Azimuthal modes", Header: []string{"m", "Verdict", "Spectral radius", "Growth per step", "Static modes"}}
	for _, a := range f.Azimuthal {
		radius, rate := "not found", ""
		if a.SpectralRadius != nil {
			radius, rate = fmt.Sprintf("%.10f", *a.SpectralRadius), fmt.Sprintf("%+.4e", *a.GrowthPerStep)
		}
		table.Rows = append(table.Rows, []string{strconv.Itoa(a.M), string(a.Verdict), radius, rate, strconv.Itoa(a.StaticModes)})
	}
	return table
}

func (f stabilityFacts) writeText(w io.Writer, path string) error {
	verdict, radius, method := string(f.Verdict), "not found", string(f.Method)
	if f.Reason != "" {
		verdict += ": " + f.Reason
	}
	if f.SpectralRadius != nil {
		radius = fmt.Sprintf("%.12f ± %.1e, apart from the static modes", *f.SpectralRadius, *f.Uncertainty)
	}
	if f.Steps > 0 {
		method += fmt.Sprintf(", %d steps", f.Steps)
	}
	err := report.Table(w, result.Table{Title: path, Header: []string{"Quantity", "Value"}, Rows: [][]string{
		{"Verdict", verdict},
		{"Spectral radius", radius},
		{"Static modes", fmt.Sprintf("%d; the mesh's %d loops give %d", f.StaticModes, f.Loops, f.ExpectedStaticModes)},
		{"Unknowns", strconv.Itoa(f.Unknowns)},
		{"Time step", fmt.Sprintf("%.4g s", f.TimeStep)},
		{"Method", method},
	}})
	if err == nil && len(f.Azimuthal) > 0 {
		err = report.Table(w, f.azimuthalTable())
	}
	if err != nil || len(f.Modes) == 0 {
		return err
	}
	modes := result.Table{
		Title:  "Slowest modes",
		Header: []string{"Radius", "Frequency (MHz)", "Growth per step", "Decay (1/s)", "Residual", "Uncertainty"},
	}
	for _, m := range f.Modes {
		modes.Rows = append(modes.Rows, []string{
			fmt.Sprintf("%.10f", m.Radius), fmt.Sprintf("%.6g", m.FrequencyHz/1e6), fmt.Sprintf("%+.4e", m.GrowthPerStep),
			fmt.Sprintf("%.4e", m.DecayPerSecond), fmt.Sprintf("%.1e", m.Residual), fmt.Sprintf("%.1e", m.Uncertainty),
		})
	}
	return report.Table(w, modes)
}
