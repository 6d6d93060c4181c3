package judge

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/result"
)

// DefaultMaxDB is the usual limit on the mean error, in decibels.
const DefaultMaxDB = 0.5

// RCSOptions say what a table of cross-sections is compared with, and how closely.
// Exactly one of SphereRadius and Reference must be set.
type RCSOptions struct {
	// SphereRadius, in metres, selects the Mie series for a wave along +z with E along x.
	SphereRadius float64
	Reference    *File
	// MaxDB limits the mean absolute error.
	MaxDB float64
	// Unit is "m2" or "dbsm", for an RCS column whose name has none.
	Unit string
	// FrequencyHz, ThetaDeg and PhiDeg stand in for columns that a table lacks.
	FrequencyHz, ThetaDeg, PhiDeg *float64
	// MaxWorstDB, if set, limits the absolute error of every row.
	MaxWorstDB *float64
	// RequireAll makes the verdict Missing unless every row of the reference has a partner.
	RequireAll bool
	// Polarization is "V" or "H" (also "VV", "HH", "theta" and "phi"). Only that
	// one is compared with the reference, and a table that names none is taken to hold it.
	Polarization string
}

// RCSReport is the judgement on a table of cross-sections.
type RCSReport struct {
	// Verdict is Pass or Fail; or Missing, if the rows agree but most of both tables
	// have no partner, or each has a frequency that the other lacks, or RequireAll is not met.
	Verdict result.Verdict
	Column  string // that was judged
	Overall Score
	// Frequencies has a score for each frequency, in rising order.
	Frequencies []Score
	// Notes tell of rows that were not judged, and of a likely cause of the error.
	Notes    []string
	Warnings []string
	Coverage Coverage
}

// Coverage says how much was compared, of the polarizations under judgement.
type Coverage struct {
	Rows int // of the table; Overall.Rows of them were judged
	// Covered of the reference's ReferenceRows have a partner. Both are 0 for a sphere.
	Covered, ReferenceRows int
}

// RCS compares a table with the Mie series or with a reference table, row by row. A row's
// partner is the row of the reference with the same frequency, direction and incident wave.
func RCS(file File, o RCSOptions) (*RCSReport, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	p, err := openRCSTable(file, "--columns", o)
	if err != nil {
		return nil, err
	}
	r := &RCSReport{Verdict: result.Pass}
	var pairs []pair
	if o.Reference == nil {
		pairs, err = p.pairWithMie(o)
	} else {
		pairs, err = r.pairWithReference(p, o)
	}
	if err != nil {
		return nil, err
	}
	r.Column, r.Warnings, r.Coverage.Rows = p.source, slices.Concat(p.Warnings, r.Warnings), len(p.samples)
	if o.RequireAll && (p.cutShort || r.Coverage.Covered < r.Coverage.ReferenceRows) {
		r.Verdict = result.Missing
	}
	r.Overall = score(pairs)
	r.Overall.FrequencyHz = math.NaN()
	for _, group := range byFrequency(pairs) {
		r.Frequencies = append(r.Frequencies, score(group))
	}
	if !(r.Overall.MeanDB <= o.MaxDB) || o.MaxWorstDB != nil && !(r.Overall.WorstDB <= *o.MaxWorstDB) {
		r.Verdict = result.Fail
	}
	if broken := slices.DeleteFunc(p.samples, func(s sample) bool { return finite(s.rcs) }); len(broken) > 0 {
		r.Verdict = result.Fail
		r.notef("The RCS is not finite in %s; on line %d it is %g.", rows(len(broken)), broken[0].line, broken[0].rcs)
		return r, nil
	}
	r.explain(pairs, o)
	return r, nil
}

func (o RCSOptions) validate() error {
	switch {
	case o.Reference != nil && o.SphereRadius != 0:
		return errors.New("give a sphere or a reference table, not both")
	case o.Reference == nil && !(o.SphereRadius > 0 && finite(o.SphereRadius)):
		return fmt.Errorf("the sphere's radius must be a positive number of metres, not %g", o.SphereRadius)
	case !(o.MaxDB >= 0 && finite(o.MaxDB)):
		return fmt.Errorf("the limit must be a finite number of decibels, 0 or more, not %g", o.MaxDB)
	case o.MaxWorstDB != nil && !(*o.MaxWorstDB >= 0 && finite(*o.MaxWorstDB)):
		return fmt.Errorf("the limit on the worst error must be a finite number of decibels, 0 or more, not %g", *o.MaxWorstDB)
	case o.Polarization != "" && polarizationNamed(o.Polarization) == bothPolarizations:
		return fmt.Errorf("unknown polarization %.40q: use V or H", o.Polarization)
	case o.Polarization != "" && o.Reference == nil:
		return errors.New("a polarization is chosen only against a reference table")
	case o.Unit != "" && nameKey(o.Unit) != "m2" && nameKey(o.Unit) != "dbsm":
		return fmt.Errorf("unknown unit %.40q: use m2 or dbsm", o.Unit)
	}
	for i, value := range []*float64{o.FrequencyHz, o.ThetaDeg, o.PhiDeg} {
		if value != nil && !finite(*value) {
			return fmt.Errorf("%s cannot be %g", coordinates[i].column, *value)
		}
	}
	return nil
}

// pairWithReference reads both tables, pairs their rows, and notes the rows that are left over.
func (r *RCSReport) pairWithReference(p *rcsTable, o RCSOptions) ([]pair, error) {
	reference, err := openRCSTable(*o.Reference, "--reference-columns", o)
	if err != nil {
		return nil, err
	}
	if err := r.readSamePolarization(p, reference, o); err != nil {
		return nil, err
	}
	pairs, unpaired, unused, err := p.pairWithTable(reference)
	if err != nil {
		return nil, err
	}
	r.Warnings = reference.Warnings
	r.Coverage.Covered, r.Coverage.ReferenceRows = len(reference.samples)-unused, len(reference.samples)
	if o.RequireAll && reference.cutShort {
		r.Verdict = result.Missing
	}
	if len(unpaired) > 0 {
		r.notef("Not judged, for want of a partner in the reference: %d of %s, the first on line %d (%s).",
			len(unpaired), rows(len(p.samples)), unpaired[0].line, unpaired[0].where())
	}
	if unused > 0 {
		r.notef("The table does not cover %d of the reference's %s.", unused, rows(len(reference.samples)))
	}
	mostlyUnpaired := 2*len(unpaired) > len(p.samples) && 2*unused > len(reference.samples)
	if mostlyUnpaired || p.hasFrequencyNotIn(reference) && reference.hasFrequencyNotIn(p) {
		r.Verdict = result.Missing
	}
	return pairs, nil
}

func (r *RCSReport) notef(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}
