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
UNITS=/etc/systemd/system
UNIT=$UNITS/warraq.service
RULES=/usr/local/lib/udev/rules.d
COMMAND=/usr/local/bin/warraq
PYTHON=/usr/bin/python3
OLDEST_PICAMERA2=0.3.20 # the first with a time limit on a capture
LEAST_KIOSK_MIB=850     # a 1 GB Pi shows about 900

# shellcheck source=deploy/boot-files.sh
. "$SOURCE/deploy/boot-files.sh"

# An option that was installed once stays through upgrades.
STICK=false KIOSK=false HANDHELD=false
if [ "$*" = --handheld ] || [ -e "$UNITS/warraq-gadget.service" ]; then HANDHELD=true; fi
if [ "$*" = --kiosk ] || [ -e "$UNITS/warraq-screen.service" ]; then KIOSK=true; fi
if [ "$*" = --stick ] || [ -e "$UNITS/media-stick.mount" ] || $KIOSK; then STICK=true; fi

usage() {
    cat <<END
Usage: sudo $0 [--stick | --kiosk | --handheld | --uninstall | --purge]
  (nothing)     install, or upgrade to the version in this folder
  --stick       also mount any USB stick at /media/stick, for the service to write to
  --kiosk       that, and show the web page full screen from boot; needs 1 GB of memory
  --handheld    set up the buttons, earphone, USB keyboard, screen and battery of docs/handheld.md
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
    if $KIOSK && [ "$(awk '/^MemTotal/ { print int($2 / 1024) }' /proc/meminfo)" -lt $LEAST_KIOSK_MIB ]; then
        fail "A browser needs a Pi with 1 GB of memory. Leave out --kiosk, and open the page on a tablet."
    fi
}

is_installed() {
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ] || return 1
    [ "$1" != python3-picamera2 ] ||
        dpkg --compare-versions "$(dpkg-query -W -f '${Version}' "$1")" ge $OLDEST_PICAMERA2
}

install_packages() {
    local wanted=(binutils espeak-ng python3-venv python3-numpy) missing=() package
    if [ -e /etc/rpi-issue ] || apt-cache show python3-picamera2 >/dev/null 2>&1; then
        wanted+=(python3-picamera2 python3-gpiozero python3-lgpio)
    else
        say "This is not Raspberry Pi OS, so picamera2 is left out. A webcam or a watched folder will work."
    fi
    if $KIOSK; then wanted+=(cage xwayland chromium dbus libpam-systemd polkitd fonts-noto-core); fi
    if $HANDHELD; then wanted+=(alsa-utils fonts-dejavu-core kmod); fi
    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    if [ "${#missing[@]}" -gt 0 ]; then
        say "Installing ${missing[*]}"
        apt-get update -q
        DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends "${missing[@]}"
    fi
    if [[ " ${missing[*]} " = *" python3-picamera2 "* ]] && ! is_installed python3-picamera2; then
        fail "This needs picamera2 $OLDEST_PICAMERA2 or newer. Run: sudo apt update && sudo apt full-upgrade"
    fi
    "$PYTHON" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
        fail "This needs Python 3.11 or newer, as in Bookworm and Trixie."
}

make_user() {
    local group
    id warraq >/dev/null 2>&1 ||
        useradd --system --user-group --no-create-home --home-dir /nonexistent --shell /usr/sbin/nologin warraq
    for group in video render gpio dialout audio i2c spi; do
        if getent group "$group" >/dev/null; then usermod --append --groups "$group" warraq; fi
    done
    install -d -o warraq -g warraq -m 0750 "$STATE" "$CACHE"
}

# Building in a copy leaves nothing of root's in the user's folder.
copy_source() {
    mkdir "$TMPDIR/source"
    tar -C "$SOURCE" --exclude=__pycache__ -c pyproject.toml README.md LICENSE core device models |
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
    "$release/bin/pip" install --quiet --no-cache-dir --prefer-binary "$TMPDIR/source[pi,web,heic,display]" "numpy==$numpy"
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

add_stick() {
    install -d -m 0755 /media/stick
    install -D -m 0644 "$SOURCE/deploy/71-warraq-stick.rules" -t "$RULES"
    install -D -m 0644 "$SOURCE/deploy/media-stick.mount" -t "$UNITS"
}

# The browser has a user of its own, so that it can read nobody's pages but through the web page.
add_screen() {
    id warraq-screen >/dev/null 2>&1 ||
        useradd --system --user-group --no-create-home --home-dir /run/warraq-screen \
            --shell /usr/sbin/nologin warraq-screen
    install -D -m 0755 "$SOURCE/deploy/warraq-screen" "$PROGRAM/warraq-screen"
    install -D -m 0644 "$SOURCE/deploy/warraq-screen.service" -t "$UNITS"
    install -D -m 0644 "$SOURCE/deploy/browser-policy.json" /etc/chromium/policies/managed/warraq.json
    # The first time, keys that the owner has never set are filled in.
    if ! systemctl is-enabled --quiet warraq-screen; then
        sed -i -e 's|^# listen = ""|listen = "127.0.0.1:8080"|' -e 's|^# kiosk = false|kiosk = true|' \
            -e 's|^# stick = ""|stick = "/media/stick"|' "$SETTINGS"
    fi
    systemctl enable --quiet warraq-screen
}

add_handheld() {
    local is_first=true
    [ ! -e "$UNITS/warraq-gadget.service" ] || is_first=false
    install -D -m 0755 "$SOURCE/deploy/warraq-gadget" -t "$PROGRAM"
    install -D -m 0644 "$SOURCE/deploy/72-warraq-keyboard.rules" -t "$RULES"
    install -d /etc/modules-load.d && echo i2c-dev >/etc/modules-load.d/warraq.conf
    if $is_first; then
        fill_in_handheld_settings "$SETTINGS"
        add_handheld_overlays
    fi
    install -D -m 0644 "$SOURCE"/deploy/warraq-{gadget.service,power-off.path,power-off.service} -t "$UNITS"
    systemctl enable --quiet warraq-gadget.service warraq-power-off.path
}

switch_to() {
    local release=$1
    ln -sfn "$release" "$PROGRAM/next"
    mv -T "$PROGRAM/next" "$PROGRAM/current"
    install -D -m 0755 "$SOURCE/deploy/warraq" "$COMMAND"
    install -D -m 0644 "$SOURCE/deploy/warraq.service" "$UNIT"
    install -D -m 0644 "$SOURCE/deploy/70-warraq.rules" -t "$RULES"
    if $STICK; then add_stick; fi
    if $KIOSK; then add_screen; fi
    if $HANDHELD; then add_handheld; fi
    enable_memory_controller
    sync
    if command -v systemctl >/dev/null; then systemctl enable --quiet warraq; fi
    if booted; then
        systemctl daemon-reload
        if udevadm control --reload; then udevadm trigger --subsystem-match=tty --subsystem-match=block; fi
        systemctl restart warraq || fail "The service did not start. See why with: journalctl -u warraq"
        if $HANDHELD; then systemctl start warraq-power-off.path; fi
        if $KIOSK; then systemctl restart --no-block warraq-screen; fi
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
    if $NEEDS_RESTART; then say "Restart the Pi first, for the changes in $BOOT: sudo reboot"; fi
}

uninstall() {
    if booted && [ -e "$UNIT" ]; then systemctl stop warraq; fi
    if booted && $KIOSK; then systemctl stop warraq-screen; fi
    if booted && $HANDHELD; then systemctl stop warraq-power-off.path warraq-gadget; fi
    remove_handheld_overlays
    rm -f "$UNITS"/{,*.wants/}warraq-{gadget.service,power-off.path,power-off.service} /etc/modules-load.d/warraq.conf
    rm -rf "$PROGRAM" "$CACHE" "$COMMAND" "$RULES"/7?-warraq*.rules /etc/chromium/policies/managed/warraq.json
    rm -f "$UNITS"/{,*.wants/}{warraq,warraq-screen}.service "$UNITS/media-stick.mount"
    if id warraq-screen >/dev/null 2>&1; then userdel --force warraq-screen; fi
    if booted; then systemctl daemon-reload; fi
}

purge() {
    rm -rf "$STATE" "$(dirname "$SETTINGS")" "$UNIT.d"
    if id warraq >/dev/null 2>&1; then userdel warraq; fi
    if getent group warraq >/dev/null; then groupdel warraq; fi
}

case "$*" in
    "" | --stick | --kiosk | --handheld | --uninstall | --purge) [ "$(id -u)" = 0 ] || fail "This needs root. Run: sudo $0 $*" ;;
    -h | --help) usage && exit 0 ;;
    *) usage >&2 && exit 2 ;;
esac

case "$*" in
    "" | --stick | --kiosk | --handheld) install_or_upgrade ;;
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
