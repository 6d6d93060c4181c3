package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tdie/tdie/solver/fileio"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/remesh"
)

// meshRework holds the flags by which tdie mesh remeshes a surface and saves it.
type meshRework struct {
	size float64 // 0 leaves the triangles as they are
	out  string
}

// remeshFacts says what a mesh was made from, in SI units.
type remeshFacts struct {
	Size           float64 `json:"size"`
	GivenTriangles int     `json:"given_triangles"`
	GivenArea      float64 `json:"given_area"`
}

// check refuses bad flags before any work.
func (r meshRework) check(cmd *cobra.Command, input string) error {
	if cmd.Flags().Changed("size") && (!(r.size > 0) || math.IsInf(r.size, 0)) {
		return fmt.Errorf("--size must be a positive length, not %g", r.size)
	}
	if !cmd.Flags().Changed("out") {
		return nil
	}
	if !strings.EqualFold(filepath.Ext(r.out), ".msh") {
		return fmt.Errorf("--out: %q would be a Gmsh file, so its name must end in .msh", r.out)
	}
	given, _ := os.Stat(input)
	if target, _ := os.Stat(r.out); os.SameFile(given, target) {
		return fmt.Errorf("--out: %s is the mesh being read, which would be lost: choose another name", r.out)
	}
	return nil
}

// apply remeshes the file's surface in place, if a size was given.
func (r meshRework) apply(ctx context.Context, file *meshio.File, unit meshio.Unit) (*remeshFacts, error) {
	if r.size == 0 {
		return nil, nil
	}
	facts := &remeshFacts{Size: r.size * float64(cmp.Or(unit, meshio.Metre)), GivenTriangles: len(file.Mesh.Triangles()), GivenArea: file.Mesh.Area()}
	m, err := remesh.Mesh(ctx, file.Mesh, remesh.Options{Size: facts.Size})
	if err != nil {
		return nil, err
	}
	file.Mesh, file.Warnings = m, file.SurfaceWarnings()
	return facts, nil
}

func (r meshRework) save(m *mesh.Mesh) error {
	if r.out == "" {
		return nil
	}
	if err := fileio.PrepareDir(filepath.Dir(r.out)); err != nil {
		return err
	}
	return fileio.Write(r.out, func(w io.Writer) error { return meshio.WriteGmsh(w, m) })
}

func percentChange(before, after float64) string {
	return fmt.Sprintf("%.2f%%", 100*math.Abs(after/before-1))
}
