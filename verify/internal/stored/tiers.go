package stored

// Tiers are the names of the tiers in a file, lowest first. Both check and report
// need them, and report cannot import check, whose cases write reports.
var Tiers = []string{"quick", "standard", "full", "paper"}
