package judge

import (
	"math"
	"slices"
	"strings"
)

// readValues sets the RCS of the samples, to the wanted part of the scattered field. If both
// parts are wanted it takes the first that the table has of: the total; the E and H planes;
// the θ̂ and φ̂ parts; a lone column of any other name.
func (p *rcsTable) readValues(o RCSOptions, want polarization) error {
	if p.hasCoPolarColumns() {
		return p.readCoPolar(o)
	}
	if want == bothPolarizations {
		total, err := p.crossSections(o, "")
		if err != nil || total != nil {
			p.addValues(total)
			return err
		}
		if found, err := p.readPlanes(o); err != nil || found {
			return err
		}
	}
	return p.readParts(o, want)
}

func (p *rcsTable) addValues(values []float64) {
	for i, v := range values {
		p.samples[i].rcs += v
	}
}

// readPlanes reads the columns of the E and H planes, if there are any, as samples at φ = 0 and 90°.
func (p *rcsTable) readPlanes(o RCSOptions) (found bool, err error) {
	var samples []sample
	for plane, qualifier := range []string{"eplane", "hplane"} {
		values, err := p.crossSections(o, qualifier)
		if err != nil {
			return false, err
		}
		for i, v := range values {
			s := p.samples[i]
			s.phi, s.rcs = 90*float64(plane), v
			samples = append(samples, s)
		}
	}
	if samples != nil {
		p.samples = samples
	}
	return samples != nil, nil
}

// readParts sums those of the θ̂ and φ̂ parts that are wanted and that the table has.
func (p *rcsTable) readParts(o RCSOptions, want polarization) (err error) {
	var theta, phi []float64
	if want != phiPolarized {
		if theta, err = p.crossSections(o, thetaPolarized.qualifiers()...); err != nil {
			return err
		}
	}
	if want != thetaPolarized {
		if phi, err = p.crossSections(o, phiPolarized.qualifiers()...); err != nil {
			return err
		}
	}
	switch {
	case theta != nil && phi == nil:
		p.polarization = thetaPolarized
	case theta == nil && phi != nil:
		p.polarization = phiPolarized
	case theta == nil && want != bothPolarizations:
		return p.Errorf(0, "the table under judgement holds one polarization, and none of %s is the same one", p.names())
	case theta == nil && len(p.columns) == 1:
		lone, err := p.crossSections(o, p.columns[0].qualifier)
		p.addValues(lone)
		return err
	case theta == nil:
		return p.Errorf(0, "none of %s is clearly the RCS: head one column rcs_m2 or rcs_dbsm, in the file or with %s", p.names(), p.namesFlag)
	}
	p.addValues(theta)
	p.addValues(phi)
	return nil
}

// crossSections returns in m² the column that has one of the qualifiers, or nil.
func (p *rcsTable) crossSections(o RCSOptions, qualifiers ...string) ([]float64, error) {
	// The same values in decibels should agree within maxDisagreementDB, but for those
	// below minCompared m², which a program may have floored.
	const maxDisagreementDB, minCompared = 0.5, 1e-20
	c, inDB, err := p.pick(p.columns, qualifiers...)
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
		area := areaOf(c.unit, p.samples[i].hz, o.SphereRadius)
		if !(area > 0) {
			return nil, p.Errorf(0, "%.40q is normalised, and cannot be put in m² without the frequency or the sphere's radius", c.Name)
		}
		values[i] = v * area
		if inDB != nil && inDB.unit == "" && !disagreed && values[i] > minCompared && math.Abs(toDB(values[i])-inDB.Values[i]) > maxDisagreementDB {
			disagreed = true
			p.Warnf(p.Lines[i], "%.40q is %.2f dBsm, but %.40q is %.2f; the first is the one judged", c.Name, toDB(values[i]), inDB.Name, inDB.Values[i])
		}
	}
	return values, nil
}

// areaOf returns a column's unit in m². It is 0 or NaN if the unit needs a frequency or
// a sphere's radius that is not known.
func areaOf(unit string, hz, radius float64) float64 {
	switch unit {
	case "cm2":
		return 1e-4
	case "mm2":
		return 1e-6
	case "lambda2":
		return wavelength(hz) * wavelength(hz)
	case "pia2", "pir2":
		return math.Pi * radius * radius
	}
	return 1
}

// settleUnit gives a unit to a column whose name has none.
func (p *rcsTable) settleUnit(c *rcsColumn, given string) error {
	negative := slices.IndexFunc(c.Values, func(v float64) bool { return v < 0 })
	ka, _, _ := p.find("ka", kaName) // any error was reported when the frequencies were read
	switch {
	case given != "":
		c.decibels = nameKey(given) == "dbsm"
	case ka != nil && negative < 0:
		c.unit = "pia2"
		p.Warnf(0, "%.40q has no unit; beside ka it is taken for σ/πa²", c.Name)
	case ka == nil && negative >= 0:
		c.decibels = true
		p.Warnf(p.Lines[negative], "%.40q has no unit; it is taken for dBsm, since %g is no area", c.Name, c.Values[negative])
	default:
		return p.Errorf(p.Lines[0], "%.40q has no unit, and %g could be in m² or dBsm: head it rcs_m2 or rcs_dbsm, or pass --unit m2 or --unit dbsm", c.Name, c.Values[0])
	}
	return nil
}
