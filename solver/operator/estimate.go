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
	if m.Unknowns() == 0 {
		return 0
	}
	w := sampleWindows(m, config)
	n := float64(m.Unknowns())
	stored := storedTapBytes * n * n * (splineLags + groupPadding*max(w.taps-splineLags, 0))
	// Z₀ is held as entries, as fronts and as factors, which fill in as n log n.
	const entryBytes, factorBytes, fillIn = 72, 48, 40
	lagZero := entryBytes*w.lagZero*n*n + factorBytes*n*min(n, fillIn*math.Log2(n+1))
	return estimateMargin * (stored + lagZero + elementBytes*float64(len(m.Patches())))
}

const (
	estimateMargin = 1.05 // the sample errs by a few per cent
	elementBytes   = 3e3
	storedTapBytes = 9 // 8, and a quarter of its row's offset
	splineLags     = 4 // the taps of a filter whose window is narrower than a step
	// groupPadding is the spread in delay of a group of observers, over that of one.
	groupPadding = 1.36
)

// EstimateSector is [Estimate] for [AssembleSector], and for marching one [Sector.Mode].
func EstimateSector(m *mesh.Mesh, config Config) (rows, mode float64) {
	w, n := sampleWindows(m, config), float64(m.Unknowns()/m.Sectors())
	copies := 1.0 // of the half of a matrix that is above the diagonal
	if !config.Symmetric() {
		copies = 2
	}
	rows = n * (n + bandSize) / 2 * float64(m.Sectors()/2+3) * (8*copies*w.taps + 4)
	// A mode's taps are held as they are summed, as a matrix, and as spectra, which
	// cover whole ranges of lags and as many steps again.
	taps := w.taps + w.azimuthalSpread
	mode = n * n * (4*copies*taps + 10*taps + 4*copies*(2*taps+w.longestDelay))
	return estimateMargin * (rows + elementBytes*float64(len(m.Patches()))), estimateMargin * mode
}

// windowMeans holds means over a sample of the pairs of unknowns.
type windowMeans struct {
	taps    float64 // the length of a filter
	lagZero float64 // the share of filters that include lag 0
	// As the source is rotated about the z axis, the delay varies by azimuthalSpread
	// and reaches longestDelay. Both are in steps.
	azimuthalSpread, longestDelay float64
}

func sampleWindows(m *mesh.Mesh, config Config) (w windowMeans) {
	const sample = 64 // functions, each against all the others
	basis := m.Basis()
	random := rand.New(rand.NewPCG(1, 1))
	var halves [2 * sample][2]outline
	for i := range halves {
		f := basis[random.IntN(len(basis))]
		halves[i] = [2]outline{newOutline(m, f.Plus.Triangle), newOutline(m, f.Minus.Triangle)}
	}
	// This floor, in mean edges, keeps the windows within an int. Such a case is refused anyway.
	const shortestStep = 1e-9
	step := max(field.SpeedOfLight*config.TimeStep, shortestStep*m.MeanEdge())
	for _, test := range halves[:sample] {
		for _, source := range halves[sample:] {
			first, last := math.MaxInt, 0
			for k := range 4 {
				low, high := relate(&test[k/2], &source[k%2], step).window.Lags()
				first, last = min(first, low), max(last, high)
			}
			w.taps += float64(last-first+1) / (sample * sample)
			if first == 0 {
				w.lagZero += 1.0 / (sample * sample)
			}
			p, q := test[0].centroid, source[0].centroid
			a, b := math.Hypot(p.X, p.Y), math.Hypot(q.X, q.Y)
			nearest, farthest := math.Hypot(a-b, p.Z-q.Z)/step, math.Hypot(a+b, p.Z-q.Z)/step
			w.azimuthalSpread += (farthest - nearest) / (sample * sample)
			w.longestDelay += farthest / (sample * sample)
		}
	}
	return w
}
