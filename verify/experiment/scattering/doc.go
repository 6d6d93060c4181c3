// Package scattering measures what the solver scatters: against the Mie series
// and other programs, under refinement, and by the laws that any scatterer obeys.
package scattering
