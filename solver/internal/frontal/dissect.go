package frontal

import "slices"

// leafSize is the most unknowns in a part that is not dissected. Smaller fronts would
// add more stages to a solve than they save work.
const leafSize = 32

// front is a node of the elimination tree.
type front struct {
	pivots   []int
	children []*front
	height   int // 0 for a leaf
}

// dissector orders a graph by nested dissection, with separators from
// breadth-first level sets (George and Liu, 1978).
type dissector struct {
	neighbours [][]int32
	level      []int    // each vertex's distance in the latest search, or outside or unvisited
	fronts     []*front // children before parents
}

const (
	outside   = -2 // not in the part being searched
	unvisited = -1
)

// dissect returns the fronts of a graph, children before parents.
func dissect(neighbours [][]int32) []*front {
	d := dissector{neighbours: neighbours, level: make([]int, len(neighbours))}
	all := make([]int, len(neighbours))
	for v := range all {
		all[v] = v
	}
	d.forest(all)
	return d.fronts
}

// forest returns a tree for each connected part of vertices.
func (d *dissector) forest(vertices []int) (trees []*front) {
	d.mark(vertices, unvisited)
	var parts [][]int
	for _, v := range vertices {
		if d.level[v] == unvisited {
			parts = append(parts, d.search(v))
		}
	}
	for _, part := range parts {
		trees = append(trees, d.tree(part))
	}
	return trees
}

// tree returns the front of a connected part: its separator, or all of it for a leaf.
func (d *dissector) tree(part []int) *front {
	f := &front{pivots: part}
	if len(part) > leafSize {
		if separator, rest := d.separate(part); len(separator) > 0 {
			f.pivots, f.children = separator, d.forest(rest)
		}
	}
	for _, child := range f.children {
		f.height = max(f.height, child.height+1)
	}
	slices.Sort(f.pivots)
	d.fronts = append(d.fronts, f)
	return f
}

// separate splits a connected part at the level of its median vertex, with levels
// counted from a pseudo-peripheral vertex. It returns no separator if the part has too
// few levels.
func (d *dissector) separate(part []int) (separator, rest []int) {
	for range 2 {
		d.mark(part, unvisited)
		part = d.search(part[len(part)-1])
	}
	defer d.mark(part, outside)
	cut := min(d.level[part[len(part)/2]], d.level[part[len(part)-1]]-1)
	if cut < 1 {
		return nil, nil
	}
	beyond := func(w int32) bool { return d.level[w] > cut }
	for _, v := range part {
		if d.level[v] == cut && slices.ContainsFunc(d.neighbours[v], beyond) {
			separator = append(separator, v)
		} else {
			rest = append(rest, v)
		}
	}
	return separator, rest
}

// search returns the unvisited vertices that start reaches, nearest first.
func (d *dissector) search(start int) []int {
	d.level[start] = 0
	queue := []int{start}
	for i := 0; i < len(queue); i++ {
		for _, w := range d.neighbours[queue[i]] {
			if d.level[w] == unvisited {
				d.level[w] = d.level[queue[i]] + 1
				queue = append(queue, int(w))
			}
		}
	}
	return queue
}

func (d *dissector) mark(vertices []int, level int) {
	for _, v := range vertices {
		d.level[v] = level
	}
}
