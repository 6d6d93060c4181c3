package convergence

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/remesh"
)

// Levels is the number of levels of a study: the fewest that show an order.
const Levels = 3

const (
	// levelRatio is the ratio of h that is aimed for. It doubles the unknowns.
	levelRatio = math.Sqrt2
	// minLevelRatio is the least that is accepted. Below it the changes between levels
	// are mostly those between two different meshes of one size.
	minLevelRatio = 1.2
)

// Options says how the levels of a study are made and solved.
type Options struct {
	// Mesher meshes the case's body with every length divided by a factor, as the
	// Mesher of a case file does. If it is nil the case's mesh is the body: it is
	// subdivided, or remeshed if the study must end at it.
	Mesher func(ctx context.Context, factor float64) (*mesh.Mesh, error)
	// Surface is the mesh that Mesher stays on, or nil if the body is known exactly.
	Surface *mesh.Mesh
	// EndAtCase makes the case the finest level, even if memory allows finer ones.
	EndAtCase bool
	// Threads limits the goroutines; 0 is every core.
	Threads int
	// Progress is called often while a level, counted from 0, is solved.
	Progress func(level int, p solver.Progress)
}

// Ladder is the levels of a study, before they are solved.
type Ladder struct {
	// Cases go from coarse to fine, with Δt in proportion to h, or to 1/√triangles.
	Cases [Levels]solver.Case
	// Given is the index of the case as it was given, or −1 if its mesh was remade.
	Given int
	// Reason says why the levels are these.
	Reason string

	options Options
}

// Plan chooses the levels for a valid case. They start at the case, unless the
// finest would then not fit in memory; if so they end at it.
func Plan(ctx context.Context, c solver.Case, options Options) (*Ladder, error) {
	if _, err := c.Validate(); err != nil {
		return nil, err
	}
	if len(c.Frequencies) == 0 {
		return nil, errors.New("a study needs the frequencies of an RCS")
	}
	if options.Mesher == nil {
		options.Surface = c.Mesh
	}
	if err := solver.Fits(c, solver.Options{}); err != nil {
		return nil, err
	}
	why := "as was asked"
	if !options.EndAtCase {
		l, err := startingAt(ctx, c, options)
		if _, tooLarge := errors.AsType[tooLargeError](err); !tooLarge {
			return l, err
		}
		why = "since " + err.Error()
	}
	l, err := endingAt(ctx, c, options)
	if err != nil {
		return nil, fmt.Errorf("the levels must end at the case, %s, but %w", why, err)
	}
	l.Reason = "The levels end at the case, " + why + "." + l.Reason
	return l, nil
}

// tooLargeError says why there can be no finer levels.
type tooLargeError struct{ error }

// startingAt returns levels whose coarsest is the case. It refines with the mesher, if
// there is one. If that does not refine the sharp edges, it tries subdivision, which
// costs more but refines everything alike.
func startingAt(ctx context.Context, c solver.Case, options Options) (*Ladder, error) {
	if options.Mesher == nil {
		return subdivided(ctx, c, options)
	}
	search := refiner{mesher: options.Mesher, mesh: c.Mesh, factor: 1}
	l, err := refinedBy(ctx, c, options, func(int) (*mesh.Mesh, error) {
		err := search.step(ctx, levelRatio)
		return search.mesh, err
	})
	if err != nil || l.refinesSharpEdges() || c.Mesh.Sectors() > 0 || faceted(c.Mesh) {
		return l, err
	}
	if c.Mesh.Order() > 1 {
		options.Surface = c.Mesh
	}
	if uniform, err := subdivided(ctx, c, options); err == nil {
		return uniform, nil
	}
	return l, ctx.Err()
}

// subdivided returns levels that cut each edge of the case's mesh into 1, 2 and 3.
func subdivided(ctx context.Context, c solver.Case, options Options) (*Ladder, error) {
	l, err := refinedBy(ctx, c, options, func(level int) (*mesh.Mesh, error) { return remesh.Subdivide(c.Mesh, level+1) })
	if err != nil {
		return nil, err
	}
	l.Reason += " Each edge of its mesh is cut into two, and then into three."
	return l, nil
}

// refinedBy starts at the case, and takes the mesh of each finer level from next.
func refinedBy(ctx context.Context, c solver.Case, options Options, next func(level int) (*mesh.Mesh, error)) (*Ladder, error) {
	l := &Ladder{Cases: [Levels]solver.Case{c}, Reason: "The levels refine h and Δt together, from the case as given.", options: options}
	for i := 1; i < Levels; i++ {
		m, err := next(i)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, tooLargeError{error: fmt.Errorf("a finer mesh cannot be made (%w)", err)}
		}
		if l.Cases[i] = onMesh(c, m); solver.Fits(l.Cases[i], solver.Options{}) != nil {
			return nil, tooLargeError{error: fmt.Errorf("a level of %d unknowns would not fit in memory", m.Unknowns())}
		}
	}
	return l, l.validate()
}

// refinesSharpEdges reports whether the triangles along the sharp edges, where most of
// the error is, narrow at each level by at least the root of the ratio of h. A
// narrow face may stay one triangle wide at every size that is tried.
func (l *Ladder) refinesSharpEdges() bool {
	for i, fine := range l.Cases[1:] {
		coarse := l.Cases[i].Mesh
		if widthAtSharpEdges(coarse) < widthAtSharpEdges(fine.Mesh)*math.Sqrt(finerBy(coarse, fine.Mesh)) {
			return false
		}
	}
	return true
}

// endingAt returns levels whose finest is the case.
func endingAt(ctx context.Context, c solver.Case, options Options) (*Ladder, error) {
	l := &Ladder{Given: Levels - 1, options: options}
	search := refiner{mesher: options.Mesher, mesh: c.Mesh, factor: 1}
	if options.Mesher == nil {
		if err := l.remeshGiven(ctx, &search); err != nil {
			return nil, err
		}
	}
	l.Cases[Levels-1] = onMesh(c, search.mesh)
	for i := Levels - 2; i >= 0; i-- {
		if err := search.step(ctx, 1/levelRatio); err != nil {
			return nil, fmt.Errorf("a coarser mesh cannot be made: %w", err)
		}
		l.Cases[i] = onMesh(c, search.mesh)
	}
	return l, l.validate()
}

// remeshGiven gives search a mesher that remeshes the case's mesh. New triangles cut across
// the facets of a curved body. That error is of second order only if every level has
// it, so on such a body the finest level is remeshed too.
func (l *Ladder) remeshGiven(ctx context.Context, search *refiner) error {
	given := search.mesh
	// The remesher keeps the features that matter at Size, which is that of the coarsest
	// level. Finer features would keep the mesh from coarsening.
	const span = levelRatio * levelRatio
	search.mesher = func(ctx context.Context, factor float64) (*mesh.Mesh, error) {
		return remesh.Mesh(ctx, given, remesh.Options{Size: span * meshSize(given), Refinement: span * factor})
	}
	remade, err := search.mesher(ctx, 1)
	if err != nil {
		return err
	}
	const sameSurface = 1e-4 // of the area
	if math.Abs(remade.Area()/given.Area()-1) <= sameSurface {
		l.Reason = " The coarser ones are remeshed from it."
		return nil
	}
	// Curvature makes the new mesh finer than its size, and it has to fit where the given one does.
	if search.mesh = remade; len(remade.Triangles()) > len(given.Triangles()) {
		if err := search.shrinkTo(ctx, given); err != nil {
			return err
		}
	}
	l.Given, l.Reason = -1, fmt.Sprintf(" Its surface is faceted, so all three are remeshed from it, the finest with %d triangles for its %d.",
		len(search.mesh.Triangles()), len(given.Triangles()))
	return nil
}

func (l *Ladder) validate() error {
	for i, c := range l.Cases {
		_, err := withFitDirections(c).Validate()
		if err == nil {
			err = solver.Fits(c, solver.Options{})
		}
		if err != nil {
			return fmt.Errorf("level %d of %d cannot be solved: %w", i+1, Levels, err)
		}
	}
	return nil
}

// onMesh returns a case on another mesh of its body, with the step in proportion
// and a run of the same length in time.
func onMesh(c solver.Case, m *mesh.Mesh) solver.Case {
	if m == c.Mesh {
		return c
	}
	const rounding = 1e-6 // keeps a whole number of steps from being rounded up
	ratio := finerBy(c.Mesh, m)
	c.Mesh, c.TimeStep, c.Steps = m, c.Config().TimeStep/ratio, int(math.Ceil(float64(c.Steps)*ratio-rounding))
	return c
}

// meshSize returns h, the side of an equilateral triangle of a mesh's mean area.
func meshSize(m *mesh.Mesh) float64 {
	return math.Sqrt(4 / math.Sqrt(3) * m.Area() / float64(len(m.Triangles())))
}

// finerBy returns the ratio of h between two meshes of one body.
func finerBy(from, to *mesh.Mesh) float64 {
	return math.Sqrt(float64(len(to.Triangles())) / float64(len(from.Triangles())))
}
