"""The image running in QEMU: its root shell, its serial port, its USB socket and its power switch."""

import json
import os
import socket
import subprocess
from pathlib import Path

from tests.device.service.rig import eventually

PATIENCE = 3600  # seconds; the processor is emulated, so installing is slow


class Machine:
    """Whatever the guest has not written to its disk is lost when the `with` block ends."""

    def __init__(self, work: Path, megabytes: int):
        self._work, system = work, work / "system"
        boot = ["-kernel", system / "vmlinuz", "-initrd", system / "initrd.img"]
        boot += ["-append", "root=/dev/vda ro console=ttyS0 quiet"]
        devices = [
            "-drive",
            f"file={work / 'disk.img'},format=raw,if=virtio",
            "-nic",
            "none",
            "-display",
            "none",
        ]
        devices += [
            "-serial",
            f"file:{work / 'console.log'}",
            "-device",
            "qemu-xhci",
            "-device",
            "usb-tablet",
        ]
        devices += ["-chardev", f"file,id=line,path={work / 'line'},append=on", "-serial", "chardev:line"]
        devices += ["-chardev", "socket,id=shell,path=shell,server=on,wait=off", "-device", "virtio-serial"]
        devices += [
            "-device",
            "virtserialport,chardev=shell,name=shell",
            "-qmp",
            "unix:control,server=on,wait=off",
        ]
        devices += ["-vga", "none", "-device", "virtio-vga,xres=800,yres=480"]
        processor = ["-accel", "tcg", "-cpu", "Nehalem", "-m", str(megabytes)]
        for name in ("shell", "control"):
            (work / name).unlink(missing_ok=True)
        self._qemu = subprocess.Popen(["qemu-system-x86_64", *processor, *boot, *devices], cwd=work)

    def __enter__(self):
        try:
            self._control, self._shell = self._connected("control"), self._connected("shell")
            self.control("qmp_capabilities")
            self.run("systemctl is-system-running --wait; true")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self._qemu.kill()
        self._qemu.wait()

    def run(self, command, must_succeed=True):
        """What the command printed."""
        self._shell.write(f'( {command}\n) </dev/null; echo "\nexit code $?"\n')
        self._shell.flush()
        lines = []
        while not (line := self._shell.readline()).startswith("exit code "):
            assert line, "QEMU has ended"
            lines.append(line)
        assert line == "exit code 0\n" or not must_succeed, f"{command}\n{''.join(lines)}"
        return "".join(lines).strip()

    def until(self, command, seconds=600):
        self.run(f"for _ in $(seq {seconds * 5}); do ( {command} ) && exit; sleep 0.2; done; exit 1")

    def control(self, command, **arguments):
        self._control.write(json.dumps({"execute": command, "arguments": arguments}) + "\n")
        self._control.flush()
        while not {"return", "error"} & (answer := json.loads(self._control.readline())).keys():
            pass
        assert "error" not in answer, answer

    def plug(self, image):
        self.control(
            "human-monitor-command", **{"command-line": f"drive_add 0 if=none,id=s,format=raw,file={image}"}
        )
        self.control("device_add", driver="usb-storage", drive="s", id="stick")

    def unplug(self):
        self.control("device_del", id="stick")

    def _connected(self, name):
        channel = socket.socket(socket.AF_UNIX)
        eventually(lambda: not channel.connect_ex(os.path.relpath(self._work / name)), 30)
        channel.settimeout(PATIENCE)
        return channel.makefile("rw", encoding="utf-8", errors="replace")
