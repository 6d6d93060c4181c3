package operator

import (
	"cmp"
	"slices"

	"github.com/tdie/tdie/solver/separable"
)

// Expansion is a window and the order N on it. The window is shifted by whole steps so
// that it starts within the first step, which changes none of its coefficients.
type Expansion struct {
	Window separable.Window
	Order  int
}

// Expansions lists the distinct expansions that assembly used, sorted by order, width
// and start. There are none unless the kernel is separable.
func (op *Operator) Expansions() []Expansion { return slices.Clone(op.expansions) }

// expansionsOf merges the workers' expansions, and sorts them.
func expansionsOf(workers []*worker) (all []Expansion) {
	for _, w := range workers {
		all = append(all, w.expansions...)
	}
	slices.SortFunc(all, func(a, b Expansion) int {
		return cmp.Or(cmp.Compare(a.Order, b.Order), cmp.Compare(a.Window.Width(), b.Window.Width()), cmp.Compare(a.Window.Start, b.Window.Start))
	})
	return slices.Compact(all)
}
