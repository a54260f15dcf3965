#!/usr/bin/env bash
# Measures every speed and memory figure of docs/performance.md in one run, and prints its tables.
# PEXSBM_GRAPH_TOOL=no leaves out graph-tool, which is a large download.
# With `real`, it measures the tables of docs/convergence.md instead, and with `removed` that of
# docs/structures.md, which needs graph-tool.
# Usage: scripts/benchmark.sh [--data DIR] [--only PART,...]
#        scripts/benchmark.sh real --data DIR [--only NETWORK,...] [--seeds N] [--longer]
#        scripts/benchmark.sh removed --data DIR [--only NETWORK,...] [--splits N] [--sweeps N]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [[ ${1:-} == real ]]; then
  shift
  packages='test' tool=longer_fit script=real_networks.py
elif [[ ${1:-} == removed ]]; then
  shift
  "$root/scripts/setup.sh" test
  packages=benchmark tool=pexsbm_program script=removed_edges.py
else
  packages=benchmark tool=sampler_benchmark script=benchmark.py
fi
"$root/scripts/setup.sh" "$packages"
"$root/scripts/build.sh" test --target pexsbm_program "$tool"
exec /usr/bin/python3 "$root/tests/benchmarks/$script" --build "$root/build" "$@"
