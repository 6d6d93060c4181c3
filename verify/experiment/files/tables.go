package files

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// sheet is a CSV file that is read by the names of its columns.
type sheet struct {
	header []string
	rows   [][]string
}

func readSheet(path string, rows int) (sheet, error) {
	file, err := os.Open(path)
	if err != nil {
		return sheet{}, err
	}
	defer func() { _ = file.Close() }()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return sheet{}, fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	if len(records) != rows+1 {
		return sheet{}, fmt.Errorf("%s has %d lines, not a header and %d rows", filepath.Base(path), len(records), rows)
	}
	return sheet{header: records[0], rows: records[1:]}, nil
}

// text returns a cell, or "" if there is no such column.
func (s sheet) text(row int, column string) string {
	if i := slices.Index(s.header, column); i >= 0 {
		return s.rows[row][i]
	}
	return ""
}

// number returns a cell's number, or NaN if it holds none.
func (s sheet) number(row int, column string) float64 {
	value, err := strconv.ParseFloat(s.text(row, column), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func (p RoundTrip) bistatic(out string, c solver.Case, direct *solver.Result) (Table, error) {
	s, err := readSheet(filepath.Join(out, "rcs.csv"), len(c.Frequencies)*len(c.Directions))
	if err != nil {
		return Table{}, err
	}
	return p.crossSections(s, direct.RCS, func(int, field.Direction) fixture.PlaneWave { return fixture.Incident(p.Wave) }), nil
}

func (p RoundTrip) monostatic(out string, c solver.Case, direct *solver.Result) (Table, error) {
	sent := map[string]field.Polarization{"theta": field.Theta, "phi": field.Phi}
	s, err := readSheet(filepath.Join(out, "monostatic.csv"), len(sent)*len(c.Frequencies)*len(c.Monostatic))
	if err != nil {
		return Table{}, err
	}
	return p.crossSections(s, fixture.Echoes(direct), func(row int, radar field.Direction) fixture.PlaneWave {
		if polarization, ok := sent[s.text(row, "polarization")]; ok {
			return fixture.RadarWave(radar, polarization)
		}
		return fixture.PlaneWave{} // which has no field that a row could match
	}), nil
}

// crossSections holds each row to the Mie series at the row's own frequency and angles.
func (p RoundTrip) crossSections(s sheet, direct []solver.Scattered, wave func(row int, d field.Direction) fixture.PlaneWave) (t Table) {
	const mega, floorDBsm = 1e6, -300
	areas := func(row solver.Scattered) []float64 {
		area := func(f complex128) float64 { return 4 * math.Pi * (real(f)*real(f) + imag(f)*imag(f)) }
		return []float64{area(row.Theta) + area(row.Phi), area(row.Theta), area(row.Phi)}
	}
	var got, exact, library, places, libraryPlaces []float64
	for i := range s.rows {
		at := solver.Scattered{FrequencyHz: s.number(i, "frequency_hz"), Direction: field.Direction{ThetaDeg: s.number(i, "theta_deg"), PhiDeg: s.number(i, "phi_deg")}}
		for _, column := range []string{"rcs", "rcs_theta", "rcs_phi"} {
			m2 := s.number(i, column+"_m2")
			got, t.Decibels = append(got, m2), max(t.Decibels, math.Abs(s.number(i, column+"_dbsm")-max(floorDBsm, 10*math.Log10(m2))))
		}
		t.RCS = append(t.RCS, s.number(i, "rcs_m2"))
		exact = append(exact, areas(fixture.MieSphere{Centre: p.Centre}.Row(wave(i, at.Direction), at))...)
		places = append(places, at.FrequencyHz/mega, at.Direction.ThetaDeg, at.Direction.PhiDeg)
	}
	for _, row := range direct {
		library = append(library, areas(row)...)
		libraryPlaces = append(libraryPlaces, row.FrequencyHz/mega, row.Direction.ThetaDeg, row.Direction.PhiDeg)
	}
	t.Mie, t.Library = fixture.PercentError(got, exact), max(fixture.PercentError(got, library), fixture.PercentError(places, libraryPlaces))
	return t
}

func (p RoundTrip) current(out string, c solver.Case, direct *solver.Result, f *Folder) error {
	s, err := readSheet(filepath.Join(out, "current.csv"), p.Steps)
	if err != nil {
		return err
	}
	var steps, times, norms, counted, clock []float64
	histories := make([][]r3.Vec, p.Probes)
	for i := range s.rows {
		steps, times, norms = append(steps, s.number(i, "step")), append(times, s.number(i, "time_s")), append(norms, s.number(i, "norm_a_per_m"))
		counted, clock = append(counted, float64(i)), append(clock, float64(i)*direct.TimeStep)
		for k := range histories {
			along := func(axis string) float64 { return s.number(i, fmt.Sprintf("probe%d_%s_a_per_m", k+1, axis)) }
			histories[k] = append(histories[k], r3.Vec{X: along("x"), Y: along("y"), Z: along("z")})
		}
	}
	f.Probes = p.mieError(c, c.Probes[:p.Probes], histories, times[1])
	f.Traces = max(fixture.PercentError(steps, counted), fixture.PercentError(times, clock), fixture.PercentError(norms, direct.Norm),
		fixture.PercentError(fixture.Components(slices.Concat(histories...)), fixture.Components(probeHistories(direct.Probes[:p.Probes], 1))))
	return nil
}

// probeHistories concatenates the probes' currents at steps 0, stride, 2·stride and so on.
func probeHistories(probes []solver.Probe, stride int) (currents []r3.Vec) {
	for _, probe := range probes {
		for step := 0; step < len(probe.Current); step += stride {
			currents = append(currents, probe.Current[step])
		}
	}
	return currents
}

func (p RoundTrip) series(out string, c solver.Case, direct *solver.Result, f *Folder) error {
	seconds, frames, err := readSeries(filepath.Join(out, "surface.pvd"))
	if err != nil {
		return err
	}
	var clock []float64
	for step := 0; step < p.Steps; step += p.VTKEvery {
		clock = append(clock, float64(step)*direct.TimeStep)
	}
	const rounding = 1e-12
	if !(fixture.RelativeError(seconds, clock) < rounding) {
		return fmt.Errorf("surface.pvd does not list the times of every %d steps", p.VTKEvery)
	}
	first := frames[0]
	cells, points := make([][]r3.Vec, len(first.centres)), make([][]r3.Vec, len(first.points))
	for _, frame := range frames {
		for i := range cells {
			cells[i] = append(cells[i], frame.onCells[i])
		}
		for i := range points {
			points[i] = append(points[i], frame.onPoints[i])
		}
	}
	f.Cells, f.Points = p.mieError(c, first.centres, cells, seconds[1]), p.mieError(c, first.points, points, seconds[1])
	f.Radius = reduce.Largest(first.points, func(r r3.Vec) float64 { return math.Abs(r3.Norm(r3.Sub(r, p.Centre)) - 1) })
	atCentres := direct.Probes[p.Probes:]
	f.CellsAtProbes = fixture.PercentError(fixture.Components(slices.Concat(cells[:len(atCentres)]...)), fixture.Components(probeHistories(atCentres, p.VTKEvery)))
	return nil
}
