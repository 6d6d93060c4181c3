package field

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// Times, in units of the pulse's width σ.
const (
	// leadSigmas is how long before its peak the pulse first touches the body, at step 0.
	leadSigmas = 6
	// quietSigmas is how long after its peak the pulse is below rounding: e^{−81/2} = 3e-18.
	quietSigmas = 9
	// recurrenceSigmas is about the longest that an envelope is advanced by recurrence.
	// One that starts twice as far from its peak stays negligible for that long, and is
	// taken as zero, which avoids underflow.
	recurrenceSigmas = 10
)

// maxRecurrenceSteps bounds the rounding that the recurrence gathers.
const maxRecurrenceSteps = 32

// Excitation is the right-hand side of one wave, in V·m. With e and α the weights of
// the EFIE and the MFIE, it is ⟨f, e Eⁱ + α η₀ n̂ × Hⁱ⟩ for each RWG function f.
//
// The Gaussian envelope at each quadrature point is advanced by a recurrence, which
// spares an exponential a step. It is evaluated afresh at every multiple of a period,
// so that a step's values do not depend on where the run began.
type Excitation struct {
	surface    *Surface
	wave       Wave
	timeStep   float64
	peak, exit float64 // when the peak passes the origin, and the body's far end
	points     []incidentPoint
	halves     [][3]float64 // the field of the last step, tested with each triangle's RWG halves
	period     int
	step       int // of the points' envelopes
}

// incidentPoint is the wave at one quadrature point.
type incidentPoint struct {
	delay    float64    // when the peak passes
	cos, sin float64    // of 2πf₀ × delay
	tested   [3]float64 // a field of amplitude 1, tested with each RWG half
	envelope float64
	ratio    float64 // of the next step's envelope to this one
}

// Excitation returns the right-hand side of a wave, with the EFIE and the MFIE
// weighed by electric and magnetic.
func (s *Surface) Excitation(w Wave, timeStep, electric, magnetic float64) *Excitation {
	travel, e := w.Axes()
	first, last := math.Inf(1), math.Inf(-1)
	for _, patch := range s.mesh.Patches() {
		for _, node := range patch.Nodes {
			t := r3.Dot(travel, node) / SpeedOfLight
			first, last = min(first, t), max(last, t)
		}
	}
	x := &Excitation{
		surface: s, wave: w, timeStep: timeStep, peak: leadSigmas*w.Sigma() - first,
		points: make([]incidentPoint, len(s.samples)), halves: make([][3]float64, len(s.mesh.Patches())),
		period: int(min(recurrenceSigmas*w.Sigma()/timeStep+1, maxRecurrenceSteps)), step: math.MaxInt,
	}
	x.exit = x.peak + last
	h := r3.Cross(travel, e) // η₀H
	for i, sample := range s.samples {
		p := &x.points[i]
		p.delay = x.peak + r3.Dot(travel, sample.at)/SpeedOfLight
		p.sin, p.cos = math.Sincos(2 * math.Pi * w.CenterHz * p.delay)
		incident := r3.Add(r3.Scale(electric, e), r3.Scale(magnetic, r3.Cross(sample.normal, h)))
		for c, f := range sample.halves {
			p.tested[c] = r3.Dot(f, incident)
		}
	}
	return x
}

// Peak returns the time at which the pulse's peak passes the origin.
func (x *Excitation) Peak() float64 { return x.peak }

// Steps returns the length of the pulse: the first step at which its peak passed the
// far end of the body 6σ ago. At step 0 the peak is 6σ short of the near end.
func (x *Excitation) Steps() int {
	const snap = 1e-6 // so that rounding cannot move a whole number of steps
	return int(math.Ceil((x.exit+leadSigmas*x.wave.Sigma())/x.timeStep - snap))
}

// Quiet returns a step from which on the pulse is below rounding.
func (x *Excitation) Quiet() int { return int((x.exit+quietSigmas*x.wave.Sigma())/x.timeStep) + 2 }

// At sets dst[n·stride] to the right-hand side of each unknown n at a step. Once the
// pulse has fallen below rounding, it sets nothing and returns false.
func (x *Excitation) At(step int, dst []float64, stride int) bool {
	t := float64(step) * x.timeStep
	if t > x.exit+quietSigmas*x.wave.Sigma() {
		return false
	}
	if start := step - step%x.period; x.step <= start || x.step > step {
		x.restart(start)
	}
	for x.step <= step {
		x.advance()
	}
	for n, f := range x.surface.mesh.Basis() {
		dst[n*stride] = x.halves[f.Plus.Triangle][f.Plus.Corner] - x.halves[f.Minus.Triangle][f.Minus.Corner]
	}
	return true
}

// restart evaluates the envelopes at a step directly.
func (x *Excitation) restart(step int) {
	x.step = step
	sigma := x.wave.Sigma()
	d := x.timeStep / sigma
	for i := range x.points {
		p := &x.points[i]
		p.envelope, p.ratio = 0, 0
		if s := (float64(step)*x.timeStep - p.delay) / sigma; math.Abs(s) < 2*recurrenceSigmas {
			p.envelope, p.ratio = math.Exp(-s*s/2), math.Exp(-s*d-d*d/2)
		}
	}
}

// advance tests the field at x.step, and moves the envelopes to the next step. With
// d = Δt/σ, the ratio of a Gaussian's successive samples falls by e^{−d²} a step.
func (x *Excitation) advance() {
	d := x.timeStep / x.wave.Sigma()
	shrink := math.Exp(-d * d)
	sin, cos := math.Sincos(2 * math.Pi * x.wave.CenterHz * float64(x.step) * x.timeStep)
	per := x.surface.perTriangle
	for t := range x.halves {
		var a, b, c float64
		points := x.points[t*per:][:per]
		for i := range points {
			p := &points[i]
			value := p.envelope * (cos*p.cos + sin*p.sin)
			a, b, c = a+value*p.tested[0], b+value*p.tested[1], c+value*p.tested[2]
			p.envelope, p.ratio = p.envelope*p.ratio, p.ratio*shrink
		}
		x.halves[t] = [3]float64{a, b, c}
	}
	x.step++
}
