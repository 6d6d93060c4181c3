package suites

var _ = claim("marching", "The marching kernels")
