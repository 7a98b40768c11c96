"""A small Debian system on a disk image, with the project's source and its wheels on it."""

import shutil
import subprocess
import sys
from pathlib import Path

import cv2

from tests.support import ROOT

PACKAGES = (
    "linux-image-amd64 systemd-sysv udev dbus iproute2 libpam-systemd "
    "binutils espeak-ng python3-venv python3-numpy"
)
KIOSK_PACKAGES = "cage xwayland chromium polkitd fonts-noto-core libgl1-mesa-dri"
SYSTEM_NUMPY = "numpy==1.24.2"  # Bookworm's, which the installer keeps
SETTINGS = {
    "etc/fstab": "/dev/vda / ext4 defaults 0 1\n",
    "etc/pip.conf": "[global]\nno-index = true\nfind-links = /wheels\n",
    # A root shell for the check, which the guest offers to the host alone: it has no network.
    "etc/systemd/system/check.service": "[Service]\n"
    "ExecStart=/bin/sh -c 'exec /bin/sh <>/dev/virtio-ports/shell >&0 2>&0'\n"
    "Restart=always\nRestartSec=1\nStartLimitInterval=0\n",
}


def build(work: Path, kiosk: bool, frames: dict) -> None:
    """The system and the wheels are fetched once, and kept in `work`."""
    system = work / "system"
    if not (system / "built").exists():
        shutil.rmtree(system, ignore_errors=True)
        subprocess.run(["debootstrap", "--variant=minbase", "bookworm", system], check=True)
        fetch = [
            sys.executable,
            "-m",
            "pip",
            "download",
            "--quiet",
            "--python-version=3.11",
            "--only-binary=:all:",
        ]
        wanted = f"{ROOT}[pi,web,heic,display]", SYSTEM_NUMPY, "setuptools"
        subprocess.run([*fetch, "-d", system / "wheels", *wanted], check=True)
        (system / "built").touch()
    install = ["apt-get", "install", "-qq", "-y", "--no-install-recommends", *PACKAGES.split()]
    in_system = ["chroot", system, "env", "DEBIAN_FRONTEND=noninteractive"]
    subprocess.run(
        [*in_system, *install, *KIOSK_PACKAGES.split() * kiosk], check=True, stdout=subprocess.DEVNULL
    )
    subprocess.run([*in_system, "apt-get", "clean"], check=True)
    for name, content in SETTINGS.items():
        (system / name).write_text(content)
    subprocess.run(
        [*in_system, "systemctl", "-q", "add-wants", "multi-user.target", "check.service"], check=True
    )
    shutil.rmtree(system / "source", ignore_errors=True)
    unwanted = shutil.ignore_patterns(".*", "build", "tests", "__pycache__", "*.egg-info")
    shutil.copytree(ROOT, system / "source", ignore=unwanted)
    (system / "source/frames").mkdir()
    for name, picture in frames.items():
        cv2.imwrite(str(system / "source/frames" / name), picture)
    (disk := work / "disk.img").unlink(missing_ok=True)
    subprocess.run(["mkfs.ext4", "-q", "-d", system, disk, "4G"], check=True, stdout=subprocess.DEVNULL)
