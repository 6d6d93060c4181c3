package suites

var _ = claim("truncation", "The bound on the truncation error")
