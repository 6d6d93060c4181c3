package check

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/mie"
	"github.com/tdie/tdie/verify/result"
)

// energyStudy is a body refined in space and time together: level ν has edges
// in proportion to 1/ν, and 10ν steps per period.
type energyStudy struct {
	body     string
	mesh     func(nu int) (*mesh.Mesh, error)
	equation formulation
	centreHz float64 // the band is from 0 to twice this
	levels   []int
	sphere   bool // of radius 1 m, which the Mie series can judge
}

const (
	energyPeriods = 30
	// energyBins cut the band for the midpoint rule, which is exact for a field that
	// lasts less than that many periods of f_max.
	energyBins = 16
)

func energyCheck() Check {
	sphere := func(equation formulation, levels ...int) energyStudy {
		cubic := func(nu int) (*mesh.Mesh, error) { return geodesic(nu, 3) }
		return energyStudy{"a sphere of radius 1 m", cubic, equation, 50e6, levels, true}
	}
	plate := func(nu int) (*mesh.Mesh, error) { return shape.Plate(1, 0.5, 0.5/float64(nu)) }
	torus := func(nu int) (*mesh.Mesh, error) { return shape.Torus(0.7, 0.4, 0.9/float64(nu), 2) }
	cone := func(nu int) (*mesh.Mesh, error) { return shape.Cone(0.8, 1.6, 0.8/float64(nu), 2) }
	return Check{
		ID:      "energy",
		Title:   "Conservation of energy",
		Claim:   "The work that the incident field does on the current is all radiated: over the pulse, and at each frequency.",
		Formula: "∫∫ Eⁱ·J dS dt = (2/η₀) ∫ |S(f)|² σ_sca df;  σ_sca = ∮ |F|² dΩ = −(4π/k) Im û·F(k̂)",
		Cases: []Case{
			energyStudy{"a 1 m × 0.5 m plate", plate, electricEquation, 100e6, []int{2, 3, 4}, false}.define("plate", Quick, 0.2),
			sphere(combinedEquation, 2, 3, 4).define("sphere-cfie", Quick, 0.7),
			sphere(electricEquation, 2, 3, 4).define("sphere-efie", Standard, 0.6),
			energyStudy{"a cone of radius 0.8 m and height 1.6 m", cone, electricEquation, 50e6, []int{2, 3, 4}, false}.define("cone", Standard, 1.5),
			energyStudy{"a torus of radii 0.7 m and 0.4 m", torus, combinedEquation, 50e6, []int{3, 4, 6}, false}.define("torus", Full, 6),
		},
	}
}

func (s energyStudy) wave() field.Wave {
	return field.Wave{CenterHz: s.centreHz, BandwidthHz: s.centreHz, Direction: field.Direction{ThetaDeg: 35, PhiDeg: 20}}
}

func (s energyStudy) define(name string, tier Tier, cost float64) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost, Run: s.run,
		Description: fmt.Sprintf("The %s on %s, lit obliquely from 0 to %g MHz, with the mesh and the step refined together. "+
			"The work is summed in time on the surface, and the radiated energy over frequency in the far field.", s.equation, s.body, 2*s.centreHz/1e6),
		Inputs: fmt.Sprint(s.body, s.equation, s.wave(), s.levels, energyPeriods, energyBins),
	}
}

// energyBudget is what one level measures. Energies are in nJ.
type energyBudget struct {
	unknowns           int
	work, radiated     float64
	lateWork           float64 // as if the current lagged by energyLag
	hz                 []float64
	scattered, extinct []float64 // cross-sections in m²
	lateExtinct        []float64
}

// energyLag is the controls' error of timing, in periods of f_max: one default step.
const energyLag = 1.0 / 20

func (s energyStudy) run(ctx context.Context, r *Recorder) error {
	var b energyBudget
	var imbalance, optical ladder
	table := result.Table{
		Title:  "Energy at each level",
		Header: []string{"Body", "Equation", "Unknowns", "Steps per period", "Work (nJ)", "Radiated (nJ)", "Imbalance (%)", "Optical theorem (%)"},
	}
	for _, nu := range s.levels {
		var err error
		if b, err = s.measure(ctx, nu); err != nil {
			return err
		}
		imbalance.add(0.1/float64(nu), 100*math.Abs(b.work/b.radiated-1))
		optical.add(0.1/float64(nu), percentApart(b.extinct, b.scattered))
		table.Rows = append(table.Rows, []string{
			s.body, string(s.equation), fmt.Sprint(b.unknowns), fmt.Sprint(10 * nu), fmt.Sprintf("%.5f", b.work),
			fmt.Sprintf("%.5f", b.radiated), fmt.Sprintf("%.4f", imbalance.finest()), fmt.Sprintf("%.4f", optical.finest()),
		})
	}
	r.Table(table)
	const limit, reason = 1, "a perfect conductor absorbs nothing, so all of this is discretisation error"
	converges := AtLeast(1.5, "the error is of order 2 in Δt, and at least 3/2 in h")
	caught := Above(limit, "a current that is a twentieth of a period late must upset the balance")
	r.Measure("work of the incident field", "nJ", b.work, Pinned(fieldTolerance, 0))
	r.Measure("radiated energy", "nJ", b.radiated, Pinned(fieldTolerance, 0))
	r.Measure("imbalance", "%", imbalance.finest(), AtMost(limit, reason))
	imbalance.recordOrder(r, "imbalance", converges)
	r.Measure("error in the optical theorem", "%", optical.finest(), AtMost(limit, reason))
	optical.recordOrder(r, "error in the optical theorem", converges)
	r.Measure("imbalance with a late current", "%", 100*math.Abs(b.lateWork/b.radiated-1), caught, Control())
	r.Measure("optical theorem with a late current", "%", percentApart(b.lateExtinct, b.scattered), caught, Control())
	name := fmt.Sprintf("%s, %s", s.equation, s.body)
	r.Figure(ladderFigure("imbalance", "Work against radiated energy", "Δt f_max, with h in proportion", "Imbalance (%)", imbalance.curve(name)))
	if s.sphere {
		return s.recordMie(r, b)
	}
	return nil
}

// recordMie fixes the scale, which a balance leaves free.
func (s energyStudy) recordMie(r *Recorder, b energyBudget) error {
	var exact, mhz []float64
	for _, hz := range b.hz {
		sphere, err := mie.New(1, hz)
		if err != nil {
			return err
		}
		exact, mhz = append(exact, sphere.TotalCrossSection()), append(mhz, hz/1e6)
	}
	r.Measure("work against the Mie series", "%", 100*math.Abs(b.work/s.parseval(b.hz, exact)-1),
		AtMost(1, "as for the balance"), Reference(), pinnedPercent())
	r.Figure(result.Figure{
		ID: "optical-" + string(s.equation), Title: "The optical theorem on the sphere, " + string(s.equation),
		X: result.Axis{Label: "Frequency (MHz)"}, Y: result.Axis{Label: "Cross-section (m²)"},
		Curves: []result.Curve{
			result.Thin(mhz, exact, energyBins).Named("Mie series", result.Guide),
			result.Thin(mhz, b.scattered, energyBins).Named("Scattered in all directions", ""),
			result.Thin(mhz, b.extinct, energyBins).Named("From the forward amplitude", result.Points),
		},
	})
	return nil
}

// parseval returns the energy, in nJ, that the pulse carries through the given
// cross-sections. Beyond the band lies erfc(3) = 2e-5 of it.
func (s energyStudy) parseval(hz, area []float64) (energy float64) {
	for i, f := range hz {
		energy += math.Pow(s.wave().Spectrum(f), 2) * area[i]
	}
	return 1e9 * 2 / field.Impedance * energy * s.wave().MaxHz() / energyBins
}

func (s energyStudy) measure(ctx context.Context, nu int) (b energyBudget, err error) {
	m, err := s.mesh(nu)
	if err != nil {
		return b, err
	}
	c := s.equation.pose(m, s.wave(), 10*nu, energyPeriods)
	for i := range energyBins {
		c.Frequencies = append(c.Frequencies, (float64(i)+0.5)*c.Wave.MaxHz()/energyBins)
	}
	around, solidAngle := energyDirections()
	c.Directions = append(around, c.Wave.Direction)
	meter, lag := newWorkMeter(m, c.Wave), energyLag/c.Wave.MaxHz()
	res, err := settledSolve(ctx, c, solver.Options{Observe: func(step int, current []float64) {
		t := float64(step) * c.TimeStep
		b.work += 1e9 * c.TimeStep * meter.power(t, current)
		if nu == s.levels[len(s.levels)-1] {
			b.lateWork += 1e9 * c.TimeStep * meter.power(t+lag, current)
		}
	}})
	if err != nil {
		return b, err
	}
	for f, hz := range c.Frequencies {
		rows, scattered := res.RCS[f*len(c.Directions):], 0.0
		for i, weight := range solidAngle {
			scattered += weight * rows[i].RCS() / (4 * math.Pi)
		}
		forward, twiceWavelength := rows[len(around)].Theta, 2*field.SpeedOfLight/hz
		b.scattered, b.extinct = append(b.scattered, scattered), append(b.extinct, -twiceWavelength*imag(forward))
		b.lateExtinct = append(b.lateExtinct, -twiceWavelength*imag(forward*cmplx.Rect(1, -2*math.Pi*hz*lag)))
	}
	b.unknowns, b.hz, b.radiated = res.Unknowns, c.Frequencies, s.parseval(c.Frequencies, b.scattered)
	return b, nil
}

// energyDirections returns a product rule on the unit sphere that integrates the
// power of multipoles up to degree 5. At ka ≤ 2.6 the rest carry under 1e-5 of it.
func energyDirections() (directions []field.Direction, solidAngle []float64) {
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

// workMeter integrates Eⁱ·J over a surface, apart from the solver's excitation.
type workMeter struct {
	mesh   *mesh.Mesh
	wave   field.Wave
	points []workPoint
	last   float64 // when the peak passes the last point
}

type workPoint struct {
	triangle int
	peak     float64    // when the pulse's peak passes
	along    [3]float64 // û·f dS of the RWG half opposite each corner
}

func newWorkMeter(m *mesh.Mesh, wave field.Wave) *workMeter {
	// Strang and Fix's rule of degree 3: the permutations of three coordinates.
	const p, q, s, weight = 0.659027622374092, 0.231933368553031, 0.109039009072877, 1.0 / 12
	meter := &workMeter{mesh: m, wave: wave}
	_, electric := wave.Axes()
	front := frontArrival(m, wave)
	for t, patch := range m.Patches() {
		for _, uv := range [][2]float64{{p, q}, {q, p}, {p, s}, {s, p}, {q, s}, {s, q}} {
			at, ru, rv := patch.At(uv[0], uv[1])
			eu, ev := weight*r3.Dot(electric, ru), weight*r3.Dot(electric, rv)
			first := uv[0]*eu + uv[1]*ev
			point := workPoint{t, front(at) + frontLead*wave.Sigma(), [3]float64{first, first - eu, first - ev}}
			meter.points, meter.last = append(meter.points, point), max(meter.last, point.peak)
		}
	}
	return meter
}

// power returns the rate of work at time t, in W.
func (w *workMeter) power(t float64, current []float64) (power float64) {
	if t > w.last+frontLead*w.wave.Sigma() {
		return 0
	}
	outflow := make([][3]float64, len(w.mesh.Patches()))
	for n, f := range w.mesh.Basis() {
		outflow[f.Plus.Triangle][f.Plus.Corner] += current[n]
		outflow[f.Minus.Triangle][f.Minus.Corner] -= current[n]
	}
	for _, p := range w.points {
		out := outflow[p.triangle]
		power += w.wave.Pulse(t-p.peak) * (out[0]*p.along[0] + out[1]*p.along[1] + out[2]*p.along[2])
	}
	return power
}
