package judge

import (
	"regexp"
	"slices"

	"github.com/tdie/tdie/verify/internal/table"
)

// polarization is that of an incident wave, or the part of the scattered field that a value holds.
type polarization int

const (
	bothPolarizations polarization = iota // the total; of a wave, that it is not stated
	thetaPolarized
	phiPolarized
	coPolarized // the scattered part that is polarized as the row's wave is
)

var linearPolarizations = []polarization{thetaPolarized, phiPolarized}

// qualifiers returns the words in a column's name that mark it as that part of the scattered field.
func (p polarization) qualifiers() []string {
	if p == thetaPolarized {
		return []string{"theta", "thetapol", "vv", "thetatheta", "tt", "vvpol", "v", "vpol"}
	}
	return []string{"phi", "phipol", "hh", "phiphi", "pp", "hhpol", "h", "hpol"}
}

// letter returns the radar name: with z up, θ̂ is vertical and φ̂ horizontal.
func (p polarization) letter() string {
	if p == thetaPolarized {
		return "V"
	}
	return "H"
}

// polarizationNamed returns bothPolarizations for a name that it does not know.
func polarizationNamed(name string) polarization {
	name = nameKey(name)
	switch {
	case name == "vertical" || slices.Contains(thetaPolarized.qualifiers(), name):
		return thetaPolarized
	case name == "horizontal" || slices.Contains(phiPolarized.qualifiers(), name):
		return phiPolarized
	}
	return bothPolarizations
}

var (
	polarizationName = regexp.MustCompile(`^(?:incident|tx)?(?:pol|polari[sz]ation)$`)
	coPolarName      = regexp.MustCompile(`^(?:vv?|hh?|thetatheta|phiphi)(?:pol)?$`)
	// polarizationInFileName matches plate.V.txt and plate_hh.csv.
	polarizationInFileName = regexp.MustCompile(`(?:^|[._ -])(V|H|VV|HH|vv|hh)(?:$|[._ -])`)
)

func isPolarizationName(name string) bool { return polarizationName.MatchString(nameKey(name)) }

func isCoPolarName(qualifier string) bool { return coPolarName.MatchString(qualifier) }

// isTdieSweep recognises the monostatic.csv of tdie solve.
func (s rawTable) isTdieSweep() bool {
	named := func(name string) bool {
		return slices.ContainsFunc(s.Columns, func(c *table.Column) bool { return nameKey(c.Name) == nameKey(name) })
	}
	return named("polarization") && named("rcs_m2") && named("rcs_theta_dbsm") && named("rcs_phi_dbsm")
}

// readIncidentPolarizations sets the wave of each sample, if a column names V or H in every row.
func (p *rcsTable) readIncidentPolarizations() {
	i := slices.IndexFunc(p.Columns, func(c *table.Column) bool { return c.Text != nil })
	if i < 0 {
		return
	}
	cells := p.Columns[i].Text
	if row := slices.IndexFunc(cells, func(cell string) bool { return polarizationNamed(cell) == bothPolarizations }); row >= 0 {
		p.Warnf(p.Lines[row], "passed over %.40q, in which %.40q is neither V (VV, theta) nor H (HH, phi)", p.Columns[i].Name, cells[row])
		return
	}
	for row, cell := range cells {
		p.samples[row].incident = polarizationNamed(cell)
	}
}

// hasColumn reports whether a column has one of the qualifiers. That of the total is "".
func (p *rcsTable) hasColumn(qualifiers ...string) bool {
	return slices.ContainsFunc(p.columns, func(c rcsColumn) bool { return slices.Contains(qualifiers, c.qualifier) })
}

// has reports whether a column holds that part of the scattered field.
func (p *rcsTable) has(part polarization) bool { return p.hasColumn(part.qualifiers()...) }

// hasParts reports whether a column holds the θ̂ or the φ̂ part.
func (p *rcsTable) hasParts() bool { return p.has(thetaPolarized) || p.has(phiPolarized) }

// hasCoPolarColumns reports whether the table is of VV or HH, which are the
// echoes of two waves and never summed.
func (p *rcsTable) hasCoPolarColumns() bool {
	return !p.hasColumn("") && slices.ContainsFunc(p.columns, func(c rcsColumn) bool { return isCoPolarName(c.qualifier) })
}

// hasTotal reports whether a column is known to hold both scattered polarizations.
func (p *rcsTable) hasTotal() bool {
	return p.hasColumn("") && p.hasParts() || slices.ContainsFunc(p.columns, func(c rcsColumn) bool { return c.total })
}

func (p *rcsTable) rowsStateWave() bool { return p.samples[0].incident != bothPolarizations }

// statesWave reports whether the table says how each value's wave is polarized.
func (p *rcsTable) statesWave() bool { return p.rowsStateWave() || p.hasCoPolarColumns() }

// onlyPart returns the part of the scattered field that the table holds, if it has no other.
func (p *rcsTable) onlyPart() polarization {
	switch theta, phi := p.has(thetaPolarized), p.has(phiPolarized); {
	case p.hasColumn("") || theta == phi:
		return bothPolarizations
	case theta:
		return thetaPolarized
	}
	return phiPolarized
}

func (p *rcsTable) setWave(incident polarization) {
	for i := range p.samples {
		p.samples[i].incident = incident
	}
}

// readCoPolar reads θθ and φφ. A row that states its wave takes the matching part,
// or the table's one value. Any other row gives a sample for each part.
func (p *rcsTable) readCoPolar(o RCSOptions) error {
	if !p.hasParts() {
		err := p.readValues(o, bothPolarizations)
		p.polarization = coPolarized
		return err
	}
	var samples []sample
	for _, part := range linearPolarizations {
		values, err := p.crossSections(o, part.qualifiers()...)
		if err != nil {
			return err
		}
		for i, v := range values {
			if s := p.samples[i]; s.incident == part || s.incident == bothPolarizations {
				s.incident, s.rcs = part, v
				samples = append(samples, s)
			}
		}
	}
	if len(samples) == 0 {
		return p.Errorf(0, "none of %s is polarized as the wave is", p.names())
	}
	p.samples, p.polarization = samples, coPolarized
	return nil
}

// keepWave drops the samples of any wave but one.
func (p *rcsTable) keepWave(incident polarization) error {
	if p.samples = slices.DeleteFunc(p.samples, func(s sample) bool { return s.incident != incident }); len(p.samples) == 0 {
		return p.Errorf(0, "no row has the polarization %s, which is the one to be compared", incident.letter())
	}
	return nil
}
