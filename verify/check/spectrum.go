package check

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/tdie/tdie/solver"
	"github.com/tdie/tdie/solver/field"
	"github.com/tdie/tdie/solver/mesh"
	"github.com/tdie/tdie/solver/operator"
	"github.com/tdie/tdie/solver/shape"
	"github.com/tdie/tdie/verify/growth"
	"github.com/tdie/tdie/verify/result"
	"github.com/tdie/tdie/verify/spectrum"
)

func spectrumCheck() Check {
	return Check{
		ID:    "spectrum",
		Title: "Stability without a long run",
		Claim: "Apart from the static modes that the topology predicts, every eigenvalue of the march lies inside " +
			"the unit circle. The outermost gives the marched growth rate, and on a sphere the natural resonance.",
		Formula: "det Σ Z_k λ⁻ᵏ = 0 ⇒ λ = 1 or |λ| < 1",
		Cases: []Case{
			{
				Name:        "static modes",
				Description: "The multiplicity of λ = 1, measured from the operator, against the genus and the vertices of the mesh.",
				Cost:        0.4,
				Inputs:      fmt.Sprint(smallSphere.name, smallPlate.name, smallTorus.name),
				Run:         runStaticModes,
			},
			smallSphere.newCase("resonances", Quick, 0.1, "The slowest modes against the sphere's natural and interior resonances", runResonances),
			tinySphere.newCase("dense", Quick, 0.4, "The matrix-free method against the dense companion matrix", runDenseSpectrum),
			smallSphere.newCase("dense, 120 unknowns", Full, 55, "The matrix-free method against the dense companion matrix", runDenseSpectrum),
			smallSphere.newCase("growth", Quick, 0.2, "The spectral radius against the marched growth rate", predictGrowth(3000, true)),
			spectralNacelle(0.55, 40e6).newCase("nacelle", Standard, 5, "The spectral radius against the marched growth rate", predictGrowth(30_000, true)),
			spectralNacelle(0.3, 60e6).newCase("large nacelle", Full, 110, "The spectral radius against the marched growth rate", predictGrowth(60_000, false)),
		},
	}
}

// spectralBody is a mesh, and the pulse and time step that go with it.
type spectralBody struct {
	name           string
	mesh           func() (*mesh.Mesh, error)
	centerHz       float64
	stepsPerPeriod float64
}

var (
	tinySphere = spectralBody{"a sphere of 30 unknowns at 25 MHz, 15 steps a period",
		func() (*mesh.Mesh, error) { return shape.Sphere(1, 1.2, 3) }, 25e6, 15}
	smallSphere = spectralBody{"a sphere of 120 unknowns at 50 MHz, 15 steps a period",
		func() (*mesh.Mesh, error) { return shape.Sphere(1, 0.6, 3) }, 50e6, 15}
	smallPlate = spectralBody{"a plate with edges of 0.25 m at 100 MHz, 15 steps a period",
		func() (*mesh.Mesh, error) { return shape.Plate(1, 1, 0.25) }, 100e6, 15}
	smallNacelle = spectralBody{"a nacelle with edges of 0.85 m at 30 MHz, 20 steps a period",
		func() (*mesh.Mesh, error) { return shape.Nacelle(0.85, 3) }, 30e6, 20}
	smallTorus = spectralBody{"a torus with edges of 0.6 m at 50 MHz, 15 steps a period",
		func() (*mesh.Mesh, error) { return shape.Torus(1, 0.4, 0.6, 2) }, 50e6, 15}
)

func spectralNacelle(size, centerHz float64) spectralBody {
	return spectralBody{fmt.Sprintf("a nacelle with edges of %g m at %g MHz (the paper has 1 GHz), 20 steps a period", size, centerHz/1e6),
		func() (*mesh.Mesh, error) { return shape.Nacelle(size, 2) }, centerHz, 20}
}

// efie returns the body's case with α = 0.
func (b spectralBody) efie() (solver.Case, error) {
	m, err := b.mesh()
	wave := field.Wave{CenterHz: b.centerHz, BandwidthHz: 0.99 * b.centerHz, Direction: field.Direction{ThetaDeg: 60, PhiDeg: 5}}
	return solver.Case{Mesh: m, Wave: wave, Alpha: new(0.0), TimeStep: 1 / (b.stepsPerPeriod * wave.MaxHz())}, err
}

func (b spectralBody) newCase(name string, tier Tier, cost float64, what string, run func(context.Context, *Recorder, solver.Case) error) Case {
	return Case{
		Name: name, Tier: tier, Cost: cost, Description: what + ", on " + b.name + ".", Inputs: b.name,
		Run: func(ctx context.Context, r *Recorder) error {
			c, err := b.efie()
			if err != nil {
				return err
			}
			return run(ctx, r, c)
		},
	}
}

// decidedSpectrum assembles and analyses a case. An undecided verdict is an error.
func decidedSpectrum(ctx context.Context, c solver.Case, method spectrum.Method) (*operator.Operator, *spectrum.Spectrum, error) {
	op, err := solver.Assemble(ctx, c, solver.Options{})
	if err != nil {
		return nil, nil, err
	}
	s, err := spectrum.Analyze(ctx, op, spectrum.Options{Method: method})
	if err == nil && s.Verdict == spectrum.Undecided {
		err = fmt.Errorf("stability is undecided: %s", s.Reason)
	}
	return op, s, err
}

// recordRadius holds the radius, with its uncertainty, inside the unit circle.
func recordRadius(r *Recorder, label string, s *spectrum.Spectrum) {
	slowest := s.Slowest()
	r.Measure(label+": radius + uncertainty − 1", "", slowest.Radius()+slowest.Uncertainty-1,
		Below(0, "a passive body has no growing mode"), Pinned(0.02, 0)) // twice the accuracy that the method seeks
}

func runStaticModes(ctx context.Context, r *Recorder) error {
	for _, body := range []struct {
		name string
		spectralBody
		genus int
	}{{"sphere", smallSphere, 0}, {"plate", smallPlate, 0}, {"torus", smallTorus, 1}} {
		c, err := body.efie()
		if err != nil {
			return err
		}
		// A loop runs round each inner vertex. On a closed surface those sum to
		// zero, and each handle adds two.
		loops, alphas := innerVertices(c.Mesh), []float64{0}
		if c.Mesh.Closed() {
			loops, alphas = loops-1+2*body.genus, []float64{0, 0.5}
		}
		r.Measure(body.name+": loops", "", float64(c.Mesh.Loops()), Exactly(loops, "Euler's formula"))
		for _, alpha := range alphas {
			c.Alpha = &alpha
			_, s, err := decidedSpectrum(ctx, c, spectrum.MatrixFree)
			if err != nil {
				return err
			}
			label := fmt.Sprintf("%s, α = %g", body.name, alpha)
			r.Measure(label+": static modes", "", float64(s.StaticModes),
				Exactly(spectrum.ExpectedStaticModes(c.Mesh, c.Config()), "two for each loop in the EFIE, and one if α > 0"))
			recordRadius(r, label, s)
		}
	}
	r.Notef("With α > 0, the torus's persistent current is static only as the mesh is refined: it is the slowest mode, real and just below 1.")
	return nil
}

func innerVertices(m *mesh.Mesh) (count int) {
	onRim := map[int]bool{}
	for _, edge := range m.Edges() {
		for _, node := range edge.Nodes {
			onRim[node] = onRim[node] || len(edge.Sides) == 1
		}
	}
	for _, rim := range onRim {
		if !rim {
			count++
		}
	}
	return count
}

func runResonances(ctx context.Context, r *Recorder, c solver.Case) error {
	// ka of the slowest mode of a unit sphere, where λ = e^{ikcΔt}.
	slowest := func(c solver.Case, alpha float64) (complex128, error) {
		c.Alpha = &alpha
		_, s, err := decidedSpectrum(ctx, c, spectrum.MatrixFree)
		if err != nil {
			return 0, err
		}
		return cmplx.Log(s.Slowest().Eigenvalue) / complex(0, field.SpeedOfLight*c.TimeStep), nil
	}
	natural := complex(math.Sqrt(3)/2, 0.5) // the zero of [x h₁(x)]′
	ka, err := slowest(c, 0.5)
	if err != nil {
		return err
	}
	r.Measure("α = 0.5: relative distance from ka = ±0.866 + 0.5i", "", cmplx.Abs(ka/natural-1),
		AtMost(0.01, "the sphere's electric dipole mode, resolved by 12 edges a wavelength"), Reference(), Pinned(0, 1e-5))
	r.Notef("The natural resonance is found at ka = ±%.4f + %.4fi.", real(ka), imag(ka))
	if ka, err = slowest(c, 0); err != nil {
		return err
	}
	r.Measure("EFIE: relative distance from ka = 2.744", "", cmplx.Abs(ka/cavityKa-1),
		AtMost(0.01, "the cavity's lowest mode, which the EFIE cannot tell from a scattered field"), Reference(), Pinned(0, 1e-5))
	if c.Mesh, err = shape.Sphere(1, 0.6, 1); err != nil {
		return err
	}
	if ka, err = slowest(c, 0.5); err != nil {
		return err
	}
	r.Measure("flat triangles: relative distance from ka = ±0.866 + 0.5i", "", cmplx.Abs(ka/natural-1),
		Above(0.01, "the inscribed polyhedron is some 4% too small"), Control())
	return nil
}

func runDenseSpectrum(ctx context.Context, r *Recorder, c solver.Case) error {
	n := c.Mesh.Unknowns()
	figure := result.Figure{
		ID: fmt.Sprint("eigenvalues ", n), Title: fmt.Sprintf("Eigenvalues of the march on a sphere of %d unknowns", n),
		Caption: "The static modes, at 1, are left out.", UnitCircle: true,
		X: result.Axis{Label: "Re λ"}, Y: result.Axis{Label: "Im λ"},
	}
	combined, direct := c, c
	combined.Alpha = new(0.5)
	direct.Kernel, direct.Quadrature = operator.Direct, operator.Classical()
	for _, scheme := range []struct {
		name string
		solver.Case
	}{{"EFIE", c}, {"α = 0.5", combined}, {"classical direct quadrature", direct}} {
		op, dense, err := decidedSpectrum(ctx, scheme.Case, spectrum.Dense)
		if err != nil {
			return err
		}
		free, err := spectrum.Analyze(ctx, op, spectrum.Options{Method: spectrum.MatrixFree})
		if err != nil {
			return err
		}
		want, got := dense.Slowest(), free.Slowest()
		if scheme.Kernel == operator.Direct {
			r.Measure(scheme.name+": dense radius", "", want.Radius(), Above(1, "it is unstable"), Control())
		} else {
			r.Measure(scheme.name+": dense radius", "", want.Radius(), Below(1, "a passive body has no growing mode"), Pinned(1e-9, 0))
		}
		r.Measure(scheme.name+": matrix-free less dense, over the uncertainty", "",
			cmplx.Abs(got.Eigenvalue-want.Eigenvalue)/(got.Uncertainty+want.Uncertainty), AtMost(1, "the uncertainty must cover the error"))
		r.Measure(scheme.name+": uncertainty over the distance from the circle", "",
			got.Uncertainty/math.Abs(1-got.Radius()), AtMost(0.01, "the accuracy that the method seeks"))
		curve := result.Curve{Name: scheme.name, Style: result.Points}
		for _, mode := range dense.Modes {
			addPoint(&curve, real(mode.Eigenvalue), imag(mode.Eigenvalue))
			addPoint(&curve, real(mode.Eigenvalue), -imag(mode.Eigenvalue))
		}
		figure.Curves = append(figure.Curves, curve)
	}
	r.Figure(figure)
	return nil
}

// predictGrowth marches the pulse for the given steps, with the default scheme and,
// as a control, with N = 2.
func predictGrowth(steps int, control bool) func(context.Context, *Recorder, solver.Case) error {
	return func(ctx context.Context, r *Recorder, c solver.Case) error {
		c.Steps = steps
		s, err := compareGrowth(ctx, r, "default scheme", c)
		if err != nil {
			return err
		}
		recordRadius(r, "default scheme", s)
		r.Measure("static modes", "", float64(s.StaticModes), Exactly(2*c.Mesh.Loops(), "two for each loop in the EFIE"))
		r.Notef("%d unknowns, decided after %d steps.", c.Mesh.Unknowns(), s.Steps)
		table := result.Table{Title: "Slowest modes", Header: []string{"Unknowns", "Frequency (MHz)", "Growth per step", "Residual", "Uncertainty"}}
		for _, m := range s.Modes[:min(4, len(s.Modes))] {
			table.Rows = append(table.Rows, []string{
				fmt.Sprint(c.Mesh.Unknowns()), fmt.Sprintf("%.3f", m.Hz(c.TimeStep)/1e6), fmt.Sprintf("%.4e", m.Growth()),
				fmt.Sprintf("%.0e", m.Residual), fmt.Sprintf("%.0e", m.Uncertainty),
			})
		}
		r.Table(table)
		if !control {
			return nil
		}
		c.ExpansionOrder = 2
		if s, err = compareGrowth(ctx, r, "N = 2", c); err != nil {
			return err
		}
		r.Measure("N = 2: radius − uncertainty", "", s.Slowest().Radius()-s.Slowest().Uncertainty, Above(1, "too short an expansion is unstable"), Control())
		return nil
	}
}

func compareGrowth(ctx context.Context, r *Recorder, label string, c solver.Case) (*spectrum.Spectrum, error) {
	op, s, err := decidedSpectrum(ctx, c, spectrum.MatrixFree)
	if err != nil {
		return nil, err
	}
	run, err := solver.Solve(ctx, c, solver.Options{Operator: op})
	if err != nil {
		return nil, err
	}
	trace := growth.Trace{Norm: run.Norm, Change: run.Change, PulseSteps: run.PulseSteps, BlewUp: run.BlewUp}
	if late := run.Steps * 3 / 4; !run.BlewUp {
		// The radius speaks of the end of a run, when the faster modes have gone.
		trace = growth.Trace{Norm: run.Norm[late:], Change: run.Change[late:]}
	}
	marched := growth.Measure(trace)
	r.Notef("%s: ln of the radius is %.4e, and the march grows by %.4e a step.", label, s.Slowest().Growth(), marched.Rate)
	r.Measure(label+": marched growth rate against ln radius", "", math.Abs(marched.Rate/s.Slowest().Growth()-1),
		AtMost(0.05, "the slowest mode outlasts the rest; 5% allows for those close behind it"))
	return s, nil
}
