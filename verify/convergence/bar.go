package convergence

import "math"

// Limits from theory. The scheme is of second order, and the singular current at the
// rim of a sheet lowers that to first. An order observed outside them is noise.
const lowestOrder, formalOrder = 1, 2

// maxSheetOrder is the highest observed order that is trusted on a sheet: the first order of
// its rim, plus the half by which dissimilar meshes move an order. Above it, the last change
// was small by chance, or the rim's error has yet to show.
const maxSheetOrder = lowestOrder + 0.5

// These three are empirical. They were chosen on a cone, a flat cone, a box, a torus,
// an ellipsoid, an almond and an oblong sheet. docs/error-bars.md has the trial.
const (
	// safetyFactor multiplies the estimated error.
	safetyFactor = 1.75
	// maxBarOrder caps the order behind the bar: meshes are never quite similar,
	// which moves the observed order by about a half.
	maxBarOrder = 1.6
	// floorShare of the pattern's RMS correction is in every bar, since the
	// correction at one angle can vanish by chance.
	floorShare = 0.5
)

// Bar is an RCS with its error bar, in m².
type Bar struct {
	// Extrapolated is the RCS at h = Δt = 0, and Uncertainty the half-width, about
	// the finest level's RCS, within which the true one lies. Both are NaN if the
	// levels do not converge.
	Extrapolated, Uncertainty float64
}

// noBar stands where the levels give no error bar.
func noBar() Bar { return Bar{Extrapolated: math.NaN(), Uncertainty: math.NaN()} }

// limit is Richardson's extrapolation, F₃ + (F₃ − Fᵢ)/((hᵢ/h₃)ᵖ − 1), from the finest level
// and the coarser one whose index is from.
func (f Fit) limit(s farFields, from int, order float64) farField {
	weight := complex(1/(math.Pow(f.steps[from]/f.steps[2], order)-1), 0)
	change := s[2].minus(s[from])
	return farField{s[2][0] + weight*change[0], s[2][1] + weight*change[1]}
}

// trusted reports whether the bar may rest on the observed order.
func (f Fit) trusted() bool {
	return f.Trend == Monotone && (!f.sheet || f.Order <= maxSheetOrder)
}

// barOrder returns the order at which the uncertainty is found.
func (f Fit) barOrder() float64 {
	if f.trusted() {
		return min(f.Order, maxBarOrder)
	}
	return lowestOrder
}

// bar returns the error bar in one direction. It extrapolates the complex field, and not σ,
// which keeps σ positive and follows a null as it moves.
func (f Fit) bar(s farFields) Bar {
	if !f.Trend.Converges() {
		return noBar()
	}
	limit, u := s[2], f.uncertainty(s, 1)
	if !f.trusted() {
		u = max(u, f.uncertainty(s, 0))
	}
	if f.Trend == Monotone {
		limit = f.limit(s, 1, min(max(f.Order, lowestOrder), formalOrder))
		if f.sheet && f.Order > formalOrder {
			// The change between the levels that are furthest apart owes the least to chance.
			limit = f.limit(s, 0, lowestOrder)
		}
	}
	return Bar{Extrapolated: limit.dot(limit), Uncertainty: u}
}

// uncertainty is Roache's grid convergence index with a floor. The floor is the
// change of σ if √σ moved by the pattern's RMS correction, or by the whole of
// the complex correction in this direction if that is less.
func (f Fit) uncertainty(s farFields, from int) float64 {
	limit := f.limit(s, from, f.barOrder())
	shift := min(f.rmsCorrection[from], limit.minus(s[2]).norm())
	return safetyFactor * math.Hypot(limit.dot(limit)-s[2].dot(s[2]), floorShare*shift*(2*s[2].norm()+shift))
}
