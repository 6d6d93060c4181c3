// Package memory asks the system how much memory there is, and for huge pages.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// Huge returns n zeros of a numeric type, on huge pages where the system offers them. A
// march reads the whole operator again and again, and with small pages it would keep
// missing the TLB.
func Huge[T any](n int) []T {
	const hugePage = 2 << 20
	s := make([]T, n)
	if size := n * int(unsafe.Sizeof(s[0])); size >= 2*hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}

// Scratch is the number of bytes below which garbage is not worth collecting.
const Scratch = 32 << 20

// Collect runs the garbage collector after a stage of the given size, unless that is
// small. Left alone, Go waits for as much garbage as there is live memory, which beside
// a large operator would double the peak.
func Collect(stageBytes int64) {
	if stageBytes > Scratch {
		runtime.GC()
	}
}

// Garbage counts the bytes that many small stages have left since the last collection.
type Garbage int64

// Add counts some more, and collects them all once that is worthwhile.
func (g *Garbage) Add(bytes int64) {
	if *g += Garbage(bytes); *g > Scratch {
		runtime.GC()
		*g = 0
	}
}

// Budget is the memory that may still be taken, and what limits it.
type Budget struct {
	Bytes  int64
	Source string
}

// least returns the tighter of b and another limit.
func (b Budget) least(bytes int64, source string) Budget {
	if bytes < b.Bytes {
		return Budget{Bytes: max(bytes, 0), Source: source}
	}
	return b
}

// Available returns the tightest of the machine's, the container's and the
// process's limits.
func Available() Budget {
	return system(Budget{Bytes: math.MaxInt64, Source: "no known limit"}.least(debug.SetMemoryLimit(-1), "GOMEMLIMIT"))
}

// Format writes a number of bytes in binary units.
func Format(bytes int64) string {
	size, units := float64(bytes)/(1<<20), []string{"MiB", "GiB", "TiB", "PiB"}
	const fourDigits = 999.5 // rounds to 1000
	for size >= fourDigits && len(units) > 1 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.3g %s", size, units[0])
}
