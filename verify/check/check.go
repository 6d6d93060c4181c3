package check

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/tdie/tdie/verify/experiment"
	"github.com/tdie/tdie/verify/internal/stored"
)

// Tier is how much of the catalogue runs. Each tier includes those below it.
type Tier int

// The tiers.
const (
	Quick Tier = iota
	Standard
	Full
	Paper // adds the paper's own nacelle, which takes an hour or two
)

var tierNames = stored.Tiers

func (t Tier) String() string { return tierNames[t] }

// ParseTier returns the tier of the given name.
func ParseTier(name string) (Tier, error) {
	if i := slices.Index(tierNames, strings.ToLower(name)); i >= 0 {
		return Tier(i), nil
	}
	return 0, fmt.Errorf("unknown tier %q: use quick, standard, full or paper", name)
}

// Check is one claim and the cases that test it.
type Check struct {
	ID      string // names the golden file, and is what --only takes
	Title   string
	Claim   string
	Formula string // plain Unicode text
	// BuiltIn is set by [Catalogue]. A report of such a check also compares our
	// cases with the paper's, and lists its errata.
	BuiltIn bool
	// Featured gives the check a table of its own in a summary: its featured
	// tables or, if it has none, its headline measurements.
	Featured bool
	Cases    []Case
}

// Case is one experiment, and the unit of sharding.
type Case struct {
	Name string // unique in its check
	// Description says what is solved, and where that differs from the paper.
	Description string
	Tier        Tier // the lowest tier that runs it
	// Cost is an estimate in seconds on two cores, for sharding and the time-out.
	Cost float64
	// Small lets the case run beside other small ones. It is for a body of so few unknowns
	// that it cannot keep every core busy. [Catalogue] sets it for the quick tier.
	Small bool
	// Inputs spells out the parameters that define the problem, and none of the
	// numerical method's. Its hash ties a golden to the case.
	Inputs string
	// Run does the experiment. What it records before an error or a panic is kept.
	Run func(context.Context, *Recorder) error
}

// ErrUndecided is wrapped by a case that ran and cannot say whether its claim
// holds. The case is then missing: neither passed nor failed.
var ErrUndecided = experiment.ErrUndecided

// Fingerprint is the hash of Inputs that a golden is stored with.
func (c Case) Fingerprint() string {
	sum := sha256.Sum256([]byte(c.Inputs))
	return fmt.Sprintf("%x", sum[:8])
}
