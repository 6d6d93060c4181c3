package suites

var _ = claim("identities", "Exact identities of the parts")
