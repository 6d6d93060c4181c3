package march

import "github.com/tdie/tdie/solver/internal/simd"

// Work counts what one step of Σ_{k≥1} Z_k P_{i−k} costs, on average. Unlike a time, it
// is the same on every machine. Its reading and arithmetic leave out the solve with Z₀.
type Work struct {
	// Bytes are those of the taps, or of their spectra, that are read.
	Bytes float64
	// MultiplyAdds counts those with the taps or their spectra, padding included.
	MultiplyAdds float64
	// Threads is the number that share a step.
	Threads int
	// HeldBytes are those of the past steps, and of the solve's vectors.
	HeldBytes int
}

// The bytes of a tap, of a value of P, and of the offset that locates a row of taps.
const tapBytes, valueBytes, offsetBytes = 8, 8, 4

// Work returns the cost of this marcher's steps.
func (m *Marcher) Work() Work {
	w := m.direct.work()
	w.Threads, w.HeldBytes = m.team.Size(), valueBytes*(len(m.values)+len(m.solver.X)+len(m.solver.Y))
	if m.byFFT != nil {
		bytes, multiplyAdds := m.byFFT.Work()
		w.Bytes, w.MultiplyAdds = w.Bytes+bytes, w.MultiplyAdds+multiplyAdds
	}
	return w
}

func (b *blocked) work() (w Work) {
	for _, st := range b.strips {
		for _, lv := range st.levels {
			for _, tile := range lv.tiles {
				rowsPerStep := float64(tile.Starts[st.groups]-tile.Starts[0]) / float64(lv.steps)
				w.Bytes += rowsPerStep * (simd.Group*tapBytes + offsetBytes)
				w.MultiplyAdds += rowsPerStep * float64(simd.Group*lv.width)
			}
		}
	}
	return w
}

func (s *stream) work() (w Work) {
	for _, st := range s.strips {
		w.Bytes += float64(tapBytes * len(st.taps))
		w.MultiplyAdds += float64(s.waves * len(st.taps))
	}
	return w
}
