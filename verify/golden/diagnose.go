package golden

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Diagnosis describes a drifted waveform y by its golden x, at step i:
//
//	y(i) ≈ Gain · exp(Growth·i) · x(i − Delay)
//
// A term that is not needed to explain the drift is left at 1 or 0.
type Diagnosis struct {
	FirstStep int // the first step out of tolerance, or −1
	Gain      float64
	Delay     float64 // in steps
	Growth    float64 // the change in growth rate, per step
	// Unexplained is the part of ‖y − x‖ that the three terms leave, from 0 to 1.
	Unexplained float64
}

func (d Diagnosis) String() string {
	s := fmt.Sprintf("diverges at step %d: gain %.8g, delay %.3g steps, growth rate %+.3g per step",
		d.FirstStep, d.Gain, d.Delay, d.Growth)
	const worthSaying = 0.1
	if d.Unexplained > worthSaying {
		s += fmt.Sprintf("; a change of shape leaves %.0f%% of the difference unexplained", 100*d.Unexplained)
	}
	return s
}

// The terms of the model, in units of samples.
const (
	gain = iota
	delay
	growth
	terms
)

type model [terms]float64

// A fit is good if the share of the difference that it leaves is under closeFit, or
// within a factor nearBest of the least. Its complexity is 1 for each free term, plus
// the penalties.
const (
	closeFit, nearBest = 0.01, 1.4
	delayPenalty       = 16  // for a delay as long as the waveform
	signPenalty        = 0.5 // for a negative gain
)

// Diagnose explains how got differs from want over the samples that they share.
// Samples are stride steps apart, and agree if they are within tolerance.
func Diagnose(want, got []float64, stride int, tolerance float64) Diagnosis {
	n := min(len(want), len(got))
	want, got = want[:n], got[:n]
	d := Diagnosis{FirstStep: -1, Gain: 1}
	for i := range n {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			d.FirstStep = i * stride
			break
		}
	}
	if d.FirstStep < 0 {
		return d
	}
	// The terms can mimic one another: a delayed exponential is a scaled one, and
	// half a period is a sign. So the simplest of the good fits is taken.
	type candidate struct {
		model
		unexplained, complexity float64
	}
	candidates, least := []candidate{{model: model{gain: 1}, unexplained: 1}}, 1.0
	difference, lags := floats.Distance(want, got, 2), likelyLags(want, got)
	for free := uint(1); free < 1<<terms; free++ { // each set of terms, as bits
		starts := []int{0}
		if free&(1<<delay) != 0 {
			starts = append(starts, lags...)
		}
		for _, lag := range starts {
			m, residual := fit(want, got, free, lag)
			c := candidate{model: m, unexplained: residual / difference, complexity: float64(bits.OnesCount(free)) + delayPenalty*math.Abs(m[delay])/float64(n)}
			if m[gain] < 0 {
				c.complexity += signPenalty
			}
			if c.unexplained < 1 {
				candidates, least = append(candidates, c), min(least, c.unexplained)
			}
		}
	}
	good := slices.DeleteFunc(candidates, func(c candidate) bool { return c.unexplained > max(closeFit, nearBest*least) })
	best := slices.MinFunc(good, func(a, b candidate) int { return cmp.Compare(a.complexity+a.unexplained, b.complexity+b.unexplained) })
	d.Gain, d.Delay, d.Growth = best.model[gain], best.model[delay]*float64(stride), best.model[growth]/float64(stride)
	d.Unexplained = best.unexplained
	return d
}

// overlap returns the range of i for which i − lag is also one of n samples.
func overlap(n, lag int) (from, to int) { return max(0, lag), min(n, n+lag) }

// likelyLags returns the lags of the greatest and the least correlation, and of
// the least difference: on a ringing waveform they may be periods apart.
func likelyLags(x, y []float64) []int {
	var lags [3]int
	high, low, nearest := 0.0, 0.0, math.Inf(1)
	const longestLag = 512 // samples
	reach := min(len(x)/4, longestLag)
	for lag := -reach; lag <= reach; lag++ {
		from, to := overlap(len(x), lag)
		c := floats.Dot(x[from-lag:to-lag], y[from:to])
		if c > high {
			high, lags[0] = c, lag
		}
		if c < low {
			low, lags[1] = c, lag
		}
		if d := floats.Distance(x[from-lag:to-lag], y[from:to], 2); d < nearest {
			nearest, lags[2] = d, lag
		}
	}
	return lags[:]
}

// fit finds the free terms by Gauss–Newton iteration from a whole-sample lag,
// and returns the best model met with the norm of its residual.
func fit(x, y []float64, free uint, lag int) (best model, least float64) {
	const (
		minIterations, maxIterations = 10, 30
		maxShift                     = 2    // samples from the starting lag
		h                            = 1e-3 // samples, the step of a central difference
	)
	from, to := overlap(len(x), lag)
	columns := slices.DeleteFunc([]int{gain, delay, growth}, func(t int) bool { return free&(1<<t) == 0 })
	least = math.Inf(1)
	if to-from <= len(columns) {
		return best, least
	}
	jacobian, residual := mat.NewDense(to-from, len(columns), nil), mat.NewVecDense(to-from, nil)
	m := model{gain: 1, delay: float64(lag)}
	for iteration := range maxIterations {
		for i := from; i < to; i++ {
			t, envelope := float64(i)-m[delay], math.Exp(m[growth]*float64(i))
			v := envelope * interpolate(x, t)
			slope := envelope * (interpolate(x, t+h) - interpolate(x, t-h)) / (2 * h)
			derivative := model{gain: v, delay: -m[gain] * slope, growth: m[gain] * v * float64(i)}
			for j, term := range columns {
				jacobian.Set(i-from, j, derivative[term])
			}
			residual.SetVec(i-from, y[i]-m[gain]*v)
		}
		if norm := residual.Norm(2); norm < least {
			best, least = m, norm
		} else if iteration > minIterations {
			break
		}
		var step mat.VecDense
		if step.SolveVec(jacobian, residual) != nil {
			break // the terms cannot be told apart on this waveform
		}
		for j, term := range columns {
			m[term] += step.AtVec(j)
		}
		if !(math.Abs(m[delay]-float64(lag)) <= maxShift) {
			break // another lag is the better start
		}
	}
	return best, least
}

// interpolate evaluates the polynomial through the six samples nearest to t.
func interpolate(x []float64, t float64) (sum float64) {
	const stencil = 6
	points := min(stencil, len(x))
	first := min(max(int(math.Floor(t))-(stencil/2-1), 0), len(x)-points)
	for j := first; j < first+points; j++ {
		weight := 1.0
		for k := first; k < first+points; k++ {
			if k != j {
				weight *= (t - float64(k)) / float64(j-k)
			}
		}
		sum += weight * x[j]
	}
	return sum
}
