import functools
import shutil
import sys

import cv2
import pytest
from warraq.core.errors import OutputError, UsageError
from warraq.core.runtime import kernels, model_files
from warraq.core.runtime.kernels import cache
from warraq.device import cli
from warraq.device.doctor import handheld, sandbox, software, storage, unit
from warraq.device.runtime import memory
from warraq.device.sources.camera import usb

from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import eventually, running, settings_in
from tests.device.service.stand_ins import picture
from tests.device.sources.camera import scenes
from tests.device.speech.programs import Earphone
from tests.support import ROOT


def doctor(capsys, folder, *flags):
    code = cli.main(["doctor", "--state", str(folder / "state"), *map(str, flags)])
    rows = (line.split(maxsplit=2) for line in capsys.readouterr().out.splitlines())
    return code, {name: f"{verdict} {words}" for verdict, name, words in rows}


def replaying(folder, scene):
    cv2.imwrite(str(folder / "page.png"), scene)
    return "--set=camera.kind=replay", f"--set=camera.folder={folder}"


@pytest.fixture
def quick(monkeypatch):
    for name in ("check_cache", "check_models"):
        monkeypatch.setattr(software, name, lambda _: "not the point here")


def test_a_sound_set_up_passes_and_is_left_as_it_was(tmp_path, capsys):
    with Terminal(tmp_path / "port") as terminal:
        code, found = doctor(
            capsys, tmp_path, "--serial", terminal.port, *replaying(tmp_path, scenes.page(1))
        )
        assert terminal.read() == b""
    assert code == 0, found
    assert [name for name, words in found.items() if not words.startswith("ok")] == ["pins", "sandbox"]
    assert not (tmp_path / "state").exists()


def test_every_fault_is_named_with_its_cure(tmp_path, capsys, quick):
    (tmp_path / "state/set-aside").mkdir(parents=True)
    (tmp_path / "state/journal.sqlite").write_bytes(b"damaged" * 1000)
    flags = ["--serial", tmp_path / "missing", f"--set=service.output={tmp_path}/page.png/out"]
    flags += ["--set=service.min_free_megabytes=1e12", *replaying(tmp_path, scenes.dimmed(scenes.page(1)))]
    code, found = doctor(capsys, tmp_path, *flags)
    cures = {
        "camera": "Add light",
        "port": "Plug the adapter in",
        "permissions": "Choose another folder",
        "disk": "Free some space",
        "journal": "Move it aside",
    }
    assert code == 5
    assert {
        name: cure for name, cure in cures.items() if found[name].startswith("FAULT") and cure in found[name]
    } == cures


@pytest.mark.parametrize("name", ["finder.tflite", "lines.tflite", "cnn.tflite"])
def test_a_damaged_model_is_found(tmp_path, capsys, monkeypatch, name):
    shutil.copytree(model_files.FOLDER, tmp_path / "models", ignore=shutil.ignore_patterns("training"))
    (tmp_path / "models" / name).write_bytes(b"cut short")
    monkeypatch.setattr(model_files, "FOLDER", tmp_path / "models")
    monkeypatch.setattr(software, "check_cache", lambda _: "not the point here")
    code, found = doctor(capsys, tmp_path, "--set=camera.kind=none")
    assert code == 1
    assert f"{name} is damaged" in found["models"]


def test_a_cache_that_keeps_nothing_is_a_fault(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setattr(cache, "_usual_places", lambda: [tmp_path / "file" / "no folder"])
    monkeypatch.setattr(cache, "_folders", functools.cache(cache._folders.__wrapped__))
    monkeypatch.setattr(kernels, "warm_up", lambda: cache.keep(cache.writable_folder() / "kernel.so", b""))
    with pytest.raises(OutputError, match="NUMBA_CACHE_DIR"):
        software.check_cache(settings_in(tmp_path))


def test_a_running_service_is_not_disturbed_and_its_backlog_is_shown(tmp_path, capsys, quick):
    with running(tmp_path, {"serial.port": tmp_path / "unplugged", "service.output": ""}) as service:
        service.submit(picture(2), "page.png")
        eventually(lambda: service.status().unsent)
        code, found = doctor(capsys, tmp_path, "--serial", tmp_path / "unplugged")
    assert code == 0
    assert found["camera"] == found["port"]
    assert "the running service has it" in found["port"]
    assert "1 to be delivered" in found["journal"]
    with pytest.raises(OutputError, match="Set serial.port"):
        storage.check_journal(settings_in(tmp_path))


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The folder for drop-ins, of a service whose state is the one that `doctor` uses."""
    for module in (unit, sandbox):
        monkeypatch.setattr(module, "UNIT", tmp_path / "warraq.service")
    monkeypatch.setattr(unit, "STATE", tmp_path / "state")
    shutil.copy(ROOT / "deploy/warraq.service", tmp_path)
    (tmp_path / "warraq.service.d").mkdir()
    return tmp_path / "warraq.service.d"


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("service.watch=/home/amal/inbox", "FAULT The service cannot see /home/amal/inbox (service.watch)"),
        ("word_list=/tmp/words.txt", "FAULT The service cannot see"),
        ("service.output=/srv/scans", "FAULT The service may not write in /srv/scans"),
        ("service.output=/srv/allowed/scans", "ok"),
        ("service.output=/media/stick", "ok"),
    ],
)
def test_paths_are_held_against_the_services_sandbox(tmp_path, capsys, quick, installed, setting, words):
    (installed / "override.conf").write_text("[Service]\nReadWritePaths=-/srv/allowed\n")
    assert doctor(capsys, tmp_path, "--set=camera.kind=none", f"--set={setting}")[1]["sandbox"].startswith(
        words
    )


def test_no_camera_is_a_fault_only_where_one_is_wanted(tmp_path, capsys, quick, monkeypatch, request):
    monkeypatch.setattr(usb, "DEVICES", tmp_path)
    monkeypatch.setitem(sys.modules, "picamera2", None)
    assert doctor(capsys, tmp_path)[0] == 0
    assert doctor(capsys, tmp_path, "--set=camera.kind=usb")[0] == 5
    request.getfixturevalue("installed")
    assert doctor(capsys, tmp_path)[0] == 5


def test_the_debug_connector_of_a_pi_5_is_not_taken_for_its_pins(tmp_path, capsys, quick):
    (tmp_path / "serial0").symlink_to(tmp_path / "ttyAMA10")
    assert "/dev/ttyAMA0" in doctor(capsys, tmp_path, "--serial", tmp_path / "serial0")[1]["port"]


def test_each_part_of_a_hand_held_scanner_is_checked(tmp_path, capsys, quick, monkeypatch):
    monkeypatch.setattr(handheld, "_SHOWING_SECONDS", 0)
    earphone, parts = Earphone(tmp_path), ("speech", "keyboard", "display", "power")
    flags = ["--speak", *earphone.flags, "--set=camera.kind=none", "--set=pins.low_battery=24"]
    good = "--keyboard=/dev/null", "--set=display.kind=dummy", "--set=power.command=true"
    _, found = doctor(capsys, tmp_path, *flags, *good)
    assert [found[part][:2] for part in parts] == ["ok"] * 4 and earphone.heard
    bad = (
        "--keyboard=/dev/no-gadget",
        "--set=display.kind=none",
        "--set=power.command=no-such",
        "--set=speech.player=false",
    )
    _, found = doctor(capsys, tmp_path, *flags, *bad)
    assert [found[part][:5] for part in parts] == ["FAULT"] * 4


def test_a_memory_cap_that_does_nothing_is_a_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "CGROUPS", tmp_path)
    monkeypatch.setattr(sandbox, "UNIT", ROOT / "deploy/warraq.service")
    (tmp_path / "cgroup.controllers").write_text("cpuset cpu io pids\n")
    with pytest.raises(UsageError, match="cgroup_enable=memory"):
        sandbox.check_memory(settings_in(tmp_path))
    (tmp_path / "cgroup.controllers").write_text("cpu memory pids\n")
    assert "70%" in sandbox.check_memory(settings_in(tmp_path))
