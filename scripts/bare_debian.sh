#!/usr/bin/env bash
# Runs the README's two commands on the last commit, in a bare Debian made by debootstrap. It needs
# root and about 5 GB under $TMPDIR. DEBIAN_MIRROR replaces debootstrap's own choice of mirror.
# The system gets the caller's pip settings, proxies and certificates, so that pip works there too.
# Usage: scripts/bare_debian.sh 12|13
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

case ${1:-} in
  12) suite=bookworm ;;
  13) suite=trixie ;;
  *)
    echo "usage: $0 12|13" >&2
    exit 2
    ;;
esac
if ((EUID != 0)); then
  echo "debootstrap and chroot need root." >&2
  exit 2
fi

"$root/scripts/setup.sh" bare
system=$(mktemp -d)
trap 'rm -rf --one-file-system "$system"' EXIT
chmod 755 "$system"
debootstrap --variant=minbase "$suite" "$system" ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"} >/dev/null
cp --dereference /etc/hosts /etc/resolv.conf "$system/etc"

passed=()
certificates=${PIP_CERT:-${REQUESTS_CA_BUNDLE:-${SSL_CERT_FILE:-/etc/ssl/certs/ca-certificates.crt}}}
while IFS='=' read -r name value; do
  name=${name#*.}
  name=PIP_$(tr 'a-z-' 'A-Z_' <<<"$name")
  value=${value:1:-1}
  value=${value//\\n/ }
  if [[ $name == PIP_CERT ]]; then
    certificates=${PIP_CERT:-$value}
  elif [[ $value != /* && $value != *file:* ]]; then
    # A setting that names the caller's files would find none there.
    passed+=("$name=${!name:-$value}")
  fi
done < <(python3 -m pip config list 2>/dev/null | grep -E '^(global|install|:env:)\.')
if [[ -f $certificates ]]; then
  # Installing ca-certificates would overwrite them at their usual path.
  cp --dereference "$certificates" "$system/etc/callers-certificates.crt"
  passed+=({PIP_CERT,SSL_CERT_FILE}"=/etc/callers-certificates.crt")
fi
for name in {http,https,no}_proxy {HTTP,HTTPS,NO}_PROXY PIP_{INDEX_URL,TRUSTED_HOST,PROXY}; do
  if [[ -n ${!name:-} ]]; then passed+=("$name=${!name}"); fi
done

git clone --quiet --no-hardlinks "$root" "$system/src/pexsbm"

# With the data at hand, CI=true turns every test that would skip into a failure.
data=${PEXSBM_DATA:-$root/../shared/data}
strict=false
if [[ -d $data ]]; then
  mkdir "$system/src/shared"
  cp --recursive --dereference "$data" "$system/src/shared/data"
  strict=true
fi

# The mounts and every process vanish with these namespaces, so the clean-up meets none of them.
# shellcheck disable=SC2016
unshare --mount --pid --fork --kill-child bash -euc '
  mount --bind "$1" "$1"
  mount --types proc proc "$1/proc"
  mount --rbind /dev "$1/dev"
  mount --rbind /sys "$1/sys"
  chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin "${@:2}" \
    bash -ec "cd /src/pexsbm; scripts/reproduce.sh; scripts/test.sh"
' bash "$system" CI="$strict" "${passed[@]}"
echo "Both commands passed on a bare Debian $1."
