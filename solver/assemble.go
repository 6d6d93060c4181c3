package solver

import (
	"context"
	"errors"

	"github.com/tdie/tdie/solver/operator"
)

// Assemble returns the operator of a case, after the checks that [Solve] makes.
// Of the options it takes the threads, the kernel, the reserve and the progress.
// It is the whole surface's, even on a mesh of sectors: see [AssembleSector].
func Assemble(ctx context.Context, c Case, options Options) (*operator.Operator, error) {
	if _, err := c.accept(&options); err != nil {
		return nil, err
	}
	return c.assemble(ctx, options)
}

func (c Case) assemble(ctx context.Context, options Options) (*operator.Operator, error) {
	if op := options.Operator; op != nil {
		if !op.AssembledOn(c.Mesh) || !op.Config().SameScheme(c.Config()) {
			return nil, errors.New("the operator was assembled for another mesh or scheme")
		}
		return op, nil
	}
	if err := c.fits(options); err != nil {
		return nil, err
	}
	return operator.Assemble(ctx, c.Mesh, c.assembly(options))
}

// assembly returns the discretisation, with the threads and the progress of the options.
func (c Case) assembly(options Options) operator.Config {
	config := c.Config()
	config.Threads = options.Threads
	if options.Progress != nil {
		config.Progress = func(share float64) { options.Progress(Progress{Stage: Assembling, Done: share, Total: 1}) }
	}
	return config
}

// Assembled returns the options with their Operator or their Sector set, whichever the
// case is marched on. Several solves can then share one assembly.
func Assembled(ctx context.Context, c Case, options Options) (_ Options, err error) {
	if c.Mesh != nil && c.ByModes() {
		options.Sector, err = AssembleSector(ctx, c, options)
	} else {
		options.Operator, err = Assemble(ctx, c, options)
	}
	return options, err
}

// AssembleSector is [Assemble] for a case that is marched [Case.ByModes].
func AssembleSector(ctx context.Context, c Case, options Options) (*operator.Sector, error) {
	if _, err := c.accept(&options); err != nil {
		return nil, err
	}
	return c.assembleSector(ctx, options)
}

func (c Case) assembleSector(ctx context.Context, options Options) (*operator.Sector, error) {
	if !c.ByModes() {
		return nil, errors.New("the case is not marched by modes")
	}
	if options.Operator != nil {
		return nil, errors.New("a case that is marched by modes takes Options.Sector, not Options.Operator")
	}
	if s := options.Sector; s != nil {
		if !s.AssembledOn(c.Mesh) || !s.Config().SameScheme(c.Config()) {
			return nil, errors.New("the sector's rows were assembled for another mesh or scheme")
		}
		return s, nil
	}
	if err := c.fitsByModes(options); err != nil {
		return nil, err
	}
	return operator.AssembleSector(ctx, c.Mesh, c.assembly(options))
}
