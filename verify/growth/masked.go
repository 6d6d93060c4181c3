package growth

import (
	"fmt"
	"iter"
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// maskedEnvelopes yields the envelopes of the components that louder ringing or noise
// may mask from the detectors: the mean, and each line of a column's spectrum.
func (s *series) maskedEnvelopes() iter.Seq[envelope] {
	const maxWindows = 100 // of the narrowest width in the late steps
	return func(yield func(envelope) bool) {
		for width := range s.widths(max(s.block(), s.late()/maxWindows)) {
			// Longer tapers overlap, and let less of the ringing into the mean.
			for _, length := range []int{width, 2 * width, 4 * width} {
				if (windows-1)*width+length <= s.late() && !yield(s.meanEnvelope(width, newTaper(length))) {
					return
				}
			}
			if !s.isColumn || windows*width < max(s.late()/4, s.pulse.length) {
				continue
			}
			for _, e := range s.lineEnvelopes(width) {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// meanEnvelope returns the increments between means that are a width apart. They grow
// at the rate of a mode that does not oscillate, whatever static current lies under it.
func (s *series) meanEnvelope(width int, w taper) envelope {
	n, means := len(s.value), make([]float64, windows)
	for k := range means {
		means[windows-1-k] = w.mean(s.value[:n-k*width])
	}
	levels, _ := increments(means)
	e := envelope{name: "its mean", levels: levels, width: width, floor: max(s.printNoise(width), driftFloor*s.scale())}
	if slices.IsSorted(levels) {
		earliest := max(s.pulse.end, n-(1+lookBack)*windows*width)
		for end := n - (windows-1)*width; end-width-len(w) >= earliest; end -= width {
			e.earlierMax = max(e.earlierMax, math.Abs(w.mean(s.value[:end])-w.mean(s.value[:end-width])))
		}
	}
	return e
}

// lineEnvelopes follows each line of the last window's spectrum that is higher than
// in the first window. The harmonics of a norm can grow while its modes decay, so in a
// column without a sign only the line at the Nyquist frequency is followed.
func (s *series) lineEnvelopes(width int) (lines []envelope) {
	const mainLobe = 3 // the half-width of the taper's main lobe, in bins before zero padding
	size := 1 << bits.Len(uint(width-1))
	spectra := s.lastSpectra(width, size)
	final, firstBin := spectra[windows-1], mainLobe*size/width
	if !s.signed {
		firstBin = size / 2
	}
	floor := max(s.printNoise(width)/2, roundingFloor*s.scale())
	for bin := firstBin; bin < len(final); bin++ {
		if final[bin] <= max(floor, spectra[0][bin]) || !isLine(final, bin) {
			continue
		}
		e := envelope{name: fmt.Sprintf("its part with a period of %.3g steps", float64(size)/float64(bin)), width: width, isLine: true}
		for _, spectrum := range spectra {
			e.levels = append(e.levels, spectrum[bin])
		}
		lines = append(lines, e)
	}
	return lines
}

// lastSpectra returns the amplitude spectrum of each of the last windows, less its
// mean, tapered, and padded with zeros to size.
func (s *series) lastSpectra(width, size int) [][]float64 {
	w, fft, tapered := newTaper(width), fourier.NewFFT(size), make([]float64, size)
	spectra := make([][]float64, windows)
	for k := range spectra {
		x := s.value[len(s.value)-(windows-k)*width:][:width]
		mean := w.mean(x)
		for i, v := range x {
			tapered[i] = w[i] * (v - mean)
		}
		for _, z := range fft.Coefficients(nil, tapered) {
			spectra[k] = append(spectra[k], cmplx.Abs(z))
		}
	}
	return spectra
}

// isLine reports whether a bin is a local maximum that stands clear of the background.
func isLine(spectrum []float64, bin int) bool {
	const (
		neighbours    = 24 // bins on each side, whose lower quartile is the background
		minProminence = 10 // of a line over the background
	)
	if spectrum[bin] < slices.Max(spectrum[bin-1:min(bin+2, len(spectrum))]) {
		return false
	}
	around := slices.Sorted(slices.Values(spectrum[max(bin-neighbours, 0):min(bin+neighbours+1, len(spectrum))]))
	return !(spectrum[bin] < minProminence*around[len(around)/4])
}
