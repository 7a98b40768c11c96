"""Install Warraq on Debian in QEMU, and use it badly: sudo make appliance

With --kiosk it also starts the full-screen browser, and leaves a picture of the screen.
"""

import argparse
import subprocess
import time

import cv2

from tests.appliance import image
from tests.appliance.machine import Machine
from tests.pictures import PROSE, typeset
from tests.support import ROOT

WORK = ROOT / "build/appliance"
DOCUMENTS = "/var/lib/warraq/documents"
LOG = "journalctl -b -u warraq -o cat"


def configure(machine, settings):
    text = f'state = "/var/lib/warraq"\nserial.port = "/dev/ttyS1"\n{settings}'
    machine.run(f"cat >/etc/warraq/warraq.toml <<'END'\n{text}\nEND\nsync; systemctl restart warraq")


def passed(what):
    print(f"ok: {what}", flush=True)


def install(machine):
    machine.run("/source/deploy/install.sh --stick && sync")
    assert machine.run("systemctl is-active warraq") == "active"
    passed("the installer starts the service")


def start_a_scan(machine):
    """Returns once the second page is in the journal, and before it has been read."""
    machine.run("cp -r /source/frames/0.png /source/frames/1.png /srv/")
    camera = 'camera.kind = "replay"\ncamera.folder = "/srv"\ncamera.replay_seconds = 20'
    configure(machine, f'{camera}\nservice.output = "{DOCUMENTS}"\nweb.listen = "8080"')
    machine.until(f"ls {DOCUMENTS}/*.txt")
    machine.run("kill -STOP $(grep -l 'reading_proces[s]' /proc/[0-9]*/cmdline | cut -d/ -f3)")
    status = "import urllib.request as web; print(web.urlopen('http://127.0.0.1:8080/api/status').read())"
    machine.until(f"python3 -c \"{status}\" | grep -q 'waiting.: *1'")
    machine.run("mv /srv/0.png /tmp/; sync /srv")  # Only the second page lies under the camera now.


def check_recovery(machine):
    machine.until(f"[ $(ls {DOCUMENTS} | wc -l) -ge 2 ]")
    time.sleep(5)
    texts = machine.run(f"cat {DOCUMENTS}/*").splitlines()
    sent = (WORK / "line").read_text("utf-8").replace("\f", "").splitlines()
    assert texts == PROSE[:4] == list(dict.fromkeys(sent)), (texts, sent)
    passed(
        "after a power cut during a scan, each page is in the folder once, and has reached the serial port"
    )
    machine.run("runuser -u warraq -- warraq doctor")
    cgroup = "/sys/fs/cgroup/system.slice/warraq.service"
    limit, resident = machine.run(f"cat {cgroup}/memory.max; grep -w anon {cgroup}/memory.stat").split()[::2]
    passed(
        f"the doctor finds no fault; {int(resident) / 1e6:.0f} MB in use of {int(limit) / 1e6:.0f} allowed"
    )


def check_late_arrivals(machine):
    late = 'service.watch = "/srv/late"\nweb.listen = "192.0.2.7:8080"\nservice.output = "/media/stick/scans"'
    configure(machine, late)
    slow_copy = (
        "(head -c 9000 /source/frames/0.png; sleep 15; tail -c +9001 /source/frames/0.png) >/srv/late/a.png"
    )
    machine.run(f"mkdir /srv/late; {slow_copy}")
    machine.until(f"{LOG} | grep -q 'No drive is mounted'")
    assert "cut short" not in machine.run(LOG) and not machine.run("ls -A /media/stick")
    passed(
        "a late folder is watched, another user's slow copy is waited for, and the mount point stays empty"
    )
    machine.run("ip address add 192.0.2.7/32 dev lo")
    machine.until(f"{LOG} | grep -q 'The page is at http://192.0.2.7'")
    passed("the web page comes up with its address")

    stick = WORK / "stick.img"
    stick.unlink(missing_ok=True)
    subprocess.run(["mkfs.vfat", "-C", stick, "40000"], check=True, stdout=subprocess.DEVNULL)
    for count in (1, 2):
        machine.plug(stick)
        machine.until(
            f"[ $(ls /media/stick/scans 2>/dev/null | wc -l) = {count} ] && {LOG} | tail -1 | grep -q over"
        )
        machine.unplug()
        machine.until("! mountpoint -q /media/stick")
        machine.run(f"cp /source/frames/1.png /srv/late/درس{count}.png")
        machine.until(f"{LOG} | tail -1 | grep -q 'No drive is mounted'")
    assert machine.run("systemctl show warraq -p NRestarts --value; ls -A /media/stick") == "0"
    on_stick = subprocess.check_output(["mtype", "-i", stick, "::scans/*.txt"], encoding="utf-8")
    assert on_stick.splitlines() == PROSE[:4], on_stick
    passed("a stick comes and goes, and gets the documents that waited")


def install_kiosk(machine):
    # With no camera, since its previews would take half of the emulated processor.
    configure(
        machine,
        'camera.kind = "none"\nweb.listen = "0.0.0.0:8080"\nweb.kiosk = true',
    )
    machine.run("/source/deploy/install.sh --kiosk; sync")


def check_screen(machine):
    machine.until("ss -tn state established | grep -q 127.0.0.1:8080")
    time.sleep(60)  # for the emulated browser to draw it
    machine.control("screendump", filename=str(WORK / "screen.ppm"))
    cv2.imwrite(str(WORK / "screen.png"), cv2.imread(str(WORK / "screen.ppm")))
    passed(f"the browser starts at boot, and asks for the page: see {WORK / 'screen.png'}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kiosk", action="store_true")
    kiosk = parser.parse_args().kiosk
    WORK.mkdir(parents=True, exist_ok=True)
    image.build(WORK, kiosk, {f"{page}.png": typeset(PROSE[2 * page :][:2]) for page in range(2)})
    (WORK / "line").write_bytes(b"")
    with Machine(WORK, 512) as machine:
        install(machine)
        start_a_scan(machine)
    with Machine(WORK, 512) as machine:
        check_recovery(machine)
        check_late_arrivals(machine)
    if kiosk:
        with Machine(WORK, 1024) as machine:
            install_kiosk(machine)
        with Machine(WORK, 1024) as machine:
            check_screen(machine)


if __name__ == "__main__":
    main()
