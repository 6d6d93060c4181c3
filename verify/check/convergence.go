package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/convergence"
	"github.com/tdie/tdie/verify/result"
)

// The studies light a sphere of radius 1 m, and stay below its first interior resonance.
var (
	studyWave        = field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}
	studyFrequencies = []float64{25e6, 50e6}
)

const (
	studyPeriods = 22
	// studyFineStep, in steps per period, keeps the error in time well below that in space.
	studyFineStep = 80
	studySubject  = "a sphere of radius 1 m, in both principal planes at 25 and 50 MHz"
)

func convergenceCheck() Check {
	return Check{
		ID:      "convergence",
		Title:   "Orders of convergence",
		Claim:   "The far field converges at second order in the time step, and to the Mie series in the mesh size under each equation. Curved triangles raise the order of the geometry from 2 to 4.",
		Formula: "error ≈ C_t Δt² + C_h hᵖ + C_g h^q;  q = 2, 4, 4 on triangles of order 1, 2, 3",
		Cases: []Case{
			timeStudy("time-efie", Quick, 0.2, electricEquation, 2),
			timeStudy("time-cfie", Quick, 0.3, combinedEquation, 2),
			timeStudy("time-fine-mesh", Full, 4, combinedEquation, 6),
			spaceStudy("space-mfie", Quick, 0.8, magneticEquation, 2, 3, 4),
			spaceStudy("space-efie", Standard, 2, electricEquation, 2, 3, 4, 5),
			spaceStudy("space-cfie", Standard, 3, combinedEquation, 2, 3, 4, 6),
			spaceStudy("space-mfie-fine", Full, 6, magneticEquation, 4, 6, 8),
			spaceStudy("space-cfie-fine", Full, 6, combinedEquation, 4, 6, 8),
			geometryStudy("geometry", Standard, 2, 2, 3, 4, 6),
		},
	}
}

func studyInputs(parameters string) string {
	return fmt.Sprint(parameters, studySubject, studyWave, studyFrequencies, studyPeriods)
}

// studySolve returns a sphere's far field at every 30° of both principal planes.
func studySolve(ctx context.Context, equation formulation, nu, order, perPeriod int) (*mesh.Mesh, []solver.Scattered, error) {
	m, err := geodesic(nu, order)
	if err != nil {
		return nil, nil, err
	}
	c := equation.pose(m, studyWave, perPeriod, studyPeriods)
	c.Frequencies, c.Directions = studyFrequencies, principalCuts(30)
	res, err := settledSolve(ctx, c, solver.Options{})
	if err != nil {
		return nil, nil, err
	}
	return m, res.RCS, nil
}

// studyPath is a far field at each level. Its error keeps one shape and shrinks
// as stepᵖ, so the distance that it has travelled converges at the same order. A
// single direction would not do: two terms of its error may cancel.
type studyPath struct {
	last      []float64
	changes   ladder // from each level to the next, in per cent
	travelled ladder
}

func (p *studyPath) add(step float64, far []float64) {
	distance := 0.0
	if p.last != nil {
		p.changes.add(step, percentApart(p.last, far))
		distance = p.travelled.finest() + p.changes.finest()
	}
	p.travelled.add(step, distance)
	p.last = far
}

// extrapolate records Richardson's estimate of the finest level's error, in per cent.
func (p *studyPath) extrapolate(r *Recorder, study, actual string) (float64, error) {
	e, err := convergence.Richardson(p.travelled, 100*fieldTolerance)
	if err != nil {
		return 0, fmt.Errorf("extrapolating the far field: %w", err)
	}
	r.Measure("Richardson's estimate of the finest level's error", "%", e.Error, Pinned(0, 1000*fieldTolerance))
	r.Table(result.Table{
		Title:  "Richardson extrapolation from the three finest levels",
		Header: []string{"Study", "Last change (%)", "Order", "Estimated error (%)", "Error against Mie (%)"},
		Rows:   [][]string{{study, fmt.Sprintf("%.4f", p.changes.finest()), fmt.Sprintf("%.2f", e.Order), fmt.Sprintf("%.4f", e.Error), actual}},
	})
	return e.Error, nil
}

func timeStudy(name string, tier Tier, cost float64, equation formulation, nu int) Case {
	// The constant of Δt² varies with the windows and N, so the fit needs a long baseline.
	levels := []int{5, 10, 20, 40, 80, 160}
	run := func(ctx context.Context, r *Recorder) error {
		var path, late studyPath
		for _, perPeriod := range levels {
			_, rows, err := studySolve(ctx, equation, nu, 3, perPeriod)
			if err != nil {
				return err
			}
			step := 1 / float64(perPeriod)
			path.add(step, farParts(rows))
			late.add(step, farParts(studyDelayed(rows, step/2/studyWave.MaxHz())))
		}
		const slack = 0.2
		order := path.changes.recordOrder(r, "change on halving Δt", Pinned(0, 1e-3))
		r.Measure("distance of the order from 2", "", math.Abs(order-2), AtMost(slack, "hat functions interpolate at second order; a tenth of that allows for a constant that shifts as the windows and N change with Δt"))
		r.Notef("The orders between successive levels are %.2f.", path.changes.localOrders())
		lateOrder, err := convergence.Order(late.changes, 100*fieldTolerance)
		if err != nil {
			return err
		}
		r.Measure("the same with the current half a step late", "", math.Abs(lateOrder-2), Above(slack, "an error of timing is of first order"), Control())
		label := fmt.Sprintf("%s, %d unknowns", equation, 30*nu*nu)
		r.Figure(ladderFigure("time", "Convergence in the time step", "Δt f_max", "Change of the far field from 2Δt (%)",
			path.changes.curve(fmt.Sprintf("%s: order %.2f", label, order))))
		_, err = path.extrapolate(r, "Δt: "+label, "")
		return err
	}
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: run, Inputs: studyInputs(fmt.Sprint(equation, nu, levels)),
		Description: fmt.Sprintf("The %s's complex far field of %s, on one mesh of %d unknowns, at 5 to 160 steps per period.", equation, studySubject, 30*nu*nu),
	}
}

// studyDelayed returns the far field of the same current, later by some seconds.
func studyDelayed(rows []solver.Scattered, seconds float64) []solver.Scattered {
	rows = slices.Clone(rows)
	for i := range rows {
		sin, cos := math.Sincos(-2 * math.Pi * rows[i].FrequencyHz * seconds)
		rows[i].Theta *= complex(cos, sin)
		rows[i].Phi *= complex(cos, sin)
	}
	return rows
}

func spaceStudy(name string, tier Tier, cost float64, equation formulation, levels ...int) Case {
	least, reason := 1.5, "RWG currents converge as h^(3/2), and their far field no slower"
	if equation == electricEquation {
		least, reason = 2.5, "Galerkin's far field is stationary, which doubles the currents' order of 3/2 as h → 0"
	}
	run := func(ctx context.Context, r *Recorder) error {
		var errs, wrongErrs ladder
		var path studyPath
		for _, nu := range levels {
			m, rows, err := studySolve(ctx, equation, nu, 3, studyFineStep)
			if err != nil {
				return err
			}
			exact, err := mieRCS(1, rows)
			if err != nil {
				return err
			}
			wrong, err := mieRCS(1.01, rows)
			if err != nil {
				return err
			}
			errs.add(m.MeanEdge(), percentApart(crossSections(rows), exact))
			wrongErrs.add(m.MeanEdge(), percentApart(crossSections(rows), wrong))
			path.add(m.MeanEdge(), crossSections(rows))
		}
		r.Measure("error on the finest mesh", "%", errs.finest(), linearError(slices.Max(studyFrequencies), levels[len(levels)-1]), Reference(), pinnedPercent())
		order := errs.recordOrder(r, "error", AtLeast(least, reason), Pinned(0, 1e-3))
		stalled, err := convergence.Order(wrongErrs, 100*fieldTolerance)
		if err != nil {
			return err
		}
		r.Measure("order towards a sphere 1% larger", "", stalled, Below(least, "the error against a wrong answer stalls"), Control())
		label := fmt.Sprintf("%s, %d to %d unknowns", equation, 30*levels[0]*levels[0], 30*levels[len(levels)-1]*levels[len(levels)-1])
		r.Figure(ladderFigure("space", "Convergence in the mesh size", "Mean edge (m)", "RCS against Mie, relative L2 (%)",
			errs.curve(fmt.Sprintf("%s: order %.2f", label, order))))
		estimate, err := path.extrapolate(r, "h: "+label, fmt.Sprintf("%.4f", errs.finest()))
		if err != nil {
			return err
		}
		r.Measure("error against Mie, over the estimate", "", errs.finest()/estimate,
			AtMost(1.25, "the safety factor of the grid convergence index, for an order observed on three levels"))
		return nil
	}
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: run, Inputs: studyInputs(fmt.Sprint(equation, levels, studyFineStep)),
		Description: fmt.Sprintf("The %s's RCS of %s, against the Mie series, on %d meshes of cubic triangles at %d steps per period.", equation, studySubject, len(levels), studyFineStep),
	}
}

func geometryStudy(name string, tier Tier, cost float64, levels ...int) Case {
	run := func(ctx context.Context, r *Recorder) error {
		var areas, fields [mesh.MaxOrder]ladder
		for _, nu := range levels {
			var cubic []float64
			for order := mesh.MaxOrder; order >= 1; order-- {
				m, rows, err := studySolve(ctx, electricEquation, nu, order, 20)
				if err != nil {
					return err
				}
				if order == mesh.MaxOrder {
					cubic = farParts(rows)
				}
				areas[order-1].add(m.MeanEdge(), 100*math.Abs(m.Area()/(4*math.Pi)-1))
				fields[order-1].add(m.MeanEdge(), percentApart(farParts(rows), cubic))
			}
		}
		const slack = 0.3
		var areaCurves, fieldCurves []result.Curve
		var flatOrder float64
		for i, kind := range []string{"flat", "quadratic", "cubic"} {
			want := []float64{2, 4, 4}[i]
			converges := AtLeast(want-slack, fmt.Sprintf("%g in the limit: degree p interpolates at order p + 1, and an even p gains one more in the mean", want))
			areas[i].recordOrder(r, "area's error, "+kind, converges)
			areaCurves = append(areaCurves, areas[i].curve("Triangles: "+kind))
			if i+1 < mesh.MaxOrder {
				if order := fields[i].recordOrder(r, "far field's distance from cubic, "+kind, converges); i == 0 {
					flatOrder = order
				}
				fieldCurves = append(fieldCurves, fields[i].curve("Triangles: "+kind), fields[i].slope(fmt.Sprint("Order ", want), want))
			}
		}
		r.Measure("order of flat triangles, judged as curved", "", flatOrder, Below(4-slack, "a solver that ignored curvature would be caught"), Control())
		r.Figure(ladderFigure("geometry", "What the triangles' order does to the far field", "Mean edge (m)", "Distance from cubic triangles (%)", fieldCurves...))
		r.Figure(ladderFigure("area", "What the triangles' order does to the area", "Mean edge (m)", "Error of the area (%)", areaCurves...))
		return nil
	}
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: run, Inputs: studyInputs(fmt.Sprint("geometry", levels)),
		Description: "The EFIE's far field of " + studySubject + ", on flat, quadratic and cubic triangles. " +
			"They share their corners, unknowns and time step, so that their differences are the geometry's alone.",
	}
}
