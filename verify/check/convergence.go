package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of convergence.
var (
	// SecondOrder limits the distance of an observed order in Δt from 2.
	SecondOrder = AtMost(0.2, "hat functions interpolate at second order; a tenth of that allows for the next term at the coarsest step")
	// WithinSecondOrder limits the change on halving Δt, over (ωΔt)².
	WithinSecondOrder = AtMost(5.0/8, "a hat function misses a delayed wave by at most (ωΔt)²/8, and at 2Δt by four times that")
	// RWGOrder limits an observed order in h from below.
	RWGOrder = AtLeast(1.5, "RWG currents converge as h^(3/2), and their far field no slower")
	// WithinEstimate limits the true error over Richardson's estimate of it.
	WithinEstimate = AtMost(1.25, "the safety factor of the grid convergence index, for an order observed on three levels")
)

// SpaceOrder limits the order in h of an equation's far field.
func SpaceOrder(equation experiment.Equation) Option {
	if equation == experiment.EFIE {
		return AtLeast(2.5, "Galerkin's far field is stationary, which doubles the currents' order of 3/2 as h → 0")
	}
	return RWGOrder
}

// SpaceError limits the error against Mie on a study's finest mesh.
func SpaceError(s scattering.Study) Option {
	return LinearError(slices.Max(s.Frequencies), slices.Max(s.Meshes))
}

// GeometryOrder limits from below the order in h at which triangles of a polynomial degree
// converge to the true surface.
func GeometryOrder(degree int) Option {
	const slack = 0.3 // empirical: the meshes are too coarse to show the order in the limit
	order := float64(degree + 2 - degree%2)
	return AtLeast(order-slack, fmt.Sprintf("%g in the limit: degree p interpolates at order p + 1, and an even p gains one more in the mean", order))
}

// The cases of convergence.
var (
	TimeStudies = Experiments[scattering.TimeConvergence]{
		timeOrder(Case{Name: "time-efie", Cost: 1}, experiment.EFIE, studyCone(0.6, paperOrder)),
		timeOrder(Case{Name: "time-cfie", Tier: Standard, Cost: 1.5}, experiment.CFIE, studyCone(0.6, paperOrder)),
		timeOrder(Case{Name: "time-plate", Tier: Standard, Cost: 1}, experiment.EFIE, scattering.TimeStudy{
			Body: "plate 2 m square", Mesh: func() (*mesh.Mesh, error) { return shape.Plate(2, 2, 0.6) },
		}),
		timeOrder(Case{Name: "time-fine-mesh", Tier: Full, Cost: 12}, experiment.CFIE, studyCone(0.35, 0)),
	}
	SphereTimeStudy = timeBound(Case{Name: "time-sphere", Tier: Standard, Cost: 1}, experiment.EFIE, scattering.TimeStudy{
		Body: "sphere of radius 1 m", ExpansionOrder: paperOrder,
		Mesh: func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, cubic) },
	})
	SpaceStudies = Experiments[scattering.SpaceConvergence]{
		spaceStudy(Case{Name: "space-mfie", Cost: 5}, experiment.MFIE, []int{2, 3, 4}),
		spaceStudy(Case{Name: "space-efie", Tier: Standard, Cost: 2}, experiment.EFIE, []int{2, 3, 4, 5}),
		spaceStudy(Case{Name: "space-cfie", Tier: Standard, Cost: 3}, experiment.CFIE, []int{2, 3, 4, 6}),
		spaceStudy(Case{Name: "space-mfie-fine", Tier: Full, Cost: 6}, experiment.MFIE, []int{4, 6, 8}),
		spaceStudy(Case{Name: "space-cfie-fine", Tier: Full, Cost: 6}, experiment.CFIE, []int{4, 6, 8}),
	}
	GeometryStudy = geometryStudy(Case{Name: "geometry", Tier: Standard, Cost: 2}, []int{2, 3, 4, 6})
)

func convergenceCheck() Check {
	return Check{
		ID: "convergence", Title: "Orders of convergence", Cases: cases(TimeStudies, SphereTimeStudy, SpaceStudies, GeometryStudy),
		Claim: "On a cone and a plate, the far field converges at second order with every halving of the time step. " +
			"On a sphere single halvings stray from that order, and the changes only keep below a bound of second order. " +
			"It converges to the Mie series in the mesh size under each equation, and curved triangles raise the order of the geometry from 2 to 4.",
		Formula: "error ≈ C_t Δt² + C_h hᵖ + C_g h^q;  q = 2, 4, 4 on triangles of order 1, 2, 3",
	}
}

const studySubject = "a sphere of radius 1 m, in both principal planes at 25 and 50 MHz"

// study returns a refinement study whose band lies below the sphere's first interior
// resonance.
func study(equation experiment.Equation, meshes []int, perPeriod ...int) scattering.Study {
	return scattering.Study{
		Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}, Frequencies: []float64{25e6, 50e6}, Periods: 22,
		Equation: equation, Meshes: meshes, PerPeriod: perPeriod,
	}
}

func studyInputs(s scattering.Study, parameters string) string {
	return fmt.Sprint(parameters, studySubject, s.Wave, s.Frequencies, s.Periods)
}

func recordEstimate(r *Recorder, e scattering.Extrapolation) {
	r.Measure("Richardson's estimate of the finest level's error", "%", e.Error, pinnedAbsolute(1000*fieldTolerance))
}

// studyCone returns a cone with edges of a size in metres, at a fixed expansion order N. An
// order of 0 takes the order rule's.
func studyCone(size float64, order int) scattering.TimeStudy {
	return scattering.TimeStudy{
		Body: fmt.Sprintf("cone with edges of %g m", size), ExpansionOrder: order,
		Mesh: func() (*mesh.Mesh, error) { return shape.Cone(1, 2, size, cubic) },
	}
}

// timeBound holds every change on halving Δt below a bound of second order.
func timeBound(c Case, equation experiment.Equation, s scattering.TimeStudy) Experiment[scattering.TimeConvergence] {
	s.Study = study(equation, nil, 5, 10, 20, 40, 80, 160)
	order := "the default order rule"
	if s.ExpansionOrder > 0 {
		order = fmt.Sprintf("N = %d and the same quadrature at every step", s.ExpansionOrder)
	}
	c.Inputs = fmt.Sprint(s.Body, s.ExpansionOrder, s.Study)
	c.Description = fmt.Sprintf("The %s's complex far field of a %s, in both principal planes at 25 and 50 MHz, from 5 to 160 steps per period, with %s.", equation, s.Body, order)
	return Experiment[scattering.TimeConvergence]{Case: c, Perform: s.Perform, Record: func(r *Recorder, t scattering.TimeConvergence) {
		r.Series("change on halving Δt at each level", "%", t.Changes.Errors(), pinnedPercent)
		r.Measure("largest change over (ωΔt)²", "", slices.Max(t.Factors(t.Changes)), WithinSecondOrder)
		r.Measure("the same with the body half a step downstream", "", slices.Max(t.Factors(t.Displaced)), WithinSecondOrder.Missed(firstOrder))
		recordEstimate(r, t.Richardson)
		r.Notef("The orders between successive levels are %.2f.", t.Changes.LocalOrders())
		plot, table := figure.InTime(t)
		r.Figure(plot)
		r.Table(table)
	}}
}

const firstOrder = "an error of timing is of first order"

// timeOrder is [timeBound] that also requires order 2 at each halving. That holds only on a
// body that focuses no echo: see [scattering.TimeStudy].
func timeOrder(c Case, equation experiment.Equation, s scattering.TimeStudy) Experiment[scattering.TimeConvergence] {
	e := timeBound(c, equation, s)
	recordBound, fromTwo := e.Record, func(order float64) float64 { return math.Abs(order - 2) }
	e.Record = func(r *Recorder, t scattering.TimeConvergence) {
		for i, order := range t.Changes.LocalOrders() {
			r.Measure(fmt.Sprintf("distance of the order from 2, at %d a period", t.PerPeriod[i+2]), "", fromTwo(order), SecondOrder, Headline())
		}
		r.Measure("least distance with the body half a step downstream", "", reduce.Least(t.Displaced.LocalOrders(), fromTwo), SecondOrder.Missed(firstOrder))
		recordBound(r, t)
	}
	return e
}

func spaceStudy(c Case, equation experiment.Equation, meshes []int) Experiment[scattering.SpaceConvergence] {
	const fineStep = 80 // a period, which keeps the error in time well below that in space
	s := study(equation, meshes, fineStep)
	c.Inputs = studyInputs(s, fmt.Sprint(equation, meshes, fineStep))
	c.Description = fmt.Sprintf("The %s's RCS of %s, against the Mie series, on %d meshes of cubic triangles at %d steps per period.", equation, studySubject, len(meshes), fineStep)
	return Experiment[scattering.SpaceConvergence]{Case: c, Perform: s.InSpace, Record: func(r *Recorder, h scattering.SpaceConvergence) {
		r.Measure("error on the finest mesh", "%", h.Errors.Finest(), SpaceError(s), Reference(), pinnedPercent)
		recordLadder(r, "error", h.Errors, SpaceOrder(equation), pinnedAbsolute(1e-3))
		r.Measure("order towards a sphere 1% larger", "", h.Larger.Order(), SpaceOrder(equation).Missed("the error against a wrong answer stalls"))
		recordEstimate(r, h.Richardson)
		r.Measure("error against Mie, over the estimate", "", h.Errors.Finest()/h.Richardson.Error, WithinEstimate)
		plot, table := figure.InSpace(h)
		r.Figure(plot)
		r.Table(table)
	}}
}

func geometryStudy(c Case, meshes []int) Experiment[scattering.GeometryConvergence] {
	const perPeriod = 20
	s := study(experiment.EFIE, meshes, perPeriod)
	c.Inputs = studyInputs(s, fmt.Sprint("geometry", meshes))
	c.Description = "The EFIE's far field of " + studySubject + ", on flat, quadratic and cubic triangles. " +
		"They share their corners, unknowns and time step, so that their differences are the geometry's alone."
	return Experiment[scattering.GeometryConvergence]{Case: c, Perform: s.InGeometry, Record: func(r *Recorder, g scattering.GeometryConvergence) {
		for i, kind := range []string{"flat", "quadratic", "cubic"} {
			degree := i + 1
			recordLadder(r, "area's error, "+kind, g.Area[degree], GeometryOrder(degree))
			if g.Field[degree] != nil {
				recordLadder(r, "far field's distance from cubic, "+kind, g.Field[degree], GeometryOrder(degree))
			}
		}
		r.Measure("order of flat triangles, judged as curved", "", g.Field[1].Order(), GeometryOrder(quadratic).Missed("a solver that ignored curvature would be caught"))
		r.Figure(figure.GeometryField(g))
		r.Figure(figure.GeometryArea(g))
	}}
}
