package meshio

import (
	"regexp"
	"slices"
	"strconv"
)

// partitions reads $PartitionedEntities. Partitioning a volume adds triangles
// on the cuts between its parts; they are not metal, and are recognised by a
// parent entity of dimension 3.
func (g *gmsh) partitions() {
	g.cuts = map[int]bool{}
	list := func(what string, width int) {
		for n := width * g.checkCount(g.size("the number of "+what), what); n > 0 && g.err == nil; n-- {
			g.skipListItem(what)
		}
	}
	g.record("the number of partitions")
	g.size("the number of partitions")
	g.record("the number of ghost entities")
	list("ghost entities", 2)
	g.record("the numbers of entities")
	var counts [4]int
	for dimension := range counts {
		counts[dimension] = g.checkCount(g.size("a number of entities"), "entities")
	}
	for dimension, count := range counts {
		for ; count > 0 && g.record("a partitioned entity"); count-- {
			if tag, parent := g.int32("an entity tag"), g.int32("a dimension"); dimension == 2 {
				g.cuts[tag] = parent == 3
			}
			g.int32("an entity tag")
			list("partitions", 1)
			g.position()
			if dimension > 0 || g.version == gmsh40 {
				g.position()
			}
			list("physical groups", 1)
			if dimension > 0 {
				list("bounding entities", 1)
			}
		}
	}
}

// skipListItem passes over an item of a list, which may begin a line of its own.
func (g *gmsh) skipListItem(what string) {
	if g.rest == "" {
		g.record(what)
	}
	g.int32(what)
}

// Format 2.2 has no entities. Its cuts are recognised by the names of their physical
// groups, or else because they lie between two partitions and belong to neither.

// cutName matches a group of surfaces that several partitions share.
var cutName = regexp.MustCompile(`(?i)(?:^|\s)2\s+(\d+)\s+"_part\{\d+(?:,\d+)+\}`)

// physicalName notes the groups of cuts on a line of $PhysicalNames.
func (g *gmsh) physicalName() {
	for _, found := range cutName.FindAllStringSubmatch(g.rest, -1) {
		if g.cutGroups == nil {
			g.cutGroups = map[int]bool{}
		}
		if group, err := strconv.Atoi(found[1]); err == nil {
			g.cutGroups[group] = true
		}
	}
}

// membership is what an element's tags say of its place in a partitioned mesh.
type membership struct {
	partition int  // 0 if it has none
	cut       bool // if it is a face, it only divides a volume
}

// membership reads the tags of format 2.2: the physical group, the entity, the
// number of partitions, and the partitions, of which the first owns the element.
func (g *gmsh) membership(tags int) (m membership) {
	const groupTag, ownerTag = 0, 3
	if tags < 0 {
		g.fail("the element has %d tags", tags)
	}
	for i := 0; i < tags && g.err == nil; i++ {
		switch tag := g.int32("a group tag"); i {
		case groupTag:
			m.cut = g.cutGroups[tag]
		case ownerTag:
			m.partition = tag
		}
	}
	return m
}

// dropCuts drops the faces without a partition that lie between two.
func (g *gmsh) dropCuts() {
	if g.err != nil || !slices.ContainsFunc(g.cells, func(c cell) bool { return c.partition != 0 }) {
		return
	}
	key := func(f face) faceKey { return keyOf(f.nodes[:f.corners]) }
	beside := map[faceKey][]int{}
	for _, i := range g.unowned {
		beside[key(g.faces[i])] = nil
	}
	for _, c := range g.cells {
		for i := 0; c.layout != nil && i < len(c.faces); i++ {
			if parts, ok := beside[c.key(i)]; ok && len(parts) < 2 && c.partition != 0 && !slices.Contains(parts, c.partition) {
				beside[c.key(i)] = append(parts, c.partition)
			}
		}
	}
	for _, i := range g.unowned {
		if f := &g.faces[i]; len(beside[key(*f)]) == 2 {
			g.repairs.Cuts++
			g.triangleCount, f.nodes = g.triangleCount-(f.corners-2), nil
		}
	}
	g.faces = slices.DeleteFunc(g.faces, func(f face) bool { return f.nodes == nil })
}
