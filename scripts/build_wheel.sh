#!/usr/bin/env bash
# Writes a wheel to DIR that carries its libraries and the program, and so installs without a
# compiler. It is for the Python in $PYTHON, by default the system's.
# Usage: scripts/build_wheel.sh DIR
set -euo pipefail
if (($# != 1)); then
  echo "usage: $0 DIR" >&2
  exit 2
fi
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/setup.sh" wheel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"${PYTHON:-$(PATH=/usr/bin:$PATH command -v python3)}" -m venv "$work/tools"
PATH=$work/tools/bin:$PATH
pip install --quiet auditwheel patchelf
# Under the name that build/ calls it by, or ccache takes it for another compiler.
CXX=${CXX:-c++} pip wheel --no-deps --wheel-dir "$work" "$root" >&2
auditwheel repair --wheel-dir="$1" "$work"/pexsbm-*.whl
