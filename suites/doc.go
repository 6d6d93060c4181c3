// Package suites runs the catalogue of checks under Ginkgo: one file for each
// claim and one spec for each case. It leaves the same result file and reports
// as tdie certify.
//
// TDIE_TIER picks the tier (standard by default), TDIE_OUT the output folder
// (out/ of the checkout) and TDIE_GOLDENS the goldens (its goldens/). Each spec
// is labelled with its check's id.
package suites
