package suites

var _ = claim("energy", "Conservation of energy")
