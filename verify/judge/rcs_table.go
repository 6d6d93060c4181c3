package judge

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/internal/table"
)

const (
	maxRCSRows = 1_000_000
	// minUnitlessHz is the least frequency without a unit that is taken for hertz.
	// A smaller one could be in MHz or GHz.
	minUnitlessHz = 1e5
)

// sample is one cross-section. A coordinate that its table lacks is NaN.
type sample struct {
	line           int
	hz, theta, phi float64 // the angles are in degrees
	// fromTheta and fromPhi are where the wave comes from.
	fromTheta, fromPhi float64
	incident           polarization // bothPolarizations if it is not stated
	rcs                float64      // m²
}

// where spells out the coordinates that a sample has.
func (s sample) where() string {
	var parts []string
	for i, format := range []string{"%.7g MHz", "θ = %.6g°", "φ = %.6g°"} {
		if x := []float64{s.hz / 1e6, s.theta, s.phi}[i]; !math.IsNaN(x) {
			parts = append(parts, fmt.Sprintf(format, x))
		}
	}
	if s.incident != bothPolarizations {
		parts = append(parts, s.incident.letter())
	}
	return strings.Join(parts, ", ")
}

// rcsTable is a table of cross-sections. It starts with one sample a row, without values.
// Reading the values may make two samples of a row, one for each plane or wave.
type rcsTable struct {
	rawTable
	columns      []rcsColumn
	samples      []sample
	polarization polarization // of the scattered field, in the samples
	source       string       // the columns that were read
	monostatic   bool
	// inBlocks is set if the file gives each frequency once, above its block of rows.
	// cutShort is set if a block has fewer rows than it declares.
	inBlocks, cutShort bool
}

// angleSuffix is what may follow the name of an angle. Its group is the unit.
const angleSuffix = `(?:s|obs|scat|scattered|angle)?(?:in)?(|deg|degs|degrees?|grad|rad|radians?)$`

// The nameKeys of the coordinates. The first group of each is its unit.
var (
	frequencyName = regexp.MustCompile(`^(?:frequency|frequenz|freq|f)(?:in)?(|[kmgt]?hz)$`)
	kaName        = regexp.MustCompile(`^k0?a()$`)
	thetaName     = regexp.MustCompile(`^(?:obs|observation)?(?:theta|th)` + angleSuffix)
	phiName       = regexp.MustCompile(`^(?:obs|observation)?(?:phi|ph)` + angleSuffix)
	waveThetaName = regexp.MustCompile(`^iwavetheta` + angleSuffix)
	wavePhiName   = regexp.MustCompile(`^iwavephi` + angleSuffix)
)

// openRCSTable reads a table's coordinates. Which of its values are read depends
// on what it is compared with.
func openRCSTable(file File, namesFlag string, o RCSOptions) (*rcsTable, error) {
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
	p := &rcsTable{rawTable: s}
	p.monostatic = p.isTdieSweep() || slices.ContainsFunc(s.Columns, func(c *table.Column) bool {
		return strings.Contains(nameKey(c.Name), "monostatic")
	})
	if err := p.unfoldHFSS(); err != nil {
		return nil, err
	}
	p.columns = p.rcsColumns()
	if err := p.readCoordinates(o); err != nil {
		return nil, err
	}
	p.readIncidentPolarizations()
	return p, p.readBlocks(o)
}

// readCoordinates makes a sample for each row.
func (p *rcsTable) readCoordinates(o RCSOptions) error {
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
	fromTheta, err := p.angles("the wave's θ", waveThetaName, nil)
	if err != nil {
		return err
	}
	fromPhi, err := p.angles("the wave's φ", wavePhiName, nil)
	if err != nil {
		return err
	}
	// The radar of a monostatic table stands where the wave comes from.
	p.monostatic = p.monostatic || math.IsNaN(theta[0]) && !math.IsNaN(fromTheta[0])
	if p.monostatic && !math.IsNaN(fromTheta[0]) {
		theta, fromTheta = fromTheta, p.constantColumn(nil)
	}
	if p.monostatic && !math.IsNaN(fromPhi[0]) {
		phi, fromPhi = fromPhi, p.constantColumn(nil)
	}
	for i, line := range p.Lines {
		if hz[i] <= 0 {
			return p.Errorf(line, "the frequency %g Hz is not positive", hz[i])
		}
		p.samples = append(p.samples, sample{line: line, hz: hz[i], theta: theta[i], phi: phi[i], fromTheta: fromTheta[i], fromPhi: fromPhi[i]})
	}
	return nil
}

// constantColumn stands in for a column that the table lacks. It is NaN if value is nil.
func (s rawTable) constantColumn(value *float64) []float64 {
	if value == nil {
		return slices.Repeat([]float64{math.NaN()}, len(s.Lines))
	}
	return slices.Repeat([]float64{*value}, len(s.Lines))
}

// frequencies returns each row's frequency in Hz: from its column, from ka, or from the options.
func (s rawTable) frequencies(o RCSOptions) ([]float64, error) {
	c, unit, err := s.find("the frequency", frequencyName)
	if err != nil {
		return nil, err
	}
	if c != nil {
		if least := slices.Index(c.Values, slices.Min(c.Values)); unit == "" && c.Values[least] < minUnitlessHz {
			return nil, s.Errorf(s.Lines[least], "%.40q has no unit, and %g could be in Hz, MHz or GHz: head it frequency_hz, frequency_mhz or frequency_ghz, in the file or with %s", c.Name, c.Values[least], s.namesFlag)
		}
		return scaled(c.Values, hertzIn(unit)), nil
	}
	if c, _, err = s.find("ka", kaName); err != nil || c == nil {
		return s.constantColumn(o.FrequencyHz), err
	}
	if o.SphereRadius == 0 {
		return nil, s.Errorf(0, "ka gives no frequency without the sphere's radius: judge this table with --sphere")
	}
	return scaled(c.Values, field.SpeedOfLight/(2*math.Pi*o.SphereRadius)), nil
}

// angles returns the named column in degrees, or the fallback if there is none.
func (s rawTable) angles(what string, name *regexp.Regexp, fallback *float64) ([]float64, error) {
	c, unit, err := s.find(what, name)
	if err != nil || c == nil {
		return s.constantColumn(fallback), err
	}
	if strings.HasPrefix(unit, "rad") {
		return scaled(c.Values, 180/math.Pi), nil
	}
	const maxRadians = 6.3 // 2π, as it may be rounded
	fractional := slices.IndexFunc(c.Values, func(v float64) bool { return v != math.Round(v) })
	if unit == "" && fractional >= 0 && max(slices.Max(c.Values), -slices.Min(c.Values)) < maxRadians {
		return nil, s.Errorf(s.Lines[fractional], "%.40q has no unit and stays within 2π, so %g could be in degrees or radians: end its name in _deg or _rad, in the file or with %s", c.Name, c.Values[fractional], s.namesFlag)
	}
	return c.Values, nil
}
