package judge

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/tdie/tdie/verify/mie"
)

// pair is a sample with the value it should have.
type pair struct {
	sample
	want float64 // m²
	// floor is the level below which both count as a null: in an exact null the
	// difference in decibels is that of two rounding errors.
	floor float64
	// turned and reversed are the Mie values with E along y, and with the wave along −z.
	turned, reversed float64
}

// nullDepth is how far below the reference's level the floor lies.
const nullDepth = 1e-8

// errorDB returns the signed error if the sample's value were got.
func (p pair) errorDB(got float64) float64 {
	return toDB(max(got, p.floor)) - toDB(max(p.want, p.floor))
}

// coordinates names what locates a sample, and the option that supplies it.
var coordinates = []struct {
	column, flag string
	of           func(sample) float64
}{
	{"frequency_hz", "--frequency HZ", func(s sample) float64 { return s.hz }},
	{"theta_deg", "--theta DEGREES", func(s sample) float64 { return s.theta }},
	{"phi_deg", "--phi DEGREES", func(s sample) float64 { return s.phi }},
}

// requireCoordinates refuses a table that lacks a coordinate, unless the table
// it is compared with lacks it too.
func (p *pattern) requireCoordinates(other *pattern) error {
	for _, c := range coordinates {
		if math.IsNaN(c.of(p.samples[0])) && (other == nil || !math.IsNaN(c.of(other.samples[0]))) {
			return p.Errorf(0, "none of %s is %s: name the columns with %s or, if it is the same in every row, pass %s", p.names(), c.column, p.namesFlag, c.flag)
		}
	}
	return nil
}

// maxMieTerms bounds the work on one table, which is rows × ka.
const maxMieTerms = 2e8

func (p *pattern) pairWithMie(radius float64) ([]pair, error) {
	if err := p.requireCoordinates(nil); err != nil {
		return nil, err
	}
	terms := 0.0
	for _, s := range p.samples {
		terms += min(radius/wavelength(s.hz)*2*math.Pi, 1e5)
	}
	if terms > maxMieTerms {
		return nil, p.Errorf(0, "ka summed over the rows is %.3g, more than the limit of %g: is the radius in metres?", terms, maxMieTerms)
	}
	pairs := make([]pair, len(p.samples))
	var sphere *mie.Sphere
	slices.SortStableFunc(p.samples, func(a, b sample) int { return cmp.Compare(a.hz, b.hz) })
	rcs := func(thetaDeg, phiDeg float64) float64 {
		theta, phi := sphere.Polarized(thetaDeg, phiDeg)
		return [...]float64{theta + phi, theta, phi}[p.polarization]
	}
	for i, s := range p.samples {
		if i == 0 || s.hz != p.samples[i-1].hz {
			var err error
			if sphere, err = mie.New(radius, s.hz); err != nil {
				return nil, p.Errorf(s.line, "%v", err)
			}
		}
		pairs[i] = pair{s, rcs(s.theta, s.phi), nullDepth * sphere.TotalCrossSection(), rcs(s.theta, s.phi+90), rcs(180-s.theta, s.phi)}
	}
	return pairs, nil
}

// Rows are partners if they agree to the digits that people print.
const (
	sameFrequency = 1e-5  // relative
	sameAngle     = 0.006 // degrees
)

// place returns ln f, θ in [0°, 180°] and φ in [0°, 360°), in units of their
// tolerances. A missing coordinate is 0.
func (s sample) place() (at [3]float64) {
	theta, phi := math.Remainder(s.theta, 360), s.phi
	if theta < 0 && !math.IsNaN(phi) {
		theta, phi = -theta, phi+180
	}
	phi -= 360 * math.Floor((phi+sameAngle)/360)
	for i, x := range []float64{math.Log(s.hz) / sameFrequency, theta / sameAngle, phi / sameAngle} {
		if !math.IsNaN(x) {
			at[i] = x
		}
	}
	return at
}

// located is a reference row, in a slice sorted by place.
type located struct {
	sample
	at    [3]float64
	floor float64
	used  bool
}

// nearest narrows rows, which are sorted along an axis, to those that share the
// value nearest to x, if that is within tolerance.
func nearest(rows []located, axis int, x float64) []located {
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

// locate sorts a reference table for look-up, and sets its floors.
func (p *pattern) locate() ([]located, error) {
	rows, peaks := make([]located, len(p.samples)), map[float64]float64{}
	for i, s := range p.samples {
		if !finite(s.rcs) {
			return nil, p.Errorf(s.line, "the reference's RCS is %g: mend the row, or remove it", s.rcs)
		}
		rows[i] = located{sample: s, at: s.place()}
		peaks[rows[i].at[0]] = max(peaks[rows[i].at[0]], s.rcs)
	}
	slices.SortStableFunc(rows, func(a, b located) int { return slices.Compare(a.at[:], b.at[:]) })
	for i := range rows {
		row := &rows[i]
		row.floor = max(nullDepth*peaks[row.at[0]], math.SmallestNonzeroFloat64)
		if i > 0 && row.at == rows[i-1].at && math.Abs(pair{want: rows[i-1].rcs, floor: row.floor}.errorDB(row.rcs)) > 0.05 {
			return nil, p.Errorf(row.line, "this row and line %d give different values for one frequency and direction: keep one incidence and polarization in a table", rows[i-1].line)
		}
	}
	return rows, nil
}

// hasOwnFrequency reports whether p has a frequency that the other table lacks.
func (p *pattern) hasOwnFrequency(other *pattern) bool {
	rows := make([]located, len(other.samples))
	for i, s := range other.samples {
		rows[i].at = s.place()
	}
	slices.SortFunc(rows, func(a, b located) int { return cmp.Compare(a.at[0], b.at[0]) })
	return slices.ContainsFunc(p.samples, func(s sample) bool { return nearest(rows, 0, s.place()[0]) == nil })
}

// pairWithTable returns the rows that have a partner, those that have none, and
// the number of reference rows that were not needed.
func (p *pattern) pairWithTable(reference *pattern) (pairs []pair, alone []sample, unused int, err error) {
	if err := cmp.Or(p.requireCoordinates(reference), reference.requireCoordinates(p)); err != nil {
		return nil, nil, 0, err
	}
	if reference.polarization != p.polarization {
		return nil, nil, 0, reference.Errorf(0, "%.40q is one polarization, and %s holds the sum of both: leave that out with --columns", reference.source, p.Path)
	}
	rows, err := reference.locate()
	if err != nil {
		return nil, nil, 0, err
	}
	unused = len(rows)
	for _, s := range p.samples {
		at := s.place()
		ring := nearest(nearest(rows, 0, at[0]), 1, at[1])
		partners := nearest(ring, 2, at[2])
		if atPole := math.Abs(math.Remainder(s.theta, 180)) <= sameAngle; partners == nil && atPole && p.polarization == bothPolarizations {
			partners = ring[:min(len(ring), 1)]
		}
		if len(partners) == 0 {
			alone = append(alone, s)
			continue
		}
		for i := 0; i < len(partners) && !partners[i].used; i++ {
			partners[i].used = true
			unused--
		}
		pairs = append(pairs, pair{s, partners[0].rcs, partners[0].floor, math.NaN(), math.NaN()})
	}
	if len(pairs) == 0 {
		return nil, nil, 0, p.Errorf(p.samples[0].line, "no row has a partner in %s: this one is at %s, and the first there at %s; check the units",
			reference.Path, p.samples[0].where(), reference.samples[0].where())
	}
	return pairs, alone, unused, nil
}
