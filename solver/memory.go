package solver

import (
	"math"
	"runtime/debug"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// EstimateMemory returns about the most bytes that solving a valid case takes.
func EstimateMemory(c Case) int64 {
	if c.ByModes() {
		taps, rest := c.modalBytes(Options{})
		return wholeBytes(taps + rest)
	}
	return wholeBytes(operator.Estimate(c.Mesh, c.Config()) + c.marchBytes() + c.traceBytes())
}

// wholeBytes converts an estimate without overflow.
func wholeBytes(bytes float64) int64 { return int64(min(bytes, math.MaxInt64/2)) }

// mostWaves returns the most waves that are marched together.
func (c Case) mostWaves() float64 { return float64(max(1, 2*min(radarsPerBatch, len(c.Monostatic)))) }

// marchBytes returns the memory of a plain march, beside its operator and its traces.
func (c Case) marchBytes() float64 {
	lags := r3.Norm(c.Mesh.Bounds().Size()) / (field.SpeedOfLight * c.Config().TimeStep)
	// These count float64s, for each unknown and wave.
	const sumsAhead, incidentField = 8 * lagged.MaxBlock, 40
	history, transforms := 2*lags, 6*float64(len(c.transformFrequencies()))
	return 8*(history+sumsAhead+transforms+incidentField)*c.mostWaves()*float64(c.Mesh.Unknowns()) + memory.Scratch
}

// traceBytes returns the memory of what is recorded at every step.
func (c Case) traceBytes() float64 {
	const perTrace, perProbe = 16, 24
	swept := 2 * min(radarsPerBatch, len(c.Monostatic))
	return float64(c.Steps) * float64(perTrace*(1+swept)+perProbe*max(1, len(c.Probes)))
}

// Fits returns the error with which [Solve] would refuse a valid case for want of memory, or nil.
func Fits(c Case, options Options) error {
	if c.ByModes() {
		return c.fitsByModes(options)
	}
	return c.fits(options)
}

// fits refuses a case that needs more memory than there is, and says what would fit.
func (c Case) fits(options Options) error {
	taps := operator.Estimate(c.Mesh, c.Config())
	if options.Kernel == march.Stream {
		const withCopy = 1.85 // it keeps a second copy of the taps, without padding
		taps *= withCopy
	}
	taps += float64(options.ReserveBytes)
	rest := c.marchBytes() + c.traceBytes()
	return c.afford(taps, rest, budgetFor(taps+rest))
}

// budgetFor returns the memory that is available. If that is less than need, it first
// frees what an earlier case may have left.
func budgetFor(need float64) memory.Budget {
	if budget := memory.Available(); need <= float64(budget.Bytes) {
		return budget
	}
	debug.FreeOSMemory()
	return memory.Available()
}

// adviceMargin shrinks the size that a refusal suggests, so that it will surely fit.
const adviceMargin = 0.95

// afford is [Case.fits] for the given bytes of the operator and of the rest.
func (c Case) afford(taps, rest float64, budget memory.Budget) error {
	have := float64(budget.Bytes)
	if taps+rest <= have {
		return nil
	}
	need, n := memory.Format(wholeBytes(taps+rest)), float64(c.Mesh.Unknowns())
	if c.traceBytes() > have/2 {
		return refuse("solver.steps", "the traces of %d steps bring the memory needed to about %s, and %s leaves %s: take fewer steps or probes",
			c.Steps, need, budget.Source, memory.Format(budget.Bytes))
	}
	// With the step lengthened as the edges are, memory goes as unknowns².
	fit := adviceMargin * n * math.Sqrt((have-c.traceBytes())/(taps+c.marchBytes()))
	cure := `A built-in sphere, nacelle, cone, torus or revolved shape takes far less with sectors = "auto"`
	if c.Mesh.Sectors() > 0 {
		cure = "Marched by modes, without symmetry = false, its sectors take far less"
	}
	return refuse("geometry", "%.0f unknowns need about %s of memory, and %s leaves %s. About %.0f unknowns would fit: edges of %.3g m, with the time step as much longer (a band up to %.4g MHz). %s",
		n, need, budget.Source, memory.Format(budget.Bytes), fit, c.Mesh.MeanEdge()*math.Sqrt(n/max(fit, 1)), c.Wave.MaxHz()*math.Sqrt(fit/n)/1e6, cure)
}
