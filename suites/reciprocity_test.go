package suites

var _ = claim("reciprocity", "Reciprocity")
