package scattering

import (
	"context"
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/mie"
)

const (
	// EnergyPeriods is the length of each run, in periods of f_max.
	EnergyPeriods = 30
	// EnergyBins is the number of frequencies in the midpoint rule over the band. The rule is
	// exact for a field that lasts less than that many periods of f_max.
	EnergyBins = 16
	// longStep is the control's steps a period.
	longStep = 5
	// stepsPerLevel times the level ν is the steps a period.
	stepsPerLevel = 10
)

// Energy balances the work that a pulse does on a body against what the body
// radiates. Level ν has edges in proportion to 1/ν, and 10ν steps a period.
type Energy struct {
	Body     string
	Mesh     func(nu int) (*mesh.Mesh, error)
	Equation experiment.Equation
	CenterHz float64 // the band is from 0 to twice this
	Levels   []int
	// UnitSphere says that the body is a sphere of radius 1 m, so the Mie series applies.
	UnitSphere bool
}

// Budget is the energy of one run, in nJ, and its cross-sections, in m².
type Budget struct {
	Unknowns, PerPeriod int
	Work, Radiated      float64
	Hz                  []float64
	Scattered           []float64 // summed over all directions
	Extinct             []float64 // from the forward amplitude, by the optical theorem
}

// Imbalance returns the difference of the work from the radiated energy, in per cent.
func (b Budget) Imbalance() float64 { return 100 * math.Abs(b.Work/b.Radiated-1) }

// OpticalError returns the error in the optical theorem, in per cent.
func (b Budget) OpticalError() float64 { return fixture.PercentError(b.Extinct, b.Scattered) }

// Balance is the outcome of an [Energy].
type Balance struct {
	Energy
	Budgets            []Budget
	Imbalance, Optical experiment.Ladder
	// LongStep is the control: the finest mesh at 5 steps a period.
	LongStep Budget
	// On a unit sphere, Mie is the total cross-section at each frequency, and
	// AgainstMie the finest work's error in per cent.
	Mie        []float64
	AgainstMie float64
}

// Finest returns the last level's budget.
func (b Balance) Finest() Budget { return b.Budgets[len(b.Budgets)-1] }

// Wave returns the pulse, which arrives obliquely.
func (e Energy) Wave() field.Wave {
	return field.Wave{CenterHz: e.CenterHz, BandwidthHz: e.CenterHz, Direction: field.Direction{ThetaDeg: 35, PhiDeg: 20}}
}

// Perform measures each level.
func (e Energy) Perform(ctx context.Context) (b Balance, err error) {
	b.Energy = e
	for _, nu := range e.Levels {
		budget, err := e.budget(ctx, nu, stepsPerLevel*nu)
		if err != nil {
			return b, err
		}
		b.Budgets = append(b.Budgets, budget)
		b.Imbalance.Add(1.0/stepsPerLevel/float64(nu), budget.Imbalance())
		b.Optical.Add(1.0/stepsPerLevel/float64(nu), budget.OpticalError())
	}
	if b.LongStep, err = e.budget(ctx, e.Levels[len(e.Levels)-1], longStep); err != nil || !e.UnitSphere {
		return b, err
	}
	for _, hz := range b.Finest().Hz {
		sphere, err := mie.New(1, hz)
		if err != nil {
			return b, err
		}
		b.Mie = append(b.Mie, sphere.TotalCrossSection())
	}
	b.AgainstMie = 100 * math.Abs(b.Finest().Work/e.parseval(b.Finest().Hz, b.Mie)-1)
	return b, nil
}

// parseval returns the energy, in nJ, that the pulse carries through the given
// cross-sections. Beyond the band lies erfc(3) = 2e-5 of it.
func (e Energy) parseval(hz, area []float64) (energy float64) {
	for i, f := range hz {
		energy += math.Pow(e.Wave().Spectrum(f), 2) * area[i]
	}
	return 1e9 * 2 / field.Impedance * energy * e.Wave().MaxHz() / EnergyBins
}

func (e Energy) budget(ctx context.Context, nu, perPeriod int) (b Budget, err error) {
	m, err := e.Mesh(nu)
	if err != nil {
		return b, err
	}
	c := e.Equation.Pose(m, e.Wave(), perPeriod, EnergyPeriods)
	for i := range EnergyBins {
		c.Frequencies = append(c.Frequencies, (float64(i)+0.5)*c.Wave.MaxHz()/EnergyBins)
	}
	around, solidAngle := allDirections()
	c.Directions = append(around, c.Wave.Direction)
	meter := newWorkMeter(m, c.Wave)
	run, err := fixture.SolveSettled(ctx, c, solver.Options{Observe: func(step int, current []float64) {
		b.Work += 1e9 * c.TimeStep * meter.power(float64(step)*c.TimeStep, current)
	}})
	if err != nil {
		return b, err
	}
	for f, hz := range c.Frequencies {
		rows, scattered := run.RCS[f*len(c.Directions):], 0.0
		for i, weight := range solidAngle {
			scattered += weight * rows[i].RCS() / (4 * math.Pi)
		}
		forward, wavelength := rows[len(around)].Theta, field.SpeedOfLight/hz
		b.Scattered, b.Extinct = append(b.Scattered, scattered), append(b.Extinct, -2*wavelength*imag(forward))
	}
	b.Unknowns, b.PerPeriod, b.Hz, b.Radiated = run.Unknowns, perPeriod, c.Frequencies, e.parseval(c.Frequencies, b.Scattered)
	return b, nil
}

// allDirections returns a product rule on the unit sphere that integrates the
// power of multipoles up to degree 5. At ka ≤ 2.6 the rest carry under 1e-5 of it.
func allDirections() (directions []field.Direction, solidAngle []float64) {
	const rings, spokes = 6, 11
	var cosines, weights [rings]float64
	quad.Legendre{}.FixedLocations(cosines[:], weights[:], -1, 1)
	for i, cosine := range cosines {
		for j := range spokes {
			directions = append(directions, field.Direction{ThetaDeg: math.Acos(cosine) * 180 / math.Pi, PhiDeg: 360 * float64(j) / spokes})
			solidAngle = append(solidAngle, weights[i]*2*math.Pi/spokes)
		}
	}
	return directions, solidAngle
}
