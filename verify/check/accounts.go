package check

import (
	"fmt"
	"math"
	"slices"

	"github.com/tdie/tdie/verify/experiment/runs"
	"github.com/tdie/tdie/verify/internal/reduce"
)

// The limits of what a run reports.
var (
	// SameTrace limits the relative difference of a wave's trace in a sweep from its trace
	// alone.
	SameTrace = AtMost(1e-9, "only rounding separates a wave that is marched in a batch from one that is marched alone")
	// SameStart limits the relative difference of a short run's currents from a long run's.
	SameStart = AtMost(1e-12, "a step's current does not depend on the steps after it, but for the order of a sum")
	// KickLength limits the difference of a kick's length from the transit, in steps.
	KickLength = Below(1, "the noise lasts as long as light takes to cross the body")
	// TraceRoom limits the memory of a run's traces, over what its set length needs.
	TraceRoom = AtMost(1, "room is made once; the estimate of memory does not allow for growing")
	// NoCurrent limits ‖J‖, in A/m, on a sheet whose incident E is along its normal.
	NoCurrent = AtMost(1e-15, "a field along the normal has no tangential part, but for the rounding of cos 90°")
	// OmittedShare limits the share of the incident wave in the modes that are not marched.
	OmittedShare = AtMost(1e-8, "the share that the modes left out are documented to hold")
	// NoneWrong limits a count of wrong labels, wrong reports or accepted mismatches.
	NoneWrong = Exactly(0, "each would pass for a right answer")
	// Complete limits how far the share of a run that is reported as done ends from 1.
	Complete = Exactly(0, "the last report of a stage is of all its steps")
	// RunStopped requires that a run which blows up is reported as such.
	RunStopped = Exactly(1, "N = 1 is unstable here, and the solver must say so and give no RCS")
)

var (
	plainDisc = runs.Disc{Illumination: oblique}
	modalDisc = runs.Disc{Illumination: oblique, ByModes: true}
)

const discInputs = "disc of radius 1 m in 9 sectors"

// The cases of what a run reports.
var (
	Accounts  = Experiments[runs.Account]{accountCase(plainDisc), accountCase(modalDisc)}
	ShortRuns = Experiments[runs.ShortRuns]{shortCase(plainDisc), shortCase(modalDisc)}
	BlowUps   = Experiments[runs.BlowUpRuns]{blowUpCase(plainDisc), blowUpCase(modalDisc)}

	ChoiceOfModes = Experiment[runs.ModeChoice]{
		Case:    Case{Name: "choice of modes", Cost: 0.02, Inputs: fmt.Sprint(discInputs, modalDisc), Description: "A disc that is lit 3° off its axis."},
		Perform: modalDisc.Choose, Record: recordChoice,
	}
	MixUps = Experiment[[]runs.MixUp]{
		Case: Case{
			Name: "mix-ups", Cost: 0.03, Inputs: fmt.Sprint(discInputs, plainDisc),
			Description: "Operators, shares and states are offered to a case that is not theirs, and meshes are called sectors that are not.",
		},
		Perform: plainDisc.MixUps, Record: recordMixUps,
	}
	Refusals = Experiment[[]runs.MixUp]{
		Case:    discCase("refusals", 0.1, plainDisc, "Bad meshes, equations that do not suit their mesh, damaged states, and runs that fail part-way."),
		Perform: plainDisc.Refusals, Record: recordMixUps,
	}
	Fingerprints = Experiment[runs.Fingerprints]{
		Case:    discCase("fingerprints", 0.01, plainDisc, "A case is edited in one way after another. Its fingerprint is pinned, since stored checkpoints hold it."),
		Perform: plainDisc.Fingerprints, Record: recordFingerprints,
	}
	Kicks = Experiment[runs.Kicks]{
		Case:    discCase("kicks", 0.03, plainDisc, "Noise on one mode of a disc, with N = 1 and with the rule's N, and of a long cone."),
		Perform: plainDisc.Kick, Record: recordKicks,
	}
	Division = Experiment[runs.Division]{
		Case:    discCase("division", 0.03, modalDisc, "A disc in 1, 2, 3 and 7 shares, and under a wave along its axis; a cone under waves in and between its mirror planes."),
		Perform: modalDisc.Divide, Record: recordDivision,
	}
)

func accountsCheck() Check {
	return Check{
		ID: "accounts", Title: "What a run says of itself", Cases: cases(Accounts, ShortRuns, BlowUps, Kicks, ChoiceOfModes, Division, MixUps, Refusals, Fingerprints),
		Claim: "The growth verdict is given each wave's own trace. A run that blows up is stopped and gives no RCS. " +
			"Only modes that the wave does not drive are left out, and parts of different cases cannot be mixed.",
	}
}

func discCase(name string, cost float64, d runs.Disc, description string) Case {
	if d.ByModes {
		name += ", by modes"
	}
	return Case{Name: name, Cost: cost, Inputs: fmt.Sprint(discInputs, d), Description: description}
}

func accountCase(d runs.Disc) Experiment[runs.Account] {
	c := discCase("sweep", 0.05, d, "A disc of radius 1 m with six radars, in a run of no set length; each radar's wave alone; and a wave that skims the disc.")
	return Experiment[runs.Account]{Case: c, Perform: d.Report, Record: func(r *Recorder, a runs.Account) {
		r.Measure("swept trace against the wave's own run", "", a.Trace, SameTrace, Headline())
		r.Measure("the same for the other polarisation", "", a.OtherTrace, SameTrace.Missed("another wave's trace must show"))
		r.Measure("swept waves that are mislabelled", "", float64(a.Mislabelled), NoneWrong)
		r.Measure("operators that are misreported", "", reduce.Count(a.Operator != a.Assembled), NoneWrong)
		r.Measure("current under a skimming wave", "A/m", reduce.Largest(a.EdgeOn.Norm, math.Abs), NoCurrent)
		r.Series("steps: of the run, of its pulse, under a skimming wave", "", []float64{float64(a.Steps), float64(a.PulseSteps), float64(a.EdgeOn.Steps)}, pinnedCount)
		r.Measure("change of the far field at the end", "", a.Unsettled, Settled, pinnedAbsolute(fieldTolerance/100))
		r.Series("what the judge is told of each trace", "", a.Judged, pinnedField)
		r.Measure("progress short of its end, or past it", "", max(a.Unfinished, a.Overrun), Complete)
		r.Series("reports of progress", "", a.Reports, pinnedField)
		r.Series("where the default probe stands", "m", []float64{a.Probes[0].Position.X, a.Probes[0].Position.Y}, pinnedField)
		r.Measure("warnings of the run", "", float64(a.Warned), Exactly(0, "it is stable, and its field has died away"))
	}}
}

func shortCase(d runs.Disc) Experiment[runs.ShortRuns] {
	c := discCase("cut short", 0.02, d, "A disc in runs that end from the first step to a little after the pulse.")
	return Experiment[runs.ShortRuns]{Case: c, Perform: d.CutShort, Record: func(r *Recorder, s runs.ShortRuns) {
		r.Measure("currents against the start of a long run", "", s.Prefix, SameStart)
		r.Measure("the same one step on", "", s.Shifted, SameStart.Missed("a lost step must show"))
		r.Measure("runs that end within the pulse with no warning", "", float64(s.Silent), NoneWrong)
		r.Measure("memory of the traces, over their need", "", s.Room, TraceRoom)
		r.Measure("the same for a longer run's", "", s.LongRoom, TraceRoom.Missed("unused memory must show"))
		r.Series("change of the far field at each end", "", s.Unsettled, pinnedField)
		r.Series("RCS at each end", "m²", s.RCS, pinnedField)
		if d.ByModes {
			r.Series("share of each mode at each end", "", s.Shares, pinnedField)
		}
	}}
}

func recordKicks(r *Recorder, k runs.Kicks) {
	r.Measure("stopped with N = 1", "", reduce.Count(k.Unstable.BlewUp && len(k.Unstable.Norm) < k.Steps), RunStopped)
	r.Measure("stopped with the rule's N", "", reduce.Count(k.Stable.BlewUp), Exactly(0, "a stable march must run to its end"), Control())
	r.Measure("noise on the cone, less the transit", "steps", math.Abs(float64(k.Long.PulseSteps)-k.Long.TransitSteps), KickLength, pinnedField)
	r.Measure("progress short of its end", "", k.Unfinished, Complete)
	r.Series("steps: to the blow-up, of the noise", "", []float64{float64(len(k.Unstable.Norm)), float64(k.Stable.PulseSteps)}, pinnedInteger)
	r.Series("‖J‖ at every 50th step", "A/m", reduce.EveryNth(k.Stable.Norm, 50), pinnedField)
}

func recordDivision(r *Recorder, v runs.Division) {
	r.Measure("joined shares against one run", "", v.Joined, SameMarch, roundingOf(SameMarch))
	r.Measure("the same against a run that lacks a mode", "", v.Partial, SameMarch.Missed("a lost mode must show"))
	wrong := reduce.Where(v.Decisions, func(d runs.Decision) bool { return !d.Right() })
	r.Measure("wrong choices of modes, parts and shares", "", float64(len(wrong)), NoneWrong)
	for _, d := range wrong {
		r.Notef("For %s the solver gives %v, not %v.", d.Name, d.Got, d.Want)
	}
}

func recordFingerprints(r *Recorder, f runs.Fingerprints) {
	recordMixUps(r, f.Edits)
	r.Series("leading bits", "", f.Leading, pinnedInteger)
}

func blowUpCase(d runs.Disc) Experiment[runs.BlowUpRuns] {
	c := discCase("blow-up", 0.1, d, "A disc with cΔt = 0.1 m and N = 1, which is too low: it blows up under the case's own wave, or in a shorter run under a radar's.")
	return Experiment[runs.BlowUpRuns]{Case: c, Perform: d.BlowUp, Record: func(r *Recorder, s runs.BlowUpRuns) {
		counts := func(s runs.Stop) []float64 {
			return []float64{float64(s.Steps), float64(s.Rows), float64(s.Warnings), float64(s.Unstable), reduce.Count(s.OwnTraceBlewUp)}
		}
		r.Measure("stopped under its own wave", "", reduce.Count(s.Own.Clean() && s.Own.OwnTraceBlewUp), RunStopped)
		r.Measure("stopped in the sweep", "", reduce.Count(s.Swept.Clean() && !s.Swept.OwnTraceBlewUp), RunStopped)
		r.Measure("stopped with the rule's N", "", reduce.Count(s.Stable.BlewUp), Exactly(0, "a stable march must run to its end"), Control())
		r.Series("steps, rows, warnings, unstable traces and blame of each", "", slices.Concat(counts(s.Own), counts(s.Swept), counts(s.Stable)), pinnedCount)
		r.Measure("swept traces that are marked as blown up", "", float64(s.Swept.Marked), AtLeast(1, "the judge must be told which wave was stopped"))
	}}
}

func recordChoice(r *Recorder, c runs.ModeChoice) {
	r.Measure("share of the modes left out", "", c.LeftOut, OmittedShare, pinnedRelative(1e-6))
	r.Measure("the same with one mode fewer", "", c.OneFewer, OmittedShare.Missed("no mode may be marched that need not be"))
	r.Series("share of each mode", "", c.Shares, pinnedField)
}

func recordMixUps(r *Recorder, list []runs.MixUp) {
	accepted := reduce.Where(list, func(m runs.MixUp) bool { return !m.Control && !m.Refused })
	refused := reduce.Where(list, func(m runs.MixUp) bool { return m.Control && m.Refused })
	r.Measure("mix-ups that are accepted", "", float64(len(accepted)), NoneWrong)
	r.Measure("right inputs that are refused", "", float64(len(refused)), Exactly(0, "a solver that refused everything must show"), Control())
	for _, m := range slices.Concat(accepted, refused) {
		r.Notef("The solver is wrong about %s.", m.Name)
	}
}
