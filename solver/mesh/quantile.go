package mesh

import (
	"cmp"
	"slices"
)

// ExceededOn returns an area-weighted quantile of a measure of triangles: the value
// that is reached or exceeded on the given share of the area. Unlike a mean over edges
// or triangles, it is not hidden by many small triangles that cover little of the
// surface.
func (m *Mesh) ExceededOn(share float64, measure func(triangle int) float64) float64 {
	type weighed struct{ value, area float64 }
	all, whole := make([]weighed, len(m.patches)), 0.0
	for t, p := range m.patches {
		all[t] = weighed{value: measure(t), area: p.Area()}
		whole += all[t].area
	}
	slices.SortFunc(all, func(a, b weighed) int { return cmp.Compare(b.value, a.value) })
	left := share * whole
	for _, t := range all {
		if left -= t.area; left <= 0 {
			return t.value
		}
	}
	return all[len(all)-1].value
}
