package check

import (
	"fmt"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/experiment/stability"
)

const (
	// paperShares is the number of cases that the modes are divided among. Each has about
	// three driven modes and five kicked ones and takes a few minutes, so a killed run loses
	// little.
	paperShares = 27
	// kickSteps is the length of a march after a random kick.
	kickSteps = 10_000
)

// The cases of the paper's own nacelle.
var (
	PaperNacelleShares = paperNacelleShares()
	PaperNacelleDirect = modalControl(Case{Name: "direct quadrature", Tier: Paper, Cost: 120}, "paper",
		stability.ModalNacelle{SectoredNacelle: experiment.PaperNacelle(), Steps: kickSteps, Every: 1})
)

func paperCheck() Check {
	return Check{
		ID: "paper", Title: "The paper's own nacelle",
		Claim: "At 1 ± 0.99 GHz, every azimuthal mode of the nacelle's EFIE that the wave drives decays for 100,000 steps, " +
			"and so does each of the 134 after a random kick.",
		Formula: "growth = slope of ln(block RMS of ‖J_i − J_{i−1}‖) of one mode, after the pulse and above rounding",
		Cases:   cases(PaperNacelleShares, PaperNacelleDirect),
	}
}

func paperNacelleShares() (shares Experiments[stability.ModalRun]) {
	for first := range paperShares {
		n := stability.ModalNacelle{
			SectoredNacelle: experiment.PaperNacelle(), Steps: experiment.PaperSteps, KickSteps: kickSteps, First: first, Every: paperShares,
		}
		c := describeModal(Case{Name: fmt.Sprintf("modes %d mod %d", first, paperShares), Tier: Paper, Cost: 120}, n)
		shares = append(shares, Experiment[stability.ModalRun]{Case: c, Perform: n.Perform, Record: func(r *Recorder, run stability.ModalRun) {
			recordModes(r, run)
			for _, mode := range run.Driven {
				r.Measure(ModeRate(mode.M, "driven"), "", mode.Rate, Decays, Headline(), pinnedRate)
			}
			for _, mode := range run.Kicked {
				r.Measure(ModeRate(mode.M, "kicked"), "", mode.Rate, Decays, pinnedRate)
			}
			drawModes(r, "paper", run)
		}})
	}
	return shares
}

// ModeRate returns the name of the measurement of mode m's growth rate. The cause is "driven"
// or "kicked".
func ModeRate(m int, cause string) string {
	return fmt.Sprintf("growth per step, mode %d, %s", m, cause)
}
