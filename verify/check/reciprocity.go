package check

import (
	"context"
	"fmt"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/shape"
)

var (
	reciprocalWave        = field.Wave{CenterHz: 50e6, BandwidthHz: 50e6}
	reciprocalFrequencies = []float64{25e6, 50e6, 75e6}
	reciprocalAntennas    = [2]field.Direction{{ThetaDeg: 40, PhiDeg: 25}, {ThetaDeg: 105, PhiDeg: 140}}
)

const reciprocalPeriods = 50

func reciprocityCheck() Check {
	inputs := fmt.Sprint(reciprocalWave, reciprocalFrequencies, reciprocalAntennas, reciprocalPeriods)
	const antennas = "Two antennas exchange places, in both polarisations, at 25, 50 and 75 MHz. "
	closed := func(name string, tier Tier, cost float64, levels ...int) Case {
		return Case{
			Name: name, Tier: tier, Cost: cost, Inputs: fmt.Sprint("warped sphere", levels, inputs),
			Description: antennas + "The body is a sphere warped out of every symmetry. The CFIE's operator is not symmetric, so it is reciprocal only as the mesh is refined.",
			Run:         func(ctx context.Context, r *Recorder) error { return runReciprocalSolid(ctx, r, levels) },
		}
	}
	return Check{
		ID:      "reciprocity",
		Title:   "Reciprocity",
		Claim:   "Exchanging the transmitter and the receiver leaves the signal unchanged, in amplitude and phase.",
		Formula: "p̂·F(a ← b, q̂) = q̂·F(b ← a, p̂)",
		Cases: []Case{{
			Name: "sheet", Cost: 0.1, Inputs: "warped plate" + inputs, Run: runReciprocalSheet,
			Description: antennas + "The body is a plate warped out of every symmetry. Galerkin's EFIE is reciprocal on any mesh.",
		}, closed("solid", Standard, 4, 2, 3, 4, 6)},
	}
}

// exchange holds the scattering matrices from each antenna to the other, as parts
// of complex numbers in the sequence frequency, first index, second index.
type exchange struct {
	there, back []float64 // back is transposed
	swapped     []float64 // back, not transposed
}

func exchangeAntennas(ctx context.Context, body *mesh.Mesh, equation formulation) (x exchange, err error) {
	warped, err := body.Transform(warp)
	if err != nil {
		return x, err
	}
	c := equation.pose(warped, reciprocalWave, 20, reciprocalPeriods)
	c.Frequencies = reciprocalFrequencies
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return x, err
	}
	matrices := make([][2][2][2]complex128, len(c.Frequencies)) // by sender, then polarization sent and received
	for sender, antenna := range reciprocalAntennas {
		rows, err := sentFrom(ctx, c, op, antenna, reciprocalAntennas[1-sender])
		if err != nil {
			return x, err
		}
		for sent := range rows {
			for f, row := range rows[sent] {
				matrices[f][sender][sent] = [2]complex128{row.Theta, row.Phi}
			}
		}
	}
	add := func(parts *[]float64, z complex128) { *parts = append(*parts, real(z), imag(z)) }
	for _, s := range matrices {
		for i := range 4 {
			p, q := i/2, i%2
			add(&x.there, s[0][p][q])
			add(&x.back, s[1][q][p])
			add(&x.swapped, s[1][p][q])
		}
	}
	return x, nil
}

func (x exchange) record(r *Recorder, limit float64, reason string) {
	r.Series("scattering matrices", "m", x.there, Pinned(fieldTolerance, 0))
	r.Measure("difference on exchange", "%", percentApart(x.back, x.there), AtMost(limit, reason))
	r.Measure("difference if the polarisations are not exchanged", "%", percentApart(x.swapped, x.there),
		Above(limit, "the matrix is the other's transpose, not its equal"), Control())
}

func runReciprocalSheet(ctx context.Context, r *Recorder) error {
	plate, err := shape.Plate(2, 1.6, 0.4)
	if err != nil {
		return err
	}
	x, err := exchangeAntennas(ctx, plate, electricEquation)
	if err != nil {
		return err
	}
	x.record(r, 1e-4, "exact but for the pulse's start at 6σ, 1.5e-8 of its peak, and the end of the run; 1e-6 allows for both")
	return nil
}

func runReciprocalSolid(ctx context.Context, r *Recorder, levels []int) error {
	var x exchange
	var differences ladder
	for _, nu := range levels {
		sphere, err := geodesic(nu, 3)
		if err != nil {
			return err
		}
		if x, err = exchangeAntennas(ctx, sphere, combinedEquation); err != nil {
			return err
		}
		differences.add(sphere.MeanEdge(), percentApart(x.back, x.there))
	}
	x.record(r, 1, "discretisation error, held to the same 1% as the energy")
	differences.recordOrder(r, "difference", AtLeast(1.5, "RWG currents converge as h^(3/2), and their far field no slower"))
	r.Figure(ladderFigure("solid", "Reciprocity of the CFIE", "Mean edge before warping (m)", "Difference on exchange (%)",
		differences.curve("CFIE"), differences.slope("Order 2", 2)))
	return nil
}
