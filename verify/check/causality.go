package check

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/figure"
)

var cubes = structure.Cubes{
	Distance: 6.1, PerPeriod: 20,
	Wave: field.Wave{CenterHz: 50e6, BandwidthHz: 50e6, Direction: field.Direction{ThetaDeg: 80, PhiDeg: 10}},
}

// The limits of causality. Precursor is a share of the peak current, and the others are in
// steps. The time basis is non-zero on (−1, 2] steps. A window is rounded outward to quarter
// steps, which never crosses a whole step, so the expansion does not widen that support.
var (
	LeadOnLight  = Below(1, "the time basis begins 1 step early, and the expansion must add nothing to that")
	TrailOnLight = Below(2, "Huygens' principle: the time basis ends 2 steps late, and leaves no wake")
	OnsetDelay   = AtMost(0, "the time basis reaches the last step before light arrives")
	Precursor    = precursorLimit()
)

// precursorLimit bounds the current ahead of the wave's front by the pulse's own value there.
func precursorLimit() Option {
	step := 1 / (float64(cubes.PerPeriod) * cubes.Wave.MaxHz())
	ahead := structure.FrontLead - LeadOnLight.Bound()*step/cubes.Wave.Sigma()
	return AtMost(math.Hypot(structure.FrontLead, 3)/3*math.Exp(-ahead*ahead/2),
		"the Gaussian's own tail one step behind its front at 6σ, times √5: it varies that much faster than the peak, and a small body's current may grow with frequency")
}

// The cases of causality.
var (
	LightCone = Experiment[structure.Cone]{
		Case:    onCubes("lags", "Every tap of the operator is compared with the light cone of its two functions."),
		Perform: cubes.MeasureCone, Record: recordCone,
	}
	Impulse = Experiment[structure.Impulse]{
		Case:    onCubes("impulse", "One edge of the first is struck at step 0, and the second is watched."),
		Perform: cubes.MeasureImpulse, Record: recordImpulse,
	}
	WaveFront = Experiment[structure.Front]{
		Case:    onCubes("front", "A plane wave passes one and then the other."),
		Perform: cubes.MeasureFront, Record: recordFront,
	}
)

func causalityCheck() Check {
	return Check{
		ID: "causality", Title: "Causality", Cases: cases(LightCone, Impulse, WaveFront),
		Claim:   "Nothing moves before light can reach it, to within the width of the time basis.",
		Formula: "Z_k[m, n] = 0 unless R_min/cΔt − 1 < k < R_max/cΔt + 2",
	}
}

func onCubes(name, description string) Case {
	return Case{
		Name: name, Cost: 0.1, Inputs: fmt.Sprint("two cubes of 0.6 m", cubes.Distance, cubes.Wave),
		Description: fmt.Sprintf("The CFIE on two cubes of 0.6 m, %g m apart. %s", cubes.Distance, description),
	}
}

func recordCone(r *Recorder, c structure.Cone) {
	r.Measure("pairs that are coupled", "", float64(c.Coupled), Exactly(c.Pairs, "every function radiates to every other"))
	r.Measure("greatest lead of a first tap on light", "steps", c.Lead, LeadOnLight, Headline(), pinnedAbsolute(1e-9))
	r.Measure("greatest lag of a last tap behind light", "steps", c.Trail, TrailOnLight, pinnedAbsolute(1e-9))
	r.Measure("greatest lead if light is 2% too fast", "steps", c.FastLight, LeadOnLight.Missed("such taps must leave the light cone"))
}

func recordImpulse(r *Recorder, i structure.Impulse) {
	r.Measure("lead of the first motion on light", "steps", i.Lead, LeadOnLight, pinnedAbsolute(1e-9))
	r.Measure("delay of the first motion after light", "steps", -i.Lead, OnsetDelay)
	r.Measure("lead if light is 5% too fast", "steps", i.FastLight, LeadOnLight.Missed("the second cube must move too soon"))
	r.Notef("Light crosses the gap in %.2f steps. Until step %.0f, every unknown of the second cube is exactly zero.", i.Crossing, i.Crossing-i.Lead)
}

func recordFront(r *Recorder, f structure.Front) {
	r.Measure("current ahead of the front, over the peak", "", f.Precursor, Precursor, pinnedRelative(1e-3))
	r.Measure("the same if the wave comes from the other end", "", f.Reversed, Precursor.Missed("the second cube must move too soon"))
	r.Figure(figure.Front(f))
}
