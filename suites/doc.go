// Package suites states the paper's claims, and ours, as Ginkgo specs. Start with
// bessel_test.go, truncation_test.go, sphere_test.go and nacelle_test.go, which
// follow the paper.
//
// Each file is one check: a claim, and the cases that test it. Given runs one case's
// experiment, once, and hands the outcome to the specs inside it. Meet compares a
// number with a limit, a bound that comes from theory or a reference. MatchGolden
// compares it with its golden, the value stored from an earlier run. A spec that
// begins "control:" makes an input of the solver or of the reference wrong, and
// expects the limit to be missed, which shows that the check can fail.
//
// The cases' parameters and the limits, each with its reason, are in the check's
// file in verify/check. That package and verify/experiment define the other terms.
//
// Specs are labelled with their check's id and their tier: quick, standard, full or
// paper, from the cheapest. Those above the tier that is run show as skipped. The
// suite leaves the same files as tdie certify. docs/certifying.md lists the flags
// and the TDIE_ variables.
package suites
