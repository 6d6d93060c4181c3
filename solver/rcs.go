package solver

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver/field"
)

// bistatic appends the currents and the bistatic RCS of Case.Wave to the result.
func (p *pass) bistatic(ctx context.Context) {
	for f, hz := range p.Frequencies {
		current := p.phasors(0, f, false)
		radiator, rows := p.surface.Radiator(current, hz), make([]Scattered, len(p.Directions))
		p.parallelFor(len(rows), func(i int) {
			if ctx.Err() == nil {
				rows[i] = Scattered{FrequencyHz: hz, Direction: p.Directions[i], Amplitude: radiator.Far(p.Directions[i])}
			}
		})
		p.result.Currents, p.result.RCS = append(p.result.Currents, current), append(p.result.RCS, rows...)
	}
}

// echoes appends the monostatic RCS of a batch to the result.
func (p *pass) echoes(radars []field.Direction) {
	rows := make([]Echo, len(p.waves)*len(p.Frequencies))
	p.parallelFor(len(rows), func(i int) {
		wave, f := i/len(p.Frequencies), i%len(p.Frequencies)
		radar, sent, hz := radars[wave/2], field.Polarization(wave%2), p.Frequencies[f]
		a := p.surface.Radiator(p.phasors(wave, f, false), hz).Far(radar)
		if sent == field.Phi { // the wave's φ̂ is the radar's reversed
			a = field.Amplitude{Theta: -a.Theta, Phi: -a.Phi}
		}
		rows[i] = Echo{Scattered: Scattered{FrequencyHz: hz, Direction: radar, Amplitude: a}, Polarization: sent}
	})
	p.result.Monostatic = append(p.result.Monostatic, rows...)
}

// phasors returns one wave's current at one frequency, per V/m at the origin.
func (p *pass) phasors(wave, f int, earlier bool) []complex128 {
	hz, n, w := p.frequencies[f], p.Mesh.Unknowns(), len(p.waves)
	// The equation is collocated at the steps, so the coefficients are taken as samples of
	// a band-limited current. Applying the hat function's spectrum, sinc², would add a
	// bias of order Δt².
	scale := cmplx.Rect(p.result.TimeStep/p.Wave.Spectrum(hz), 2*math.Pi*hz*p.waves[wave].Peak())
	current := make([]complex128, n)
	if p.ByModes() {
		parts := p.modalSums(wave, f, earlier)
		for i := range current {
			current[i] = scale * complex(parts[0][i], parts[1][i])
		}
		return current
	}
	sums := p.state.Transform.estimate()[2*f*n*w:]
	for i := range current {
		current[i] = scale * complex(sums[i*w+wave], sums[(n+i)*w+wave])
	}
	return current
}
