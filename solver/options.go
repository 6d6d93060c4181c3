package solver

import (
	"time"

	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// Options says how a case is run. None changes the result beyond rounding.
type Options struct {
	// Threads limits the goroutines; 0 is every core.
	Threads int
	Kernel  march.Kernel
	// Operator, if set, is used in place of assembling one. It must come from
	// [Assemble] on the same mesh, time step and scheme.
	Operator *operator.Operator
	// Sector is the same for a case that is marched by modes. It must come from
	// [AssembleSector].
	Sector *operator.Sector
	// ReserveBytes is memory that the caller needs beside the solver's. It counts
	// towards the refusal of a case that cannot fit.
	ReserveBytes int64

	// Progress is called often, by one goroutine at a time.
	Progress func(Progress)
	// Observe is given the RWG coefficients of Case.Wave's current at each step,
	// in A. The slice is reused.
	Observe func(step int, current []float64)
	// Observed, if set, picks the steps that Observe is given. A run by modes holds
	// their currents until every mode has passed them, so it should pick few. It may
	// be called by several goroutines at once.
	Observed func(step int) bool
	// Judge is given the trace of each monostatic wave when its march ends. The
	// traces are too many to keep, so [Result.Sweep] and checkpoints hold its
	// findings instead. It also judges each of [Result.Modes]. Package verify/growth has a Judge.
	Judge func(Trace) Finding

	// Checkpoint is called when the march is cancelled, and every CheckpointEvery
	// if that is not 0. The state is valid only during the call.
	Checkpoint      func(*State) error
	CheckpointEvery time.Duration
	// Resume continues from a checkpoint of the same case, and takes ownership of it. With
	// the same kernel, the result is that of an unbroken run to the bit.
	Resume *State
}

func (o *Options) observes(step int) bool { return o.Observed == nil || o.Observed(step) }

// chooseKernel replaces march.Auto by the kernel that it stands for.
func (o *Options) chooseKernel() (err error) {
	if o.Kernel == march.Auto {
		o.Kernel, err = march.DefaultKernel()
	}
	return err
}

// Stage is a part of a run.
type Stage string

// The stages, in order.
const (
	Assembling Stage = "assembling"
	Marching   Stage = "marching"
	Sweeping   Stage = "sweeping" // the monostatic directions
)

// Progress is how far a stage has come: in steps when marching, in directions
// when sweeping, and as a share of 1 when assembling.
type Progress struct {
	Stage       Stage
	Done, Total float64
	// Open means that Total will be extended if the field has not died away.
	Open bool
}

// State is a run part-way through, as plain data that a checkpoint can store.
type State struct {
	Fingerprint string // of the case
	// Pass is 0 for Case.Wave, and then counts the batches of monostatic waves.
	Pass      int
	Peak      float64 // of the pass's norm under its pulse, in A/m
	Traces    []Trace // of the waves of a monostatic batch
	March     march.State
	Transform Transform
	Modal     *ModalState // for a pass by modes, whose histories and sums it holds
	Result    Result      // so far
}
