package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/stability"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/internal/figure"
	"github.com/tdie/tdie/verify/internal/reduce"
)

func describeModal(c Case, n stability.ModalNacelle) Case {
	c.Description = fmt.Sprintf("%d sectors of flat triangles, in rows of %g m; α = 0; f₀ = %g MHz with B = 0.99 f₀; %d steps of cΔt = %.4g m.",
		n.Sectors, n.RowHeight, n.CenterHz/1e6, n.Steps, n.StepLength)
	if n.Every > 1 {
		c.Description += fmt.Sprintf(" The modes %d.", n.Taken())
	}
	c.Inputs = fmt.Sprintf("%d %g %g %.6g %d %d %d %d %v", n.Sectors, n.RowHeight, n.CenterHz, n.StepLength,
		n.Steps, n.KickSteps, n.First, n.Every, experiment.NacelleProbe())
	return c
}

// recordModes requires that every mode is marched to its last step and is judged stable.
func recordModes(r *Recorder, run stability.ModalRun) {
	each := func(cause string, modes []stability.ModeGrowth, steps int) {
		unsure := reduce.Where(modes, func(m stability.ModeGrowth) bool { return m.Verdict != growth.Stable })
		shortest := reduce.Least(modes, func(m stability.ModeGrowth) float64 { return float64(m.Steps) })
		r.Measure("steps of each mode, "+cause, "", shortest, fullLength(steps))
		r.Measure("modes not stable to the last step, "+cause, "", float64(len(unsure)), Exactly(0, "no growth emerges after the fitted range either").OfStability())
		for _, mode := range unsure {
			r.Notef("Mode %d, %s, is %v: %s.", mode.M, cause, mode.Verdict, mode.Reason)
		}
	}
	each("driven", run.Driven, run.Steps)
	each("kicked", run.Kicked, run.KickSteps)
	r.Measure("modes that the wave drives", "", float64(run.AllDriven), pinnedAbsolute(0))
	const stride = 4
	early := run.AxialCurrent()[:min(run.Result.Steps, 3*run.Result.PulseSteps/2)]
	r.Waveform("early current at the probe", "A/m", reduce.EveryNth(early, stride), stride, pinnedField)
}

func drawModes(r *Recorder, id string, run stability.ModalRun) {
	r.Figure(figure.ModalEarlyCurrent(id, "Separable", run))
	r.Figure(figure.ModalCurrent(id, run))
	r.Figure(figure.ModalLateTime(id, run))
	rates, table := figure.ModalGrowth(id, run)
	r.Figure(rates)
	r.Table(table)
}

// modalControl marches the driven modes by direct quadrature, which must blow up. If id is not
// empty, its early current is added to the figure of that id.
func modalControl(c Case, id string, n stability.ModalNacelle) Experiment[stability.ModalRun] {
	return Experiment[stability.ModalRun]{Case: describeModal(c, n), Perform: n.Direct, Record: func(r *Recorder, run stability.ModalRun) {
		recordUnstable(r, "judged unstable, direct", run.Growth, "the same guard must catch it")
		r.Measure("steps until stopped, direct", "", float64(run.Result.Steps), Below(float64(n.Steps), "a blow-up stops the run"), Control())
		if id != "" {
			r.Figure(figure.ModalEarlyCurrent(id, "Direct quadrature", run))
		}
	}}
}

// modalRun marches every mode of a nacelle, under the wave and after a kick.
func modalRun(c Case, n stability.ModalNacelle) Experiment[stability.ModalRun] {
	return Experiment[stability.ModalRun]{Case: describeModal(c, n), Perform: n.Perform, Record: func(r *Recorder, run stability.ModalRun) {
		recordLateTime(r, run.Result, run.Growth, n.Steps)
		recordModes(r, run)
		rate := func(m stability.ModeGrowth) float64 { return m.Rate }
		// A high mode may die with the pulse, and leave no rate to fit.
		fitted := reduce.Where(run.Driven, func(m stability.ModeGrowth) bool { return m.Fitted })
		r.Measure("largest growth of a mode, driven", "", reduce.Largest(fitted, rate), Decays, pinnedRate)
		r.Measure("largest growth of a mode, kicked", "", reduce.Largest(run.Kicked, rate), Decays, pinnedRate)
		r.Series("growth of each mode, kicked", "", reduce.Map(run.Kicked, rate), pinnedRate)
		if c.Tier > Quick {
			drawModes(r, "quarter", run)
			r.Figure(figure.Mesh("quarter mesh", "The nacelle in sectors, at quarter scale", run.Mesh))
		}
	}}
}
