package operator

import (
	"errors"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/separable"
)

// Kernel is how the retarded potential is integrated over a pair of triangles.
type Kernel int

// The kernels.
const (
	// Separable is the paper's Legendre expansion.
	Separable Kernel = iota
	// Direct is the classical scheme: quadrature of the unexpanded, discontinuous kernel.
	Direct
	// Exact integrates a flat source triangle over the arcs cut by each light sphere.
	Exact
	// Collocated is the scheme that the paper compares with. It integrates over the source
	// as Exact does, and tests the field at a few points of each triangle. Its EFIE is not
	// symmetric.
	Collocated
)

// NeedsFlatTriangles reports whether the kernel integrates over the source in closed form.
func (k Kernel) NeedsFlatTriangles() bool { return k == Exact || k == Collocated }

func (k Kernel) String() string {
	switch k {
	case Separable:
		return "separable"
	case Direct:
		return "direct"
	case Exact:
		return "exact"
	case Collocated:
		return "collocated"
	}
	return fmt.Sprintf("Kernel(%d)", int(k))
}

// MaxRefine is the largest [Quadrature.Refine].
const MaxRefine = 8

// Quadrature chooses the rules on pairs of triangles. In the zero value they
// follow each pair's distance, shape and N.
type Quadrature struct {
	// Refine adds this many Gauss points, or twice as many degrees, in each direction.
	Refine int
	// Classical starts from fixed, coarse rules instead.
	Classical bool
}

// Classical returns the rules of a conventional marching code: 3 points on far
// triangles, 7 on near ones, and 3 in each direction of a singular region.
func Classical() Quadrature { return Quadrature{Classical: true} }

func (q Quadrature) String() string {
	text := "the separable scheme's own points (at N = 7: 6 on far triangles, 16 on near ones, about 1,000 pairs on touching ones)"
	if q.Classical {
		text = "3 points on far triangles, 7 on near ones, 3 per direction on touching ones"
	}
	if q.Refine > 0 {
		text += fmt.Sprintf(", refined by %d", q.Refine)
	}
	return text
}

// Config is the equation and how it is discretised.
type Config struct {
	TimeStep float64 // Δt, in seconds
	// Alpha weighs the MFIE in EFIE + α MFIE. Above 0 it needs outward normals.
	Alpha float64
	// MagneticOnly asks for the MFIE alone, and Alpha is then ignored.
	MagneticOnly bool
	Kernel       Kernel
	// ExpansionOrder fixes N. With 0 it is chosen for each pair.
	ExpansionOrder int
	Quadrature     Quadrature
	// Threads limits the goroutines; 0 is every core. It does not change the result.
	Threads int
	// PureGo turns the vector instructions off, which changes only the rounding.
	PureGo bool
	// Progress, if set, is told the share done so far, by one goroutine at a time.
	Progress func(share float64)
}

// Weights returns the factors of the EFIE and the MFIE in the equation.
func (c Config) Weights() (electric, magnetic float64) {
	if c.MagneticOnly {
		return 0, 1
	}
	return 1, c.Alpha
}

// Symmetric reports whether every Z_k equals its transpose.
func (c Config) Symmetric() bool {
	_, magnetic := c.Weights()
	return magnetic == 0 && c.Kernel != Collocated
}

func (c Config) validate() error {
	switch {
	case !(c.TimeStep > 0) || math.IsInf(c.TimeStep, 0):
		return errors.New("the time step must be positive and finite")
	case !(c.Alpha >= 0) || math.IsInf(c.Alpha, 0):
		return errors.New("α must be finite and not negative")
	case c.Kernel < Separable || c.Kernel > Collocated:
		return fmt.Errorf("unknown kernel %d", int(c.Kernel))
	case c.ExpansionOrder < 0 || c.ExpansionOrder > separable.MaxOrder:
		return fmt.Errorf("the expansion order must be from 1 to %d", separable.MaxOrder)
	case c.Quadrature.Refine < 0 || c.Quadrature.Refine > MaxRefine:
		return fmt.Errorf("the quadrature's refinement must be from 0 to %d", MaxRefine)
	}
	return nil
}

// SameScheme reports whether two configurations give the same operator on one
// mesh, up to rounding.
func (c Config) SameScheme(d Config) bool {
	return c.TimeStep == d.TimeStep && c.Alpha == d.Alpha && c.MagneticOnly == d.MagneticOnly &&
		c.Kernel == d.Kernel && c.ExpansionOrder == d.ExpansionOrder && c.Quadrature == d.Quadrature
}
