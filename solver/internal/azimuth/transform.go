package azimuth

import (
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// Splitter transforms vectors on the whole mesh to their modes, by an FFT over each
// orbit. It is not safe for concurrent use.
type Splitter struct {
	basis    *Basis
	fft      *fourier.FFT
	ring     []float64 // one orbit's values, sector by sector
	spectrum []complex128
	modes    [][]complex128
}

// NewSplitter returns a splitter with buffers of its own.
func (b *Basis) NewSplitter() *Splitter {
	s := &Splitter{basis: b, fft: fourier.NewFFT(b.Sectors), ring: make([]float64, b.Sectors), spectrum: make([]complex128, b.Modes())}
	for range b.Modes() {
		s.modes = append(s.modes, make([]complex128, len(b.Orbits)))
	}
	return s
}

// Split returns the coefficients of every mode of x, which are valid until the
// next call. Their squares sum to those of x.
func (s *Splitter) Split(x []float64) [][]complex128 {
	for _, c := range s.modes {
		clear(c)
	}
	b := s.basis
	for _, orbit := range b.Orbits {
		for sector, c := range orbit.Copies {
			s.ring[sector] = c.Sign * x[c.Unknown]
		}
		for mode, u := range s.fft.Coefficients(s.spectrum, s.ring) {
			u *= b.scale(mode) * b.Phase(mode, -orbit.Angle)
			for _, term := range orbit.Terms {
				s.modes[mode][term.Index] += cmplx.Conj(term.Weight) * u
			}
		}
	}
	return s.modes
}

// Add adds to x the current with the given coefficients in one mode: Re(√w Σ c_a W_a).
func (b *Basis) Add(x []float64, mode int, c []complex128) {
	phases := make([]complex128, b.Sectors)
	for sector := range phases {
		phases[sector] = b.Phase(mode, 2*sector)
	}
	for _, orbit := range b.Orbits {
		var u complex128
		for _, term := range orbit.Terms {
			u += term.Weight * c[term.Index]
		}
		u *= b.scale(mode) * b.Phase(mode, orbit.Angle)
		for sector, f := range orbit.Copies {
			x[f.Unknown] += f.Sign * real(u*phases[sector])
		}
	}
}

// Entry is a factor of one coefficient of a mode.
type Entry struct {
	Index  int
	Factor complex128
}

// Row returns the entries that give one unknown of the mesh from a mode's coefficients
// c: its value is Re Σ Factor·c[Index].
func (b *Basis) Row(mode, unknown int) (row []Entry) {
	for _, orbit := range b.Orbits {
		for sector, f := range orbit.Copies {
			if f.Unknown != unknown {
				continue
			}
			u := complex(f.Sign, 0) * b.scale(mode) * b.Phase(mode, orbit.Angle+2*sector)
			for _, term := range orbit.Terms {
				row = append(row, Entry{Index: term.Index, Factor: u * term.Weight})
			}
			return row
		}
	}
	return nil
}
