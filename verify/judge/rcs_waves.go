package judge

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// readSamePolarization reads the values of a table and of its reference, so that both
// are of the same incident wave and the same part of the scattered field.
func (r *RCSReport) readSamePolarization(p, reference *rcsTable, o RCSOptions) error {
	chosen := polarizationNamed(o.Polarization)
	if !p.statesWave() && !reference.statesWave() {
		return readSamePart(p, reference, o, chosen)
	}
	for _, t := range []*rcsTable{p, reference} {
		// Parts without a total, beside a table of two waves, are θθ and φφ.
		if t.statesWave() || t.hasParts() && !t.hasColumn("") {
			continue
		}
		if wave, evidence := t.impliedWave(o); wave != bothPolarizations && chosen == bothPolarizations {
			chosen = wave
			r.notef("By %s, %s is taken to hold the polarization %s.", evidence, t.Path, wave.letter())
		}
		if chosen == bothPolarizations {
			return r.readUnstated(p, reference, t, o)
		}
		t.setWave(chosen)
	}
	return readWaves(p, reference, o, chosen)
}

// impliedWave infers the wave of a table that states none, from its file name or its
// stronger monostatic part. It also returns which of those showed it.
func (p *rcsTable) impliedWave(o RCSOptions) (wave polarization, evidence string) {
	if m := polarizationInFileName.FindStringSubmatch(filepath.Base(p.Path)); m != nil {
		return polarizationNamed(m[1]), "its name"
	}
	// An echo that is mostly of one polarization is that of the wave.
	const dominance = 2
	trial := p.clone()
	theta, _ := trial.crossSections(o, thetaPolarized.qualifiers()...) // a fault is reported when they are read
	phi, _ := trial.crossSections(o, phiPolarized.qualifiers()...)
	switch {
	case !p.monostatic || theta == nil || phi == nil:
	case floats.Sum(theta) > dominance*floats.Sum(phi):
		wave = thetaPolarized
	case floats.Sum(phi) > dominance*floats.Sum(theta):
		wave = phiPolarized
	}
	return wave, "its stronger echo"
}

// readSamePart reads two tables of one wave each: the totals, unless one part is
// chosen or is all that a table has.
func readSamePart(p, reference *rcsTable, o RCSOptions, chosen polarization) error {
	part := cmp.Or(chosen, p.onlyPart(), reference.onlyPart())
	for _, t := range []*rcsTable{p, reference} {
		want := part
		if part != bothPolarizations && !t.hasParts() {
			if t.hasTotal() || chosen == bothPolarizations {
				return t.Errorf(0, "the other table is of one polarization, %s, and none of %s is the same one: if the values here are, pass --polarization %[1]s", part.letter(), t.names())
			}
			want = bothPolarizations
		}
		if err := t.readValues(o, want); err != nil {
			return err
		}
		t.polarization = part
	}
	return nil
}

// readWaves reads two tables whose waves are known: the totals if both have
// them, and else the co-polarized parts. If the reference has one wave, the
// table's other is left out.
func readWaves(p, reference *rcsTable, o RCSOptions, chosen polarization) error {
	totals := p.hasTotal() && reference.hasTotal()
	for _, t := range []*rcsTable{reference, p} {
		var err error
		if totals {
			err = t.readValues(o, bothPolarizations)
		} else {
			err = t.readCoPolar(o)
		}
		if err != nil {
			return err
		}
		if first := t.samples[0].incident; t == reference && !slices.ContainsFunc(t.samples, func(s sample) bool { return s.incident != first }) {
			chosen = cmp.Or(chosen, first)
		}
		if chosen == bothPolarizations {
			continue
		}
		if err := t.keepWave(chosen); err != nil {
			return err
		}
	}
	return nil
}

// readUnstated reads two tables of which one, unstated, does not say how its wave is
// polarized. It is compared with the rows of both waves, which is right for a sphere. If that
// fails where one wave alone would pass, the verdict would rest on a guess, so it is an error.
func (r *RCSReport) readUnstated(p, reference, unstated *rcsTable, o RCSOptions) error {
	var scores []string
	fits := false
	for _, wave := range linearPolarizations {
		trial, trialReference := p.clone(), reference.clone()
		if unstated == p {
			trial.setWave(wave)
		} else {
			trialReference.setWave(wave)
		}
		if readWaves(trial, trialReference, o, wave) != nil {
			continue
		}
		if mean, ok := meanErrorBetween(trial, trialReference); ok {
			scores, fits = append(scores, fmt.Sprintf("%.3f dB as %s", mean, wave.letter())), fits || mean <= o.MaxDB
		}
	}
	for _, t := range []*rcsTable{p, reference} {
		if err := t.readValues(o, bothPolarizations); err != nil {
			return err
		}
		t.setWave(bothPolarizations)
	}
	mean, ok := meanErrorBetween(p.clone(), reference.clone())
	if ok && mean <= o.MaxDB || len(scores) == 0 {
		return nil
	}
	doubt := "does not say which polarization it holds, and the mean error is " + strings.Join(scores, " and ")
	if fits || !ok {
		return unstated.Errorf(0, "the table %s: pass --polarization V or --polarization H, or head its column rcs_vv or rcs_hh with the unit", doubt)
	}
	r.notef("%s %s; choose one with --polarization.", unstated.Path, doubt)
	return nil
}

func meanErrorBetween(p, reference *rcsTable) (mean float64, ok bool) {
	pairs, _, _, err := p.pairWithTable(reference)
	if err != nil {
		return 0, false
	}
	return score(pairs).MeanDB, true
}

// clone returns a copy that can be read and paired without changing p.
func (p *rcsTable) clone() *rcsTable {
	c, t := *p, *p.Table
	t.Warnings = nil
	c.Table, c.samples = &t, slices.Clone(p.samples)
	return &c
}
