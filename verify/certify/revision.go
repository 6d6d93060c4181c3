package certify

import "github.com/tdie/tdie/verify/result"

// Revision identifies the running code as a run records it: by the version,
// commit, uncommitted files and digest of its provenance.
func Revision() result.Provenance { return revision() }
