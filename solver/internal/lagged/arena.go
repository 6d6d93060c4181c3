package lagged

import (
	"sync"

	"github.com/tdie/tdie/solver/internal/memory"
)

// arena allocates zeroed slices from slabs that are large enough for huge pages. It is
// safe for concurrent use.
type arena[T float64 | int32] struct {
	mu    sync.Mutex
	free  []T
	total int
}

// largestSlab is in elements. Slabs grow to it, so that a small matrix stays small.
const largestSlab = 1 << 23

func (a *arena[T]) take(n int) []T {
	a.mu.Lock()
	defer a.mu.Unlock()
	if n > len(a.free) {
		a.free = memory.Huge[T](max(n, min(a.total, largestSlab)))
		a.total += len(a.free)
	}
	taken := a.free[:n:n]
	a.free = a.free[n:]
	return taken
}
