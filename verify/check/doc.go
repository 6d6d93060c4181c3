// Package check is the catalogue of what the solver must satisfy. Each check has a file
// that declares its limits, its cases, and how their outcomes are recorded. Package
// experiment does the measuring. The Ginkgo suite and tdie certify both run these
// definitions. resonance.go is a short example.
//
// # Terms
//
//   - A check is one claim, such as "the sphere's RCS matches the Mie series".
//   - A case is one experiment that tests the claim, with fixed parameters.
//   - A limit is a bound on a measurement, with its reason. It comes from theory or
//     from a reference, so a value beyond it is wrong. See [AtMost].
//   - Headroom is how far a measurement is from its limit.
//   - A golden is the value that a measurement had in the last run that was blessed,
//     that is, accepted. With its tolerance it is a pin. A value that leaves its pin
//     has drifted: it has changed, perhaps for the better. See [Pinned].
//   - A control repeats a measurement with one input made wrong. It must miss the
//     limit, which shows that the check can fail. See [Option.Missed].
//   - A tier is how much of the catalogue runs: quick, standard, full or paper.
//
// Package [experiment] defines the numerical terms, such as tap, kick and ladder.
//
// # What the goldens store
//
// A golden is found by the names of its check, its case and its measurement. It also
// stores the case's limits and a hash of [Case.Inputs]. Many cases print a parameter
// struct into Inputs, so adding or reordering its fields calls for a new blessing.
package check
