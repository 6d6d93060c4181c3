// Package meshio reads surface meshes as CAD and meshing programs write them: Gmsh
// 2.2, 4.0 and 4.1, STL, Wavefront OBJ, PLY, Nastran bulk data and I-DEAS universal
// files. It mends what is safe to mend, and says what it did. docs/meshes.md lists
// the formats, the repairs and the limits.
//
// The reader of each format fills a polygon soup: points and faces, not yet joined.
// The rest is common to all formats. Coincident vertices are welded, polygons are
// split into triangles, faces without area are dropped, and solids that touch are
// united. The triangles are then joined into a mesh, oriented, and inspected for
// defects that deserve a warning.
//
// A free edge belongs to one face only. A junction is an edge of three or more.
package meshio

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/solver/mesh"
)

// Limits on a mesh file. One that exceeds them is refused.
const (
	MaxBytes     = 256 << 20
	MaxTriangles = 1_000_000 // after splitting, and before repeats are dropped
	MaxNodes     = 5_000_000
)

// File is what a mesh file held.
type File struct {
	Mesh     *mesh.Mesh // in metres; outward where it is closed
	Format   string     // such as "Gmsh 4.1 binary"
	Unit     Unit       // in which the coordinates were read
	Repairs  Repairs
	Warnings []string // defects that were not mended, and guesses that were made
}

// Read reads the mesh file at path, whose coordinates are in the given unit.
// The format is recognised by content, and failing that by name. An error
// names the file, the line or byte, and the cause.
func Read(path string, unit Unit) (*File, error) {
	data, err := fileio.Read(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return parse(&soup{path: path}, path, data, unit)
}

// Parse is [Read] for the contents of a file with the given name. It opens no
// file, so it does not follow Nastran's INCLUDE.
func Parse(name string, data []byte, unit Unit) (*File, error) {
	return parse(&soup{}, name, data, unit)
}

func parse(s *soup, name string, data []byte, unit Unit) (*File, error) {
	if err := s.read(name, data); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	unit = s.chooseUnit(unit)
	m, err := s.surface(float64(unit))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &File{Mesh: m, Format: s.format, Unit: unit, Repairs: s.repairs, Warnings: s.warnings}, nil
}

// SurfaceWarnings returns the warnings that still hold after remeshing. It leaves
// out those about slivers and loose triangles, which the new mesh replaces.
func (f *File) SurfaceWarnings() []string {
	return slices.DeleteFunc(slices.Clone(f.Warnings), func(warning string) bool {
		return strings.Contains(warning, sliverWarning) || strings.Contains(warning, looseWarning)
	})
}
