package suites

var _ = claim("operator", "The operator")
