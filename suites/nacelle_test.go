package suites

var _ = claim("nacelle", "The nacelle")
