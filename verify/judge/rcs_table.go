package judge

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/internal/table"
)

const maxRCSRows = 1_000_000

// sample is one cross-section. A coordinate that its table lacks is NaN.
type sample struct {
	line           int
	hz, theta, phi float64 // degrees
	rcs            float64 // m²
}

// polarization is the part of the scattered field that a column holds.
type polarization int

const (
	bothPolarizations polarization = iota
	thetaPolarized
	phiPolarized
)

// pattern is a table of cross-sections.
type pattern struct {
	sheet
	samples      []sample
	polarization polarization
	source       string // the columns that were read
}

const angleSuffix = `(?:s|obs|scat|scattered|angle)?(?:in)?(|deg|degs|degrees?|grad|rad|radians?)$`

var (
	frequencyName = regexp.MustCompile(`^(?:frequency|frequenz|freq|f)(?:in)?(|[kmgt]?hz)$`)
	sizeName      = regexp.MustCompile(`^k0?a()$`)
	thetaName     = regexp.MustCompile(`^(?:obs|observation)?(?:theta|th)` + angleSuffix)
	phiName       = regexp.MustCompile(`^(?:obs|observation)?(?:phi|ph)` + angleSuffix)
	rcsWord       = regexp.MustCompile(`(?:bistatic|monostatic)?(?:rcs|sigma|(?:radar)?crosssection)`)
	rcsUnit       = regexp.MustCompile(`(?:in)?(dbsm|dbm2|dbsqm|db|cm2|mm2|m2|sqm|(?:over)?pi[ar]2|(?:over)?lambda2)`)
	planeName     = regexp.MustCompile(`^[eh]plane$`)
)

// rcsColumn is a column that may hold cross-sections.
type rcsColumn struct {
	*table.Column
	qualifier string // what its name says beside the quantity and the unit
	unit      string // of area
	decibels  bool
}

func (s sheet) rcsColumns() (columns []rcsColumn) {
	for _, c := range s.Columns {
		name := key(c.Name)
		rest := rcsWord.ReplaceAllString(name, "")
		column := rcsColumn{Column: c, qualifier: rcsUnit.ReplaceAllString(rest, "")}
		for _, m := range rcsUnit.FindAllStringSubmatch(rest, -1) {
			if strings.HasPrefix(m[1], "db") {
				column.decibels = true
			} else {
				column.unit = strings.TrimPrefix(m[1], "over")
			}
		}
		if slices.Contains([]string{"total", "tot", "abs", "sum"}, column.qualifier) {
			column.qualifier = ""
		}
		if rest != name || planeName.MatchString(column.qualifier) || column.qualifier == "" && column.qualifier != rest && (column.decibels || column.unit != "") {
			columns = append(columns, column)
		}
	}
	return columns
}

// pick returns the column that has one of the qualifiers. Of the same values in
// m² and in decibels it takes the former, and returns the latter as twin.
func (s sheet) pick(columns []rcsColumn, qualifiers ...string) (picked, twin *rcsColumn, err error) {
	for _, c := range columns {
		slot := &picked
		if c.decibels {
			slot = &twin
		}
		if !slices.Contains(qualifiers, c.qualifier) {
			continue
		}
		if *slot != nil {
			return nil, nil, s.Errorf(0, "both %.40q and %.40q could be the RCS: name the columns with %s, giving - for the one to leave out", (*slot).Name, c.Name, s.namesFlag)
		}
		*slot = &c
	}
	if picked == nil || twin != nil && picked.unit == "" {
		return twin, nil, nil
	}
	return picked, twin, nil
}

// readPattern reads the given polarization, or if that is both, the most that the table has.
func readPattern(file File, namesFlag string, o RCSOptions, want polarization) (*pattern, error) {
	s, err := file.read(namesFlag)
	if err != nil {
		return nil, err
	}
	if !s.Named {
		return nil, s.Errorf(s.Lines[0], "no header names the %d columns, so their meanings and units are unknown: add one, or pass them in order, as in %s frequency_hz,theta_deg,phi_deg,rcs_dbsm", len(s.Columns), namesFlag)
	}
	if len(s.Lines) > maxRCSRows {
		return nil, s.Errorf(0, "%d rows are more than the limit of %d", len(s.Lines), maxRCSRows)
	}
	p := &pattern{sheet: s}
	if err := p.readCoordinates(o); err != nil {
		return nil, err
	}
	return p, p.readValues(o, want)
}

func (p *pattern) readCoordinates(o RCSOptions) error {
	hz, err := p.frequencies(o)
	if err != nil {
		return err
	}
	theta, err := p.angles("θ", thetaName, o.ThetaDeg)
	if err != nil {
		return err
	}
	phi, err := p.angles("φ", phiName, o.PhiDeg)
	if err != nil {
		return err
	}
	for i, line := range p.Lines {
		if hz[i] <= 0 {
			return p.Errorf(line, "the frequency %g Hz is not positive", hz[i])
		}
		p.samples = append(p.samples, sample{line: line, hz: hz[i], theta: theta[i], phi: phi[i]})
	}
	return nil
}

// filled stands in for a column that the table lacks.
func (s sheet) filled(value *float64) []float64 {
	if value == nil {
		return slices.Repeat([]float64{math.NaN()}, len(s.Lines))
	}
	return slices.Repeat([]float64{*value}, len(s.Lines))
}

func scaled(x []float64, factor float64) []float64 {
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = v * factor
	}
	return out
}

func (s sheet) frequencies(o RCSOptions) ([]float64, error) {
	c, unit, err := s.find("the frequency", frequencyName)
	if err != nil {
		return nil, err
	}
	if c != nil {
		if least := slices.Index(c.Values, slices.Min(c.Values)); unit == "" && c.Values[least] < 1e5 {
			return nil, s.Errorf(s.Lines[least], "%.40q has no unit, and %g could be in Hz, MHz or GHz: head it frequency_hz, frequency_mhz or frequency_ghz, in the file or with %s", c.Name, c.Values[least], s.namesFlag)
		}
		return scaled(c.Values, cmp.Or(map[string]float64{"khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}[unit], 1)), nil
	}
	if c, _, err = s.find("ka", sizeName); err != nil || c == nil {
		return s.filled(o.FrequencyHz), err
	}
	if o.SphereRadius == 0 {
		return nil, s.Errorf(0, "ka gives no frequency without the sphere's radius: judge this table with --sphere")
	}
	return scaled(c.Values, field.SpeedOfLight/(2*math.Pi*o.SphereRadius)), nil
}

func (s sheet) angles(what string, name *regexp.Regexp, fallback *float64) ([]float64, error) {
	c, unit, err := s.find(what, name)
	if err != nil || c == nil {
		return s.filled(fallback), err
	}
	if strings.HasPrefix(unit, "rad") {
		return scaled(c.Values, 180/math.Pi), nil
	}
	fractional := slices.IndexFunc(c.Values, func(v float64) bool { return v != math.Round(v) })
	if unit == "" && fractional >= 0 && max(slices.Max(c.Values), -slices.Min(c.Values)) < 6.3 {
		return nil, s.Errorf(s.Lines[fractional], "%.40q has no unit and stays within 2π, so %g could be in degrees or radians: end its name in _deg or _rad, in the file or with %s", c.Name, c.Values[fractional], s.namesFlag)
	}
	return c.Values, nil
}

// readValues takes the total if there is one; else the two principal planes,
// the polarizations, or a lone column of any other name.
func (p *pattern) readValues(o RCSOptions, want polarization) error {
	columns := p.rcsColumns()
	var err error
	read := func(qualifiers ...string) (values []float64) {
		if err == nil {
			values, err = p.crossSections(columns, o, qualifiers)
		}
		return values
	}
	add := func(samples []sample, values []float64) {
		for i, v := range values {
			samples[i].rcs += v
		}
	}
	if want == bothPolarizations {
		if total := read(""); total != nil {
			add(p.samples, total)
			return nil
		}
		if e, h := read("eplane"), read("hplane"); e != nil || h != nil {
			rows := p.samples
			p.samples = nil
			for plane, values := range [][]float64{e, h} {
				for i, v := range values {
					p.samples = append(p.samples, sample{rows[i].line, rows[i].hz, rows[i].theta, 90 * float64(plane), v})
				}
			}
			return err
		}
	}
	var theta, phi []float64
	if want != phiPolarized {
		theta = read("theta", "thetapol")
	}
	if want != thetaPolarized {
		phi = read("phi", "phipol")
	}
	switch {
	case err != nil:
		return err
	case theta != nil && phi == nil:
		p.polarization = thetaPolarized
	case theta == nil && phi != nil:
		p.polarization = phiPolarized
	case theta == nil && want != bothPolarizations:
		return p.Errorf(0, "the table under judgement holds one polarization, and none of %s is the same one", p.names())
	case theta == nil && len(columns) == 1:
		add(p.samples, read(columns[0].qualifier))
		return err
	case theta == nil:
		return p.Errorf(0, "none of %s is clearly the RCS: head one column rcs_m2 or rcs_dbsm, in the file or with %s", p.names(), p.namesFlag)
	}
	add(p.samples, theta)
	add(p.samples, phi)
	return nil
}

// crossSections returns in m² the column that has one of the qualifiers, or nil.
func (p *pattern) crossSections(columns []rcsColumn, o RCSOptions, qualifiers []string) ([]float64, error) {
	c, twin, err := p.pick(columns, qualifiers...)
	if err != nil || c == nil {
		return nil, err
	}
	if c.Err != nil {
		return nil, c.Err
	}
	if c.unit == "" && !c.decibels {
		if err := p.settleUnit(c, o.Unit); err != nil {
			return nil, err
		}
	}
	p.source = strings.TrimPrefix(p.source+" and "+c.Name, " and ")
	values, disagreed := make([]float64, len(c.Values)), false
	for i, v := range c.Values {
		if c.decibels {
			v = fromDB(v)
		} else if v < 0 {
			return nil, p.Errorf(p.Lines[i], "%.40q is %g, and an area cannot be negative: if it is in dBsm, head it rcs_dbsm, in the file or with %s", c.Name, v, p.namesFlag)
		}
		area := 1.0
		switch c.unit {
		case "cm2":
			area = 1e-4
		case "mm2":
			area = 1e-6
		case "lambda2":
			area = wavelength(p.samples[i].hz) * wavelength(p.samples[i].hz)
		case "pia2", "pir2":
			area = math.Pi * o.SphereRadius * o.SphereRadius
		}
		if !(area > 0) {
			return nil, p.Errorf(0, "%.40q is normalised, and cannot be put in m² without the frequency or the sphere's radius", c.Name)
		}
		values[i] = v * area
		if twin != nil && twin.unit == "" && !disagreed && values[i] > 1e-20 && math.Abs(toDB(values[i])-twin.Values[i]) > 0.5 {
			disagreed = true
			p.Warnf(p.Lines[i], "%.40q is %.2f dBsm, but %.40q is %.2f; the first is the one judged", c.Name, toDB(values[i]), twin.Name, twin.Values[i])
		}
	}
	return values, nil
}

// settleUnit gives a unit to a column whose name has none.
func (p *pattern) settleUnit(c *rcsColumn, given string) error {
	negative := slices.IndexFunc(c.Values, func(v float64) bool { return v < 0 })
	size, _, _ := p.find("ka", sizeName) // any error was met with the frequencies
	switch {
	case given != "":
		c.decibels = key(given) == "dbsm"
	case size != nil && negative < 0:
		c.unit = "pia2"
		p.Warnf(0, "%.40q has no unit; beside ka it is taken for σ/πa²", c.Name)
	case size == nil && negative >= 0:
		c.decibels = true
		p.Warnf(p.Lines[negative], "%.40q has no unit; it is taken for dBsm, since %g is no area", c.Name, c.Values[negative])
	default:
		return p.Errorf(p.Lines[0], "%.40q has no unit, and %g could be in m² or dBsm: head it rcs_m2 or rcs_dbsm, or pass --unit m2 or --unit dbsm", c.Name, c.Values[0])
	}
	return nil
}

func toDB(x float64) float64    { return 10 * math.Log10(x) }
func fromDB(db float64) float64 { return math.Pow(10, db/10) }
