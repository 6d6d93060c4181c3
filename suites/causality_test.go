package suites

var _ = claim("causality", "Causality")
