import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from warraq.device.settings import Settings
from warraq.device.settings_file import KEYS, load_settings

from tests.support import ROOT, needs

DEPLOY = ROOT / "deploy"
EXAMPLE = DEPLOY / "warraq.toml"


def test_the_example_settings_show_every_key_with_its_default(tmp_path):
    uncommented = re.sub(r"(?m)^# (?=\w+ = )", "", EXAMPLE.read_text())
    shown, section = set(), ""
    for heading, key in re.findall(r"(?m)^(?:\[(\w+)\]|(\w+) = )", uncommented):
        section = f"{heading}." if heading else section
        shown |= {section + key} if key else set()
    assert shown == {"version", *KEYS}

    (tmp_path / "all.toml").write_text(uncommented)
    defaults = Settings(state=Path("/var/lib/warraq"))
    expected = replace(defaults, service=replace(defaults.service, output=defaults.state / "documents"))
    expected = replace(expected, service=replace(expected.service, table="xlsx"))
    assert load_settings(tmp_path / "all.toml") == load_settings(EXAMPLE) == expected


@needs("shellcheck")
def test_the_scripts_pass_shellcheck():
    scripts = [*DEPLOY.glob("*.sh"), DEPLOY / "warraq", DEPLOY / "warraq-screen", DEPLOY / "warraq-gadget"]
    result = subprocess.run(["shellcheck", *scripts], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")


@needs("systemd-analyze")
def test_systemd_accepts_the_unit_and_finds_it_hardened(tmp_path):
    unit = tmp_path / "warraq.service"  # `verify` wants the program to exist
    unit.write_text(
        (DEPLOY / unit.name).read_text().replace("/opt/warraq/current/bin/warraq", sys.executable)
    )
    for check in (["verify", "--recursive-errors=no"], ["security", "--offline=true", "--threshold=25"]):
        result = subprocess.run(["systemd-analyze", *check, unit], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        assert "warraq.service:" not in result.stderr


def test_the_installer_does_nothing_on_a_wrong_flag():
    result = subprocess.run([DEPLOY / "install.sh", "--remove"], capture_output=True, text=True)
    assert result.returncode == 2
    assert "--uninstall" in result.stderr


def boot_files(folder, *commands):
    script = "; ".join(["set -euo pipefail", f". {DEPLOY}/boot-files.sh", *commands, "echo $NEEDS_RESTART"])
    return subprocess.check_output(
        ["bash", "-c", script], env=os.environ | {"BOOT": str(folder)}, text=True
    ).strip()


@pytest.mark.parametrize("line", ["root=/dev/x rootwait", "cgroup_enable=memory cgroup_disable=memory"])
def test_the_memory_controller_is_turned_on_once_and_on_the_one_line(tmp_path, line):
    (tmp_path / "cmdline.txt").write_bytes(f"{line}\r\n".encode())
    assert [boot_files(tmp_path, "enable_memory_controller") for _ in range(2)] == ["true", "false"]
    assert (tmp_path / "cmdline.txt").read_bytes() == f"{line} cgroup_enable=memory\n".encode()


def test_the_overlays_are_added_once_and_can_be_taken_out(tmp_path):
    (config := tmp_path / "config.txt").write_text(before := "[cm4]\notg_mode=1\n")
    boot_files(tmp_path, "add_handheld_overlays", "add_handheld_overlays")
    assert config.read_text().count("dwc2") == config.read_text().count("[all]") == 1
    boot_files(tmp_path, "remove_handheld_overlays")
    assert config.read_text() == before


@pytest.mark.parametrize(
    "text",
    [EXAMPLE.read_text().replace('# low_battery = ""', "low_battery = 5"), "[pins]\nlow_battery = 5"],
    ids=["new", "old"],
)
def test_the_handheld_settings_fill_in_only_what_the_owner_has_not_set(tmp_path, text):
    (file := tmp_path / "warraq.toml").write_text(text)
    boot_files(tmp_path, *[f"fill_in_handheld_settings {file}"] * 2)
    settings = load_settings(file)
    assert (settings.pins.low_battery, settings.pins.second_button, settings.camera.aim) == (5, 23, "speech")
    assert settings.speech.speak and settings.keyboard.device and settings.service.triggers == ("button",)
    assert f"PathExists={settings.power.command[-1]}\n" in (DEPLOY / "warraq-power-off.path").read_text()


def test_the_gadget_describes_reports_of_8_bytes(tmp_path):
    (tmp_path / "udc/3f980000.usb").mkdir(parents=True)
    places = {"GADGETS": str(tmp_path), "CONTROLLERS": str(tmp_path / "udc")}
    subprocess.run([DEPLOY / "warraq-gadget"], env=os.environ | places, check=True)
    assert (tmp_path / "warraq/UDC").read_text() == "3f980000.usb\n"
    descriptor = (tmp_path / "warraq/configs/c.1/hid.usb0/report_desc").read_bytes()
    size, count, input_item, latest, bits = 0x75, 0x95, 0x81, {}, 0
    for item, value in zip(descriptor[:-1:2], descriptor[1::2], strict=True):
        latest[item] = value
        bits += latest[size] * latest[count] if item == input_item else 0
    assert (bits, len(descriptor), descriptor[-1]) == (64, 63, 0xC0)
