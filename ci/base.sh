#!/bin/sh
# Usage: ci/base.sh REF OUT [certify flags]
# Certifies another revision in a scratch clone, and leaves OUT/results.json.
# make certify BASE=REF compares with those results, even if that revision fails.
set -eu
ref=$1
commit=$(git rev-parse --quiet --verify --end-of-options "$ref^{commit}") || {
	echo "BASE=$ref is not a revision of this repository." >&2
	exit 2
}
mkdir -p "$2"
out=$(cd "$2" && pwd)
shift 2
rm -f "$out/results.json"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 3' INT TERM
unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE # set inside a git hook
git init --quiet "$scratch"
git -C "$scratch" fetch --quiet --depth 1 "file://$(git rev-parse --show-toplevel)" "$commit"
git -C "$scratch" checkout --quiet --detach "$commit"
cd "$scratch"

echo "Certifying $ref ($commit); its tables go to $out/tables.txt" >&2
GOWORK=off go build -o bin/tdie ./cmd/tdie
bin/tdie certify --out "$out" "$@" >"$out/tables.txt" || test -f "$out/results.json"
