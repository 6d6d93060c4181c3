package suites

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/certify"
	"github.com/tdie/tdie/verify/check"
	"github.com/tdie/tdie/verify/golden"
	. "github.com/tdie/tdie/verify/matchers"
	"github.com/tdie/tdie/verify/report"
	"github.com/tdie/tdie/verify/result"
)

// TestOutside scores the solver on the Austin RCS Benchmark Suite of The University
// of Texas at Austin, whose files it reads from $TDIE_OUTSIDE/austin.
func TestOutside(t *testing.T) {
	if os.Getenv("TDIE_OUTSIDE") == "" {
		t.Skip("TDIE_OUTSIDE is not set")
	}
	austin := check.Check{
		ID: "austin", Title: "Austin RCS Benchmark Suite",
		Claim:   "The RCS of spheres, sheets and the NASA almond agrees with the suite's references in both polarisations.",
		Formula: "mean over φ of |σ − σ_ref| in dB, both floored 80 dB below the reference's peak",
	}
	for _, p := range austinProblems {
		austin.Cases = append(austin.Cases, check.Case{Name: p.id, Description: p.body, Cost: 60, Run: p.run})
	}
	benchmarks := certify.Suite{Checks: []check.Check{austin}, Goldens: golden.Dir(t.TempDir())}
	run, err := benchmarks.Plan(certify.Options{Tier: check.Full})
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	run.Checks[0].Command = "make outside"
	for _, p := range austinProblems {
		t.Run(p.id, func(t *testing.T) {
			c := benchmarks.RunCase(t.Context(), austin.ID, p.id, 0)
			*run.Case(austin.ID, p.id), run.Seconds = c, run.Seconds+c.Seconds
			NewWithT(t).Expect(c).To(Hold())
		})
	}
	run.Judge()
	NewWithT(t).Expect(report.Text(os.Stdout, run)).To(Succeed())
}

// austinCut is one file of the suite: the RCS along φ, at one frequency and θ.
type austinCut struct {
	hz, thetaDeg float64
	phiDeg, dBsm []float64
}

// austinPolarizations names θθ and φφ, in the sequence of [field.Polarization].
var austinPolarizations = [2]string{"V", "H"}

func readAustinCut(kind, id string, p field.Polarization) (cut austinCut, err error) {
	path := filepath.Join(os.Getenv("TDIE_OUTSIDE"), "austin", fmt.Sprintf("%s_rcs.%s.%s.txt", kind, id, austinPolarizations[p]))
	text, err := os.ReadFile(path)
	if err != nil {
		return cut, err
	}
	for i, line := range strings.Split(string(text), "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		var phi, dB float64
		if _, err := fmt.Sscan(line, &cut.hz, &cut.thetaDeg, &phi, &dB); err != nil {
			return cut, fmt.Errorf("%s:%d: want Hz, θ, φ and dBsm: %w", path, i+1, err)
		}
		cut.phiDeg, cut.dBsm = append(cut.phiDeg, phi), append(cut.dBsm, dB)
	}
	if len(cut.dBsm) == 0 {
		return cut, fmt.Errorf("%s has no rows", path)
	}
	return cut, nil
}

// score returns the benchmark's own error measure: the mean of |σ − σ_ref| in dB, with both
// floored 80 dB below the cut's peak.
func (cut austinCut) score(pattern austinPattern) (mean float64) {
	const dynamicRangeDB = 80
	floor := slices.Max(cut.dBsm) - dynamicRangeDB
	for i, want := range cut.dBsm {
		mean += math.Abs(max(pattern(cut.phiDeg[i]), floor)-max(want, floor)) / float64(len(cut.dBsm))
	}
	return mean
}

// at returns the row at φ, or NaN.
func (cut austinCut) at(phiDeg float64) float64 {
	if i := slices.Index(cut.phiDeg, phiDeg); i >= 0 {
		return cut.dBsm[i]
	}
	return math.NaN()
}

func (p austinProblem) run(ctx context.Context, r *check.Recorder) error {
	var references [2]austinCut
	for i := range references {
		var err error
		if references[i], err = readAustinCut("ref", p.id, field.Polarization(i)); err != nil {
			return err
		}
	}
	m, err := p.mesh()
	if err != nil {
		return err
	}
	patterns, err := p.solve(ctx, r, m, references[0])
	if err != nil {
		return err
	}
	table := result.Table{
		Title:  "Scores, in dB",
		Header: []string{"Body", "Unknowns", "Pol.", "Limit", "To reference", "To measured", "Reference to measured"},
	}
	for i, reference := range references {
		name, score := austinPolarizations[i], reference.score(patterns[i])
		r.Measure("score, "+name, "dB", score, check.AtMost(p.limit, p.reason), check.Reference())
		r.Measure("score, "+name+", of the other polarisation", "dB", reference.score(patterns[1-i]), check.Above(p.limit, "V and H must not pass for each other"), check.Control())
		row := []string{p.body, fmt.Sprint(m.Unknowns()), name, fmt.Sprint(p.limit), fmt.Sprintf("%.4f", score), "", ""}
		if p.measured {
			measurement, err := readAustinCut("meas.m1", p.id, field.Polarization(i))
			if err != nil {
				return err
			}
			// The measurement has twice the reference's angles: both are scored on those they share.
			shared := austinCut{phiDeg: reference.phiDeg}
			for _, phi := range shared.phiDeg {
				shared.dBsm = append(shared.dBsm, measurement.at(phi))
			}
			ours := shared.score(patterns[i])
			r.Measure("score, "+name+", against the measurement", "dB", ours)
			row[5], row[6] = fmt.Sprintf("%.4f", ours), fmt.Sprintf("%.4f", shared.score(reference.at))
		}
		table.Rows = append(table.Rows, row)
	}
	r.Table(table)
	return nil
}
