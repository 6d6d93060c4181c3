package operator

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/quadrature"
	"github.com/tdie/tdie/solver/separable"
)

// piece is one of the n² similar triangles that an element is cut into when light takes
// many steps to cross it: see [separable.Parts]. Its windows are n times narrower. It
// adds no unknowns, and carries the element's own RWG halves.
type piece struct {
	outline
	frame frame
}

// frame places a piece in its element's reference triangle: its first corner lies at (u, v),
// and it is the triangle times scale, which is negative if it is upside down. The zero
// value marks the whole element.
type frame struct{ u, v, scale float64 }

// cutElements cuts the elements into pieces, if the order rule is in use and asks for
// it. Every element is cut in every way, since a touching pair takes the finer cut of
// the two.
func (a *assembly) cutElements(m *mesh.Mesh) {
	if a.Kernel != Separable || a.ExpansionOrder > 0 || a.Quadrature.Classical {
		return
	}
	most, meanSteps := 1, m.MeanEdge()/a.step
	for t := range a.elements {
		e := &a.elements[t]
		e.parts = separable.Parts(e.size/a.step, meanSteps)
		most = max(most, e.parts)
	}
	if most == 1 {
		return
	}
	a.pieces = make([][][]piece, most+1)
	nodes := lattice{}
	for parts := 1; parts <= most; parts++ {
		for t := range a.elements {
			a.pieces[parts] = append(a.pieces[parts], a.elements[t].cut(parts, nodes))
		}
	}
}

// lattice numbers the corners of pieces, so that two elements agree on those of
// the side that they share. A corner is a weighted sum of the mesh's nodes.
type lattice map[[3]weightedNode]int

type weightedNode struct{ node, weight int }

// number returns the number of the point Σ weights[c]·nodes[c], which it assigns if the
// point is new.
func (l lattice) number(nodes, weights [3]int) int {
	var key [3]weightedNode
	for c, weight := range weights {
		if weight > 0 {
			key[c] = weightedNode{node: nodes[c], weight: weight}
		}
	}
	slices.SortFunc(key[:], func(a, b weightedNode) int {
		return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.weight, b.weight))
	})
	if _, ok := l[key]; !ok {
		l[key] = len(l)
	}
	return l[key]
}

// cut returns the element's pieces, when each side is cut into the given number of
// parts.
func (e *element) cut(parts int, nodes lattice) (pieces []piece) {
	add := func(i, j, side int) {
		f := frame{u: float64(i) / float64(parts), v: float64(j) / float64(parts), scale: float64(side) / float64(parts)}
		var numbers [3]int
		for c, at := range [...][2]int{{i, j}, {i + side, j}, {i, j + side}} {
			numbers[c] = nodes.number(e.nodes, [3]int{parts - at[0] - at[1], at[0], at[1]})
		}
		index := e.index*separable.MaxParts*separable.MaxParts + len(pieces)
		pieces = append(pieces, piece{outline: outlineOf(index, numbers, f.restrict(e.patch)), frame: f})
	}
	for i := range parts {
		for j := range parts - i {
			add(i, j, 1)
			if i+j+1 < parts {
				add(i+1, j+1, -1)
			}
		}
	}
	return pieces
}

// at maps a point of the piece's reference triangle to the element's.
func (f *frame) at(u, v float64) (elementU, elementV float64) {
	return f.u + u*f.scale, f.v + v*f.scale
}

// restrict returns the part of a patch that lies in the frame.
func (f *frame) restrict(patch mesh.Patch) mesh.Patch {
	nodes := make([]r3.Vec, len(patch.Nodes))
	for i, reference := range mesh.ReferenceNodes(patch.Order()) {
		nodes[i], _, _ = patch.At(f.at(reference[0], reference[1]))
	}
	return mesh.Patch{Nodes: nodes}
}

// sampleAt evaluates an element and its RWG halves at the points (u, v). If the element
// is a piece, those are in the piece's reference triangle.
func (a *assembly) sampleAt(dst *simd.Pack, e *element, u, v, weight *simd.Vec, live int) {
	if !e.isPiece() {
		a.isa.Sample(dst, &e.cubic, u, v, weight, live, a.magnetic)
		return
	}
	var elementU, elementV, scaled simd.Vec
	for lane := range simd.Lanes {
		elementU[lane], elementV[lane] = e.frame.at(u[lane], v[lane])
		scaled[lane] = e.frame.scale * e.frame.scale * weight[lane]
	}
	a.isa.Sample(dst, &e.cubic, &elementU, &elementV, &scaled, live, a.magnetic)
}

// setToPiece makes e the given piece of the element whole.
func (e *element) setToPiece(whole *element, to *piece, step float64) {
	*e = *whole
	e.outline, e.frame, e.bandwidth = to.outline, to.frame, separable.PieceBandwidth(e.aspect, to.size/step)
}

// eachPiece visits the pairs of pieces that make up a pair of triangles, each with
// a window of its own. If neither triangle is cut, that is the pair itself.
func (w *worker) eachPiece(p *pair, visit func(*worker, *pair)) {
	testParts, sourceParts := p.test.parts, p.source.parts
	if testParts == 1 && sourceParts == 1 {
		visit(w, p)
		return
	}
	if p.contact != quadrature.Apart {
		// The singular rules need pieces that meet corner to corner.
		testParts = max(testParts, sourceParts)
		sourceParts = testParts
	}
	tests, sources := w.pieces[testParts][p.test.index], w.pieces[sourceParts][p.source.index]
	q := &w.piecePair
	q.test, q.source, q.targets.Sign = &w.pieceElements[0], &w.pieceElements[1], p.targets.Sign
	for t := range tests {
		q.test.setToPiece(p.test, &tests[t], w.step)
		for s := range sources {
			q.source.setToPiece(p.source, &sources[s], w.step)
			q.relation = relateWithin(p.window, &q.test.outline, &q.source.outline, w.step)
			q.first, q.last = q.window.Lags()
			for k, offset := range p.targets.Offset {
				q.targets.Offset[k] = offset + int64(q.first-p.first)
			}
			visit(w, q)
		}
	}
}

// relateWithin relates two pieces, and trims their window to that of their whole
// triangles. That loses no distance, and keeps the taps within the filters' lags.
func relateWithin(whole separable.Window, a, b *outline, step float64) relation {
	rel := relate(a, b, step)
	start := min(max(rel.window.Start, whole.Start), whole.End-1)
	rel.window = separable.Window{Start: start, End: min(max(rel.window.End, start+1), whole.End)}
	return rel
}
