// Package experiment holds what the experiments in its subpackages share.
//
// An experiment takes parameters and returns a typed outcome. It knows no limit and
// judges nothing: package check says what is allowed, and the specs in suites/ say what
// is claimed.
//
// # Terms
//
//   - The march is marching on in time: Σ_k Z_k P_{i−k} = V_i is solved for P_i at each
//     step i. The current J is proportional to P_i − P_{i−1}.
//   - A lag is the index k, a delay in steps. A tap is one entry Z_k[m, n], and a filter
//     is all the taps of one pair of unknowns.
//   - A window is the range of delays R/c between two triangles. The separable scheme
//     expands the time basis on it in Legendre polynomials up to order N. The order
//     rule chooses N.
//   - The pulse has centre frequency f₀, bandwidth B and Gaussian width σ. A period is
//     one of f_max = f₀ + B, and a transit is the time that light takes to cross the body.
//   - A kick is a random right-hand side at the start of a march. Unlike a pulse it
//     excites every mode, so it shows any that grows.
//   - A mesh in sectors repeats round an axis, and can be marched by azimuthal modes.
//     The plain march is the one that ignores this symmetry.
//   - A ladder is the errors of a refinement study, level by level.
//   - A control is a result of the same code with one input made wrong. It shows that a
//     limit can be missed.
package experiment
