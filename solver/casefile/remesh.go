package casefile

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/meshio"
	"github.com/tdie/tdie/solver/remesh"
)

// maxRemeshed limits the triangles of a remeshed case. The operator of so many would take terabytes.
const maxRemeshed = 100_000

// wantsRemesh reports whether the case asks for its mesh file to be remeshed.
// Giving a size asks for that too.
func (d *document) wantsRemesh() bool {
	const key = "geometry.remesh"
	sized := d.has("geometry.size") && d.has("geometry.mesh")
	wanted := d.boolean(key, sized)
	switch {
	case d.find(key) == nil:
	case !wanted && sized:
		d.failf(key, "false contradicts size, which remeshes the file: leave one of them out")
	case wanted && d.has("geometry.shape"):
		d.failf(key, "applies to a mesh file: a shape is meshed to its size anyway")
	}
	return wanted
}

// remesh replaces the case's mesh, which was read from path, by a remeshed one.
func (d *document) remesh(f *File, path string, unit meshio.Unit) {
	given, key := f.Case.Mesh, "geometry.size"
	options := remesh.Options{Size: float64(cmp.Or(unit, meshio.Metre)) * d.positive(key, 0)}
	if !d.has(key) {
		options, key = remesh.OptionsFor(given, field.SpeedOfLight/f.Case.Wave.MaxHz()), "geometry.remesh"
	}
	if d.err != nil {
		return
	}
	options.Limit = maxRemeshed
	f.Mesher = func(ctx context.Context, factor float64) (*mesh.Mesh, error) {
		refined := options
		refined.Refinement = factor
		return remesh.Mesh(ctx, given, refined)
	}
	m, err := f.Mesher(context.Background(), 1)
	if err != nil {
		d.failMeshing(key, err)
		return
	}
	f.Case.Mesh = m
	f.Repairs = append(f.Repairs, fmt.Sprintf("%s: remeshed %d triangles into %d, at a size of %.3g m, which changed the area by %.2f%%",
		path, len(given.Triangles()), len(m.Triangles()), options.Size, 100*math.Abs(m.Area()/given.Area()-1)))
}
