package suites

var _ = claim("stability-map", "The stability map")
