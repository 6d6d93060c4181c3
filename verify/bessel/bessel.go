// Package bessel computes the spherical Bessel functions j_l and y_l of a real
// argument, for all orders up to a given one, and their logarithms where
// float64 cannot hold the values.
package bessel

import "math"

// J returns j_0(z), …, j_n(z) for 0 ≤ z ≤ 1e7; any other z gives NaN. Values too
// small for float64 are 0.
func J(n int, z float64) []float64 { return convert(firstKind(n, z), scaled.float) }

// Y returns y_0(z), …, y_n(z) for 0 ≤ z ≤ 1e7; any other z gives NaN. Values too
// large for float64 are −Inf.
func Y(n int, z float64) []float64 { return convert(secondKind(n, z), scaled.float) }

// LogJ returns ln|j_0(z)|, …, ln|j_n(z)|, free of underflow.
func LogJ(n int, z float64) []float64 { return convert(firstKind(n, z), scaled.log) }

// LogY returns ln|y_0(z)|, …, ln|y_n(z)|, free of overflow.
func LogY(n int, z float64) []float64 { return convert(secondKind(n, z), scaled.log) }

// maxArgument bounds the work: the continued fraction starts above z.
const maxArgument = 1e7

// scaled is the number fraction·2^exponent, which neither overflows nor underflows.
type scaled struct {
	fraction float64
	exponent int
}

func (s scaled) float() float64 { return math.Ldexp(s.fraction, s.exponent) }

func (s scaled) log() float64 {
	return math.Log(math.Abs(s.fraction)) + float64(s.exponent)*math.Ln2
}

func (s scaled) times(x float64) scaled {
	fraction, exponent := math.Frexp(s.fraction * x)
	return scaled{fraction: fraction, exponent: s.exponent + exponent}
}

func convert(values []scaled, f func(scaled) float64) []float64 {
	out := make([]float64, len(values))
	for l, v := range values {
		out[l] = f(v)
	}
	return out
}

// firstKind recurs upward while l ≤ z, where that is stable and j_l has its
// zeros. Above, j_l is the minimal solution, and its ratios come from the
// continued fraction j_l/j_{l−1} = z/(2l + 1 − z j_{l+1}/j_l).
func firstKind(n int, z float64) []scaled {
	if !(z >= 0 && z <= maxArgument) {
		return undefined(n)
	}
	j := make([]scaled, max(n+1, 0))
	lastUpward := min(n, int(z))
	previous, current := math.Cos(z)/z, math.Sin(z)/z // j_{−1}, j_0
	if z == 0 {
		current = 1
	}
	for l := 0; l <= lastUpward; l++ {
		j[l] = scaled{fraction: current}
		previous, current = current, float64(2*l+1)*current/z-previous
	}
	if lastUpward == n {
		return j
	}
	// The fraction starts from 0, well above order n. The error of that falls with each order
	// as an Airy function, on the scale ∛z. j holds the ratios until they are multiplied up.
	ratio := 0.0
	for l := n + 20 + int(10*math.Cbrt(z)); l > lastUpward; l-- {
		ratio = z / (float64(2*l+1) - z*ratio)
		if l <= n {
			j[l].fraction = ratio
		}
	}
	for l := lastUpward + 1; l <= n; l++ {
		j[l] = j[l-1].times(j[l].fraction)
	}
	return j
}

// secondKind recurs upward, which is stable for y_l at every order.
func secondKind(n int, z float64) []scaled {
	if !(z >= 0 && z <= maxArgument) {
		return undefined(n)
	}
	y := make([]scaled, max(n+1, 0))
	previous, current, exponent := math.Sin(z)/z, -math.Cos(z)/z, 0 // y_{−1}, y_0
	for l := range y {
		fraction, shift := math.Frexp(current)
		exponent += shift
		y[l] = scaled{fraction: fraction, exponent: exponent}
		if !math.IsInf(current, 0) {
			previous, current = fraction, float64(2*l+1)*fraction/z-math.Ldexp(previous, -shift)
		}
	}
	return y
}

// undefined returns NaN for each order from 0 to n.
func undefined(n int) []scaled {
	values := make([]scaled, max(n+1, 0))
	for l := range values {
		values[l].fraction = math.NaN()
	}
	return values
}
