package suites

var _ = claim("spectrum", "Stability by the spectral radius")
