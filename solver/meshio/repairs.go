package meshio

import "fmt"

// Repairs counts the differences between a file and the mesh made from it.
type Repairs struct {
	Welded     int // vertices merged into another
	Repeated   int // faces listed before, and dropped
	Degenerate int // triangles without area, dropped without leaving a gap
	Split      int // quadrangles and polygons cut into triangles
	Bent       int // straight edges made to follow a curved neighbour
	Reversed   int // triangles turned over
	Points     int // passed over
	Lines      int // passed over
	Volumes    int // passed over
	Bounded    int // volume elements whose boundary is the surface
	United     int // triangles removed or trimmed where solids touched face to face
	Cuts       int // faces between the partitions of a volume, passed over
}

// List describes each kind of repair that was made, in a phrase.
func (r Repairs) List() []string {
	var list []string
	for _, kind := range []struct {
		count             int
		phrase, one, many string
	}{
		{count: r.Bounded, phrase: "took the boundary of %d volume %s", one: "element", many: "elements"},
		{count: r.Welded, phrase: "welded %d %s", one: "coincident vertex", many: "coincident vertices"},
		{count: r.Repeated, phrase: "dropped %d repeated %s", one: "face", many: "faces"},
		{count: r.Degenerate, phrase: "dropped %d degenerate %s of no area", one: "triangle", many: "triangles"},
		{count: r.Split, phrase: "split %d %s into triangles", one: "quadrangle or polygon", many: "quadrangles or polygons"},
		{count: r.United, phrase: "united solids that touch face to face, removing or trimming the %d %s between them", one: "triangle", many: "triangles"},
		{count: r.Bent, phrase: "bent %d straight %s to meet curved neighbours", one: "edge", many: "edges"},
		{count: r.Reversed, phrase: "reversed %d %s to orient the surface", one: "triangle", many: "triangles"},
		{count: r.Points, phrase: "passed over %d point %s", one: "element", many: "elements"},
		{count: r.Lines, phrase: "passed over %d line %s", one: "element", many: "elements"},
		{count: r.Volumes, phrase: "passed over %d volume %s", one: "element", many: "elements"},
		{count: r.Cuts, phrase: "passed over %d %s on the cuts between partitions", one: "face", many: "faces"},
	} {
		if kind.count == 1 {
			list = append(list, fmt.Sprintf(kind.phrase, 1, kind.one))
		} else if kind.count > 1 {
			list = append(list, fmt.Sprintf(kind.phrase, kind.count, kind.many))
		}
	}
	return list
}
