package judge

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// pair is a sample with the value it should have.
type pair struct {
	sample
	want float64 // m²
	// floor is the level below which both count as a null: in an exact null the
	// difference in decibels is that of two rounding errors.
	floor float64
	// The Mie values with E along y, and with the wave along −z, which explain two mistakes.
	wantEAlongY, wantReversed float64
}

// nullDepth, 80 dB, is how far the floor lies below the reference's peak at that
// frequency, or below the sphere's total cross-section.
const nullDepth = 1e-8

// errorDB returns the signed error of the value got, against the pair's reference.
func (p pair) errorDB(got float64) float64 {
	return toDB(max(got, p.floor)) - toDB(max(p.want, p.floor))
}

// coordinates names what locates a sample, and the option that supplies it.
var coordinates = []struct {
	column, flag string
	of           func(sample) float64
}{
	{column: "frequency_hz", flag: "--frequency HZ", of: func(s sample) float64 { return s.hz }},
	{column: "theta_deg", flag: "--theta DEGREES", of: func(s sample) float64 { return s.theta }},
	{column: "phi_deg", flag: "--phi DEGREES", of: func(s sample) float64 { return s.phi }},
}

// requireCoordinates refuses a table that lacks a coordinate, unless the table
// it is compared with lacks it too.
func (p *rcsTable) requireCoordinates(other *rcsTable) error {
	for _, c := range coordinates {
		if math.IsNaN(c.of(p.samples[0])) && (other == nil || !math.IsNaN(c.of(other.samples[0]))) {
			return p.Errorf(0, "none of %s is %s: name the columns with %s or, if it is the same in every row, pass %s", p.names(), c.column, p.namesFlag, c.flag)
		}
	}
	return nil
}

// Rows are partners if they agree to the digits that people print.
const (
	sameFrequency = 1e-5  // relative
	sameAngle     = 0.006 // degrees
)

// The axes along which rows are paired.
const (
	frequencyAxis = iota
	incidentAxis
	fromThetaAxis
	fromPhiAxis
	thetaAxis
	phiAxis
	axes
)

// place returns a sample's coordinates in units of their tolerances. A missing one is 0,
// and different waves are 2 apart.
func (s sample) place() (at [axes]float64) {
	at[frequencyAxis], at[incidentAxis] = math.Log(s.hz)/sameFrequency, 2*float64(s.incident)
	at[fromThetaAxis], at[fromPhiAxis] = placeDirection(s.fromTheta, s.fromPhi)
	at[thetaAxis], at[phiAxis] = placeDirection(s.theta, s.phi)
	for i, x := range at {
		if math.IsNaN(x) {
			at[i] = 0
		}
	}
	return at
}

// placeDirection brings θ into [0°, 180°] and φ into [0°, 360°), in units of their tolerance.
func placeDirection(theta, phi float64) (float64, float64) {
	theta = math.Remainder(theta, 360)
	if theta < 0 && !math.IsNaN(phi) {
		theta, phi = -theta, phi+180
	}
	phi -= 360 * math.Floor((phi+sameAngle)/360)
	return theta / sameAngle, phi / sameAngle
}

// dropUnshared removes from p the coordinates that the other table lacks, if they are
// constant in p: the frequency of its one block, and the direction of its wave.
func (p *rcsTable) dropUnshared(other *rcsTable) error {
	first, theirs := p.samples[0], other.samples[0]
	dropFrequency := p.inBlocks && math.IsNaN(theirs.hz) && !slices.ContainsFunc(p.samples, func(s sample) bool { return s.hz != first.hz })
	dropWave := math.IsNaN(theirs.fromTheta) || math.IsNaN(theirs.fromPhi)
	for i := range p.samples {
		s := &p.samples[i]
		if dropFrequency {
			s.hz = math.NaN()
		}
		if !dropWave {
			continue
		}
		if !p.monostatic && (cmp.Compare(s.fromTheta, first.fromTheta) != 0 || cmp.Compare(s.fromPhi, first.fromPhi) != 0) {
			return p.Errorf(s.line, "the wave comes from another direction than on line %d, and %s does not say which is its own: keep one incidence in a table", first.line, other.Path)
		}
		s.fromTheta, s.fromPhi = math.NaN(), math.NaN()
	}
	return nil
}

// referenceRow is a sample of the reference, in a slice that is sorted by place.
type referenceRow struct {
	sample
	at    [axes]float64
	floor float64
	used  bool
}

// nearest narrows rows, which are sorted along an axis, to those that share the
// value nearest to x, if that is within tolerance.
func nearest(rows []referenceRow, axis int, x float64) []referenceRow {
	from := func(x float64) int { return sort.Search(len(rows), func(i int) bool { return rows[i].at[axis] >= x }) }
	i := from(x)
	if i == len(rows) || i > 0 && x-rows[i-1].at[axis] < rows[i].at[axis]-x {
		i--
	}
	if i < 0 || math.Abs(rows[i].at[axis]-x) > 1 {
		return nil
	}
	value := rows[i].at[axis]
	return rows[from(value):from(math.Nextafter(value, math.Inf(1)))]
}

// index sorts a reference table for look-up, and sets its floors.
func (p *rcsTable) index() ([]referenceRow, error) {
	const maxRepeatDB = 0.05 // by which two rows for one place may differ
	rows, peaks := make([]referenceRow, len(p.samples)), map[float64]float64{}
	for i, s := range p.samples {
		if !finite(s.rcs) {
			return nil, p.Errorf(s.line, "the reference's RCS is %g: mend the row, or remove it", s.rcs)
		}
		rows[i] = referenceRow{sample: s, at: s.place()}
		peaks[rows[i].at[frequencyAxis]] = max(peaks[rows[i].at[frequencyAxis]], s.rcs)
	}
	slices.SortStableFunc(rows, func(a, b referenceRow) int { return slices.Compare(a.at[:], b.at[:]) })
	for i := range rows {
		row := &rows[i]
		row.floor = max(nullDepth*peaks[row.at[frequencyAxis]], math.SmallestNonzeroFloat64)
		if i > 0 && row.at == rows[i-1].at && math.Abs(pair{want: rows[i-1].rcs, floor: row.floor}.errorDB(row.rcs)) > maxRepeatDB {
			return nil, p.Errorf(row.line, "this row and line %d give different values for one frequency and direction: keep one incidence and polarization in a table", rows[i-1].line)
		}
	}
	return rows, nil
}

// hasFrequencyNotIn reports whether p has a frequency that the other table lacks.
func (p *rcsTable) hasFrequencyNotIn(other *rcsTable) bool {
	rows := make([]referenceRow, len(other.samples))
	for i, s := range other.samples {
		rows[i].at = s.place()
	}
	slices.SortFunc(rows, func(a, b referenceRow) int { return cmp.Compare(a.at[frequencyAxis], b.at[frequencyAxis]) })
	return slices.ContainsFunc(p.samples, func(s sample) bool { return nearest(rows, frequencyAxis, s.place()[frequencyAxis]) == nil })
}

// pairWithTable returns the rows that have a partner, those that have none, and
// the number of reference rows that were not needed.
func (p *rcsTable) pairWithTable(reference *rcsTable) (pairs []pair, unpaired []sample, unused int, err error) {
	if err := cmp.Or(p.dropUnshared(reference), reference.dropUnshared(p), p.requireCoordinates(reference), reference.requireCoordinates(p)); err != nil {
		return nil, nil, 0, err
	}
	rows, err := reference.index()
	if err != nil {
		return nil, nil, 0, err
	}
	unused = len(rows)
	for _, s := range p.samples {
		at := s.place()
		candidates := rows
		for axis := range phiAxis {
			candidates = nearest(candidates, axis, at[axis])
		}
		partners := nearest(candidates, phiAxis, at[phiAxis])
		// At a pole every φ is the same direction, so any row has the same total.
		if atPole := math.Abs(math.Remainder(s.theta, 180)) <= sameAngle; partners == nil && atPole && p.polarization == bothPolarizations && s.incident == bothPolarizations {
			partners = candidates[:min(len(candidates), 1)]
		}
		if len(partners) == 0 {
			unpaired = append(unpaired, s)
			continue
		}
		for i := 0; i < len(partners) && !partners[i].used; i++ {
			partners[i].used = true
			unused--
		}
		pairs = append(pairs, pair{sample: s, want: partners[0].rcs, floor: partners[0].floor, wantEAlongY: math.NaN(), wantReversed: math.NaN()})
	}
	if len(pairs) == 0 {
		return nil, nil, 0, p.Errorf(p.samples[0].line, "no row has a partner in %s: this one is at %s, and the first there at %s; check the units",
			reference.Path, p.samples[0].where(), reference.samples[0].where())
	}
	return pairs, unpaired, unused, nil
}
