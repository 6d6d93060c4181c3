package check

import (
	"context"
	_ "embed"
	"math"

	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/verify/mie"
)

//go:embed data/mie.csv
var mieTable string

func mieCheck() Check {
	return Check{
		ID:      "mie",
		Title:   "Mie series",
		Claim:   "The Mie series, by which spheres are judged, matches an independent computation.",
		Formula: "σ = (4π/k²)(|S₂(θ)|² cos²φ + |S₁(θ)|² sin²φ)",
		Cases: []Case{{
			Name:        "values",
			Description: "σ/πa² in both principal planes against mpmath, for ka from 0.01 to 100 and θ from pole to pole.",
			Cost:        0.01,
			Inputs:      mieTable,
			Run:         runMieValues,
		}},
	}
}

func runMieValues(_ context.Context, r *Recorder) error {
	rows, err := readTabulated(mieTable, "ka,theta_deg,e_plane,h_plane")
	if err != nil {
		return err
	}
	const radius = 0.7 // not 1, so that a wrong power of it shows
	const area = math.Pi * radius * radius
	var poles, between, detuned float64
	for _, row := range rows {
		hz, theta := row[0].value*field.SpeedOfLight/(2*math.Pi*radius), row[1].value
		sphere, err := mie.New(radius, hz)
		if err != nil {
			return err
		}
		wrong, err := mie.New(radius, hz*(1+1e-9))
		if err != nil {
			return err
		}
		for plane, want := range row[2:] {
			phi := 90 * float64(plane)
			miss := math.Abs(sphere.RCS(theta, phi)/area/want.value - 1)
			if theta == 0 || theta == 180 {
				poles = max(poles, miss)
			} else {
				between = max(between, miss)
			}
			detuned = max(detuned, math.Abs(wrong.RCS(theta, phi)/area/want.value-1))
		}
	}
	const limit, reason = 1e-10, "rounding, magnified 1e4 times in the null of a small sphere at θ = 60°"
	r.Measure("reference values", "", float64(2*len(rows)), Exactly(112, "the whole table"))
	r.Measure("relative error at the poles", "", poles, AtMost(limit, reason), Reference())
	r.Measure("relative error between the poles", "", between, AtMost(limit, reason), Reference())
	r.Measure("relative error with ka off by 1e-9", "", detuned, Above(limit, "a wrong sphere must miss the table"), Control())

	sphere, err := mie.New(1, 150e6)
	if err != nil {
		return err
	}
	var cut []float64
	for theta := 0.0; theta <= 180; theta += 30 {
		cut = append(cut, sphere.RCS(theta, 30))
	}
	r.Series("RCS at φ = 30°, radius 1 m, 150 MHz", "m²", cut, Pinned(1e-12, 0))
	return nil
}
