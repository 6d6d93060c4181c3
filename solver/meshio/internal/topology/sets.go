package topology

// Sets is a union–find forest: each element holds the index of its parent. The
// root of a set is its lowest member.
type Sets []int

// NewSets returns n sets of one member each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = i
	}
	return s
}

// Root returns the root of the set that holds i.
func (s Sets) Root(i int) int {
	for ; s[i] != i; i = s[i] {
		s[i] = s[s[i]]
	}
	return i
}

// Join merges the sets that hold a and b.
func (s Sets) Join(a, b int) {
	a, b = s.Root(a), s.Root(b)
	s[max(a, b)] = min(a, b)
}

// Flatten points each member at its root, and returns the number of sets.
func (s Sets) Flatten() (count int) {
	for i := range s {
		if s[i] = s[s[i]]; s[i] == i {
			count++
		}
	}
	return count
}
