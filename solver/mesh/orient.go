package mesh

import "slices"

// Orientation says what [Mesh.Oriented] found.
type Orientation struct {
	Reversed int // triangles that were turned over
	OneSided int // sheets that have no orientation, like a Möbius strip
}

// Outward reports whether the surface is closed and every normal points out of
// the metal. Each component is taken as a solid of its own, even inside
// another: no field reaches it, and as a cavity it would resonate.
func (m *Mesh) Outward() bool {
	if !m.closed {
		return false
	}
	_, found := m.reversals()
	return found == Orientation{}
}

// Oriented returns the mesh with consistent normals on each sheet, a sheet
// being a part bounded by free edges and junctions. A closed sheet faces
// outward, and an open one the way most of its triangles did.
func (m *Mesh) Oriented() (*Mesh, Orientation) {
	reverse, found := m.reversals()
	if found.Reversed == 0 {
		return m, found
	}
	out := &Mesh{order: m.order, nodes: m.nodes, triangles: slices.Clone(m.triangles), patches: slices.Clone(m.patches)}
	for t := range reverse {
		if reverse[t] {
			out.triangles[t] = mirrored(m.triangles[t])
			out.patches[t].Nodes = mirrored(m.patches[t].Nodes)
		}
	}
	out.topology = newTopology(out.triangles)
	return out, found
}

// mirrored returns a triangle's nodes with u and v exchanged.
func mirrored[T any](nodes []T) []T {
	out := slices.Clone(nodes)
	out[1], out[2] = out[2], out[1]
	slices.Reverse(out[3:min(len(out), 9)]) // the nodes on the edges; a cubic's centre stays
	return out
}

// neighbour is the only other triangle on a side.
type neighbour struct {
	triangle int
	present  bool
	opposed  bool // both run along the edge the same way, so their normals disagree
}

// neighbours returns the neighbour across the side opposite each corner of each
// triangle.
func (m *Mesh) neighbours() [][3]neighbour {
	across := make([][3]neighbour, len(m.triangles))
	start := func(s Side) int { return m.triangles[s.Triangle][(s.Corner+1)%3] }
	for _, e := range m.edges {
		if len(e.Sides) == 2 {
			a, b := e.Sides[0], e.Sides[1]
			opposed := start(a) == start(b)
			across[a.Triangle][a.Corner] = neighbour{triangle: b.Triangle, present: true, opposed: opposed}
			across[b.Triangle][b.Corner] = neighbour{triangle: a.Triangle, present: true, opposed: opposed}
		}
	}
	return across
}

// reversals marks the triangles that must be turned over. It spreads one triangle's
// orientation over its sheet, breadth first, and then turns the whole sheet over if it
// faces the wrong way.
func (m *Mesh) reversals() (reverse []bool, found Orientation) {
	across := m.neighbours()
	reverse = make([]bool, len(across))
	seen := make([]bool, len(across))
	for seed := range across {
		if seen[seed] {
			continue
		}
		seen[seed] = true
		sheet, closed, twoSided := []int{seed}, true, true
		for i := 0; i < len(sheet); i++ {
			t := sheet[i]
			for _, n := range across[t] {
				switch want := reverse[t] != n.opposed; {
				case !n.present:
					closed = false
				case seen[n.triangle]:
					twoSided = twoSided && reverse[n.triangle] == want
				default:
					seen[n.triangle], reverse[n.triangle] = true, want
					sheet = append(sheet, n.triangle)
				}
			}
		}
		backwards := m.facing(sheet, reverse, closed) < 0
		for _, t := range sheet {
			if reverse[t] = twoSided && reverse[t] != backwards; reverse[t] {
				found.Reversed++
			}
		}
		if !twoSided {
			found.OneSided++
		}
	}
	return reverse, found
}

// facing returns a number that is negative if the sheet would face the wrong way after
// the reversals. For a closed sheet it is the signed volume enclosed. For an open one
// it is the number of triangles kept less the number reversed.
func (m *Mesh) facing(sheet []int, reverse []bool, closed bool) (sum float64) {
	apex := m.patches[sheet[0]].Nodes[0]
	for _, t := range sheet {
		share := 1.0
		if closed {
			share = m.patches[t].volume(apex)
		}
		if reverse[t] {
			share = -share
		}
		sum += share
	}
	return sum
}
