package judge

import (
	"cmp"
	"slices"

	"github.com/tdie/tdie/verify/growth"
)

// GrowthReport is the judgement on a current trace.
type GrowthReport struct {
	Verdict growth.Verdict
	Columns []GrowthColumn
	// Worst is the column that decides the verdict.
	Worst    GrowthColumn
	Warnings []string
}

// GrowthColumn is the judgement on one column. The steps of its Result count
// rows, from 0.
type GrowthColumn struct {
	Name string
	growth.Result
	// PerStep is the rate per step, or per row if the table has no step column.
	// PerSecond is NaN unless it has times with a unit.
	PerStep, PerSecond float64
	// Negligible marks a column that holds only zeros or rounding noise, such as
	// a component that vanishes by symmetry. It has no say in the verdict.
	Negligible bool
}

// Growth judges a table of step or time_s, and one or more columns of values:
// signed components of a current, or norms.
func Growth(file File) (*GrowthReport, error) {
	s, err := file.read("--columns")
	if err != nil {
		return nil, err
	}
	s.dropUnfilledRows()
	axis, err := s.timeAxis()
	if err != nil {
		return nil, err
	}
	report, peak := &GrowthReport{}, 0.0
	for _, c := range s.Columns {
		switch {
		case c == axis.step || c == axis.time || c.Name == "-" || isCounter(c):
			continue
		case c.Numbers == 0:
			s.Warnf(0, "passed over %.40q, which holds no numbers", c.Name)
			continue
		case c.Err != nil:
			return nil, c.Err
		}
		r := classify(c.Name, reorder(c.Values, axis.order))
		report.Columns = append(report.Columns, GrowthColumn{
			Name: c.Name, Result: r, PerStep: r.Rate / axis.stepsPerRow, PerSecond: r.Rate / axis.secondsPerRow,
		})
		if r.Behavior < growth.Exponential && !isLogarithm(c.Name) {
			peak = max(peak, r.Peak)
		}
	}
	if len(report.Columns) == 0 {
		return nil, s.Errorf(0, "there is no column of values beside the step and the time, among %s", s.names())
	}
	const negligible = 1e-10 // of the largest peak of a column that has not run away
	for i := range report.Columns {
		c := &report.Columns[i]
		c.Negligible = c.Peak < negligible*peak && c.Behavior < growth.Exponential && !isLogarithm(c.Name)
	}
	report.Worst = slices.MaxFunc(report.Columns, func(a, b GrowthColumn) int { return cmp.Compare(a.severity(), b.severity()) })
	report.Verdict, report.Warnings = report.Worst.Verdict, s.Warnings
	return report, nil
}

// severity ranks an undecided column above the stable and below the unstable.
func (c GrowthColumn) severity() float64 {
	switch {
	case c.Negligible:
		return -1
	case c.Verdict == growth.Undecided:
		return float64(growth.Drift) - 0.5
	}
	return float64(c.Behavior)
}
