// Package solver computes transient scattering from perfect conductors: a [Case] goes
// in, and currents and radar cross sections (RCS) come out of [Solve].
//
// Solve assembles the matrices Z_k (package operator), marches on in time (package
// march), and keeps running Fourier sums of the current, from which come the far fields
// (package field). docs/method.md gives the equations.
//
// # Terms
//
//   - A pass is one march from rest. The first is that of Case.Wave. Each later one
//     marches a batch of monostatic waves together, and those make up the sweep.
//   - A [Trace] is the norm of the current at each step of a march.
//   - An epoch is a stretch of steps that gives one estimate of the far field: see
//     [Transform]. A run of no set length ends when two estimates agree.
//   - A mesh of equal sectors is marched by modes: one azimuthal [Mode] at a time, each on
//     the unknowns of one sector. Any other march is called plain.
//   - A [Kick] drives a mode with noise in place of the wave, to test its stability.
package solver
