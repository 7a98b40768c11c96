#!/bin/bash
# Installs, upgrades or removes the Warraq service on 64-bit Raspberry Pi OS, Bookworm or Trixie.
# It is safe to run again. Each version gets a folder of its own and is tried before it is switched
# to, so an upgrade that fails leaves the old one running.
set -euo pipefail
umask 022

SOURCE=$(cd "$(dirname "$(readlink -f "$0")")/.." && pwd)
PROGRAM=/opt/warraq
SETTINGS=/etc/warraq/warraq.toml
STATE=/var/lib/warraq
CACHE=/var/cache/warraq
UNIT=/etc/systemd/system/warraq.service
RULE=/usr/local/lib/udev/rules.d/70-warraq.rules
COMMAND=/usr/local/bin/warraq
PYTHON=/usr/bin/python3

usage() {
    cat <<END
Usage: sudo $0 [--uninstall | --purge]
  (nothing)     install, or upgrade to the version in this folder
  --uninstall   remove the program; keep the settings, hands, journal and documents
  --purge       remove those too
END
}

say() { echo "==> $*" >&2; }
fail() { echo "install.sh: $*" >&2; exit 1; }
booted() { [ -d /run/systemd/system ]; }
as_service() { (cd / && runuser -u warraq -- env -i PATH=/usr/bin:/bin NUMBA_CACHE_DIR="$CACHE" "$@"); }

check_system() {
    command -v apt-get >/dev/null || fail "This needs Raspberry Pi OS or Debian. Elsewhere, use pip install."
    # Not uname: a 32-bit Pi OS often runs a 64-bit kernel.
    case $(dpkg --print-architecture) in
        arm64 | amd64) ;;
        *) fail "This system is 32-bit, for which Numba has no build. Install the 64-bit Raspberry Pi OS." ;;
    esac
    [ -f "$SOURCE/pyproject.toml" ] || fail "Run the install.sh that is inside a whole copy of Warraq."
}

install_packages() {
    local wanted=(binutils python3-venv python3-numpy) missing=() package
    if [ -e /etc/rpi-issue ] || apt-cache show python3-picamera2 >/dev/null 2>&1; then
        wanted+=(python3-picamera2 python3-gpiozero python3-lgpio)
    else
        say "This is not Raspberry Pi OS, so picamera2 is left out. A webcam or a watched folder will work."
    fi
    for package in "${wanted[@]}"; do
        [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    if [ "${#missing[@]}" -gt 0 ]; then
        say "Installing ${missing[*]}"
        apt-get update -q
        DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${missing[@]}"
    fi
    "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        fail "This needs Python 3.11 or newer, as in Bookworm and Trixie."
}

make_user() {
    local group
    id warraq >/dev/null 2>&1 ||
        useradd --system --user-group --no-create-home --home-dir /nonexistent --shell /usr/sbin/nologin warraq
    for group in video render gpio dialout; do
        if getent group "$group" >/dev/null; then usermod --append --groups "$group" warraq; fi
    done
    install -d -o warraq -g warraq -m 0750 "$STATE" "$CACHE"
}

# Building in a copy leaves nothing of root's in the user's folder.
copy_source() {
    mkdir "$TMPDIR/source"
    tar -C "$SOURCE" --exclude=__pycache__ -c pyproject.toml README.md core device models |
        tar -C "$TMPDIR/source" -x --no-same-owner --no-same-permissions
    chmod -R a+rX "$TMPDIR/source"
}

# Changes with the source, and with the system's Python and NumPy, which the environment is built on.
release_name() {
    (
        cd "$TMPDIR/source"
        find . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum
        "$PYTHON" -c 'import sys, numpy; print(sys.version_info[:2], numpy.__version__)'
    ) | sha256sum | cut -c 1-12
}

build() {
    local release=$1 numpy
    say "Building $release"
    rm -rf "$release"
    # picamera2 comes from apt, and is built against the system's NumPy, so pip must keep that one.
    numpy=$("$PYTHON" -c 'import numpy; print(numpy.__version__)')
    "$PYTHON" -m venv --system-site-packages "$release"
    "$release/bin/pip" install --quiet --no-cache-dir --prefer-binary "$TMPDIR/source[pi,web,heic]" "numpy==$numpy"
    touch "$release/built"
}

try_out() {
    local release=$1
    say "Compiling the kernels, and reading the sample page. On a small Pi this is slow."
    as_service "$release/bin/python" -c 'from warraq.core.runtime.kernels import warm_up; warm_up()'
    as_service "$release/bin/warraq" scan --demo --config /dev/null
    as_service "$release/bin/python" -c '
import pathlib, sys
from warraq.core import WarraqError
from warraq.device.settings_file import load_settings
try:
    load_settings(pathlib.Path(sys.argv[1]))
except WarraqError as error:
    sys.exit(f"install.sh: {error}")' "$SETTINGS"
}

switch_to() {
    local release=$1
    ln -sfn "$release" "$PROGRAM/next"
    mv -T "$PROGRAM/next" "$PROGRAM/current"
    install -D -m 0755 "$SOURCE/deploy/warraq" "$COMMAND"
    install -D -m 0644 "$SOURCE/deploy/warraq.service" "$UNIT"
    install -D -m 0644 "$SOURCE/deploy/70-warraq.rules" "$RULE"
    sync
    if command -v systemctl >/dev/null; then systemctl enable --quiet warraq; fi
    if booted; then
        if udevadm control --reload; then udevadm trigger --subsystem-match=tty; fi
        systemctl daemon-reload
        systemctl restart warraq || fail "The service did not start. See why with: journalctl -u warraq"
    else
        say "systemd is not running here, so the service is not started."
    fi
    find "$PROGRAM/releases" -mindepth 1 -maxdepth 1 ! -path "$release" -exec rm -rf {} +
}

install_or_upgrade() {
    local release
    check_system
    install_packages
    make_user
    [ -e "$SETTINGS" ] || install -D -m 0644 "$SOURCE/deploy/warraq.toml" "$SETTINGS"
    TMPDIR=$(mktemp -d /var/tmp/warraq.XXXXXX) # /tmp may be in memory, which a small Pi cannot spare.
    export TMPDIR
    trap 'rm -rf "$TMPDIR"' EXIT
    copy_source
    release=$PROGRAM/releases/$(release_name)
    [ -e "$release/built" ] || build "$release"
    try_out "$release"
    switch_to "$release"
    say "Done. The settings are in $SETTINGS. Check the set-up with: sudo -u warraq warraq doctor"
}

uninstall() {
    if booted && [ -e "$UNIT" ]; then systemctl stop warraq; fi
    rm -rf "$PROGRAM" "$CACHE" "$UNIT" "$RULE" "$COMMAND" /etc/systemd/system/*.wants/warraq.service
    if booted; then systemctl daemon-reload; fi
}

purge() {
    rm -rf "$STATE" "$(dirname "$SETTINGS")" "$UNIT.d"
    if id warraq >/dev/null 2>&1; then userdel warraq; fi
    if getent group warraq >/dev/null; then groupdel warraq; fi
}

case "$*" in
    "" | --uninstall | --purge) [ "$(id -u)" = 0 ] || fail "This needs root. Run: sudo $0 $*" ;;
    -h | --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
esac

case "$*" in
    "") install_or_upgrade ;;
    --uninstall)
        uninstall
        say "Removed. $SETTINGS and $STATE are kept."
        ;;
    --purge)
        uninstall
        purge
        say "Removed, with the settings and data."
        ;;
esac
