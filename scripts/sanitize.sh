#!/usr/bin/env bash
# Runs the quick unit tests under the address and undefined-behaviour sanitizers or, with "race",
# the scheduler and the store under ThreadSanitizer.
# Usage: scripts/sanitize.sh [race]
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
if [[ ${1:-} != race ]]; then
  scripts/build.sh sanitize
  exec build-sanitize/tests/unit_tests '~[slow]'
fi

scripts/build.sh race
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
export TSAN_OPTIONS="halt_on_error=1 suppressions='$PWD/tests/support/race_suppressions.txt'"
# GCC 12's runtime cannot start under the wider address randomisation of recent kernels.
pexsbm() { setarch -R build-race/pexsbm "$@" --threads 6 --quiet >/dev/null; }
pexsbm run tests/fixtures/stress.toml --out "$out" --checkpoint-every 0.02s
pexsbm summarize "$out"
echo "No data race found."
