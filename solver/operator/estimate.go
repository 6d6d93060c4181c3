package operator

import (
	"math"
	"math/rand/v2"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
)

// Estimate returns about the peak bytes of assembling an operator, from the
// windows of a sample of its pairs. It takes milliseconds at any size.
func Estimate(m *mesh.Mesh, config Config) float64 {
	const sample = 64 // functions, each against all the others
	basis := m.Basis()
	if len(basis) == 0 {
		return 0
	}
	random := rand.New(rand.NewPCG(1, 1))
	var halves [2 * sample][2]outline
	for i := range halves {
		f := basis[random.IntN(len(basis))]
		halves[i] = [2]outline{newOutline(m, f.Plus.Triangle), newOutline(m, f.Minus.Triangle)}
	}
	// The floor keeps the windows within an int; such a case is refused anyway.
	step := max(field.SpeedOfLight*config.TimeStep, 1e-9*m.MeanEdge())
	var taps, instant float64 // per pair: the lags, and whether 0 is one of them
	for _, test := range halves[:sample] {
		for _, source := range halves[sample:] {
			first, last := math.MaxInt, 0
			for k := range 4 {
				low, high := relate(&test[k/2], &source[k%2], step).window.Lags()
				first, last = min(first, low), max(last, high)
			}
			taps += float64(last-first+1) / (sample * sample)
			if first == 0 {
				instant += 1.0 / (sample * sample)
			}
		}
	}
	// A group's rows span about a third more of the spread in delay than one pair's
	// do, beyond the spline's own 4 lags. A row of 4 taps takes 36 bytes.
	n := float64(len(basis))
	stored := 9 * n * n * (4 + 1.36*max(taps-4, 0))
	// Z₀ is held as entries, as fronts and as factors, which fill in as n log n.
	lagZero := 72*instant*n*n + 48*n*min(n, 40*math.Log2(n+1))
	const margin = 1.05 // the sample errs by a few per cent
	return margin * (stored + lagZero + 3e3*float64(len(m.Patches())))
}
