package suites

var _ = claim("exact", "Convergence to exact integration")
