# Copy to .github/workflows/. Require the job "required": it passes only if every
# other job did. "shard" runs the tier in parts, and "verdict" merges them; "test"
# runs go test, with the unit specs and the quick tier's claims; "faults" shows
# that the checks can fail.
name: certify

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
    inputs:
      tier:
        type: choice
        options: [quick, standard, full, paper]
        default: standard

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    env:
      TIER: ${{ inputs.tier || 'standard' }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: make build
      - run: bin/tdie certify --tier "$TIER" --shard ${{ matrix.shard }}/${{ strategy.job-total }} --out out
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: out/results.json
          overwrite: true

  verdict:
    needs: shard
    if: always() # a skipped job would count as a pass
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/download-artifact@v7
        with:
          pattern: shard-*
          path: shards
      - run: make build
      - run: shopt -s globstar && bin/tdie report shards/**/results.json --out out
      - run: cat out/report.md >>"$GITHUB_STEP_SUMMARY"
        if: always()
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: report
          path: out
          overwrite: true

  test:
    runs-on: ubuntu-latest
    env:
      TDIE_TIER: quick
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: go test -count=1 -timeout=0 ./...

  # Each share must reach the required score by itself, so the whole does too.
  faults:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - run: make faults SHARD=${{ matrix.shard }}/${{ strategy.job-total }}

  required:
    needs: [shard, verdict, test, faults]
    if: always()
    runs-on: ubuntu-latest
    env:
      RESULTS: ${{ join(needs.*.result, ' ') }}
    steps:
      - run: for result in $RESULTS; do test "$result" = success; done
