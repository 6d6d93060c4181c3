package judge

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"github.com/tdie/tdie/verify/internal/table"
)

var (
	stepName = regexp.MustCompile(`^(?:time)?(?:steps?|iter|iteration)(?:no|nr|number|index)?()$`)
	timeName = regexp.MustCompile(`^(?:time|t|ct|zeit|temps)(?:in)?(|[munpf]?s|[munpf]?sec|(?:milli|micro|nano|pico)?seconds?|lm|m)$`)
	// counterName may head row numbers. I and K may also be currents, so the values must count too.
	counterName = regexp.MustCompile(`^(?:|unnamed\d+|index|sample|row|it|n|i|k)$`)
)

// timeAxis is the order and the spacing of the rows.
type timeAxis struct {
	step, time                 *table.Column
	order                      []int // the rows, sorted by time
	stepsPerRow, secondsPerRow float64
}

// timeAxis finds the columns of steps and of times, and checks that the rows are equally spaced.
func (s rawTable) timeAxis() (a timeAxis, err error) {
	a.stepsPerRow, a.secondsPerRow = 1, math.NaN()
	var unit string
	if a.step, _, err = s.find("the step", stepName); err != nil {
		return a, err
	}
	if a.time, unit, err = s.find("the time", timeName); err != nil {
		return a, err
	}
	if !s.Named && len(s.Columns) > 1 {
		if a.step, a.time, err = s.unnamedAxis(); err != nil {
			return a, err
		}
	}
	if i := slices.IndexFunc(s.Columns, isCounter); i >= 0 && a.step == nil && a.time == nil {
		a.step = s.Columns[i]
	}
	clock := cmp.Or(a.step, a.time)
	if clock == nil {
		return a, s.Errorf(0, "none of %s is the step or the time: head one column step or time_s, or name them all with --columns", s.names())
	}
	for i := range clock.Values {
		a.order = append(a.order, i)
	}
	slices.SortStableFunc(a.order, func(i, j int) int { return cmp.Compare(clock.Values[i], clock.Values[j]) })
	if len(a.order) < 2 {
		return a, nil
	}
	if a.time != nil {
		a.secondsPerRow = spacing(reorder(a.time.Values, a.order)) * secondsIn(unit)
	}
	times := reorder(clock.Values, a.order)
	if a.step != nil {
		a.stepsPerRow = spacing(times)
	}
	if i := unevenAt(times, a.step != nil); i > 0 {
		return a, s.Errorf(s.Lines[a.order[i]], "%.40q goes from %g to %g, where the rows are %.4g apart on average: a rate needs one row for each of equally spaced times",
			clock.Name, times[i-1], times[i], spacing(times))
	}
	return a, nil
}

// unnamedAxis takes the first column of a table without a header for its step
// or time, and the second for the time if it is in proportion to the step.
func (s rawTable) unnamedAxis() (step, time *table.Column, err error) {
	first, second := s.Columns[0], s.Columns[1]
	if first.Err != nil {
		return nil, nil, first.Err
	}
	if !slices.IsSorted(first.Values) || !finite(spacing(first.Values)) && len(first.Values) > 1 {
		return nil, nil, s.Errorf(s.Lines[0], "the table has no header, and its first column does not rise as a step or a time would: name the columns with --columns, as in --columns current,time_s")
	}
	if slices.ContainsFunc(first.Values, func(v float64) bool { return v != math.Round(v) }) {
		s.Warnf(0, "there is no header: the first column is taken for the time")
		return nil, first, nil
	}
	if len(s.Columns) > 2 && second.Err == nil && spacing(second.Values) > 0 && unevenAt(second.Values, false) == 0 {
		s.Warnf(0, "there is no header: the first two columns are taken for the step and the time")
		return first, second, nil
	}
	s.Warnf(0, "there is no header: the first column is taken for the step")
	return first, nil, nil
}

// unevenAt returns the index of the time that departs most from equal spacing, or 0 if
// none departs by more than is allowed. Step numbers must be exact.
func unevenAt(times []float64, exact bool) int {
	const (
		rounding = 1e-9 // of the spacing
		// A time may be off by half the spacing, plus the error of printing only three digits.
		spacingShare, printing = 0.5, 0.01
	)
	mean := spacing(times)
	worst, at := 0.0, 0
	for i := 1; i < len(times); i++ {
		gap, allowed := math.Abs(times[i]-times[i-1]-mean), rounding*mean
		if !exact {
			// A local test finds a gap, and a global one a varying step.
			gap = max(gap, math.Abs(times[i]-times[0]-float64(i)*mean))
			allowed = spacingShare*mean + printing*math.Abs(times[i])
		}
		if !(mean > 0 && gap <= allowed) && !(gap < worst) {
			worst, at = gap, i
		}
	}
	return at
}

// spacing returns the mean difference of consecutive values.
func spacing(times []float64) float64 {
	return (times[len(times)-1] - times[0]) / float64(len(times)-1)
}

// isCounter reports whether a column numbers the rows.
func isCounter(c *table.Column) bool {
	gap := spacing(c.Values)
	return c.Name != "-" && counterName.MatchString(nameKey(c.Name)) && gap >= 1 && gap == math.Round(gap) && unevenAt(c.Values, true) == 0
}

// secondsIn returns the length of a unit of time. It is NaN if there is no unit, or for
// metres and light-metres.
func secondsIn(unit string) float64 {
	if unit == "" || unit == "m" || unit == "lm" {
		return math.NaN()
	}
	if unit == "microsecond" || unit == "microseconds" {
		return 1e-6
	}
	return map[byte]float64{'s': 1, 'm': 1e-3, 'u': 1e-6, 'n': 1e-9, 'p': 1e-12, 'f': 1e-15}[unit[0]]
}

func reorder(x []float64, order []int) []float64 {
	out := make([]float64, len(order))
	for i, from := range order {
		out[i] = x[from]
	}
	return out
}

// dropUnfilledRows cuts off rows of nothing but zeros at the end, whose step and time are zero too.
func (s rawTable) dropUnfilledRows() {
	n := len(s.Lines)
	for n > 1 && !slices.ContainsFunc(s.Columns, func(c *table.Column) bool { return c.Values[n-1] != 0 }) {
		n--
	}
	// One such row may be the first step, in a table that runs backwards.
	if n >= len(s.Lines)-1 {
		return
	}
	s.Warnf(s.Lines[n], "passed over %s of zeros at the end", rows(len(s.Lines)-n))
	s.Lines = s.Lines[:n]
	for _, c := range s.Columns {
		c.Values = c.Values[:n]
	}
}
