#!/usr/bin/env bash
# Checks the format and lints all C++, shell, Python and R.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint
sources() { git ls-files -z --cached --others --exclude-standard "$@"; }
sources '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
sources '*.sh' .ci/run | xargs -0 shellcheck
# Debian 12 has no ruff.
[[ -x build-lint/bin/pip ]] || /usr/bin/python3 -m venv build-lint
build-lint/bin/pip install --quiet ruff==0.17.8
sources '*.py' | xargs -0 build-lint/bin/ruff check --quiet --no-cache
/usr/bin/python3 -m mypy --strict tests/benchmarks examples/graph_tool
sources '*.R' | xargs -0 Rscript -e '
  found <- Filter(length, lapply(commandArgs(TRUE), lintr::lint))
  for (lints in found) print(lints)
  quit(status = length(found) > 0)'

# The sanitizer's build joins the sources in batches, so their headers are parsed far fewer times.
cmake --preset sanitize --log-level=WARNING >/dev/null
sed -n 's/^ *"file": "\(.*\)",\{0,1\}$/\1/p' build-sanitize/compile_commands.json |
  xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy -p build-sanitize --quiet \
    --checks=-bugprone-suspicious-include --extra-arg=-Wno-unknown-warning-option \
    2> >(grep -v 'warnings\{0,1\} generated' >&2)
clang-tidy --quiet examples/library/main.cpp -- -std=c++20 -Irunner/library 2>/dev/null
