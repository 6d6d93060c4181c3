package suites

var _ = claim("plate", "A plate on another solver's mesh")
