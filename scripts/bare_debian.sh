#!/usr/bin/env bash
# Runs the README's two commands on the last commit, in a bare Debian made by debootstrap. It needs
# root and about 5 GB under $TMPDIR. DEBIAN_MIRROR replaces debootstrap's own choice of mirror.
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
  chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin CI="$2" \
    bash -ec "cd /src/pexsbm; scripts/reproduce.sh; scripts/test.sh"
' bash "$system" "$strict"
echo "Both commands passed on a bare Debian $1."
