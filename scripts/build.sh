#!/usr/bin/env bash
# Configures and builds one of CMakePresets.json's presets.
# Usage: scripts/build.sh PRESET [CMAKE_BUILD_FLAGS]
set -euo pipefail
cd "$(dirname "$0")/.."

preset=$1
shift
cmake --preset "$preset" --log-level=WARNING >/dev/null
cmake --build --preset "$preset" --parallel "$(nproc)" "$@" >&2
