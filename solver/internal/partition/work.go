package partition

import "github.com/tdie/tdie/solver/internal/simd"

// Work returns the bytes of spectra that a step reads on average, and its real
// multiply-adds with them.
func (c *Convolver) Work() (bytes, multiplyAdds float64) {
	// A complex product takes four, and each value is also applied transposed.
	const complexBytes, perValue = 16, 8
	for _, p := range c.parts {
		values := float64(simd.Group*len(p.spectra)) / float64(p.steps)
		bytes, multiplyAdds = bytes+complexBytes*values, multiplyAdds+perValue*values*float64(c.waves)
	}
	return bytes, multiplyAdds
}
