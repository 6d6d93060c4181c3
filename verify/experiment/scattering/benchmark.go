package scattering

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// Benchmark is the EFIE on a body whose bistatic RCS another program has computed.
type Benchmark struct {
	// Table is that program's RCS as CSV, with the columns frequency_hz, theta_deg,
	// phi_deg, rcs_m2 and perhaps rcs_coarser_m2. Each frequency has the same directions.
	Table string
	Mesh  func() (*mesh.Mesh, error)
	Wave  field.Wave
	// The run lasts Periods of f_max, each of PerPeriod steps.
	Periods, PerPeriod int
}

// BenchmarkRun is the outcome of a [Benchmark].
type BenchmarkRun struct {
	Unknowns int
	Patterns Patterns
	// Uncertainty is the reference's own at each frequency, in per cent: twice its
	// difference from the coarser mesh, if the table has one.
	Uncertainty []float64
	// Crossed is the control: the same run in the other polarisation.
	Crossed Patterns
}

// CrossedDifference returns the control's largest difference, in per cent.
func (r BenchmarkRun) CrossedDifference() float64 {
	return reduce.Largest(r.Crossed, Pattern.Difference)
}

// Perform solves the body at the table's frequencies and directions.
func (b Benchmark) Perform(ctx context.Context) (run BenchmarkRun, err error) {
	m, err := b.Mesh()
	if err != nil {
		return run, err
	}
	c := experiment.EFIE.Pose(m, b.Wave, b.PerPeriod, b.Periods)
	reference, coarser, err := b.read(&c)
	if err != nil {
		return run, err
	}
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return run, err
	}
	solved, err := fixture.SolveSettled(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return run, err
	}
	c.Wave.Polarization = field.Phi
	crossed, err := fixture.SolveBounded(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return run, err
	}
	run = BenchmarkRun{Unknowns: m.Unknowns(), Patterns: byFrequency(solved.RCS, reference), Crossed: byFrequency(crossed.RCS, reference)}
	for values := range slices.Chunk(coarser, len(c.Directions)) {
		run.Uncertainty = append(run.Uncertainty, 2*fixture.PercentError(values, run.Patterns[len(run.Uncertainty)].Reference))
	}
	return run, nil
}

// read sets the case's frequencies and directions, and returns the table's values.
func (b Benchmark) read(c *solver.Case) (reference, coarser []float64, err error) {
	header := "frequency_hz,theta_deg,phi_deg,rcs_m2"
	if longer := header + ",rcs_coarser_m2"; strings.HasPrefix(b.Table, longer) {
		header = longer
	}
	rows, err := fixture.ReadTable(b.Table, header)
	if err != nil {
		return nil, nil, err
	}
	for i, row := range rows {
		hz, direction := row[0].Value, field.Direction{ThetaDeg: row[1].Value, PhiDeg: row[2].Value}
		if !slices.Contains(c.Frequencies, hz) {
			c.Frequencies = append(c.Frequencies, hz)
		}
		if len(c.Frequencies) == 1 {
			c.Directions = append(c.Directions, direction)
		} else if direction != c.Directions[i%len(c.Directions)] {
			return nil, nil, fmt.Errorf("row %d of the reference is for another direction than at the first frequency", i+1)
		}
		reference = append(reference, row[3].Value)
		if len(row) > 4 {
			coarser = append(coarser, row[4].Value)
		}
	}
	if len(rows) != len(c.Frequencies)*len(c.Directions) {
		return nil, nil, fmt.Errorf("the reference has %d rows for %d frequencies and %d directions", len(rows), len(c.Frequencies), len(c.Directions))
	}
	return reference, coarser, nil
}
