// Package casefile reads a case from a TOML file. A case is one scattering
// problem: the body, the incident wave, the solver's settings and the outputs.
// The keys and their defaults are listed in docs/cases.md.
package casefile

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/solver/mesh"
)

const (
	// Format is the newest version of the case file that can be read.
	Format = 1
	// MaxBytes limits the size of a case file.
	MaxBytes = 1 << 20
)

// File is what a case file asks for.
type File struct {
	Case   solver.Case // validated, and with its mesh
	Output Output
	// Mesher meshes the body again, with every length divided by a factor. It is nil
	// for a mesh file that is solved as it is.
	Mesher func(ctx context.Context, factor float64) (*mesh.Mesh, error)
	// Surface is the mesh file as it was read, or nil for a built-in shape.
	Surface *mesh.Mesh
	// Repairs says what was mended in the mesh file, and Warnings what is
	// doubtful in it or in the case. Each line begins with its file's name.
	Repairs, Warnings []string
}

// Output holds the settings that do not change the solution.
type Output struct {
	// VTKEvery is the number of steps between snapshots of the surface current.
	// It is 0 if the file does not say.
	VTKEvery int
	// NoVTK is set if the file asks for no snapshots.
	NoVTK bool
	// CheckpointEvery is the time between checkpoints; a minute by default.
	CheckpointEvery time.Duration
}

// Load reads and validates the case file at path, with the mesh that it names.
// An error gives the file, the line and the cause. If the cause is a bad value,
// the error wraps a [*solver.CaseError].
func Load(path string) (*File, error) {
	data, err := fileio.Read(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	d := parse(data)
	f := d.settings()
	if d.err == nil {
		d.geometry(f, filepath.Dir(path))
	}
	if d.err == nil {
		warnings, err := f.Case.Validate()
		d.recordValidation(err)
		for _, w := range warnings {
			f.Warnings = append(f.Warnings, path+": "+w)
		}
	}
	if d.err != nil {
		return nil, fmt.Errorf("%s: %w", path, d.err)
	}
	return f, nil
}
