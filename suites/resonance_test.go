package suites

var _ = claim("resonance", "Freedom from interior resonance")
