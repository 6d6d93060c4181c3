package suites

var _ = claim("sphere", "The sphere")
