// Package spectrum judges a marching scheme's stability without a long run.
//
// With no incident field the march is Σ Z_k P_{i−k} = 0, where P is the time integral
// of the current and the matrices Z_k are the operator's taps. The history is the
// vector (P_{i−1}, P_{i−2}, …) that a step needs, and the companion map C takes
// each history to the next. The scheme is stable if every eigenvalue λ of C lies inside
// the unit circle, apart from the static modes at λ = 1. Those are steady loop
// currents, which radiate nothing.
//
// [Analyze] finds the eigenvalues. [Coercivity] tests a sufficient condition in
// the frequency domain.
package spectrum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/march"
	"github.com/tdie/tdie/solver/operator"
)

// Method is how the eigenvalues are found.
type Method string

// The methods. The zero value picks by size.
const (
	// Dense finds every eigenvalue of the companion matrix.
	Dense Method = "dense"
	// MatrixFree marches a random history and finds the modes that last.
	MatrixFree Method = "matrix-free"
)

// ParseMethod returns the method of the given name; "auto" is the zero value.
func ParseMethod(name string) (Method, error) {
	switch method := Method(strings.ToLower(name)); method {
	case "auto":
		return "", nil
	case Dense, MatrixFree:
		return method, nil
	}
	return "", fmt.Errorf("unknown method %q: use auto, %s or %s", name, Dense, MatrixFree)
}

// Verdict is what the eigenvalues prove.
type Verdict string

// The verdicts.
const (
	Stable    Verdict = "stable"
	Unstable  Verdict = "unstable"
	Undecided Verdict = "undecided" // the uncertainty reaches the unit circle
)

// DefaultMaxSteps is the default of [Options.MaxSteps].
const DefaultMaxSteps = 250_000

// Options tune [Analyze]. The zero value suits most operators.
type Options struct {
	Method Method
	// MaxSteps limits the matrix-free march; 0 is DefaultMaxSteps.
	MaxSteps int
	// Threads limits the march's goroutines; 0 is every core.
	Threads int
	// Progress, if set, is called often. The Total of the march grows until the
	// verdict is clear.
	Progress func(solver.Progress)
}

// progressFunc is told the progress of a loop, and returns an error to end it.
type progressFunc func(solver.Progress) error

func (o Options) progressFunc(ctx context.Context) progressFunc {
	return func(p solver.Progress) error {
		if o.Progress != nil {
			o.Progress(p)
		}
		return ctx.Err()
	}
}

func (f progressFunc) report(stage solver.Stage, done, total int) error {
	return f(solver.Progress{Stage: stage, Done: float64(done), Total: float64(total), Open: true})
}

// Mode is a solution P_i = λⁱ P_0 of the unforced march.
type Mode struct {
	Eigenvalue complex128 // λ; of a conjugate pair, the upper one
	// Residual is ‖Cx − λx‖/‖x‖, for the companion map C and the mode's history x.
	Residual float64
	// Uncertainty estimates the error of λ from the residual and λ's condition number.
	Uncertainty float64
}

// Radius returns |λ|.
func (m Mode) Radius() float64 { return cmplx.Abs(m.Eigenvalue) }

// Growth returns ln |λ|, the growth per step. It is negative if the mode decays.
func (m Mode) Growth() float64 { return math.Log(m.Radius()) }

// Hz returns the mode's frequency, for a time step in seconds.
func (m Mode) Hz(timeStep float64) float64 {
	return math.Abs(cmplx.Phase(m.Eigenvalue)) / (2 * math.Pi * timeStep)
}

// margin returns the distance from the unit circle.
func (m Mode) margin() float64 { return math.Abs(1 - m.Radius()) }

// resolved reports whether it is known on which side of the circle the mode lies.
func (m Mode) resolved() bool { return m.Uncertainty < m.margin() }

// Spectrum is the outcome of [Analyze].
type Spectrum struct {
	Verdict Verdict
	Reason  string // why the verdict is Undecided
	Method  Method
	Steps   int // marched by the matrix-free method
	// StaticModes is the multiplicity of λ = 1, measured from the operator.
	StaticModes int
	// Modes lists the others, slowest to decay first. The dense method gives all;
	// the matrix-free one gives those that last, and a multiple eigenvalue once.
	Modes []Mode
}

// Slowest returns the mode that sets the spectral radius. If none was found, as
// may be when the verdict is Undecided, it holds NaN.
func (s *Spectrum) Slowest() Mode {
	if len(s.Modes) == 0 {
		return Mode{Eigenvalue: cmplx.NaN(), Residual: math.NaN(), Uncertainty: math.NaN()}
	}
	return s.Modes[0]
}

// EstimateMemory returns about the most bytes that [Analyze] takes beside the
// operator: three dense matrices, in the search for static modes.
func EstimateMemory(unknowns int) int64 { return 3 * 8 * int64(unknowns) * int64(unknowns) }

// Analyze returns the spectrum of the march with op. Its random numbers have a fixed
// seed, so every call gives the same result.
func Analyze(ctx context.Context, op *operator.Operator, options Options) (*Spectrum, error) {
	return analyze(ctx, op, options, func() (stepper, error) {
		return march.New(op, march.Options{Threads: options.Threads})
	})
}

// taps is the sequence of matrices Z_k, for lags k from 0.
type taps interface {
	Unknowns() int
	Lags() int
	Each(visit func(m, n, lag int, z float64))
}

// dimension returns the length of a history, which is the order of the companion matrix.
func dimension(op taps) int { return op.Unknowns() * (op.Lags() - 1) }

func analyze(ctx context.Context, op taps, options Options, newStepper func() (stepper, error)) (*Spectrum, error) {
	if options.Method == "" {
		options.Method = MatrixFree
		if dimension(op) <= maxDefaultDense {
			options.Method = Dense
		}
	}
	switch {
	case options.Method != Dense && options.Method != MatrixFree:
		return nil, fmt.Errorf("unknown method %q: use %s or %s", options.Method, Dense, MatrixFree)
	case options.Method == Dense && dimension(op) > maxDense:
		return nil, fmt.Errorf("the companion matrix has order %d, and the dense method stops at %d: use %s",
			dimension(op), maxDense, MatrixFree)
	case options.MaxSteps < 0:
		return nil, errors.New("the limit on steps must not be negative")
	}
	static, err := findStaticModes(options.progressFunc(ctx), op)
	if err != nil {
		return nil, err
	}
	if options.Method == Dense {
		return dense(ctx, op, static)
	}
	marcher, err := newStepper()
	if err != nil {
		return nil, err
	}
	defer marcher.Close()
	return matrixFree(ctx, newFreeMarch(op, static, marcher), options)
}

// decide sets the verdict from the modes that could be the slowest.
func (s *Spectrum) decide(modes []Mode) {
	s.Verdict, s.Reason = Stable, ""
	if len(modes) == 0 {
		s.Verdict, s.Reason = Undecided, "no mode has been resolved"
	}
	for _, m := range modes {
		switch {
		case m.resolved() && m.Radius() > 1:
			s.Verdict, s.Reason = Unstable, ""
			return
		case !m.resolved() && s.Verdict == Stable:
			s.Verdict = Undecided
			s.Reason = fmt.Sprintf("a mode lies %.1e from the unit circle, within its uncertainty of %.1e", m.margin(), m.Uncertainty)
		}
	}
}
