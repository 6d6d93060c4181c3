package suites

var _ = claim("convergence", "The orders of convergence")
