package solver

import (
	"math"
	"time"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// Times in seconds on one core, fitted to the scaling table of docs/performance.md.
const (
	assemblyPerUnknown = 6e-4 // the pairs that touch or are near
	assemblyPerPair    = 1.7e-7
	stepPerUnknown     = 4e-7
	stepPerByte        = 4.3e-12 // of the operator
)

// Ratios of times, from the same page.
const (
	assemblyWithoutVectors = 6.5
	// batchOfWaves is the time of a monostatic batch, in single waves.
	batchOfWaves = 2 * radarsPerBatch / 1.5
	// threadGain is what each further thread adds to the speed of the first.
	threadGain = 0.8
)

// stepOfKernel is the time of a step, against the fastest kernel's.
var stepOfKernel = [...]float64{march.Auto: 1, march.Stream: 21, march.Go: 11, march.AVX2: 1.4, march.AVX512: 1}

// EstimateTime returns about how long solving a valid case takes on an idle
// processor of today, to within a factor of three or so. A run of no set length
// is taken to end soon after its pulse, and a body that rings takes longer.
func EstimateTime(c Case, options Options) time.Duration {
	_ = options.chooseKernel() // Solve reports a kernel that does not exist
	n := float64(c.Mesh.Unknowns())
	assembly := n * (assemblyPerUnknown + assemblyPerPair*n)
	step := stepPerUnknown*n + stepPerByte*operator.Estimate(c.Mesh, c.Config())*stepOfKernel[options.Kernel]
	if c.ByModes() {
		assembly, step = c.modalSeconds(options.Kernel)
	}
	if simd.Best() == simd.Go {
		assembly *= assemblyWithoutVectors
	}
	waves := 1 + batchOfWaves*math.Ceil(float64(len(c.Monostatic))/radarsPerBatch)
	seconds := (assembly + step*waves*c.expectedSteps()) / (1 + threadGain*float64(team.Size(options.Threads)-1))
	const century = 100 * 365 * 86400 // a Duration overflows at three
	return time.Duration(min(seconds, century) * float64(time.Second))
}

// Times in seconds on one core for a case that is marched by modes, for each byte of
// [operator.EstimateSector].
const (
	assemblyPerRowByte = 1e-8
	formingPerByte     = 6e-10 // of the rows and the mode together
	stepPerModeByte    = 6e-13
)

// modalSeconds returns the time of assembling the rows and every mode, and of a step of them all.
func (c Case) modalSeconds(kernel march.Kernel) (assembly, step float64) {
	rows, mode := operator.EstimateSector(c.Mesh, c.Config())
	modes := float64(len(c.MarchedModes()))
	if !c.Modes.chosen() {
		// A ring of radius ρ is driven up to m ≈ x + 3.5 x^⅓, with x = kρ sin θ.
		x := 2 * math.Pi * c.Wave.MaxHz() / field.SpeedOfLight * c.Mesh.Bounds().Size().X / 2
		if len(c.Monostatic) == 0 {
			x *= math.Abs(math.Sin(c.Wave.Direction.ThetaDeg * math.Pi / 180))
		}
		modes = min(modes, 1+x+3.5*math.Cbrt(x))
	}
	n := float64(c.Mesh.Unknowns() / c.Mesh.Sectors())
	return assemblyPerRowByte*rows + modes*formingPerByte*(rows+mode), modes * (stepPerUnknown*n/4 + stepPerModeByte*mode*stepOfKernel[kernel])
}

// expectedSteps returns the length of the run if it is set, and otherwise that of the
// pulse and two epochs, by when the field of a body that does not ring has died away.
func (c Case) expectedSteps() float64 {
	if c.Steps > 0 {
		return float64(c.Steps)
	}
	pulse, transit := pulseSigmas*c.Wave.Sigma(), c.Mesh.Diameter()/field.SpeedOfLight
	return (pulse + transit + 2*max(pulse/2, 2*transit)) / c.Config().TimeStep
}
