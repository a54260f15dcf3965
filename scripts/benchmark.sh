#!/usr/bin/env bash
# Measures every speed and memory figure of docs/performance.md in one run, and prints its tables.
# PEXSBM_GRAPH_TOOL=no leaves out graph-tool, which is a large download.
# Usage: scripts/benchmark.sh [--data DIR] [--only PART,...]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/setup.sh" benchmark
"$root/scripts/build.sh" test --target pexsbm_program sampler_benchmark
exec /usr/bin/python3 "$root/tests/benchmarks/benchmark.py" --build "$root/build" "$@"
