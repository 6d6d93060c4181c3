package solver

import (
	"math"

	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/team"
	"github.com/tdie/tdie/solver/operator"
)

// batchBytes bounds the modes that are marched at once, unless one alone is larger.
// Further threads work within those modes.
const batchBytes = 4 << 30

// fieldBytes is about what a triangle takes in the surface's samples, a wave or a radiator.
const fieldBytes = 600

// ModesAtOnce returns the most modes that are held at the same time, on so many threads.
func (c Case) ModesAtOnce(threads int) int {
	_, mode := operator.EstimateSector(c.Mesh, c.Config())
	return max(1, min(team.Size(threads), len(c.MarchedModes()), int(batchBytes/mode)))
}

// modalBytes returns the memory of one sector's rows and a few modes' operators, and
// that of the rest: the fields on the whole surface, and every mode's record.
func (c Case) modalBytes(options Options) (taps, rest float64) {
	rows, mode := operator.EstimateSector(c.Mesh, c.Config())
	width := float64(c.ModesAtOnce(options.Threads))
	whole, modes := float64(c.Mesh.Unknowns()), float64(len(c.MarchedModes()))
	n, waves := whole/float64(c.Mesh.Sectors()), c.mostWaves()
	transit := c.transitSteps()
	// A pulse drives the body from 6σ before its peak to 9σ after. A run of no set length
	// is taken to ring for some transits more.
	const drivenSigmas, ringingTransits = 15, 20
	driven := drivenSigmas*c.Wave.Sigma()/c.Config().TimeStep + transit
	steps := float64(c.Steps)
	if c.Steps == 0 {
		steps = driven + ringingTransits*transit
		rest += 16 * n * waves * modes * (transit + lagged.MaxAhead) // each mode's past, between rounds
	}
	drive := n * min(driven, steps) * waves
	rest += 16 * drive * float64(drivesHeld(drive, int(modes), int(width)))
	rest += 16 * float64(len(c.transformFrequencies())) * (6*n*waves*modes + whole) // the transforms, and the currents
	rest += 16*steps*(modes+waves) + c.traceBytes()
	rest += fieldBytes * (2 + waves + width) * float64(len(c.Mesh.Patches()))
	if options.Observe != nil {
		var frames float64
		for step := range int(min(steps, MaxSteps)) {
			if options.observes(step) {
				frames++
			}
		}
		rest += 8 * whole * frames
	}
	return rows + width*mode, rest + memory.Scratch
}

// fitsByModes is [Case.fits] for a case that is marched by modes.
func (c Case) fitsByModes(options Options) error {
	taps, rest := c.modalBytes(options)
	need := taps + rest + float64(options.ReserveBytes)
	budget := budgetFor(need)
	have, needed := float64(budget.Bytes), memory.Format(wholeBytes(need))
	switch {
	case need <= have:
		return nil
	case rest > taps:
		return refuse("solver.steps", "the modes' traces, transforms and frames bring the memory needed to about %s, and %s leaves %s: take fewer steps, frequencies, modes or frames (output.vtk_every)",
			needed, budget.Source, memory.Format(budget.Bytes))
	}
	// With the sectors, the rows and the steps coarsened alike, memory goes as their number cubed.
	scale := adviceMargin * math.Cbrt(have/need)
	return refuse("geometry", "%d sectors of %d unknowns need about %s of memory, and %s leaves %s. About %.0f sectors would fit, with the size and the time step %.2g times as long (a band up to %.4g MHz)",
		c.Mesh.Sectors(), c.Mesh.Unknowns()/c.Mesh.Sectors(), needed, budget.Source, memory.Format(budget.Bytes),
		scale*float64(c.Mesh.Sectors()), 1/scale, scale*c.Wave.MaxHz()/1e6)
}

// driveBudget is in bytes. Only a spec changes it.
var driveBudget float64 = 512 << 20

// drivesHeld returns how many modes' right-hand sides are held at once, each of so many
// complex values. They keep within driveBudget, but one batch of modes is held whatever it takes.
func drivesHeld(values float64, modes, batch int) int {
	return int(min(float64(modes), max(float64(batch), driveBudget/(16*values))))
}
