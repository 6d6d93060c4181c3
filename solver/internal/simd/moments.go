package simd

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// MaxTerms is the most Legendre polynomials in an expansion.
const MaxTerms = 32

// The channels are the spatial factors of the kernel, whose moments are taken. All but
// Scalar are blocks of nine, indexed 3i + j for RWG half i of the test triangle and j
// of the source. With g = f·(n̂ × (R̂ × f′)), and e and α the weights of the EFIE and
// the MFIE, they begin at:
const (
	Vector       = 0  // (e f·f′ + α g)/R, which B″ multiplies
	Scalar       = 9  // 1/R, which B multiplies
	Curl         = 10 // α g/R², which B′ multiplies
	MirrorVector = 19 // Vector with test and source exchanged
	MirrorCurl   = 28 // Curl likewise

	electricChannels = 10
	channels         = 38 // an even number, for the vector forms take two at once
)

// Expansion is what the moments of one pair of triangles depend on.
type Expansion struct {
	K1, K2             float64 // x = K1·R + K2
	Electric, Magnetic float64
	Terms              int64 // N + 1
}

// Channels returns the number of channels in use. The EFIE is symmetric, and
// needs only Vector and Scalar.
func (e *Expansion) Channels() int {
	if e.Magnetic == 0 {
		return electricChannels
	}
	return channels
}

// Moments accumulates the integrals of each channel times P_l(x(R)).
type Moments struct {
	Sum [channels][MaxTerms]float64
	// rows is scratch space for the vector forms. They first store each channel and
	// polynomial at each pair of points, and then sum the products.
	rows [Lanes][channels + MaxTerms]Vec
}

// Reset clears the sums that e will use.
func (m *Moments) Reset(e *Expansion) {
	for c := range e.Channels() {
		for l := int64(0); l < e.Terms; l += Lanes {
			*(*Vec)(m.Sum[c][l:]) = Vec{}
		}
	}
}

// AddProduct adds to the moments each point of test, paired with each point of source.
func (isa ISA) AddProduct(m *Moments, test, source *Pack, e *Expansion) {
	if isa != Go {
		isa.addProduct(m, test, source, e)
		return
	}
	for p := range test.Live {
		for q := range source.Live {
			m.addPoint(test, source, p, q, e)
		}
	}
}

// AddPaired adds to the moments each point of tests, paired with the point in the same
// place of sources. There may be up to Lanes packs.
func (isa ISA) AddPaired(m *Moments, tests, sources []Pack, e *Expansion) {
	if len(tests) > min(Lanes, len(sources)) {
		panic("simd: AddPaired has too many test packs")
	}
	if isa != Go {
		isa.addPaired(m, tests, sources, e)
		return
	}
	for k := range tests {
		for p := range tests[k].Live {
			m.addPoint(&tests[k], &sources[k], p, p, e)
		}
	}
}

// Integrands is the value of each channel at one pair of points.
type Integrands [channels]float64

// Evaluate sets the channels for point p of test and q of source, and returns R.
func (c *Integrands) Evaluate(test, source *Pack, p, q int64, e *Expansion) float64 {
	p, q = p&(Lanes-1), q&(Lanes-1) // spares the bounds checks
	d := r3.Sub(lane(&test.R, p), lane(&source.R, q))
	r := math.Sqrt(r3.Norm2(d))
	inverse := 1 / r
	c[Scalar] = test.W[p] * source.W[q] * inverse
	toward := r3.Scale(e.Magnetic*inverse*inverse, d) // α R̂/R
	for i := range 3 {
		f := lane(&test.F[i], p)
		scaled := r3.Scale(e.Electric*inverse, f)
		for j := range 3 {
			c[Vector+3*i+j] = r3.Dot(scaled, lane(&source.F[j], q))
		}
		if e.Magnetic == 0 {
			continue
		}
		// g = f′·((f × n̂) × R̂), and with test and source exchanged it is (f′ × n̂′)·(f × R̂).
		forward, mirror := r3.Cross(lane(&test.H[i], p), toward), r3.Cross(f, toward)
		for j := range 3 {
			k := 3*i + j
			g, h := r3.Dot(forward, lane(&source.F[j], q)), r3.Dot(mirror, lane(&source.H[j], q))
			c[Vector+k], c[MirrorVector+k] = c[Vector+k]+g, c[Vector+k]+h
			c[Curl+k], c[MirrorCurl+k] = g*inverse, h*inverse
		}
	}
	return r
}

// recurrence holds a = (2l+1)/(l+1) and b = l/(l+1), for P_{l+1} = a x P_l − b P_{l−1}.
var recurrence = func() (table [MaxTerms][2]float64) {
	for l := range table {
		table[l] = [2]float64{float64(2*l+1) / float64(l+1), float64(l) / float64(l+1)}
	}
	return table
}()

// addPoint adds point p of test, paired with point q of source. It takes four degrees
// at a time.
func (m *Moments) addPoint(test, source *Pack, p, q int64, e *Expansion) {
	var integrands Integrands
	x := e.K1*integrands.Evaluate(test, source, p, q, e) + e.K2
	previous, current := 0.0, 1.0
	next := func(l int64) float64 {
		value := current
		previous, current = current, recurrence[l][0]*x*current-recurrence[l][1]*previous
		return value
	}
	for l := int64(0); l < e.Terms; l += 4 {
		p0, p1, p2, p3 := next(l), next(l+1), next(l+2), next(l+3)
		for c, value := range integrands[:e.Channels()] {
			sum := (*[4]float64)(m.Sum[c][l:])
			sum[0] += value * p0
			sum[1] += value * p1
			sum[2] += value * p2
			sum[3] += value * p3
		}
	}
}
