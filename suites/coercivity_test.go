package suites

var _ = claim("coercivity", "Coercivity of the discrete form")
