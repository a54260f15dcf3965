#!/usr/bin/env bash
# Installs what is missing, builds build/pexsbm and runs a study, by default into results/STUDY.
# Usage: scripts/reproduce.sh [STUDY] [FLAGS OF pexsbm run]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

study=table1
if (($# > 0)) && [[ $1 != -* ]]; then
  study=$1
  shift
fi
name=$(basename "$study" .toml)
out=(--out "results/$name")
for word in "$@"; do
  case $word in
    --out | --out=*) out=() ;;
    # The authors' networks make another study than the simulated ones.
    --data | --data=*) if ((${#out[@]} > 0)); then out=(--out "results/$name-paper-data"); fi ;;
  esac
done

"$root/scripts/setup.sh" build
"$root/scripts/build.sh" release --target pexsbm_program
exec "$root/build/pexsbm" run "$study" "${out[@]}" "$@"
