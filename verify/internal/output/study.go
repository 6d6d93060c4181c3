package output

import (
	"io"
	"math"
	"path/filepath"
	"slices"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/result"
)

const studyFormat = 1

// Study is a finished run of tdie converge.
type Study struct {
	*convergence.Study
	Ladder *convergence.Ladder
	// Path is the case file, and Case its fingerprint.
	Path, Case string
	// Warnings are those of the case as it was given.
	Warnings   []string
	Provenance result.Provenance
}

// Write replaces the files of any earlier study in a folder, and returns their names.
func (s Study) Write(dir string) (names []string, err error) {
	// The summary is last, so a folder that has one is complete.
	files := []struct {
		name    string
		present bool
		write   func(io.Writer) error
	}{
		{name: bistaticName, present: len(s.RCS) > 0, write: s.writeBistatic},
		{name: monostaticName, present: len(s.Monostatic) > 0, write: s.writeMonostatic},
		{name: studyPageName, present: true, write: s.page().WriteHTML},
		{name: studySummaryName, present: true, write: s.writeSummary},
	}
	for _, f := range slices.Backward(files) {
		if err := remove(filepath.Join(dir, f.name)); err != nil {
			return nil, err
		}
	}
	for _, f := range files {
		if !f.present {
			continue
		}
		if err := fileio.Write(filepath.Join(dir, f.name), f.write); err != nil {
			return nil, err
		}
		names = append(names, f.name)
	}
	return names, nil
}

var barHeader = []string{"extrapolated_m2", "uncertainty_m2", "observed_order"}

func (s Study) writeBistatic(w io.Writer) error {
	return writeCSV(w, slices.Concat(rcsHeader(), barHeader), len(s.RCS), func(record []string, i int) []string {
		return s.appendBar(appendRCS(record, s.Finest().RCS[i]), s.bistatic(), i)
	})
}

func (s Study) writeMonostatic(w io.Writer) error {
	return writeCSV(w, slices.Concat(rcsHeader(), []string{"polarization"}, barHeader), len(s.Monostatic), func(record []string, i int) []string {
		echo := s.Finest().Monostatic[i]
		return s.appendBar(append(appendRCS(record, echo.Scattered), echo.Polarization.String()), s.monostatic(), i)
	})
}

func (s Study) appendBar(record []string, t rcsTable, row int) []string {
	return appendNumbers(record, t.bars[row].Extrapolated, t.bars[row].Uncertainty, s.Fits[t.frequency(row)].Order)
}

// rcsTable is a study's bistatic or monostatic RCS, with an error bar for each row.
type rcsTable struct {
	name string
	bars []convergence.Bar
	// at gives a row of a level, and frequency the index of a row's frequency.
	at        func(level, row int) sample
	frequency func(row int) int
}

func (s Study) bistatic() rcsTable {
	return rcsTable{
		name: "Bistatic RCS", bars: s.RCS,
		at: func(level, row int) sample {
			r := s.Levels[level].Result.RCS[row]
			return newSample(row, r, "", r.RCS())
		},
		frequency: func(row int) int { return row / (len(s.RCS) / len(s.Fits)) },
	}
}

func (s Study) monostatic() rcsTable {
	return rcsTable{
		name: "Monostatic RCS", bars: s.Monostatic,
		at: func(level, row int) sample {
			e := s.Levels[level].Result.Monostatic[row]
			return newSample(row, e.Scattered, "sent "+[...]string{"θ", "φ"}[e.Polarization], e.RCS())
		},
		frequency: func(row int) int { return row % len(s.Fits) },
	}
}

// tables returns the tables of RCS that have rows.
func (s Study) tables() []rcsTable {
	return slices.DeleteFunc([]rcsTable{s.bistatic(), s.monostatic()}, func(t rcsTable) bool { return len(t.bars) == 0 })
}

const finest = convergence.Levels - 1

// barDB returns how far a row's bar goes below and above the finest level, in dB.
func (t rcsTable) barDB(row int) (below, above float64) {
	m2, u := t.at(finest, row).m2, t.bars[row].Uncertainty
	if below = math.Inf(-1); !(u >= m2) {
		below = decibels(m2-u) - decibels(m2)
	}
	return below, decibels(m2+u) - decibels(m2)
}

// studySummary is convergence.json. What a study does not show is null.
type studySummary struct {
	Format      int            `json:"format"`
	Case        string         `json:"case"`
	Verdict     string         `json:"verdict"`
	Reason      string         `json:"reason"`
	Levels      []levelSummary `json:"levels"`
	Frequencies []fitSummary   `json:"frequencies"`
	Unseen      []string       `json:"unseen"`
	Warnings    []string       `json:"warnings"`
}

type levelSummary struct {
	Given    bool    `json:"given"`
	Unknowns int     `json:"unknowns"`
	Size     float64 `json:"size_m"`
	TimeStep float64 `json:"time_step_s"`
	Steps    int     `json:"steps"`
	finding
}

type fitSummary struct {
	Frequency float64     `json:"frequency_hz"`
	Trend     string      `json:"trend"`
	Order     *float64    `json:"observed_order"`
	Changes   [2]*float64 `json:"changes"`
}

func (s Study) writeSummary(w io.Writer) error {
	summary := studySummary{
		Format: studyFormat, Case: s.Case, Verdict: s.Verdict.String(), Reason: s.Reason,
		Frequencies: []fitSummary{}, Unseen: s.Unseen, Warnings: append([]string{}, s.Warnings...),
	}
	for i, l := range s.Levels {
		summary.Levels = append(summary.Levels, levelSummary{
			Given: i == s.Ladder.Given, Unknowns: l.Result.Unknowns, Size: l.Size(), TimeStep: l.Result.TimeStep, Steps: l.Result.Steps,
			finding: newFinding(l.Stability),
		})
	}
	for _, f := range s.Fits {
		summary.Frequencies = append(summary.Frequencies, fitSummary{
			Frequency: f.FrequencyHz, Trend: f.Trend.String(), Order: finiteOrNull(f.Order),
			Changes: [2]*float64{finiteOrNull(f.Changes[0]), finiteOrNull(f.Changes[1])},
		})
	}
	return writeJSON(w, summary)
}
