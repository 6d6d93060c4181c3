package check

// Catalogue returns every built-in check, in the order of the report.
func Catalogue() []Check {
	checks := []Check{
		// The paper's results.
		besselCheck(),
		truncationCheck(),
		mieCheck(),
		sphereCheck(),
		nacelleCheck(),

		// Stability.
		stabilityMapCheck(),
		orderRuleCheck(),
		spectrumCheck(),
		coercivityCheck(),

		// Independent references.
		exactCheck(),
		convergenceCheck(),
		scuffCheck(),
		plateCheck(),
		errorBarCheck(),

		// Physical laws.
		energyCheck(),
		reciprocityCheck(),
		causalityCheck(),
		resonanceCheck(),

		// What users solve.
		conventionsCheck(),
		bodiesCheck(),
		runsCheck(),
		accountsCheck(),
		filesCheck(),

		// The solver's parts.
		identitiesCheck(),
		operatorCheck(),
		marchingCheck(),
		monostaticCheck(),
		costCheck(),

		// Bodies of revolution.
		sectorsCheck(),
		paperCheck(),
	}
	for i := range checks {
		checks[i].BuiltIn = true
		for k := range checks[i].Cases {
			checks[i].Cases[k].Small = checks[i].Cases[k].Tier == Quick
		}
	}
	return checks
}
