// Package goldens embeds the built-in checks' goldens, so that the installed
// command has them. Only tdie bless writes the files beside this one.
package goldens

import "embed"

// Files holds one JSON file for each check that pins a value. The pattern is
// not *.json so that the command still builds, and can bless, when there are none.
//
//go:embed *
var Files embed.FS
