package suites

var _ = claim("scuff", "Agreement with SCUFF-EM")
