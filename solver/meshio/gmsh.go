package meshio

import (
	"encoding/binary"
	"fmt"
	"strings"
)

// gmsh reads the sections of a Gmsh file, in ASCII or binary.
type gmsh struct {
	*scanner
	version   int // 22, 40 or 41
	byteOrder binary.ByteOrder
	sizeBytes int          // of a binary count
	cuts      map[int]bool // surfaces that only divide a partitioned volume
}

func readGmsh(s *soup, sc *scanner) error {
	g := &gmsh{scanner: sc}
	for g.next() {
		name, ok := strings.CutPrefix(g.word(), "$")
		if !ok {
			continue // Gmsh allows comments between sections
		}
		switch section := strings.ToLower(name); {
		case section == "meshformat":
			g.header()
		case section == "partitionedentities" && g.version >= 40:
			g.partitions()
		case section != "nodes" && section != "parametricnodes" && section != "elements":
			g.skip(name)
			continue
		case g.version == 0:
			g.fail("$%s comes before $MeshFormat", name)
		case section == "elements" && g.version == 22:
			g.elementList()
		case section == "elements":
			g.blocks("elements", g.elementBlock)
		case g.version == 22:
			g.nodeList(section == "parametricnodes")
		default:
			g.blocks("nodes", g.nodeBlock)
		}
		if end := "$End" + name; g.need(end) && !strings.EqualFold(strings.TrimFunc(g.rest, isSpace), end) {
			g.fail("expected %s, found %s: the section holds more than its header says", end, quote(g.rest))
		}
	}
	if g.version == 0 {
		return s.failf(1, "this is not a Gmsh mesh: it has no $MeshFormat")
	}
	return s.resolve()
}

// skip passes over a section that holds no geometry.
func (g *gmsh) skip(name string) {
	if len(name) >= 3 && strings.EqualFold(name[:3], "End") {
		g.fail("%s ends a section that was never begun", quote("$"+name))
	}
	at, end := g.here(), "$End"+name
	for g.next() {
		if len(g.rest) >= len(end) && strings.EqualFold(g.rest[len(g.rest)-len(end):], end) {
			return
		}
	}
	_ = g.failf(at, "the file is truncated: the section %s has no end", quote("$"+name))
}

func (g *gmsh) header() {
	g.need("the format's version")
	version, kind, size := g.real("the format's version"), g.integer("the file type"), g.integer("the data size")
	switch {
	case version >= 2 && version < 3:
		g.version = 22
	case version == 4:
		g.version = 40
	case version == 4.1:
		g.version = 41
	default:
		g.fail("Gmsh format %g is not supported: save as 2.2, 4.0 or 4.1", version)
	}
	g.format = fmt.Sprintf("Gmsh %.1f ASCII", version)
	if kind == 0 {
		return
	}
	g.format, g.sizeBytes = fmt.Sprintf("Gmsh %.1f binary", version), size
	if kind != 1 {
		g.fail("the file type is %d, not 0 (ASCII) or 1 (binary)", kind)
	}
	if size != 8 && (size != 4 || g.version != 41) {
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

// promise refuses a count that the rest of the file is too short to honour.
func (g *gmsh) promise(count int, what string) int {
	// No record of either encoding is shorter than a digit and a line end.
	if left := len(g.text) - g.pos; count < 0 || count > left/2 {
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
	g.need("the number of " + what)
	count := g.integer("the number of " + what)
	g.done()
	return g.promise(count, what)
}

func (g *gmsh) nodeList(parametric bool) {
	for n := g.listHeader("nodes"); n > 0 && g.record("a node"); n-- {
		g.addNode(g.here(), g.int32("a node tag"), g.position())
		if parametric {
			dimension, _ := g.int32("a dimension"), g.int32("an entity tag")
			g.parameters(dimension % 3) // a volume's nodes have none
		}
		g.endRecord()
	}
}

func (g *gmsh) elementList() {
	for left := g.listHeader("elements"); left > 0 && g.record("an element"); {
		if !g.binary {
			g.int32("an element tag")
			g.element(g.elementType(g.int32("an element type"), -1), g.int32("the number of tags"))
			left--
			continue
		}
		kind, count, tags := g.elementType(g.int32(""), -1), g.int32(""), g.int32("")
		if count < 0 || count > left {
			g.fail("a block promises %d elements where %d remain", count, left)
		}
		for left -= count; count > 0 && g.record("an element"); count-- {
			g.int32("")
			g.element(kind, tags)
		}
	}
}

// blockHeader begins the nodes or elements of one entity, in format 4.
type blockHeader struct{ dimension, entity, kind, count int }

func (g *gmsh) blocks(what string, read func(blockHeader)) {
	g.record("the number of " + what)
	at := g.here()
	if g.binary && g.version == 40 {
		g.sizeBytes = g.longBytes()
	}
	blocks, total := g.size("the number of blocks"), g.size("the number of "+what)
	if g.version == 41 {
		g.size("the lowest tag")
		g.size("the highest tag")
	}
	g.endRecord()
	g.promise(total, what)
	found := 0
	for n := g.promise(blocks, "blocks"); n > 0 && g.record("a block of "+what); n-- {
		dimension, entity := g.int32("a dimension"), g.int32("an entity tag")
		if g.version == 40 {
			dimension, entity = entity, dimension
		}
		b := blockHeader{dimension, entity, g.int32("the block's type"), g.promise(g.size("the block's length"), what)}
		g.endRecord()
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
	for g.version == 41 && len(tags) < b.count && (g.rest != "" && !g.binary || g.record("a node tag")) && g.err == nil {
		tags = append(tags, g.tag("a node tag"))
	}
	g.endRecord()
	for i := 0; i < b.count && g.record("a node"); i++ {
		if g.version == 41 {
			g.addNode(g.here(), tags[i], g.position())
		} else {
			g.addNode(g.here(), g.tag("a node tag"), g.position())
		}
		if b.kind != 0 {
			g.parameters(b.dimension)
		}
		g.endRecord()
	}
}

func (g *gmsh) elementBlock(b blockHeader) {
	kind := g.elementType(b.kind, b.dimension)
	if b.dimension == 2 && g.cuts[b.entity] {
		kind = gmshType{dimension: 3, nodes: kind.nodes}
	}
	if kind.corners > 0 && b.count > MaxTriangles {
		g.fail("%d elements are more than the limit of %d triangles", b.count, MaxTriangles)
	}
	for n := b.count; n > 0 && g.record("an element"); n-- {
		g.tag("an element tag")
		g.element(kind, 0)
	}
}

// element reads the rest of an element's record: its group tags and its nodes.
func (g *gmsh) element(kind gmshType, tags int) {
	if tags < 0 {
		g.fail("the element has %d tags", tags)
	}
	for ; tags > 0 && g.err == nil; tags-- {
		g.int32("a group tag")
	}
	if kind.corners == 0 {
		for range kind.nodes {
			g.tag("a node of the element")
		}
		g.passOver(kind.dimension)
		if kind.nodes > 0 {
			g.endRecord()
		}
		g.rest = ""
		return
	}
	nodes := make([]int, kind.nodes)
	for i := range nodes {
		nodes[i] = g.tag("a node of the element")
	}
	g.endRecord()
	g.addFace(face{nodes, kind.corners, kind.order, g.here()})
}
