package suites

var _ = claim("bessel", "The Bessel bound")
