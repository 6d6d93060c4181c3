package scattering

import (
	"context"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/experiment/internal/fixture"
	"github.com/tdie/tdie/verify/internal/reduce"
	"github.com/tdie/tdie/verify/mie"
)

// MieTable is reference values of σ/πa² as CSV, with the columns ka, theta_deg,
// e_plane and h_plane.
type MieTable string

// MieError is the relative error of package mie at one reference value.
type MieError struct {
	Ka        float64
	Direction field.Direction
	Error     float64
	// Detuned is the control: the error with ka off by 1e-9.
	Detuned float64
}

// MieComparison is package mie against a [MieTable].
type MieComparison struct {
	Poles, Between []MieError // θ = 0 and 180°, and the rest
	// Cut is the RCS of a 1 m sphere at 150 MHz, at every 30° of θ in the plane φ = 30°.
	Cut []float64
}

// Detuned returns the control's largest error.
func (c MieComparison) Detuned() float64 {
	detuned := func(e MieError) float64 { return e.Detuned }
	return max(reduce.Largest(c.Poles, detuned), reduce.Largest(c.Between, detuned))
}

// Perform compares each value of the table.
func (t MieTable) Perform(context.Context) (c MieComparison, err error) {
	rows, err := fixture.ReadTable(string(t), "ka,theta_deg,e_plane,h_plane")
	if err != nil {
		return c, err
	}
	const radius = 0.7 // not 1, so that a wrong power of it shows
	const area = math.Pi * radius * radius
	for _, row := range rows {
		ka, theta := row[0].Value, row[1].Value
		hz := ka * field.SpeedOfLight / (2 * math.Pi * radius)
		sphere, err := mie.New(radius, hz)
		if err != nil {
			return c, err
		}
		detuned, err := mie.New(radius, hz*(1+1e-9))
		if err != nil {
			return c, err
		}
		for plane, want := range row[2:] {
			phi := 90 * float64(plane)
			miss := func(s *mie.Sphere) float64 { return math.Abs(s.RCS(theta, phi)/area/want.Value - 1) }
			e := MieError{Ka: ka, Direction: field.Direction{ThetaDeg: theta, PhiDeg: phi}, Error: miss(sphere), Detuned: miss(detuned)}
			if theta == 0 || theta == 180 {
				c.Poles = append(c.Poles, e)
			} else {
				c.Between = append(c.Between, e)
			}
		}
	}
	sphere, err := mie.New(1, 150e6)
	if err != nil {
		return c, err
	}
	for theta := 0.0; theta <= 180; theta += 30 {
		c.Cut = append(c.Cut, sphere.RCS(theta, 30))
	}
	return c, nil
}
