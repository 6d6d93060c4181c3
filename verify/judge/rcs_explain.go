package judge

import (
	"math"
	"slices"
)

// mistake is a common error of units or conventions, with the function that undoes it.
type mistake struct {
	text string
	undo func(pair) pair
}

// misscaled is the mistake of multiplying each value by a factor.
func misscaled(text string, factor func(pair) float64) mistake {
	return mistake{text: text, undo: func(p pair) pair { p.rcs /= factor(p); return p }}
}

func scaledBy(text string, factor float64) mistake {
	return misscaled(text, func(pair) float64 { return factor })
}

func mistakes(radius float64) []mistake {
	return []mistake{
		scaledBy("the table holds σ/πa², not σ", 1/(math.Pi*radius*radius)),
		scaledBy("the table holds σ/a², not σ", 1/(radius*radius)),
		misscaled("the table holds σ/λ², not σ", func(p pair) float64 { return 1 / (wavelength(p.hz) * wavelength(p.hz)) }),
		scaledBy("the factor 4π of σ = 4πr²|Eˢ|²/|Eⁱ|² is missing", 1/(4*math.Pi)),
		scaledBy("a factor 4π is applied twice", 4*math.Pi),
		scaledBy("a factor 2 is missing, as when peak and RMS amplitudes are mixed", 0.5),
		scaledBy("there is a factor 2 too many, as when peak and RMS amplitudes are mixed", 2),
		scaledBy("the field is half what it should be", 0.25),
		scaledBy("the field is twice what it should be", 4),
		scaledBy("the table is in cm², not m²", 1e4),
		scaledBy("the table is in mm², not m²", 1e6),
		scaledBy("the table is in square inches, not m²", 1/(0.0254*0.0254)),
		{text: "the decibels are 20 log σ, not 10 log σ", undo: func(p pair) pair { p.rcs = math.Sqrt(p.rcs); return p }},
		{text: "the table holds √σ, an amplitude", undo: func(p pair) pair { p.rcs *= p.rcs; return p }},
		{text: "the values are in m², though headed dBsm", undo: func(p pair) pair { p.rcs = toDB(p.rcs); return p }},
		{text: "the values are in dBsm, though headed m²", undo: func(p pair) pair { p.rcs = fromDB(p.rcs); return p }},
		{text: "E is along y, not x: the two planes are swapped", undo: func(p pair) pair { p.want = p.wantEAlongY; return p }},
		{text: "θ is measured from backscatter; here the wave travels along +z, and backscatter is θ = 180°", undo: func(p pair) pair { p.want = p.wantReversed; return p }},
	}
}

// meanError returns the mean absolute error in dB, once a mistake is undone.
func meanError(pairs []pair, undo func(pair) pair) float64 {
	sum := 0.0
	for _, p := range pairs {
		p = undo(p)
		sum += math.Abs(p.errorDB(p.rcs))
	}
	return sum / float64(len(pairs))
}

// explain notes a constant offset, and the known mistake that accounts for most
// of the error. Neither changes the verdict.
func (r *RCSReport) explain(pairs []pair, o RCSOptions) {
	// These are empirical, and decide only whether a note is given.
	const (
		minRows, minErrorDB = 3, 0.1 // below which nothing is explained
		// An explanation must divide the error by minReduction, and leave
		// no more than the limit or maxLeftDB.
		minReduction, maxLeftDB = 3, 1
		// A named mistake must fit nearly as well as the best constant offset.
		nearlyFactor, nearlyDB = 1.5, 0.05
	)
	var offsets []float64
	for _, p := range pairs {
		if p.want > p.floor && p.rcs > 0 {
			offsets = append(offsets, toDB(p.rcs/p.want))
		}
	}
	if nulls := len(slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.want > p.floor })); nulls > 0 {
		r.notef("In %s the reference has a null; there both values are floored at %.0f dB below its level.", rows(nulls), -toDB(nullDepth))
	}
	mean := r.Overall.MeanDB
	if len(offsets) < minRows || mean < minErrorDB {
		return
	}
	slices.Sort(offsets)
	offset := offsets[len(offsets)/2] // the median
	enough := min(mean/minReduction, max(o.MaxDB, maxLeftDB))
	if left := meanError(pairs, scaledBy("", fromDB(offset)).undo); left < enough {
		r.notef("There is a constant offset of %+.2f dB, a factor of %.4g. Without it the mean error would be %.3f dB.", offset, fromDB(offset), left)
		enough = min(enough, nearlyFactor*left+nearlyDB)
	}
	var best string
	for _, m := range mistakes(o.SphereRadius) {
		if left := meanError(pairs, m.undo); left < enough {
			best, enough = m.text, left
		}
	}
	if best != "" {
		r.notef("Likely cause: %s. Mending that would leave a mean error of %.3f dB.", best, enough)
	}
}
