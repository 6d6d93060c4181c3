package output

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
)

const (
	summaryFormat = 1
	// maxSummaryBytes has room for the waves of the largest sweep.
	maxSummaryBytes = 1 << 30
)

// summary is summary.json. What a run does not show is null.
type summary struct {
	Format           int             `json:"format"`
	Case             string          `json:"case"`
	Shard            string          `json:"shard,omitempty"`
	Unknowns         int             `json:"unknowns"`
	Steps            int             `json:"steps"`
	TimeStep         float64         `json:"time_step_s"`
	Alpha            float64         `json:"alpha"`
	Stable           *bool           `json:"stable"`
	BlewUp           bool            `json:"blew_up"`
	Behavior         string          `json:"behavior"`
	Reason           string          `json:"reason"`
	GrowthPerStep    *float64        `json:"growth_per_step"`
	GrowthPerTransit *float64        `json:"growth_per_transit"`
	Unsettled        *float64        `json:"unsettled"`
	Probes           [][3]float64    `json:"probes_m"`
	AssemblySeconds  float64         `json:"assembly_seconds"`
	MarchingSeconds  float64         `json:"marching_seconds"`
	Warnings         []string        `json:"warnings"`
	Modes            []azimuthalMode `json:"modes,omitempty"`
	Sweep            []sweptWave     `json:"sweep,omitempty"`
}

// finding is the verdict on one part of a run.
type finding struct {
	Stable        *bool    `json:"stable"`
	Behavior      string   `json:"behavior"`
	Reason        string   `json:"reason"`
	GrowthPerStep *float64 `json:"growth_per_step"`
}

type azimuthalMode struct {
	M     int     `json:"m"`
	Share float64 `json:"share_of_excitation"`
	Steps int     `json:"steps"`
	finding
}

type sweptWave struct {
	Theta        float64 `json:"theta_deg"`
	Phi          float64 `json:"phi_deg"`
	Polarization string  `json:"polarization"`
	Steps        int     `json:"steps"`
	finding
}

func newFinding(f solver.Finding) finding {
	out := finding{Behavior: f.Behavior, Reason: f.Reason, GrowthPerStep: finiteOrNull(f.Rate)}
	if verdict := growth.VerdictOf(f); verdict != growth.Undecided {
		out.Stable = new(verdict == growth.Stable)
	}
	return out
}

func finiteOrNull(x float64) *float64 {
	if !result.Number(x).Finite() {
		return nil
	}
	return &x
}

func (r Run) writeSummary(w io.Writer) error {
	worst := newFinding(r.Finding())
	s := summary{
		Format: summaryFormat, Case: r.Case,
		Unknowns: r.Unknowns, Steps: r.Steps, TimeStep: r.TimeStep, Alpha: r.Alpha,
		Stable: worst.Stable, BlewUp: r.BlewUp, Behavior: worst.Behavior, Reason: worst.Reason,
		GrowthPerStep: finiteOrNull(r.Growth.Rate), GrowthPerTransit: finiteOrNull(r.Growth.Rate * r.TransitSteps),
		AssemblySeconds: r.AssemblySeconds, MarchingSeconds: r.MarchingSeconds,
		Warnings: append([]string{}, r.Warnings...),
	}
	if r.Shard.Count > 0 {
		s.Shard = fmt.Sprintf("%d/%d", r.Shard.Index, r.Shard.Count)
	}
	for _, mode := range r.Modes {
		s.Modes = append(s.Modes, azimuthalMode{M: mode.M, Share: mode.Share, Steps: len(mode.Trace.Norm), finding: newFinding(mode.Finding)})
	}
	for _, wave := range r.Sweep {
		s.Sweep = append(s.Sweep, sweptWave{
			Theta: wave.Radar.ThetaDeg, Phi: wave.Radar.PhiDeg, Polarization: wave.Polarization.String(),
			Steps: wave.Steps, finding: newFinding(wave.Finding),
		})
	}
	if !r.Unstable() {
		s.Unsettled = finiteOrNull(r.Unsettled)
	}
	for _, p := range r.Probes {
		s.Probes = append(s.Probes, [3]float64{p.Position.X, p.Position.Y, p.Position.Z})
	}
	return writeJSON(w, s)
}

func writeJSON[T summary | studySummary](w io.Writer, s T) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(s)
}

// Table returns the summary for a terminal.
func (r Run) Table(title string) result.Table {
	rate := "none to fit"
	if r.Growth.Fitted {
		rate = fmt.Sprintf("%+.4g per step, %+.4g per transit", r.Growth.Rate, r.Growth.Rate*r.TransitSteps)
	}
	rows := [][]string{
		{"Unknowns", strconv.Itoa(r.Unknowns)},
		{"Steps", fmt.Sprintf("%d of %.4g s", r.Steps, r.TimeStep)},
		{"Current", fmt.Sprintf("%v: %s", r.Growth.Verdict, r.Growth.Reason)},
		{"Growth rate", rate},
	}
	rows = slices.Concat(rows, partRows("Azimuthal modes", r.modalParts()), r.largestRateRow(), partRows("Waves of the sweep", r.sweptParts()))
	if hasBistatic(r) {
		rows = append(rows, []string{"Largest bistatic RCS", largest(r.RCS, func(s solver.Scattered) solver.Scattered { return s })})
	}
	if hasMonostatic(r) {
		rows = append(rows, []string{"Largest monostatic RCS", largest(r.Monostatic, func(e solver.Echo) solver.Scattered { return e.Scattered })})
	}
	rows = append(rows, []string{"Time", fmt.Sprintf("%.2f s assembling, %.2f s marching", r.AssemblySeconds, r.MarchingSeconds)})
	return result.Table{Title: title, Header: []string{"Quantity", "Value"}, Rows: rows}
}

func largest[T any](rows []T, scattered func(T) solver.Scattered) string {
	s := scattered(slices.MaxFunc(rows, func(a, b T) int { return cmp.Compare(scattered(a).RCS(), scattered(b).RCS()) }))
	return fmt.Sprintf("%.2f dBsm at %.6g MHz, θ = %.6g°, φ = %.6g°", decibels(s.RCS()), s.FrequencyHz/1e6, s.Direction.ThetaDeg, s.Direction.PhiDeg)
}
