package check

// Catalogue returns every built-in check, in the order of the report.
func Catalogue() []Check {
	return []Check{
		besselCheck(),
		truncationCheck(),
		mieCheck(),
		identitiesCheck(),
		sphereCheck(),
		nacelleCheck(),
		plateCheck(),
		operatorCheck(),
		marchingCheck(),
		stabilityMapCheck(),
		exactCheck(),
		spectrumCheck(),
		coercivityCheck(),
		energyCheck(),
		reciprocityCheck(),
		causalityCheck(),
		convergenceCheck(),
		resonanceCheck(),
		scuffCheck(),
		monostaticCheck(),
	}
}
