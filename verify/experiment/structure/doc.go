// Package structure measures the solver's parts against exact identities, which
// show mistakes too small to see beside the discretisation error of a solve.
package structure
