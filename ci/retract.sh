#!/bin/sh
# Usage: ci/retract.sh OUT
# The Makefile runs this after a build that failed, so that the last run's verdict in
# OUT is not taken for this one's. tdie does that itself when it cannot start
# (certify.Retract), but here there is no program to run, so this only removes files.
set -eu
results=$1/results.json
# Real results are kept. A note that a run did not start must not overwrite them.
if [ -f "$results" ] && ! grep -q '"the run did not start: ' "$results"; then
	mv -f "$results" "$results.old"
	echo "Nothing was certified. The reports in $1 were removed, and its results are now results.json.old." >&2
fi
rm -f "$results" "$1/report.html" "$1/report.md" "$1/junit.xml"
exit 2
