package check

import (
	"context"
	_ "embed"
	"fmt"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/result"
)

var (
	//go:embed data/nacelle.csv
	scuffNacelleTable string
	//go:embed data/plate.csv
	scuffPlateTable string
)

// scuffBody is a body whose bistatic RCS SCUFF-EM has computed on a fine, graded mesh.
type scuffBody struct {
	name, table string
	mesh        func(size, ratio float64) (*mesh.Mesh, error)
	wave        field.Wave
	periods     int
	limit       float64 // in per cent
	reason      string
}

func scuffCheck() Check {
	nacelle := scuffBody{
		name: "nacelle", table: scuffNacelleTable, periods: 60,
		mesh:  func(size, ratio float64) (*mesh.Mesh, error) { return shape.GradedNacelle(size, ratio, 2) },
		wave:  field.Wave{CenterHz: 50e6, BandwidthHz: 49.5e6, Direction: field.Direction{ThetaDeg: 90, PhiDeg: 5}},
		limit: 2, reason: "two discretisations of a body with creases; the reference itself is uncertain by up to 0.5%",
	}
	plate := scuffBody{
		name: "plate", table: scuffPlateTable, periods: 30,
		mesh:  func(size, ratio float64) (*mesh.Mesh, error) { return shape.GradedPlate(1, 1, size, ratio) },
		wave:  field.Wave{CenterHz: 150e6, BandwidthHz: 149e6},
		limit: 4, reason: "the current is singular at the rim, where both programs converge only as h; the reference itself is uncertain by up to 0.8%",
	}
	return Check{
		ID:      "scuff",
		Title:   "Another solver",
		Claim:   "The bistatic RCS of the nacelle and of a plate agrees with SCUFF-EM, a frequency-domain solver, at every frequency.",
		Formula: "‖σ − σ_ref‖₂ / ‖σ_ref‖₂ over the directions of one frequency",
		Cases: []Case{
			nacelle.define("nacelle-coarse", Quick, 0.3, 0.85, 1, 20),
			plate.define("plate-coarse", Quick, 0.3, 0.2, 10, 20),
			nacelle.define("nacelle", Standard, 3, 0.45, 3, 30),
			plate.define("plate", Standard, 1.5, 1.0/12, 12, 30),
			nacelle.define("nacelle-fine", Full, 25, 0.28, 4, 40),
			plate.define("plate-fine", Full, 5, 0.05, 16, 40),
		},
	}
}

func (b scuffBody) define(name string, tier Tier, cost, size, ratio float64, perPeriod int) Case {
	grading := ""
	if ratio > 1 {
		grading = fmt.Sprintf(", graded %g to 1 at its edges", ratio)
	}
	return Case{
		Name: name, Tier: tier, Cost: cost, Inputs: fmt.Sprint(b.table, b.wave, b.periods, size, ratio, perPeriod),
		Description: fmt.Sprintf("The EFIE on the %s, with triangles of %.2g m%s, and %d steps per period. One pulse of %g ± %g MHz gives all three frequencies.",
			b.name, size, grading, perPeriod, b.wave.CenterHz/1e6, b.wave.BandwidthHz/1e6),
		Run: func(ctx context.Context, r *Recorder) error {
			m, err := b.mesh(size, ratio)
			if err != nil {
				return err
			}
			return b.compare(ctx, r, name, electricEquation.pose(m, b.wave, perPeriod, b.periods))
		},
	}
}

func (b scuffBody) compare(ctx context.Context, r *Recorder, name string, c solver.Case) error {
	rows, err := readTabulated(b.table, "frequency_hz,theta_deg,phi_deg,rcs_m2,rcs_coarser_m2")
	if err != nil {
		return err
	}
	var want, coarser []float64
	for _, row := range rows { // every frequency has the same directions
		if !slices.Contains(c.Frequencies, row[0].value) {
			c.Frequencies = append(c.Frequencies, row[0].value)
		}
		if len(c.Frequencies) == 1 {
			c.Directions = append(c.Directions, field.Direction{ThetaDeg: row[1].value, PhiDeg: row[2].value})
		}
		want, coarser = append(want, row[3].value), append(coarser, row[4].value)
	}
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return err
	}
	res, err := settledSolve(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return err
	}
	c.Wave.Polarization = field.Phi
	crossed, err := solver.Solve(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return err
	}
	if crossed.BlewUp {
		return fmt.Errorf("the control blew up at step %d", crossed.Steps)
	}
	table := result.Table{Title: "Against SCUFF-EM", Header: []string{"Case", "Unknowns", "Frequency (MHz)", "Difference (%)", "Uncertainty of the reference (%)"}}
	figure := result.Figure{
		ID: name, Title: fmt.Sprintf("The %s with %d unknowns, at φ = %g°", b.name, res.Unknowns, c.Directions[0].PhiDeg),
		X: result.Axis{Label: "θ (degrees)"}, Y: result.Axis{Label: "RCS (m²)"},
	}
	var thetas []float64
	for i := 0; c.Directions[i].PhiDeg == c.Directions[0].PhiDeg; i++ {
		thetas = append(thetas, c.Directions[i].ThetaDeg)
	}
	got, n, crossedMiss := crossSections(res.RCS), len(c.Directions), 0.0
	for f, hz := range c.Frequencies {
		ours, theirs, at := got[f*n:][:n], want[f*n:][:n], fmt.Sprintf("%g MHz", hz/1e6)
		miss := percentApart(ours, theirs)
		r.Measure("difference at "+at, "%", miss, AtMost(b.limit, b.reason), Reference(), pinnedPercent())
		r.Series("RCS at "+at, "m²", ours, Pinned(fieldTolerance, 0))
		crossedMiss = max(crossedMiss, percentApart(crossSections(crossed.RCS[f*n:][:n]), theirs))
		table.Rows = append(table.Rows, []string{
			name, fmt.Sprint(res.Unknowns), fmt.Sprint(hz / 1e6), fmt.Sprintf("%.2f", miss), fmt.Sprintf("%.2f", 2*percentApart(coarser[f*n:][:n], theirs)),
		})
		figure.Curves = append(figure.Curves, result.Thin(thetas, ours, n).Named(at, ""), result.Thin(thetas, theirs, n).Named(at+", SCUFF-EM", result.Points))
	}
	r.Measure("worst difference in the other polarisation", "%", crossedMiss, Above(b.limit, "the wrong wave must miss"), Control())
	r.Table(table)
	r.Figure(figure)
	return nil
}
