// Package partition applies the long lags of a matrix of filters by partitioned
// convolution (overlap-save), which equals the direct sum to rounding. See package
// lagged for the terms.
//
// An azimuthal mode's filters have tens of taps. A partition is a range of T lags,
// which one FFT applies to B steps at once. In the frequency domain the whole range
// costs about four multiply-adds a step, and half of a symmetric matrix serves for both
// halves. The speed is then that of reading the spectra from memory.
package partition

import (
	"github.com/tdie/tdie/solver/internal/lagged"
	"github.com/tdie/tdie/solver/internal/memory"
	"github.com/tdie/tdie/solver/internal/simd"
	"github.com/tdie/tdie/solver/internal/team"
)

// Convolver evaluates Σ Z_k P_{i−k} over the lags from [FirstLag] on.
type Convolver struct {
	matrix        *lagged.Matrix
	waves, groups int
	team          *team.Team
	parts         []part
	in            []simd.Quad // the spectrum of the history, [bin][wave][group]
	// discarded takes the transposed products if the matrix is not symmetric. It is
	// indexed [bin][group].
	discarded []simd.Quad
	current   *part         // the one that task multiplies
	task      func(bin int) // multiply; a method value made at each step would allocate
}

// part is one partition.
type part struct {
	shape
	fft
	blocks  simd.Blocks
	spectra []simd.Quad // [bin][row][block]
	// sums is indexed as Convolver.in. After the inverse FFT, its samples from T − 1 on
	// are the sums at the B steps of the current block.
	sums []simd.Quad
}

// Worthwhile reports whether a matrix's filters are long enough to be partitioned.
func Worthwhile(m *lagged.Matrix) bool { return m.Ahead > lagged.MaxBlock }

// New plans the partitions and transforms their taps, for the given number of waves
// marched together.
func New(m *lagged.Matrix, waves int, isa simd.ISA, t *team.Team) *Convolver {
	c := &Convolver{matrix: m, waves: waves, groups: simd.Cover(len(m.Order), simd.Group), team: t}
	c.task = c.multiply
	blocks, bins := extents(m, c.groups), 0
	for _, s := range plan(m, blocks) {
		p := part{shape: s, fft: newFFT(s.length, isa), sums: make([]simd.Quad, s.length/2*waves*c.groups)}
		p.blocks.Starts = make([]int32, c.groups+1)
		for i, b := range blocks {
			if b.meets(s.lags) {
				p.blocks.Columns = append(p.blocks.Columns, int32(i%c.groups))
			}
			p.blocks.Starts[i/c.groups+1] = int32(len(p.blocks.Columns))
		}
		p.spectra = memory.Huge[simd.Quad](p.bins * simd.Group * len(p.blocks.Columns))
		tasks := t.Size()
		t.Run(tasks, func(task int) {
			scratch := make([]simd.Quad, p.bins*simd.Group*c.groups)
			for g := task; g < c.groups; g += tasks {
				c.transform(&p, g, scratch)
			}
		})
		c.parts, bins = append(c.parts, p), max(bins, p.bins)
	}
	c.in = make([]simd.Quad, bins*waves*c.groups)
	if !m.Symmetric {
		c.discarded = make([]simd.Quad, bins*c.groups)
	}
	return c
}

// transform sets the spectra of the filters of one group of observers.
func (c *Convolver) transform(p *part, group int, scratch []simd.Quad) {
	start := int(p.blocks.Starts[group])
	columns := p.blocks.Columns[start:p.blocks.Starts[group+1]]
	if len(columns) == 0 {
		return
	}
	place := make([]int, c.groups)
	for k, column := range columns {
		place[column] = k
	}
	width := simd.Group * len(columns)
	data := scratch[:p.bins*width]
	clear(data)
	eachRow(c.matrix, group, p.lags, func(source, lag int, z *[simd.Group]float64) {
		scale := 1 / float64(p.bins) // the inverse FFT's
		if c.matrix.Symmetric && source/simd.Group == group {
			scale /= 2 // the block is applied twice, once transposed
		}
		for o, tap := range z {
			p.sample(data, width, o*len(columns)+place[source/simd.Group], lag-p.first)[source%simd.Group] = scale * tap
		}
	})
	p.forward(data, 1)
	for row := range p.bins * simd.Group {
		copy(p.spectra[row*len(p.blocks.Columns)+start:], data[row*len(columns):][:len(columns)])
	}
}

// Advance computes the sums of each partition whose block of steps begins at step, or
// of every partition if restart is set. The history is indexed
// [position][Stride][wave], and now is the index of step within a Stride.
func (c *Convolver) Advance(history []float64, step, now int, restart bool) {
	for i := range c.parts {
		if p := &c.parts[i]; restart || step%p.steps == 0 {
			c.advance(p, history, now-step%p.steps)
		}
	}
}

// advance convolves a partition's T lags with the T + B − 1 steps of history that reach
// the block of B steps at start. The first T − 1 results wrap around, and are not used.
func (c *Convolver) advance(p *part, history []float64, start int) {
	n, w, taps := len(c.matrix.Order), c.waves, p.end-p.first
	width := w * c.groups
	in, samples := c.in[:p.bins*width], taps+p.steps-1
	clear(in)
	for g := range c.groups {
		for wave := range w {
			// The last group is padded with copies of the last source, whose taps there are
			// zero.
			var past [simd.Group][]float64
			for lane := range past {
				past[lane] = history[(min(simd.Group*g+lane, n-1)*c.matrix.Stride+start-(p.end-1))*w+wave:]
			}
			for k := range samples {
				*p.sample(in, width, wave*c.groups+g, k) = [simd.Group]float64{past[0][k*w], past[1][k*w], past[2][k*w], past[3][k*w]}
			}
		}
	}
	p.forward(in, 1)
	c.current = p
	c.team.Run(p.bins, c.task)
	p.inverse(p.sums, 1)
}

// multiply sets the current partition's sums in one frequency bin.
func (c *Convolver) multiply(bin int) {
	p := c.current
	spectrum := p.spectra[simd.Group*bin*len(p.blocks.Columns):]
	for wave := range c.waves {
		at := (bin*c.waves + wave) * c.groups
		x, y := c.in[at:][:c.groups], p.sums[at:][:c.groups]
		transposed := y
		if c.discarded != nil {
			transposed = c.discarded[bin*c.groups:][:c.groups]
		}
		clear(y)
		p.isa.Multiply(y, transposed, &p.blocks, spectrum, x)
	}
}

// Add adds the sums at a step to dst, which is indexed [position − first][wave] and
// holds whole groups.
func (c *Convolver) Add(dst []float64, step, first int) {
	w := c.waves
	groups := min(len(dst)/(simd.Group*w), c.groups-first/simd.Group)
	for i := range c.parts {
		p := &c.parts[i]
		k := p.end - p.first - 1 + step%p.steps
		for wave := range w {
			for g := range groups {
				sums, to := p.sample(p.sums, w*c.groups, wave*c.groups+first/simd.Group+g, k), dst[simd.Group*g*w+wave:]
				to[0], to[w], to[2*w], to[3*w] = to[0]+sums[0], to[w]+sums[1], to[2*w]+sums[2], to[3*w]+sums[3]
			}
		}
	}
}
