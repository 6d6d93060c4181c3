package contact

import "gonum.org/v1/gonum/spatial/r3"

const leafSize = 4

// mixed is the group of a node whose items are not all of one group.
const mixed = -1

// tree is a bounding volume hierarchy. Each item belongs to a group, and a search for
// pairs skips those within one group. Node 0 is the root.
type tree struct{ nodes []treeNode }

type treeNode struct {
	box      r3.Box
	group    int
	children [2]int
	items    []int // of a leaf
}

func newTree(boxes []r3.Box, groups []int) *tree {
	t := &tree{}
	centres := make([]r3.Vec, len(boxes))
	for i, box := range boxes {
		centres[i] = box.Center()
	}
	var build func(items []int) int
	build = func(items []int) int {
		index := len(t.nodes)
		t.nodes = append(t.nodes, treeNode{})
		node := treeNode{box: boxes[items[0]], group: groups[items[0]]}
		include := func(box r3.Box, group int) {
			if node.box = boxOf(0, node.box.Min, node.box.Max, box.Min, box.Max); group != node.group {
				node.group = mixed
			}
		}
		if len(items) <= leafSize {
			node.items = items
			for _, i := range items {
				include(boxes[i], groups[i])
			}
		} else {
			n := partition(items, centres)
			node.children = [2]int{build(items[:n]), build(items[n:])}
			for _, child := range node.children {
				include(t.nodes[child].box, t.nodes[child].group)
			}
		}
		t.nodes[index] = node
		return index
	}
	items := make([]int, len(boxes))
	for i := range items {
		items[i] = i
	}
	build(items)
	return t
}

// partition moves to the front the items that lie below the middle of their longest
// extent, and returns their number.
func partition(items []int, centres []r3.Vec) (n int) {
	low, high := centres[items[0]], centres[items[0]]
	for _, i := range items {
		low, high = lower(low, centres[i]), upper(high, centres[i])
	}
	axis := r3.Vec{Z: 1}
	if size := r3.Sub(high, low); size.X >= max(size.Y, size.Z) {
		axis = r3.Vec{X: 1}
	} else if size.Y >= size.Z {
		axis = r3.Vec{Y: 1}
	}
	middle := r3.Dot(axis, lerp(low, high, 0.5))
	for k, i := range items {
		if r3.Dot(axis, centres[i]) < middle {
			items[n], items[k] = i, items[n]
			n++
		}
	}
	if n == 0 || n == len(items) {
		return len(items) / 2
	}
	return n
}

// visit calls found for each item in the leaves whose boxes are wanted.
func (t *tree) visit(wanted func(r3.Box) bool, found func(item int)) { t.descend(0, wanted, found) }

func (t *tree) descend(index int, wanted func(r3.Box) bool, found func(item int)) {
	switch node := &t.nodes[index]; {
	case !wanted(node.box):
	case node.items == nil:
		t.descend(node.children[0], wanted, found)
		t.descend(node.children[1], wanted, found)
	default:
		for _, i := range node.items {
			found(i)
		}
	}
}

// pairs yields, once each, the pairs of items under two nodes whose leaves overlap
// and are not of one group. It reports whether it reached the end.
func (t *tree) pairs(i, j int, yield func(a, b int) bool) bool {
	a, b := &t.nodes[i], &t.nodes[j]
	switch {
	case a.group != mixed && a.group == b.group || !overlap(a.box, b.box):
		return true
	case a.items != nil && b.items != nil:
		for _, s := range a.items {
			for _, u := range b.items {
				if (i != j || s < u) && !yield(s, u) {
					return false
				}
			}
		}
		return true
	case i == j:
		left, right := a.children[0], a.children[1]
		return t.pairs(left, left, yield) && t.pairs(left, right, yield) && t.pairs(right, right, yield)
	case a.items != nil || b.items == nil && r3.Norm2(b.box.Size()) > r3.Norm2(a.box.Size()):
		return t.pairs(i, b.children[0], yield) && t.pairs(i, b.children[1], yield)
	}
	return t.pairs(a.children[0], j, yield) && t.pairs(a.children[1], j, yield)
}
