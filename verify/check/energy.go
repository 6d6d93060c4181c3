package check

import (
	"fmt"

	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/scattering"
	"github.com/tdie/tdie/verify/internal/figure"
)

// The limits of the energy balance: its error in per cent, and its order of convergence.
var (
	EnergyError = AtMost(1, "a perfect conductor absorbs nothing, so all of this is discretisation error")
	EnergyOrder = AtLeast(1.5, "the error is of order 2 in Δt, and at least 3/2 in h")
)

// The cases of the energy balance. A balance would hold if both sides were wrong by one
// factor, so a sphere's work is also compared with the Mie series.
var (
	EnergySpheres = Experiments[scattering.Balance]{
		energyCase(Case{Name: "sphere-cfie", Cost: 1.5}, sphereEnergy(experiment.CFIE)),
		energyCase(Case{Name: "sphere-efie", Tier: Standard, Cost: 0.6}, sphereEnergy(experiment.EFIE)),
	}
	EnergyBodies = Experiments[scattering.Balance]{
		energyCase(Case{Name: "plate", Cost: 0.2}, scattering.Energy{
			Body: "a 1 m × 0.5 m plate", Equation: experiment.EFIE, CenterHz: 100e6, Levels: []int{2, 3, 4},
			Mesh: func(nu int) (*mesh.Mesh, error) { return shape.Plate(1, 0.5, 0.5/float64(nu)) },
		}),
		energyCase(Case{Name: "cone", Tier: Standard, Cost: 1.5}, scattering.Energy{
			Body: "a cone of radius 0.8 m and height 1.6 m", Equation: experiment.EFIE, CenterHz: 50e6, Levels: []int{2, 3, 4},
			Mesh: func(nu int) (*mesh.Mesh, error) { return shape.Cone(0.8, 1.6, 0.8/float64(nu), quadratic) },
		}),
		energyCase(Case{Name: "torus", Tier: Full, Cost: 6}, scattering.Energy{
			Body: "a torus of radii 0.7 m and 0.4 m", Equation: experiment.CFIE, CenterHz: 50e6, Levels: []int{3, 4, 6},
			Mesh: func(nu int) (*mesh.Mesh, error) { return shape.Torus(0.7, 0.4, 0.9/float64(nu), quadratic) },
		}),
	}
)

func energyCheck() Check {
	return Check{
		ID: "energy", Title: "Conservation of energy", Cases: cases(EnergySpheres, EnergyBodies),
		Claim:   "The work that the incident field does on the current is all radiated: over the pulse, and at each frequency.",
		Formula: "∫∫ Eⁱ·J dS dt = (2/η₀) ∫ |S(f)|² σ_sca df;  σ_sca = ∮ |F|² dΩ = −(4π/k) Im û·F(k̂)",
	}
}

func sphereEnergy(equation experiment.Equation) scattering.Energy {
	return scattering.Energy{
		Body: "a sphere of radius 1 m", UnitSphere: true, Equation: equation, CenterHz: 50e6, Levels: []int{2, 3, 4},
		Mesh: func(nu int) (*mesh.Mesh, error) { return shape.Sphere(1, experiment.GeodesicEdge(nu), cubic) },
	}
}

func energyCase(c Case, e scattering.Energy) Experiment[scattering.Balance] {
	c.Description = fmt.Sprintf("The %s on %s, lit obliquely from 0 to %g MHz, with the mesh and the step refined together. "+
		"The work is summed in time on the surface, and the radiated energy over frequency in the far field.", e.Equation, e.Body, 2*e.CenterHz/1e6)
	c.Inputs = fmt.Sprint(e.Body, e.Equation, e.Wave(), e.Levels, scattering.EnergyPeriods, scattering.EnergyBins)
	return Experiment[scattering.Balance]{Case: c, Perform: e.Perform, Record: recordEnergy}
}

func recordEnergy(r *Recorder, b scattering.Balance) {
	upset := EnergyError.Missed("a step that is too long for the band must upset the balance")
	r.Measure("work of the incident field", "nJ", b.Finest().Work, pinnedField)
	r.Measure("radiated energy", "nJ", b.Finest().Radiated, pinnedField)
	r.Measure("imbalance", "%", b.Imbalance.Finest(), EnergyError, Headline())
	recordLadder(r, "imbalance", b.Imbalance, EnergyOrder)
	r.Measure("error in the optical theorem", "%", b.Optical.Finest(), EnergyError)
	recordLadder(r, "error in the optical theorem", b.Optical, EnergyOrder)
	r.Measure("imbalance at 5 steps a period", "%", b.LongStep.Imbalance(), upset)
	r.Measure("optical theorem at 5 steps a period", "%", b.LongStep.OpticalError(), upset)
	r.Table(figure.EnergyTable(b))
	r.Figure(figure.Imbalance(b))
	if b.UnitSphere {
		r.Measure("work against the Mie series", "%", b.AgainstMie, EnergyError, Reference(), pinnedPercent)
		r.Figure(figure.OpticalTheorem(b))
	}
}
