package geom

// Box is an axis-aligned box.
type Box struct{ Min, Max Vec }

// BoxOf returns the smallest box that holds the points.
func BoxOf(first Vec, rest ...Vec) Box {
	box := Box{Min: first, Max: first}
	for _, p := range rest {
		box.include(p, p)
	}
	return box
}

func (b *Box) include(low, high Vec) {
	b.Min = Vec{X: min(b.Min.X, low.X), Y: min(b.Min.Y, low.Y), Z: min(b.Min.Z, low.Z)}
	b.Max = Vec{X: max(b.Max.X, high.X), Y: max(b.Max.Y, high.Y), Z: max(b.Max.Z, high.Z)}
}

// distance2 returns the squared distance of p from the box.
func (b *Box) distance2(p Vec) float64 {
	gap := func(x, low, high float64) float64 {
		if x < low {
			return low - x
		} else if x > high {
			return x - high
		}
		return 0
	}
	d := Vec{X: gap(p.X, b.Min.X, b.Max.X), Y: gap(p.Y, b.Min.Y, b.Max.Y), Z: gap(p.Z, b.Min.Z, b.Max.Z)}
	return d.Dot(d)
}

// Tree is a bounding volume hierarchy over numbered items.
type Tree struct {
	nodes []node
	items []item
}

type item struct {
	index  int
	centre Vec
}

// node holds items[from:to]. Its children are the next node and the node right,
// which is 0 in a leaf.
type node struct {
	box             Box
	from, to, right int
}

// NewTree returns the tree of count items, of which there is at least one.
func NewTree(count int, box func(item int) Box) *Tree {
	t := &Tree{items: make([]item, count), nodes: make([]node, 0, count/2)}
	for i := range t.items {
		b := box(i)
		t.items[i] = item{index: i, centre: b.Min.Toward(b.Max, 0.5)}
	}
	t.build(0, count, box)
	return t
}

func (t *Tree) build(from, to int, box func(int) Box) (index int) {
	const leafSize = 8
	index = len(t.nodes)
	t.nodes = append(t.nodes, node{from: from, to: to})
	if to-from <= leafSize {
		all := box(t.items[from].index)
		for _, it := range t.items[from+1 : to] {
			b := box(it.index)
			all.include(b.Min, b.Max)
		}
		t.nodes[index].box = all
		return index
	}
	middle := from + partition(t.items[from:to])
	left, right := t.build(from, middle, box), t.build(middle, to, box)
	all := t.nodes[left].box
	all.include(t.nodes[right].box.Min, t.nodes[right].box.Max)
	t.nodes[index].box, t.nodes[index].right = all, right
	return index
}

// partition moves to the front the items that lie below the middle of their widest
// extent, and returns their number.
func partition(items []item) (low int) {
	box := BoxOf(items[0].centre)
	for _, it := range items {
		box.include(it.centre, it.centre)
	}
	size, axis := box.Max.Sub(box.Min), Vec{Z: 1}
	if size.X >= max(size.Y, size.Z) {
		axis = Vec{X: 1}
	} else if size.Y >= size.Z {
		axis = Vec{Y: 1}
	}
	middle := box.Min.Toward(box.Max, 0.5).Dot(axis)
	for i := range items {
		if items[i].centre.Dot(axis) < middle {
			items[i], items[low] = items[low], items[i]
			low++
		}
	}
	if low == 0 || low == len(items) {
		return len(items) / 2
	}
	return low
}

// Search visits the items whose boxes may lie within reach of p, near ones first.
// Each visit returns the reach for the rest of the search.
func (t *Tree) Search(p Vec, reach float64, visit func(item int) (reach float64)) {
	t.search(0, p, reach, visit)
}

func (t *Tree) search(index int, p Vec, reach float64, visit func(int) float64) float64 {
	n := &t.nodes[index]
	if n.right == 0 {
		for _, it := range t.items[n.from:n.to] {
			reach = visit(it.index)
		}
		return reach
	}
	near, far := index+1, n.right
	toNear, toFar := t.nodes[near].box.distance2(p), t.nodes[far].box.distance2(p)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear < reach*reach {
		reach = t.search(near, p, reach, visit)
	}
	if toFar < reach*reach {
		reach = t.search(far, p, reach, visit)
	}
	return reach
}
