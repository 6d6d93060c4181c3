// Package expansion measures the separable expansion: the Bessel functions of its
// error, the paper's bounds on that error, and the solver's own projections.
package expansion
