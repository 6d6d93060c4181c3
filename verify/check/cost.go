package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of the cost, in counts. StoredBytes and ReadBytes are relative to the bytes of
// the non-zero taps. They restate the targets of make bench for memory and speed without
// timing anything.
var (
	StoredBytes = AtMost(2, "memory must stay within twice the non-zero taps")
	ReadBytes   = AtMost(0.2, "a march that memory limits can be five times as fast as step by step only if it reads a fifth as much")
	Miscounted  = Exactly(0, "the operator must report what it holds")
)

var (
	torusCosting = structure.Costing{StepLength: 0.047}
	modeCostings = []structure.Costing{{StepLength: 0.019}, {StepLength: 0.043, Alpha: 0.5}}
)

// The cases of the cost.
var (
	TorusCosts = Experiment[structure.Costs]{
		Case:    Case{Name: "torus", Cost: 0.1, Inputs: fmt.Sprint("warped torus 1.5, 0.3, 0.37", torusCosting), Description: "The EFIE on a torus with no symmetry, about 80 steps across."},
		Perform: torusCosting.OfTorus, Record: recordWholeCosts,
	}
	ModeCosts = Experiments[structure.Costs]{modeCosts("mode, EFIE", modeCostings[0]), modeCosts("mode, CFIE", modeCostings[1])}
)

func costCheck() Check {
	return Check{
		ID: "cost", Title: "Memory and work, in counts", Cases: cases(TorusCosts, ModeCosts),
		Claim: "The taps are stored with little padding, and a step reads a small part of them. " +
			"Bytes and multiply-adds are pinned, so a change that only wastes memory or work is a drift, with no clock involved.",
	}
}

func modeCosts(name string, g structure.Costing) Experiment[structure.Costs] {
	return Experiment[structure.Costs]{
		Case: Case{
			Name: name, Cost: 0.1, Inputs: fmt.Sprint("cone 1.37, 7.9 in 15 sectors of 0.45; m = 1", g),
			Description: fmt.Sprintf("One mode of a cone 7.9 m long, with cΔt = %g m and α = %g. Its long lags are applied by FFT.", g.StepLength, g.Alpha),
		},
		Perform: g.OfMode, Record: func(r *Recorder, c structure.Costs) { recordCosts(r, c, pinnedCount) },
	}
}

// pinnedLayout is for counts that follow the size of a tile. Halving that changes no result,
// so it must not be a drift, and it moves them by up to 0.5%.
var pinnedLayout = pinnedRelative(0.01)

// recordCosts pins with ordered the counts that follow the order of the unknowns. A whole
// body's are ordered by tiles, and a mode's are not.
func recordCosts(r *Recorder, c structure.Costs, ordered Option) {
	r.Measure("bytes stored, over the taps'", "", c.Padding(), StoredBytes, pinnedLayout)
	r.Measure("bytes read in a step, over the taps'", "", c.Traffic(c.Blocked), ReadBytes, Headline(), ordered)
	r.Measure("the same step by step", "", c.Traffic(c.Streamed), ReadBytes.Missed("a march without blocks must show"), pinnedCount)
	r.Series("multiply-adds in a step: one wave, three, step by step", "", []float64{c.Blocked.MultiplyAdds, c.Batched.MultiplyAdds, c.Streamed.MultiplyAdds}, ordered)
	r.Measure("entries of Z₀'s factors", "", float64(c.FactorEntries), ordered)
	r.Series("taps, lags, least and largest N", "", []float64{float64(c.Taps), float64(c.Lags), float64(c.MinOrder), float64(c.MaxOrder)}, pinnedCount)
	r.Series("taps of the first unknown with itself", "1/m", nonZero(c.Own), pinnedTaps)
	r.Series("taps of the first unknown with the last", "1/m", nonZero(c.Far), pinnedTaps)
	r.Notef("%d unknowns.", c.Unknowns)
}

func nonZero(taps []float64) []float64 {
	return reduce.Where(taps, func(z float64) bool { return z != 0 })
}

func recordWholeCosts(r *Recorder, c structure.Costs) {
	recordCosts(r, c, pinnedLayout)
	r.Measure("bytes stored for a single unknown", "", c.LonePadding, StoredBytes.Missed("a row holds four observers, and three are then padding"))
	r.Measure("taps reported, less those found", "", float64(c.Taps-c.Visited), Miscounted)
}
