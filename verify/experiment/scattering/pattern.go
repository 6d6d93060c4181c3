package scattering

import (
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// Pattern is the solver's bistatic RCS at one frequency, beside a reference.
type Pattern struct {
	Hz        float64
	Rows      []solver.Scattered
	Reference []float64 // the RCS of each row, in m²
}

// RCS returns the solver's RCS at each row, in m².
func (p Pattern) RCS() []float64 { return fixture.CrossSections(p.Rows) }

// Difference returns ‖σ − σ_ref‖₂/‖σ_ref‖₂, in per cent.
func (p Pattern) Difference() float64 { return fixture.PercentError(p.RCS(), p.Reference) }

// Decibels returns the mean and the largest of |10 log₁₀(σ/σ_ref)|.
func (p Pattern) Decibels() (mean, worst float64) {
	if len(p.Rows) == 0 {
		return math.NaN(), math.NaN()
	}
	for i, row := range p.Rows {
		miss := fixture.DecibelError(row.RCS(), p.Reference[i])
		mean, worst = mean+miss/float64(len(p.Rows)), max(worst, miss)
	}
	return mean, worst
}

// Every keeps the rows whose θ is a multiple of so many degrees.
func (p Pattern) Every(degrees int) Pattern {
	kept := Pattern{Hz: p.Hz}
	for i, row := range p.Rows {
		if int(row.Direction.ThetaDeg)%degrees == 0 {
			kept.Rows, kept.Reference = append(kept.Rows, row), append(kept.Reference, p.Reference[i])
		}
	}
	return kept
}

// Patterns is one pattern for each frequency of a run.
type Patterns []Pattern

// At returns the pattern of a frequency. It is empty if the run has none.
func (ps Patterns) At(hz float64) Pattern {
	for _, p := range ps {
		if p.Hz == hz {
			return p
		}
	}
	return Pattern{Hz: hz}
}

// byFrequency splits a run's rows, and their reference values, into patterns.
func byFrequency(rows []solver.Scattered, reference []float64) (patterns Patterns) {
	for i, row := range rows {
		if i == 0 || row.FrequencyHz != rows[i-1].FrequencyHz {
			patterns = append(patterns, Pattern{Hz: row.FrequencyHz})
		}
		p := &patterns[len(patterns)-1]
		p.Rows, p.Reference = append(p.Rows, row), append(p.Reference, reference[i])
	}
	return patterns
}
