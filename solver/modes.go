package solver

import (
	"context"
	"slices"

	"github.com/tdie/tdie/solver/field"
)

// Modes says how a case is marched if its mesh is of equal sectors. The zero value
// marches, one by one, the azimuthal modes that the wave drives.
type Modes struct {
	// All marches every mode, and the sum is then the plain march to rounding.
	All bool
	// Only lists the modes m to march, from 0 to half the sectors. Each stands for ±m.
	Only []int
	// Off takes the plain march on the same mesh.
	Off bool
}

// chosen reports whether m differs from the default.
func (m Modes) chosen() bool { return m.All || m.Off || len(m.Only) > 0 }

// ByModes reports whether the case is marched one azimuthal mode at a time.
func (c Case) ByModes() bool { return c.Mesh.Sectors() > 0 && !c.Modes.Off }

// Mode is the part of a case's current that varies as cos mφ and sin mφ.
type Mode struct {
	M int
	// Share is its part of the squared right-hand side, summed over the pulse.
	Share float64
	// Trace has norms whose squares sum to those of the whole current.
	Trace Trace
	// Finding is that of [Options.Judge], if there is one.
	Finding Finding
}

func (c Case) validateModes() error {
	m, highest := c.Modes, c.Mesh.Sectors()/2
	switch {
	case !m.chosen():
		return nil
	case c.Mesh.Sectors() == 0 && m.Off:
		return refuse("solver.symmetry", "has no meaning unless the body is meshed in sectors: set geometry.sectors")
	case c.Mesh.Sectors() == 0:
		return refuse("solver.modes", "has no meaning unless the body is meshed in sectors: set geometry.sectors")
	case m.Off && (m.All || len(m.Only) > 0):
		return refuse("solver.modes", "has no meaning with symmetry = false, which marches all the modes together")
	case m.All && len(m.Only) > 0:
		return refuse("solver.modes", "must be all the modes or a list of them, not both")
	}
	for i, mode := range m.Only {
		if mode < 0 || mode > highest {
			return refuse("solver.modes", "there is no mode %d: %d sectors have modes 0 to %d, and each stands for ±m", mode, c.Mesh.Sectors(), highest)
		}
		if slices.Contains(m.Only[:i], mode) {
			return refuse("solver.modes", "lists mode %d twice", mode)
		}
	}
	return nil
}

// MarchedModes returns the modes that a valid case may march, in order: those that
// it lists, or else all of them. It is empty unless the case is [Case.ByModes].
func (c Case) MarchedModes() (modes []int) {
	if !c.ByModes() {
		return nil
	}
	if len(c.Modes.Only) > 0 {
		return slices.Sorted(slices.Values(c.Modes.Only))
	}
	for m := range c.Mesh.Sectors()/2 + 1 {
		modes = append(modes, m)
	}
	return modes
}

// DrivenModes returns the modes that a case marches under Case.Wave. It tests the
// wave on the surface, and assembles nothing.
func DrivenModes(ctx context.Context, c Case) (modes []int, err error) {
	r, _, err := newRun(c, Options{})
	if err != nil || !c.ByModes() {
		return nil, err
	}
	r.prepare()
	state, err := newModalPass(r.newPass([]field.Wave{c.Wave})).choose(ctx)
	if err != nil {
		return nil, err
	}
	for _, mode := range state.Modes {
		modes = append(modes, mode.M)
	}
	return modes, nil
}
