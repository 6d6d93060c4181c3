package runs

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
)

// MixUp is one input that does not belong to its case, such as another mesh's operator. Unless
// the solver refuses it, it gives a wrong answer with no warning.
type MixUp struct {
	Name    string
	Refused bool
	// Control marks a similar input that is valid, and must be accepted.
	Control bool
}

// mixUps collects the solver's response to each input.
type mixUps []MixUp

func (list *mixUps) wrong(name string, err error) {
	*list = append(*list, MixUp{Name: name, Refused: err != nil})
}

func (list *mixUps) right(name string, err error) {
	*list = append(*list, MixUp{Name: name, Refused: err != nil, Control: true})
}

// MixUps gives the solver operators, states, modes and meshes that do not belong to the case.
func (d Disc) MixUps(ctx context.Context) ([]MixUp, error) {
	var list mixUps
	for _, d.ByModes = range []bool{false, true} {
		c, options, err := d.pose(ctx)
		if err != nil {
			return nil, err
		}
		if err := list.operators(ctx, c, options); err != nil {
			return nil, err
		}
		if !d.ByModes {
			continue
		}
		if err := list.shares(ctx, c, options); err != nil {
			return nil, err
		}
		list.sectors(c)
	}
	return list, ctx.Err()
}

// operators offers an assembled operator to cases that differ from its own in one thing.
func (list *mixUps) operators(ctx context.Context, c solver.Case, options solver.Options) error {
	what := "an operator "
	if c.ByModes() {
		what = "a sector's rows "
	}
	offer := func(change func(*solver.Case)) error {
		changed := c
		change(&changed)
		_, err := solver.Assembled(ctx, changed, options)
		return err
	}
	same, err := discMesh(1)
	if err != nil {
		return err
	}
	larger, err := discMesh(1 + 1e-9)
	if err != nil {
		return err
	}
	list.right(what+"for a copy of the mesh", offer(func(c *solver.Case) { c.Mesh = same }))
	list.wrong(what+"for a mesh larger by 1e-9", offer(func(c *solver.Case) { c.Mesh = larger }))
	list.wrong(what+"for another step", offer(func(c *solver.Case) { c.TimeStep = 1.001 * c.Config().TimeStep }))
	list.wrong(what+"for another kernel", offer(func(c *solver.Case) { c.Kernel = operator.Direct }))
	list.wrong(what+"for another N", offer(func(c *solver.Case) { c.ExpansionOrder = 5 }))
	list.wrong(what+"for other quadrature", offer(func(c *solver.Case) { c.Quadrature.Refine = 1 }))
	return nil
}

// shares joins and resumes the states of shares.
func (list *mixUps) shares(ctx context.Context, c solver.Case, options solver.Options) (err error) {
	c.Steps = 20
	other := c
	other.Wave.Direction.ThetaDeg += 1e-6
	share := func(c solver.Case, index int) (*solver.State, error) {
		return solver.SolveShare(ctx, c, solver.Share{Index: index, Count: 2}, options)
	}
	var states [3]*solver.State
	for i, of := range []solver.Case{c, c, other} {
		if states[i], err = share(of, min(i+1, 2)); err != nil {
			return err
		}
	}
	_, err = share(c, 0)
	list.wrong("share 0 of 2", err)
	_, err = share(c, 3)
	list.wrong("share 3 of 2", err)
	list.wrong("a share of another case", states[0].Join(states[2]))
	list.right("the other share", states[0].Join(states[1]))
	list.wrong("one share twice", states[0].Join(states[1]))
	options.Resume = states[0]
	_, err = solver.Solve(ctx, other, options)
	list.wrong("another case's state", err)
	_, err = solver.Solve(ctx, c, options)
	list.right("the case's own state", err)
	return nil
}

// sectors asks for modes that the mesh has or lacks, and marks meshes as made of sectors.
func (list *mixUps) sectors(c solver.Case) {
	listing := func(modes ...int) error {
		c.Modes.Only = modes
		_, err := c.Validate()
		return err
	}
	list.right("the lowest and the highest mode", listing(0, discSectors/2))
	list.wrong("a mode above the highest", listing(discSectors/2+1))
	list.wrong("a negative mode", listing(-1))
	list.wrong("one mode twice", listing(2, 1, 2))

	mark := func(m *mesh.Mesh, err error) error {
		if err == nil {
			_, err = m.InSectors(discSectors)
		}
		return err
	}
	list.right("sectors that are moved along the axis", mark(fixture.Translate(c.Mesh, r3.Vec{Z: 1})))
	list.wrong("sectors that are 1e-9 off the axis", mark(fixture.Translate(c.Mesh, r3.Vec{X: 1e-9})))
	list.wrong("sectors that are twisted", mark(c.Mesh.Transform(func(r r3.Vec) r3.Vec { return r3.Rotate(r, 1e-6*r3.Norm(r), r3.Vec{Z: 1}) })))
	// One triangle gets nodes of its own, in the same places.
	nodes, triangles := slices.Clone(c.Mesh.Nodes()), slices.Clone(c.Mesh.Triangles())
	triangles[0] = []int{len(nodes), len(nodes) + 1, len(nodes) + 2}
	list.wrong("sectors of which one has a slit", mark(mesh.New(1, append(nodes, c.Mesh.Patches()[0].Nodes...), triangles)))
}
