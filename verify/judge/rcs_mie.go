package judge

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/tdie/tdie/verify/mie"
)

const (
	// maxMieTerms bounds the work on one table, which is rows × ka.
	maxMieTerms = 2e8
	// maxKa is the most that mie.New accepts. A row beyond it gets that function's error.
	maxKa = 1e5
)

// pairWithMie reads the table's values, and pairs each with that of the Mie series.
func (p *rcsTable) pairWithMie(o RCSOptions) ([]pair, error) {
	if err := p.readValues(o, bothPolarizations); err != nil {
		return nil, err
	}
	// A sphere's echo is the same from every direction.
	if !p.monostatic || math.IsNaN(p.samples[0].hz) {
		if err := p.requireCoordinates(nil); err != nil {
			return nil, err
		}
	}
	terms := 0.0
	for _, s := range p.samples {
		terms += min(o.SphereRadius/wavelength(s.hz)*2*math.Pi, maxKa)
	}
	if terms > maxMieTerms {
		return nil, p.Errorf(0, "ka summed over the rows is %.3g, more than the limit of %g: is the radius in metres?", terms, maxMieTerms)
	}
	pairs := make([]pair, len(p.samples))
	var sphere *mie.Sphere
	slices.SortStableFunc(p.samples, func(a, b sample) int { return cmp.Compare(a.hz, b.hz) })
	rcs := func(thetaDeg, phiDeg float64) float64 {
		theta, phi := sphere.Polarized(thetaDeg, phiDeg)
		if p.monostatic {
			return theta + phi
		}
		return [...]float64{bothPolarizations: theta + phi, thetaPolarized: theta, phiPolarized: phi, coPolarized: theta + phi}[p.polarization]
	}
	for i, s := range p.samples {
		var err error
		if i == 0 || s.hz != p.samples[i-1].hz {
			if sphere, err = mie.New(o.SphereRadius, s.hz); err != nil {
				return nil, p.Errorf(s.line, "%v", err)
			}
		}
		theta, phi, err := p.scatteringAngles(s)
		if err != nil {
			return nil, err
		}
		pairs[i] = pair{
			sample: s, want: rcs(theta, phi), floor: nullDepth * sphere.TotalCrossSection(),
			wantEAlongY: rcs(theta, phi+90), wantReversed: rcs(180-theta, phi),
		}
	}
	return pairs, nil
}

// scatteringAngles returns a sample's direction in the frame of the Mie series,
// whose wave travels along +z with E along x. A wave whose source is stated is
// taken to have E along the θ̂ of that direction.
func (p *rcsTable) scatteringAngles(s sample) (theta, phi float64, err error) {
	planes := p.polarization == coPolarized && len(p.samples) > len(p.Lines) // each row gave a VV and an HH sample
	switch {
	case p.monostatic:
		return 180, 0, nil
	case math.IsNaN(s.fromTheta) && planes && s.incident == phiPolarized:
		return s.theta, 90, nil // HH is the H plane
	case math.IsNaN(s.fromTheta) && planes:
		return s.theta, 0, nil
	case math.IsNaN(s.fromTheta):
		return s.theta, s.phi, nil
	case p.polarization != bothPolarizations && math.Remainder(s.fromTheta, 180) != 0:
		return 0, 0, p.Errorf(s.line, "%.40q is one polarization of a wave from θ = %g°: off the z axis, only the total RCS is held to the sphere", p.source, s.fromTheta)
	}
	if math.IsNaN(s.fromPhi) {
		s.fromPhi = 0
	}
	z, x := unitVector(180-s.fromTheta, s.fromPhi+180), unitVector(s.fromTheta-90, s.fromPhi)
	seen := unitVector(s.theta, s.phi)
	theta = math.Atan2(r3.Norm(r3.Cross(z, seen)), r3.Dot(z, seen)) / degree
	if math.Remainder(s.fromTheta, 180) == 0 {
		return theta, s.phi - s.fromPhi, nil // which keeps the meaning of θ̂ and φ̂ at the poles
	}
	return theta, math.Atan2(r3.Dot(r3.Cross(z, x), seen), r3.Dot(x, seen)) / degree, nil
}

func unitVector(thetaDeg, phiDeg float64) r3.Vec {
	sinTheta, cosTheta := math.Sincos(thetaDeg * degree)
	sinPhi, cosPhi := math.Sincos(phiDeg * degree)
	return r3.Vec{X: sinTheta * cosPhi, Y: sinTheta * sinPhi, Z: cosTheta}
}
