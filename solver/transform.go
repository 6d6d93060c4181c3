package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Transform is the running Fourier sums of the current, which spare a run from storing
// every step. Each is indexed [frequency][real, imaginary][unknown][wave].
//
// The EFIE on a closed body rings at interior resonances. Those do not radiate, but
// would leak into every frequency if the sum simply stopped. So the run is cut into
// epochs. Each gives an estimate, in which the current is tapered smoothly to zero over
// that epoch. The radiated field has died away when the far fields of two successive
// estimates agree.
type Transform struct {
	Start, End int       // the steps of the current epoch
	Sum        []float64 // Σ I_j e^{−iωjΔt} so far
	Faded      []float64 // the same, tapered over the current epoch
	// Far is the far field of the last estimate, [wave][frequency][direction][θ, φ].
	Far []complex128
}

// add adds the current of one step. The first epoch, which holds the pulse, is not
// tapered.
func (t *Transform) add(step int, current []float64, radiansPerStep []float64) {
	// The taper is 1 less the integral of a Hann window, so its leakage falls as the cube
	// of the offset in frequency.
	x := (float64(step-t.Start) + 0.5) / float64(t.End-t.Start)
	fade := 1 - x + math.Sin(2*math.Pi*x)/(2*math.Pi)
	n := len(current)
	for f, radians := range radiansPerStep {
		sin, cos := math.Sincos(radians * float64(step))
		for part, phase := range [...]float64{cos, -sin} {
			floats.AddScaled(t.Sum[(2*f+part)*n:][:n], phase, current)
			if t.Start > 0 {
				floats.AddScaled(t.Faded[(2*f+part)*n:][:n], fade*phase, current)
			}
		}
	}
}

// estimate returns the sums of an epoch that has ended.
func (t *Transform) estimate() []float64 {
	if t.Start == 0 {
		return t.Sum
	}
	return t.Faded
}

// begin starts the next epoch.
func (t *Transform) begin(end int) {
	t.Start, t.End = t.End, end
	copy(t.Faded, t.Sum)
}
