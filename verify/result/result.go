// Package result is the record of a certification run, as stored in
// results.json. Reports are drawn from it alone.
//
// A [Run] holds checks, a [Check] holds cases, and a [Case] holds measurements. Each
// [Measurement] has a [Verdict], and each level above takes the worst of those below.
package result

// Format is the version of results.json.
const Format = 1

// Verdict is the outcome of a measurement, a case, a check or a run.
type Verdict string

// Verdicts of a measurement, a case or a check.
const (
	Pass    Verdict = "pass"
	Drift   Verdict = "drift"   // the physics holds; the golden, its tolerance or the limit differs
	Fail    Verdict = "fail"    // a physical limit is broken, or there is no finite value
	Missing Verdict = "missing" // it did not run, or has no usable golden
)

// Verdicts of a run.
const (
	Certified  Verdict = "certified"  // every check of the tier ran and passed
	Partial    Verdict = "partial"    // a filtered run or one shard, all of which passed
	Drifted    Verdict = "drifted"    // something drifted, and nothing failed
	Failed     Verdict = "failed"     // something failed
	Incomplete Verdict = "incomplete" // something is missing, and nothing failed or drifted
)

// Run is one result file.
type Run struct {
	Format     int        `json:"format"`
	Verdict    Verdict    `json:"verdict"`
	Tier       string     `json:"tier"`
	Only       []string   `json:"only,omitempty"`
	Shard      Shard      `json:"shard,omitzero"`
	Provenance Provenance `json:"provenance"`
	Seconds    float64    `json:"seconds"`
	// Goldens says where the goldens were read from.
	Goldens string `json:"goldens,omitempty"`
	// Plan lists the cases that the tier and the filter select, in all shards.
	Plan []Planned `json:"plan,omitempty"`
	// Inputs identifies each case of the plan as a shard saw it, so that shards of
	// different cases cannot be merged.
	Inputs []Input `json:"inputs,omitempty"`
	// Problems names what belongs to no measurement: an orphaned golden, a missing shard.
	Problems   []string    `json:"problems,omitempty"`
	Checks     []Check     `json:"checks"`
	Comparison *Comparison `json:"comparison,omitempty"`
}

// Planned is a case that must run, and the shard that runs it.
type Planned struct {
	Check string `json:"check"`
	Case  string `json:"case"`
	Shard int    `json:"shard,omitempty"`
}

// Input is the fingerprint of a planned case, and a hash of its goldens.
type Input struct {
	Case        string `json:"case"` // as CHECK/CASE
	Fingerprint string `json:"fingerprint"`
	Goldens     string `json:"goldens"`
}

// Shard is part Index, counted from 1, of a run that is split into Count parts. The
// zero value is an unsplit run.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// Provenance says what was run, and where.
type Provenance struct {
	Version string `json:"version"`
	Commit  string `json:"commit"`
	// Uncommitted lists the files that differed from Commit.
	Uncommitted []string `json:"uncommitted,omitempty"`
	// Digest tells apart builds that Commit does not: it hashes the uncommitted
	// changes, or the program itself if its source is not at hand.
	Digest    string `json:"digest,omitempty"`
	Date      string `json:"date"`
	GoVersion string `json:"go_version"`
	Platform  string `json:"platform"`
	Processor string `json:"processor"`
	Threads   int    `json:"threads"`
	Kernel    string `json:"kernel"`
}

// Check is one claim and the cases that tested it.
type Check struct {
	ID      string `json:"id"`
	Title   string `json:"title"`
	Claim   string `json:"claim"`
	Formula string `json:"formula,omitempty"`
	Command string `json:"command"`            // reproduces the check
	BuiltIn bool   `json:"built_in,omitempty"` // of tdie's catalogue, not a user's
	// Featured marks a check that a summary gives a table of its own.
	Featured bool    `json:"featured,omitempty"`
	Verdict  Verdict `json:"verdict"`
	Cases    []Case  `json:"cases"`
}

// Case is one experiment of a check.
type Case struct {
	Name        string  `json:"name"`
	Description string  `json:"description"`
	Tier        string  `json:"tier,omitempty"` // the lowest that runs it
	Fingerprint string  `json:"fingerprint"`
	Verdict     Verdict `json:"verdict"`
	// Error is the error, panic or time-out that ended the case, or why it is missing.
	Error string `json:"error,omitempty"`
	// Skipped marks a case that was not run, was interrupted or is undecided. Its Error is no failure.
	Skipped      bool          `json:"skipped,omitempty"`
	Seconds      float64       `json:"seconds"`
	Blessed      Blessed       `json:"blessed,omitzero"`
	Measurements []Measurement `json:"measurements"`
	Notes        []string      `json:"notes,omitempty"`
	Tables       []Table       `json:"tables,omitempty"`
	Figures      []Figure      `json:"figures,omitempty"`
}

// Blessed says when and why a case's goldens last changed.
type Blessed struct {
	Reason string `json:"reason"`
	Date   string `json:"date"`
	Commit string `json:"commit"`
}

// Comparison says how a run differs from one of another revision, the base.
type Comparison struct {
	Base    Provenance `json:"base"`
	Changes []Change   `json:"changes"`
	// Alerts names each loosened limit or tolerance and each removed check.
	Alerts []string `json:"alerts,omitempty"`
}

// Change is one measurement before and after.
type Change struct {
	Check       string `json:"check"`
	Case        string `json:"case"`
	Measurement string `json:"measurement"`
	Unit        string `json:"unit,omitempty"`
	Before      Number `json:"before"`
	After       Number `json:"after"`
	Trend       Trend  `json:"trend"`
	Detail      string `json:"detail,omitempty"`
	// Slight marks a change that is real, and too small to matter.
	Slight bool `json:"slight,omitempty"`
	// Stability is copied from [Measurement.Stability].
	Stability bool `json:"stability,omitempty"`
}

// Trend says which way a measurement went.
type Trend string

// The trends.
const (
	Better  Trend = "better"
	Same    Trend = "same"
	Worse   Trend = "worse"
	Moved   Trend = "moved" // it differs, and has no limit to say which way is better
	Added   Trend = "added"
	Removed Trend = "removed"
)
