package check

import (
	"fmt"
	"math"

	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/verify/experiment/structure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// StaticField limits the relative change of Σ_k Z_k under far finer integration. That finds
// the quadrature's error; the check exact holds the kernels to an independent reference.
var StaticField = AtMost(math.Exp(-7), "e⁻⁷, the error that the rule for slivers is built to allow; no rule is to be coarser")

// schemes takes each kernel and equation, and each side of every threshold of the rules.
var schemes = func() structure.Schemes {
	type config = operator.Config
	const crowd, neighbours = structure.Crowd, structure.Neighbours
	refined, classical := operator.Quadrature{Refine: 1}, operator.Classical()
	return structure.Schemes{
		{Name: "the default", Body: crowd, StepLength: 0.31, Config: config{Alpha: 0.5}},
		{Name: "refined", Body: crowd, StepLength: 0.83, Config: config{Quadrature: refined}},
		{Name: "a short step", Body: crowd, StepLength: 0.13},
		{Name: "the MFIE in pure Go", Body: structure.Uneven, StepLength: 0.31, Config: config{MagneticOnly: true, PureGo: true}},
		{Name: "the EFIE in pure Go", Body: neighbours, StepLength: 0.13, Config: config{PureGo: true}},
		{Name: "N = 15", Body: neighbours, StepLength: 0.31, Config: config{ExpansionOrder: 15}},
		{Name: "N = 16", Body: neighbours, StepLength: 0.31, Config: config{ExpansionOrder: 16}},
		{Name: "N = 31", Body: structure.Quadrangle, StepLength: 0.31, Config: config{ExpansionOrder: 31}},
		{Name: "pieces", Body: structure.Uneven, StepLength: 0.047, Config: config{Alpha: 0.5}},
		{Name: "the most pieces", Body: structure.Quadrangle, StepLength: 0.017},
		{Name: "pieces, refined", Body: structure.Quadrangle, StepLength: 0.047, Config: config{Quadrature: refined}},
		{Name: "a fixed N, which is not cut", Body: structure.Quadrangle, StepLength: 0.047, Config: config{ExpansionOrder: 9}},
		{Name: "a needle", Body: structure.Needle, StepLength: 0.13},
		{Name: "curved", Body: structure.Curved, StepLength: 0.31},
		{Name: "curved pieces", Body: structure.Curved, StepLength: 0.061},
		{Name: "direct", Body: structure.Uneven, StepLength: 0.31, Config: config{Kernel: operator.Direct, Alpha: 0.5}},
		{Name: "direct, which is not cut", Body: structure.Quadrangle, StepLength: 0.047, Config: config{Kernel: operator.Direct}},
		{Name: "exact", Body: neighbours, StepLength: 0.19, Config: config{Kernel: operator.Exact}},
		{Name: "classical", Body: crowd, StepLength: 0.31, Config: config{Quadrature: classical}},
		{Name: "classical, curved", Body: structure.Curved, StepLength: 0.047, Config: config{Quadrature: classical}},
		{Name: "exact, classical", Body: crowd, StepLength: 0.31, Config: config{Kernel: operator.Exact, Alpha: 0.5, Quadrature: classical}},
		{Name: "collocated, refined", Body: crowd, StepLength: 0.31, Config: config{Kernel: operator.Collocated, Quadrature: refined}},
		{Name: "collocated, classical", Body: crowd, StepLength: 0.31, Config: config{Kernel: operator.Collocated, Alpha: 0.5, Quadrature: classical}},
	}
}()

// Assemblies is the case of the assembly's rules.
var Assemblies = Experiment[structure.Assemblies]{
	Case: Case{
		Name: "rules", Cost: 1, Inputs: schemeInputs(),
		Description: "A few awkward triangles under each kernel and each rule: slivers, narrow gaps, curved triangles, pieces, and N up to 31.",
	},
	Perform: schemes.Perform, Record: recordAssemblies,
}

func schemeInputs() (inputs string) {
	for _, s := range schemes {
		inputs += fmt.Sprintln(s.Name, s.Body.Corners(), s.StepLength, s.Alpha)
	}
	return inputs
}

func recordAssemblies(r *Recorder, a structure.Assemblies) {
	type assembly = structure.Assembly
	static := func(one assembly) float64 { return one.Static }
	fine, coarse := reduce.Where(a.Each, func(one assembly) bool { return !one.Coarse() }), reduce.Where(a.Each, assembly.Coarse)
	r.Measure("change when scaled and renumbered", "", reduce.Largest(a.Each, func(one assembly) float64 { return one.Renumbered }), TapRounding)
	r.Measure("the same if also stretched by 1e-9", "", a.Stretched, TapRounding.Missed("another body must show"))
	r.Measure("static field against finer integration", "", reduce.Largest(fine, static), StaticField, pinnedAbsolute(1e-9))
	r.Measure("the same on a few fixed points", "", reduce.Least(coarse, static), StaticField.Missed("coarse rules must show"))
	var sizes []float64
	for _, one := range a.Each {
		r.Series("digest of the taps: "+one.Name, "1/m", one.Digest, pinnedTaps)
		sizes = append(sizes, one.Sizes...)
	}
	r.Series("taps, lags, orders and windows of each", "", sizes, pinnedInteger)
}
