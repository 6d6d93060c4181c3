package meshio

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// gmsh reads the sections of a Gmsh file, in ASCII or binary.
type gmsh struct {
	*scanner
	version   int // one of the constants below; 0 before $MeshFormat
	byteOrder binary.ByteOrder
	sizeBytes int          // of a binary count
	cuts      map[int]bool // surfaces that only divide a partitioned volume
	cutGroups map[int]bool // in format 2.2, the physical groups of such surfaces
	unowned   []int        // in format 2.2, the faces that belong to no partition
}

// The versions of the format that are read.
const (
	gmsh22 = 22
	gmsh40 = 40
	gmsh41 = 41
)

func readGmsh(s *soup, sc *scanner) error {
	g := &gmsh{scanner: sc}
	g.freeForm = true
	for g.err == nil && (g.rest != "" || g.next()) {
		name, ok := strings.CutPrefix(g.word(), "$")
		if !ok {
			g.rest = "" // Gmsh allows comments between sections
			continue
		}
		switch section := strings.ToLower(name); {
		case section == "meshformat":
			g.header()
		case section == "partitionedentities" && g.version >= gmsh40:
			g.partitions()
		case section == "physicalnames":
			g.skip(name, g.physicalName)
			continue
		case section != "nodes" && section != "parametricnodes" && section != "elements":
			g.skip(name, func() {})
			continue
		case g.version == 0:
			g.fail("$%s comes before $MeshFormat", name)
		case section == "elements" && g.version == gmsh22:
			g.elementList()
		case section == "elements":
			g.blocks("elements", g.elementBlock)
		case g.version == gmsh22:
			g.nodeList(section == "parametricnodes")
		default:
			g.blocks("nodes", g.nodeBlock)
		}
		g.end(name)
	}
	if g.version == 0 {
		return s.failf(1, "this is not a Gmsh mesh: it has no $MeshFormat")
	}
	g.dropCuts()
	return s.resolveTags()
}

// end reads the word that ends a section.
func (g *gmsh) end(name string) {
	end := "$End" + name
	if g.binary {
		g.need(end)
	} else {
		g.beginRecord(end)
	}
	if rest := g.rest; !strings.EqualFold(g.word(), end) {
		g.fail("expected %s, found %s: the section holds more than its header says", end, quote(rest))
	}
	g.endRecords()
}

// skip passes over a section that holds no geometry, and visits each of its lines.
func (g *gmsh) skip(name string, visit func()) {
	if len(name) >= 3 && strings.EqualFold(name[:3], "End") {
		g.fail("%s ends a section that was never begun", quote("$"+name))
	}
	at, end := g.here(), "$End"+name
	for more := true; more; more = g.next() {
		visit()
		for i := strings.IndexByte(g.rest, '$'); i >= 0; i = strings.IndexByte(g.rest, '$') {
			if g.rest = g.rest[i:]; hasPrefixFold(g.rest, end) && len(g.word()) == len(end) {
				return
			}
			g.rest = strings.TrimPrefix(g.rest, "$")
		}
	}
	_ = g.failf(at, "the file is truncated: the section %s has no end", quote("$"+name))
}

// header reads $MeshFormat.
func (g *gmsh) header() {
	g.beginRecord("the format's version")
	version, kind, size := g.real("the format's version"), g.integer("the file type"), g.integer("the data size")
	switch {
	case version >= 2 && version < 3:
		g.version = gmsh22
	case version == 4:
		g.version = gmsh40
	case version == 4.1:
		g.version = gmsh41
	default:
		g.fail("Gmsh format %g is not supported: save as 2.2, 4.0 or 4.1", version)
	}
	g.format = fmt.Sprintf("Gmsh %.1f ASCII", version)
	if kind == 0 {
		if !strings.Contains(g.rest, "$") {
			g.rest = ""
		}
		return
	}
	g.format, g.sizeBytes = fmt.Sprintf("Gmsh %.1f binary", version), size
	if kind != 1 {
		g.fail("the file type is %d, not 0 (ASCII) or 1 (binary)", kind)
	}
	if size != 8 && (size != 4 || g.version != gmsh41) {
		g.fail("a data size of %d is not supported", size)
	}
	g.binary = true
	switch g.take(4) {
	case "\x01\x00\x00\x00":
		g.byteOrder = binary.LittleEndian
	case "\x00\x00\x00\x01":
		g.byteOrder = binary.BigEndian
	default:
		g.fail("the header says binary, but the byte-order mark is missing")
	}
}

// checkCount returns a count that the file announces, or 0 after an error. It refuses one
// that the rest of the file is too short to hold.
func (g *gmsh) checkCount(count int, what string) int {
	// No record of either encoding is shorter than a digit and a line end.
	if left := len(g.text) - g.pos + len(g.rest); count < 0 || count > left/2 {
		g.fail("the header promises %d %s, but only %d bytes follow: the file is truncated or damaged", count, what, left)
	}
	if g.err != nil {
		return 0
	}
	return count
}

// listHeader reads the count that begins a section of format 2.2. It is text
// in a binary file too.
func (g *gmsh) listHeader(what string) int {
	g.beginRecord("the number of " + what)
	return g.checkCount(g.integer("the number of "+what), what)
}

// nodeList reads the nodes of format 2.2.
func (g *gmsh) nodeList(parametric bool) {
	for n := g.listHeader("nodes"); n > 0 && g.record("a node"); n-- {
		g.addNode(g.here(), g.int32("a node tag"), g.position())
		if parametric {
			dimension, _ := g.int32("a dimension"), g.int32("an entity tag")
			g.parameters(dimension % 3) // a volume's nodes have none
		}
	}
}

// elementList reads the elements of format 2.2. A binary file groups them by type.
func (g *gmsh) elementList() {
	for left := g.listHeader("elements"); left > 0 && g.record("an element"); {
		if !g.binary {
			g.int32("an element tag")
			g.element(g.elementType(g.int32("an element type"), unknownDimension), g.membership(g.int32("the number of tags")))
			left--
			continue
		}
		kind, count, tags := g.elementType(g.int32(""), unknownDimension), g.int32(""), g.int32("")
		if count < 0 || count > left {
			g.fail("a block promises %d elements where %d remain", count, left)
		}
		for left -= count; count > 0 && g.record("an element"); count-- {
			g.int32("")
			g.element(kind, g.membership(tags))
		}
	}
}

// blockHeader begins the nodes or elements of one entity, in format 4.
type blockHeader struct {
	dimension, entity int
	kind              int // the type of the elements; of nodes, 1 if they are parametric
	count             int
}

// blocks reads a section of format 4, which has a block for each entity of the model.
func (g *gmsh) blocks(what string, read func(blockHeader)) {
	g.record("the number of " + what)
	at := g.here()
	if g.binary && g.version == gmsh40 {
		g.sizeBytes = g.longBytes()
	}
	blocks, total := g.size("the number of blocks"), g.size("the number of "+what)
	if g.version == gmsh41 {
		g.size("the lowest tag")
		g.size("the highest tag")
	}
	g.checkCount(total, what)
	found := 0
	for n := g.checkCount(blocks, "blocks"); n > 0 && g.record("a block of "+what); n-- {
		dimension, entity := g.int32("a dimension"), g.int32("an entity tag")
		if g.version == gmsh40 {
			dimension, entity = entity, dimension
		}
		b := blockHeader{dimension: dimension, entity: entity, kind: g.int32("the block's type"), count: g.checkCount(g.size("the block's length"), what)}
		if dimension < 0 || dimension > 3 {
			g.fail("the block's dimension is %d, not 0 to 3", dimension)
		}
		read(b)
		found += b.count
	}
	if found != total {
		_ = g.failf(at, "the header promises %d %s, but the section holds %d", total, what, found)
	}
}

func (g *gmsh) nodeBlock(b blockHeader) {
	if b.count > MaxNodes {
		g.fail("%d nodes are more than the limit of %d", b.count, MaxNodes)
	}
	var tags []int
	for g.version == gmsh41 && len(tags) < b.count && (g.rest != "" && !g.binary || g.record("a node tag")) && g.err == nil {
		tags = append(tags, g.tag("a node tag"))
	}
	for i := 0; i < b.count && g.record("a node"); i++ {
		if g.version == gmsh41 {
			g.addNode(g.here(), tags[i], g.position())
		} else {
			g.addNode(g.here(), g.tag("a node tag"), g.position())
		}
		if b.kind != 0 {
			g.parameters(b.dimension)
		}
	}
}

func (g *gmsh) elementBlock(b blockHeader) {
	kind := g.elementType(b.kind, b.dimension)
	cut := b.dimension == 2 && g.cuts[b.entity]
	if kind.corners > 0 && !cut && b.count > MaxTriangles {
		g.fail("%d elements are more than the limit of %d triangles", b.count, MaxTriangles)
	}
	for n := b.count; n > 0 && g.record("an element"); n-- {
		g.tag("an element tag")
		g.element(kind, membership{cut: cut})
	}
}

// element reads the nodes of an element, and adds it to the soup or passes over it.
func (g *gmsh) element(kind gmshType, of membership) {
	nodes := make([]int, kind.nodes)
	for i := range nodes {
		nodes[i] = g.tag("a node of the element")
	}
	switch {
	case kind.dimension == 3 && !kind.filler:
		g.addCell(cell{layout: kind.layout, nodes: nodes, at: g.here(), partition: of.partition})
	case kind.corners == 0:
		g.passOver(kind.dimension)
	case of.cut:
		g.repairs.Cuts++
	default:
		if g.version == gmsh22 && of.partition == 0 {
			g.unowned = append(g.unowned, len(g.faces))
		}
		g.addFace(face{nodes: nodes, corners: kind.corners, order: kind.order, at: g.here()})
	}
	if kind.nodes == 0 {
		g.rest = ""
	}
}
