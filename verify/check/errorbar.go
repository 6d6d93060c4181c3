package check

import (
	"fmt"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
)

// The limits of an error bar. BarCoverage is in per cent of the points, and the last three are
// in dB. The estimator's own constants were chosen on other bodies than these.
var (
	BarCoverage = AtLeast(95, "the coverage of a numerical uncertainty in ASME V&V 20")
	BarWidth    = AtMost(4, "a bar that is far wider than the error says nothing of it")
	ErrorLeft   = AtMost(0.5, "extrapolation is worth reporting only if it halves the error")

	ExtrapolatedMean  = AtMost(0.01, "a tenth of the limit for one run of the sphere")
	ExtrapolatedFine  = AtMost(0.001, "a tenth of that again, on a mesh that only sectors afford")
	ExtrapolatedWorst = AtMost(0.1, "the limit for the mean of one run, held at every degree")
)

// The studies of the error bars.
var (
	BarsOnBodies = Experiments[scattering.BarTrial]{
		barCase(Case{Name: "plate-coarse", Cost: 0.6}, "square plate, against SCUFF-EM", plateBars(0.2)),
		barCase(Case{Name: "plate", Tier: Standard, Cost: 3}, "square plate, against SCUFF-EM", plateBars(0.1)),
		barCase(Case{Name: "nacelle", Tier: Full, Cost: 18}, "nacelle, against SCUFF-EM", scattering.ErrorBars{
			Mesh: func(size float64) (*mesh.Mesh, error) { return shape.Nacelle(size, cubic) }, Size: 0.85,
			Wave: experiment.NacelleWave(50e6), PerPeriod: 12, Table: scuffNacelleTable, Frequencies: []float64{30e6, 50e6, 70e6},
		}),
	}
	BarsOnSphere = Experiments[scattering.BarTrial]{
		sphereBarCase(Case{Name: "sphere-sectors", Tier: Standard, Cost: 3}, "in sectors",
			scattering.ErrorBars{Mesh: sectoredSphere, Size: 0.2, PerPeriod: 20}, ExtrapolatedMean),
		sphereBarCase(Case{Name: "sphere", Tier: Full, Cost: 28}, "on geodesic meshes",
			scattering.ErrorBars{Mesh: geodesicSphere, Size: experiment.GeodesicEdge(6), PerPeriod: 15}, ExtrapolatedMean),
	}
	BarsOnFineSphere = sphereBarCase(Case{Name: "sphere-sectors-fine", Tier: Full, Cost: 35}, "in sectors",
		scattering.ErrorBars{Mesh: sectoredSphere, Size: 0.07, PerPeriod: 38}, ExtrapolatedFine)
)

func errorBarCheck() Check {
	return Check{
		ID: "error-bars", Title: "Error bars", Cases: cases(BarsOnBodies, BarsOnSphere, BarsOnFineSphere),
		Claim:   "The bar that three levels give covers the true error without being far wider, and extrapolation at least halves that error.",
		Formula: "F₀ = F₃ + (F₃ − F₂)/((h₂/h₃)ᵖ − 1)",
	}
}

func geodesicSphere(size float64) (*mesh.Mesh, error) { return shape.Sphere(1, size, cubic) }

func sectoredSphere(size float64) (*mesh.Mesh, error) {
	p, err := shape.SphereProfile(1)
	if err != nil {
		return nil, err
	}
	return p.Sectored(shape.Sectoring{Size: size, Order: mesh.MaxOrder})
}

// plateBars refines a plate from edges of a size in metres, with a time step in proportion.
func plateBars(size float64) scattering.ErrorBars {
	return scattering.ErrorBars{
		Mesh: func(size float64) (*mesh.Mesh, error) { return shape.Plate(1, 1, size) }, Size: size,
		Wave: field.Wave{CenterHz: 150e6, BandwidthHz: 149e6}, PerPeriod: int(2/size + 0.5), Table: scuffPlateTable, Frequencies: []float64{75e6, 150e6, 225e6},
	}
}

func barCase(c Case, body string, e scattering.ErrorBars) Experiment[scattering.BarTrial] {
	c.Inputs = fmt.Sprint(body, e.Table, e.Size, e.Wave, e.PerPeriod, e.Frequencies)
	c.Description = fmt.Sprintf("The %s. The levels start from edges of %g m and %d steps per period, with the default α.", body, e.Size, e.PerPeriod)
	return Experiment[scattering.BarTrial]{Case: c, Perform: e.Perform, Record: func(r *Recorder, t scattering.BarTrial) {
		recordBars(r, t)
		r.Table(figure.ErrorBarTable(c.Name, t))
		r.Figure(figure.ErrorBars(c.Name, t))
	}}
}

func sphereBarCase(c Case, how string, study scattering.ErrorBars, mean Option) Experiment[scattering.BarTrial] {
	study.Wave, study.Frequencies = experiment.SphereWave(), []float64{50e6, 150e6, 250e6}
	e := barCase(c, "paper's sphere "+how+", against Mie at every degree", study)
	common := e.Record
	e.Record = func(r *Recorder, t scattering.BarTrial) {
		common(r, t)
		r.Measure("mean error, extrapolated", "dB", t.MeanError(scattering.Extrapolated), mean, Reference(), pinnedAbsolute(1e-6))
		r.Measure("worst error, extrapolated", "dB", t.WorstError(scattering.Extrapolated), ExtrapolatedWorst, Reference(), pinnedAbsolute(1e-4))
		r.Measure("mean error of the first level", "dB", t.MeanError(scattering.Coarsest), mean.Missed("the case as given must miss"))
	}
	return e
}

// pinnedBar is for values that come from differences between levels. Those are about a
// thousandth of the field, so rounding moves them a thousand times as much.
var pinnedBar = pinnedRelative(1e3 * fieldTolerance)

func recordBars(r *Recorder, t scattering.BarTrial) {
	r.Measure("points that the bar covers", "%", t.Coverage(scattering.Finest), BarCoverage, Headline())
	r.Measure("mean bar over mean error", "", t.Width(scattering.Finest), BarWidth, pinnedBar)
	r.Measure("error left by extrapolation", "", t.ErrorLeft(scattering.Extrapolated), ErrorLeft, pinnedAbsolute(1e-4))
	r.Series("observed order", "", t.Orders(), pinnedBar)
	r.Series("bar", "m²", t.Bars(), pinnedBar)
	r.Measure("points covered about the first level", "%", t.Coverage(scattering.Coarsest), BarCoverage.Missed("the bar must be too narrow for a coarser run"))
	r.Measure("mean bar over the extrapolation's error", "", t.Width(scattering.Extrapolated), BarWidth.Missed("the bar must be too wide for a better value"))
}
