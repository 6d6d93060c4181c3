package casefile

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
)

// geometry reads the mesh file, or meshes the built-in shape.
func (d *document) geometry(f *File, dir string) {
	unit := meshio.Unstated
	if name := d.text("geometry.unit"); name != "" {
		var err error
		if unit, err = meshio.ParseUnit(name); err != nil {
			d.failf("geometry.unit", "%v", err)
		}
	}
	remesh := d.wantsRemesh()
	switch file, builtIn := d.has("geometry.mesh"), d.has("geometry.shape"); {
	case file && builtIn:
		d.failf("geometry.shape", "give a mesh or a shape, not both")
	case file:
		d.allowOnly("a mesh file", "size", "remesh")
		d.readMesh(f, dir, unit, remesh)
	case builtIn:
		f.Case.Mesh, f.Mesher = d.shape(f.Case, unit, 1), d.shapeMesher(f.Case, unit)
	default:
		d.failf("geometry", `needs mesh = "FILE" or shape = "NAME"`)
	}
}

// shapeMesher returns the [File.Mesher] of a built-in shape.
func (d *document) shapeMesher(c solver.Case, unit meshio.Unit) func(context.Context, float64) (*mesh.Mesh, error) {
	return func(_ context.Context, factor float64) (*mesh.Mesh, error) {
		fresh := *d // a copy, so that an error at one size does not outlast the call
		m := fresh.shape(c, unit, factor)
		return m, fresh.err
	}
}

// allowOnly refuses every key of a built-in shape but those that are named.
func (d *document) allowOnly(body string, names ...string) {
	for _, key := range shapeKeys() {
		if _, name := cutTable(key); d.has(key) && !slices.Contains(names, name) {
			d.failf(key, "does not apply to %s, which takes %s", body, strings.Join(append(names, "unit"), ", "))
		}
	}
}

// readMesh reads the mesh file, remeshes it if asked, and notes its repairs and warnings.
func (d *document) readMesh(f *File, dir string, unit meshio.Unit, remesh bool) {
	const key = "geometry.mesh"
	name := d.text(key)
	if strings.ContainsFunc(name, func(r rune) bool { return r < ' ' }) {
		d.failf(key, `%q has a control character, since \ begins an escape: write the path with /`, name)
	}
	if d.err != nil {
		return
	}
	path := locate(dir, name)
	file, err := meshio.Read(path, unit)
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(name, "\uFFFD") {
		d.failf(key, "%q is in a legacy encoding: save the case file as UTF-8", name)
	}
	if err != nil {
		d.failf(key, "%v", err)
		return
	}
	f.Case.Mesh, f.Surface = file.Mesh, file.Mesh
	for _, repair := range file.Repairs.List() {
		f.Repairs = append(f.Repairs, path+": "+repair)
	}
	if remesh {
		d.remesh(f, path, unit)
		file.Warnings = file.SurfaceWarnings()
	}
	for _, warning := range file.Warnings {
		f.Warnings = append(f.Warnings, path+": "+warning)
	}
}

// locate returns the path of a file that a case in dir names. If there is no such
// file, it reads backslashes as the separators of Windows.
func locate(dir, name string) string {
	resolve := func(name string) string {
		if filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(dir, name)
	}
	if _, err := os.Stat(resolve(name)); err != nil {
		name = strings.ReplaceAll(name, `\`, "/")
	}
	return resolve(name)
}

// failMeshing records that the body could not be meshed. If the file gives no size,
// the message says where the size came from.
func (d *document) failMeshing(key string, err error) {
	if d.has("geometry.size") {
		d.failf(key, "%v", err)
	} else {
		d.failf(key, "%v (size was left to its default, which follows the wave's band)", err)
	}
}
