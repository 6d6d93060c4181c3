package suites

var _ = claim("mie", "The Mie series")
