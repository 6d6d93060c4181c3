package suites

var _ = claim("monostatic", "A monostatic sweep")
