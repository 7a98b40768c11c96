#!/bin/bash
# Runs `warraq scan --demo` on an emulated Pi Zero 2 processor, and checks that it gives this machine's text.
# It needs Debian or Ubuntu with qemu-user and binutils-aarch64-linux-gnu, and a `python`
# that has Warraq's dependencies.
# Usage: deploy/check-on-arm.sh [FOLDER [ARGUMENT...]]
# The arm64 system is kept in FOLDER (build/arm) for the next run. With arguments, its Python runs those instead.
set -euo pipefail

SOURCE=$(cd "$(dirname "$0")/.." && pwd)
WORK=$(realpath -m "${1:-$SOURCE/build/arm}")
ROOT=$WORK/root
if ! command -v qemu-aarch64 >/dev/null || ! command -v aarch64-linux-gnu-ld >/dev/null; then
    echo "Install qemu-user and binutils-aarch64-linux-gnu first." >&2
    exit 2
fi

# An apt with lists of its own, so that nothing on this machine changes.
arm_apt() {
    apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
        -o Dir::State="$WORK/apt" -o Dir::State::status="$WORK/apt/status" -o Dir::Cache="$WORK/apt" "$@"
}

# Warraq starts Python again to compile its kernels, and then `ld`. Both must be the ARM ones.
make_commands() {
    mkdir -p "$WORK/bin"
    printf '#!/bin/bash\nexec %q -cpu cortex-a53 -L %q %q "$@"\n' \
        "$(command -v qemu-aarch64)" "$ROOT" "$ROOT/usr/bin/python3" >"$WORK/bin/python"
    chmod +x "$WORK/bin/python"
    ln -sf "$(command -v aarch64-linux-gnu-ld)" "$WORK/bin/ld"
}

on_arm() {
    PYTHONEXECUTABLE=$WORK/bin/python PYTHONHOME=$ROOT/usr PYTHONPATH=$WORK/link:$WORK/wheels \
        NUMBA_CACHE_DIR=$WORK/cache PATH=$WORK/bin "$WORK/bin/python" -P "$@"
}

unpack_python() {
    local package core
    mkdir -p "$WORK"/apt/{lists,archives}/partial "$ROOT/proc"
    touch "$WORK/apt/status"
    arm_apt update
    arm_apt install --yes --download-only --no-install-recommends python3 libstdc++6
    for package in "$WORK"/apt/archives/*.deb; do dpkg-deb --extract "$package" "$ROOT"; done
    [ -e "$ROOT/lib" ] || ln -s usr/lib "$ROOT/lib"
    # LiteRT picks its kernels from this file, and the host's own would mislead it.
    for ((core = 0; core < $(nproc --all); core++)); do
        printf 'processor\t: %d\nFeatures\t: fp asimd evtstrm crc32 cpuid\nCPU implementer\t: 0x41\n' "$core"
        printf 'CPU architecture: 8\nCPU variant\t: 0x0\nCPU part\t: 0xd03\nCPU revision\t: 4\n\n'
    done >"$ROOT/proc/cpuinfo"
}

fetch_wheels() {
    local version glibc minor platforms=(--platform manylinux2014_aarch64) needs
    version=$(on_arm -c 'import sys; print("%d.%d" % sys.version_info[:2])')
    glibc=$(on_arm -c 'import os; print(os.confstr("CS_GNU_LIBC_VERSION").rpartition(".")[2])')
    for ((minor = 17; minor <= glibc; minor++)); do platforms+=(--platform "manylinux_2_${minor}_aarch64"); done
    mapfile -t needs < <(python -c 'import sys, tomllib
print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' <"$SOURCE/pyproject.toml")
    python -m pip install --quiet --no-compile --only-binary :all: --python-version "$version" "${platforms[@]}" \
        --upgrade --target "$WORK/wheels" "${needs[@]}"
}

make_commands
if ! cmp --silent "$SOURCE/pyproject.toml" "$WORK/built-for"; then
    echo "Fetching an arm64 Python and its wheels into $WORK" >&2
    unpack_python
    fetch_wheels
    cp "$SOURCE/pyproject.toml" "$WORK/built-for"
fi
mkdir -p "$WORK/link/warraq"
for folder in core device models; do ln -sfn "$SOURCE/$folder" "$WORK/link/warraq/$folder"; done
ln -sfn "$SOURCE/device/front_door/__init__.py" "$WORK/link/warraq/__init__.py"

if [ $# -gt 1 ]; then
    on_arm "${@:2}"
    exit
fi
on_arm -c 'import platform; print("Reading on", platform.machine(), "with Python", platform.python_version())' >&2
PYTHONPATH=$WORK/link python -P -m warraq.device scan --demo >"$WORK/here.txt"
on_arm -m warraq.device scan --demo | tee "$WORK/arm.txt"
[ -s "$WORK/arm.txt" ]
diff "$WORK/here.txt" "$WORK/arm.txt"
echo "The text is the same on both." >&2
