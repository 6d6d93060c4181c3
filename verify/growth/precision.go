package growth

import (
	"bytes"
	"math"
	"strconv"
)

// The machine epsilons of float64 and float32.
const epsilon, epsilon32 = 0x1p-52, 0x1p-23

// printedUnits is the largest change, in units of the last digit, that is put down to printing.
const printedUnits = 8

// precision is the resolution to which numbers were printed or stored. The zero value is exact.
type precision struct {
	digits   int     // significant digits, or 0
	place    float64 // the value of the last decimal place
	relative float64 // the machine epsilon of the binary format
}

// at returns one unit of the last digit, for numbers near a magnitude.
func (p precision) at(magnitude float64) float64 {
	spacing := max(p.place, p.relative*magnitude)
	if p.digits > 0 && magnitude > 0 {
		spacing = max(spacing, math.Pow10(int(math.Floor(math.Log10(magnitude)))-p.digits+1))
	}
	return spacing
}

// precisionOf finds what x was rounded to: significant digits, decimal places or float32.
func precisionOf(x []float64) precision {
	const maxSamples = 4096 // of x are examined, evenly spaced
	digits, place, single := 0, math.MaxInt, true
	var text []byte
	for i := 0; i < len(x); i += 1 + len(x)/maxSamples {
		if x[i] == 0 || !finite(x[i]) {
			continue
		}
		text = strconv.AppendFloat(text[:0], math.Abs(x[i]), 'e', -1, 64)
		mantissa, power, _ := bytes.Cut(text, []byte("e"))
		exponent, _ := strconv.Atoi(string(power)) // AppendFloat wrote it
		count := max(len(mantissa)-1, 1)
		digits, place = max(digits, count), min(place, exponent-count+1)
		single = single && float64(float32(x[i])) == x[i]
	}
	if digits == 0 {
		return precision{}
	}
	p := precision{digits: digits, place: math.Pow10(place), relative: epsilon}
	if single {
		p.relative = epsilon32
	}
	return p
}
