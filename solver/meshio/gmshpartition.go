package meshio

// partitions reads $PartitionedEntities. Partitioning a volume adds triangles
// on the cuts between its parts; they are no metal, and are known by a parent
// entity of dimension 3.
func (g *gmsh) partitions() {
	g.cuts = map[int]bool{}
	list := func(what string, width int) {
		for n := width * g.promise(g.size("the number of "+what), what); n > 0 && g.err == nil; n-- {
			g.listed(what)
		}
	}
	g.record("the number of partitions")
	g.size("the number of partitions")
	g.record("the number of ghost entities")
	list("ghost entities", 2)
	g.record("the numbers of entities")
	var counts [4]int
	for dimension := range counts {
		counts[dimension] = g.promise(g.size("a number of entities"), "entities")
	}
	for dimension, count := range counts {
		for ; count > 0 && g.record("a partitioned entity"); count-- {
			if tag, parent := g.int32("an entity tag"), g.int32("a dimension"); dimension == 2 {
				g.cuts[tag] = parent == 3
			}
			g.int32("an entity tag")
			list("partitions", 1)
			g.position()
			if dimension > 0 || g.version == 40 {
				g.position()
			}
			list("physical groups", 1)
			if dimension > 0 {
				list("bounding entities", 1)
			}
		}
	}
}

// listed passes over a member of a list, which may begin a line of its own.
func (g *gmsh) listed(what string) {
	if g.rest == "" {
		g.record(what)
	}
	g.int32(what)
}
