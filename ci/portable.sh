#!/bin/sh
# Usage: ci/portable.sh OUT [certify flags]
# Runs the quick tier with each kernel, thread count and instruction set that this
# machine offers. They round differently, and all must match the same goldens. For each
# it prints the spread: the largest distance from a golden, as a share of its tolerance.
set -eu
out=$1
shift
mkdir -p "$out"
failed=0

# variant NAME SETTING PROGRAM [certify flags]
variant() {
	name=$1 setting=$2 program=$3
	shift 3
	rm -f "$out/$name/results.json"
	if env "$setting" "$program" certify --tier quick --out "$out/$name" "$@" >"$out/$name.txt" 2>&1; then
		verdict=holds
	else
		verdict="DOES NOT HOLD: see $out/$name.txt" failed=1
	fi
	spread=$(sed -n 's/.*"deviation": "*\([^",]*\).*/\1/p' "$out/$name/results.json" | LC_ALL=C sort -g | tail -n 1)
	LC_ALL=C printf '%-20s spread %-10.2g %s\n' "$setting" "${spread:-nan}" "$verdict"
}

# has FEATURE SETTING: succeeds if the processor has the feature, and else says so.
has() {
	{ cat /proc/cpuinfo || sysctl -n machdep.cpu.leaf7_features; } 2>/dev/null | grep -qiw "$1" || {
		printf '%-20s not run: this processor has no %s\n' "$2" "$1"
		return 1
	}
}

go build -o bin/tdie ./cmd/tdie
variant stream TDIE_KERNEL=stream bin/tdie "$@"
variant go TDIE_KERNEL=go bin/tdie "$@"
if has avx2 TDIE_KERNEL=avx2; then variant avx2 TDIE_KERNEL=avx2 bin/tdie "$@"; fi
if has avx512f TDIE_KERNEL=avx512; then variant avx512 TDIE_KERNEL=avx512 bin/tdie "$@"; fi
for threads in 1 3; do
	variant "threads-$threads" "GOMAXPROCS=$threads" bin/tdie "$@"
done
if has avx2 GOAMD64=v3; then
	GOAMD64=v3 go build -o bin/tdie-v3 ./cmd/tdie
	variant v3 GOAMD64=v3 bin/tdie-v3 "$@"
fi
exit "$failed"
