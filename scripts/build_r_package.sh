#!/usr/bin/env bash
# Writes the R package to DIR, as a source tarball that has the engine's sources within it.
# Usage: scripts/build_r_package.sh DIR
set -euo pipefail
if (($# != 1)); then
  echo "usage: $0 DIR" >&2
  exit 2
fi
mkdir -p -- "$1"
out=$(cd -- "$1" && pwd)
cd "$(dirname "$0")/.."

scripts/setup.sh r
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
package=$work/pexsbm
engine=$package/tools/engine
mkdir -p "$engine"/{bindings/r/src,scripts} "$package"/{src,vignettes}
cp -R bindings/r/{R,tests,configure} "$package"
cp bindings/r/src/Makefile "$package/src"
cp -R CMakeLists.txt LICENSE environment.yml cmake core analysis experiments runner "$engine"
cp bindings/r/CMakeLists.txt "$engine/bindings/r"
cp bindings/r/src/*.?pp "$engine/bindings/r/src"
cp scripts/setup.sh "$engine/scripts"
version=$(sed -n 's/^project(pexsbm VERSION \([0-9.]*\).*/\1/p' CMakeLists.txt)
sed "s/@VERSION@/$version/" bindings/r/DESCRIPTION >"$package/DESCRIPTION"

# The vignette is the manual's tutorial, which draws its figures anew.
{
  cat bindings/r/vignette_header.Rmd
  sed -e '1,/^## Tutorial$/d' -e '/^!\[/d' -e 's/^\(`*\)r$/\1{r}/' -e 's/^###/##/' docs/r.md
} >"$package/vignettes/pexsbm.Rmd"

cd "$work"
Rscript -e 'roxygen2::roxygenise("pexsbm", load_code = "source")' >&2
R CMD build pexsbm >&2
mv "pexsbm_$version.tar.gz" "$out"
echo "$out/pexsbm_$version.tar.gz"
