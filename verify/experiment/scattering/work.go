package scattering

import (
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// workMeter integrates Eⁱ·J over a surface. It shares no code with the solver's excitation.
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
	front := fixture.FrontArrival(m, wave)
	for t, patch := range m.Patches() {
		for _, uv := range [][2]float64{{p, q}, {q, p}, {p, s}, {s, p}, {q, s}, {s, q}} {
			at, ru, rv := patch.At(uv[0], uv[1])
			eu, ev := weight*r3.Dot(electric, ru), weight*r3.Dot(electric, rv)
			first := uv[0]*eu + uv[1]*ev
			point := workPoint{triangle: t, peak: front(at) + fixture.FrontLead*wave.Sigma(), along: [3]float64{first, first - eu, first - ev}}
			meter.points, meter.last = append(meter.points, point), max(meter.last, point.peak)
		}
	}
	return meter
}

// power returns the rate of work at time t, in W.
func (w *workMeter) power(t float64, current []float64) (power float64) {
	if t > w.last+fixture.FrontLead*w.wave.Sigma() {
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
