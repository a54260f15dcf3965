#!/usr/bin/env bash
# Checks the format and lints all C++, shell, Python and R.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint
sources() { git ls-files -z --cached --others --exclude-standard "$@"; }
sources '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
sources '*.sh' .ci/run bindings/r/configure | xargs -0 shellcheck
# Debian 12 has no ruff, and its mypy is too old for NumPy's types.
[[ -x build-lint/bin/pip ]] || /usr/bin/python3 -m venv build-lint
build-lint/bin/pip install --quiet ruff==0.17.8 mypy==2.5.0 nanobind matplotlib pandas-stubs
sources '*.py' '*.pyi' | xargs -0 build-lint/bin/ruff check --quiet --no-cache
build-lint/bin/mypy
# lintr looks for a package's own functions among those that are loaded.
sources '*.R' | xargs -0 Rscript -e '
  own <- c(Sys.glob("bindings/r/R/*.R"), Sys.glob("bindings/r/tests/testthat/helper*.R"))
  for (file in own) sys.source(file, globalenv())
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
tidy_binding() { clang-tidy --quiet "$1" -- -std=c++20 -I. -isystem "$2" -isystem "$3" 2>/dev/null; }
tidy_binding bindings/python/engine.cpp "$(build-lint/bin/python -m nanobind --include_dir)" \
  "$(build-lint/bin/python -c 'import sysconfig; print(sysconfig.get_path("include"))')"
tidy_binding bindings/r/src/engine.cpp "$(Rscript -e 'cat(R.home("include"))')" \
  "$(Rscript -e 'cat(system.file("include", package = "cpp11"))')"
