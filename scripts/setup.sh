#!/usr/bin/env bash
# Installs what is missing, on Debian or Ubuntu. Elsewhere it names what to install.
# Usage: scripts/setup.sh [build|wheel|r|test|lint|benchmark|fuzz|bare]
set -euo pipefail

packages=(g++ gcc cmake ninja-build pkg-config libboost-dev libboost-program-options-dev
  libdeflate-dev libeigen3-dev libfmt-dev libhdf5-dev libigraph-dev libpugixml-dev libtbb-dev
  libtomlplusplus-dev libutf8proc-dev libxml2-dev libzip-dev zlib1g-dev)
for_tests=(catch2 libbenchmark-dev python3)
for_wheel=(ccache python3-dev python3-venv)
for_r=(ccache make pandoc r-base-core r-cran-cpp11 r-cran-igraph r-cran-knitr r-cran-posterior
  r-cran-rmarkdown r-cran-roxygen2)
# Not every system offers these. A test or benchmark that lacks one says so.
optional=()
case ${1:-build} in
  build) ;;
  wheel) packages+=("${for_wheel[@]}") ;;
  r) packages+=("${for_r[@]}") ;;
  test)
    packages+=("${for_tests[@]}" python3-pytest python3-xarray python3-h5netcdf python3-netcdf4
      r-base-core r-cran-hdf5r hdf5-tools texlive-latex-base texlive-latex-recommended git dpkg-dev
      file python3-networkx python3-scipy python3-igraph python3-sklearn graphviz bzip2 xz-utils
      zstd valgrind "${for_wheel[@]}" "${for_r[@]}" r-cran-matrix r-cran-network r-cran-repr r-cran-testthat)
    optional=(chromium python3-graph-tool)
    # Only root can start the test's own Slurm.
    if ((EUID == 0)); then packages+=(slurmctld slurmd slurm-client munge); fi
    ;;
  lint)
    packages+=("${for_tests[@]}" git clang-format clang-tidy libomp-dev shellcheck python3-dev
      python3-venv r-cran-cpp11 r-cran-lintr)
    ;;
  benchmark)
    packages+=("${for_tests[@]}" git)
    if [[ ${PEXSBM_GRAPH_TOOL:-yes} == yes ]]; then optional=(python3-graph-tool); fi
    ;;
  fuzz) packages+=(clang libclang-rt-dev) ;;
  bare) packages=(debootstrap debian-archive-keyring git) ;;
  *)
    echo "usage: $0 [build|wheel|r|test|lint|benchmark|fuzz|bare]" >&2
    exit 2
    ;;
esac

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu. If the build fails, install your system's packages for:" >&2
  echo "  ${packages[*]} ${optional[*]}" >&2
  exit 0
fi

is_installed() { [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]]; }
is_offered() { [[ $(apt-cache policy "$1") == *'Candidate: '[0-9]* ]]; }

missing=()
for package in "${packages[@]}"; do is_installed "$package" || missing+=("$package"); done
wanted=()
for package in "${optional[@]}"; do is_installed "$package" || wanted+=("$package"); done
if ((${#missing[@]} + ${#wanted[@]} == 0)); then exit 0; fi

as_root=()
if ((EUID != 0)); then
  if ! command -v sudo >/dev/null; then
    echo "Ask an administrator to run: apt-get install ${missing[*]} ${wanted[*]}" >&2
    exit $((${#missing[@]} > 0))
  fi
  as_root=(sudo)
fi

"${as_root[@]}" apt-get update -qq
for package in "${wanted[@]}"; do
  if is_offered "$package"; then missing+=("$package"); fi
done
if ((${#missing[@]} == 0)); then exit 0; fi

# The test starts a private Slurm, so the packages must not start the system's.
policy=/usr/sbin/policy-rc.d
if [[ " ${missing[*]} " == *' slurmd '* && ! -e $policy ]]; then
  trap 'rm -f "$policy"' EXIT
  printf '#!/bin/sh\nexit 101\n' >"$policy"
  chmod +x "$policy"
fi
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
  apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
