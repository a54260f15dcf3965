#!/usr/bin/env bash
# Checks the format and lints all C++, shell and Python.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint
sources() { git ls-files -z --cached --others --exclude-standard "$@"; }
sources '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
sources '*.sh' .ci/run | xargs -0 shellcheck
/usr/bin/python3 -m flake8 --max-line-length 100 tests
/usr/bin/python3 -m mypy --strict tests/benchmarks

# The sanitizer's build joins the sources in batches, so their headers are parsed far fewer times.
cmake --preset sanitize --log-level=WARNING >/dev/null
sed -n 's/^ *"file": "\(.*\)",\{0,1\}$/\1/p' build-sanitize/compile_commands.json |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy -p build-sanitize --quiet \
    --checks=-bugprone-suspicious-include --extra-arg=-Wno-unknown-warning-option \
    2> >(grep -v 'warnings\{0,1\} generated' >&2)
clang-tidy --quiet examples/library/main.cpp -- -std=c++20 -Irunner/library 2>/dev/null
