#!/usr/bin/env bash
# Measures every speed and memory figure of docs/performance.md in one run, and prints its tables.
# Its part `release` builds the last commit and the first release in fresh clones.
# PEXSBM_GRAPH_TOOL=no leaves out graph-tool, which is a large download.
# With `real`, it measures the tables of docs/convergence.md instead, and with `removed` that of
# docs/structures.md, which needs graph-tool. With `packages`, it measures that of docs/packages.md,
# and with `wider` those of docs/models.md and docs/choosing.md.
# Usage: scripts/benchmark.sh [--data DIR] [--only PART,...]
#        scripts/benchmark.sh real --data DIR [--only NETWORK,...] [--seeds N] [--longer]
#        scripts/benchmark.sh removed --data DIR [--only NETWORK,...] [--splits N] [--sweeps N]
#        scripts/benchmark.sh packages --data DIR
#        scripts/benchmark.sh wider --data DIR [--planted SCRIPT] [--only recovery|choices|costs]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

case ${1:-} in
  real) packages=('test') tools=(longer_fit) script=real_networks.py && shift ;;
  removed) packages=('test' benchmark) tools=(pair_probabilities) script=removed_edges.py && shift ;;
  packages) packages=('test') tools=(library_fit) script=packages.py && shift ;;
  wider) packages=('test') tools=(wider_costs) script=wider_models.py && shift ;;
  *) packages=(benchmark) tools=(sampler_benchmark sweep_costs) script=benchmark.py ;;
esac
for each in "${packages[@]}"; do "$root/scripts/setup.sh" "$each"; done
"$root/scripts/build.sh" test --target pexsbm_program "${tools[@]}"
exec /usr/bin/python3 "$root/tests/benchmarks/$script" --build "$root/build" "$@"
