import errno
import os
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from warraq.core.text.alphabet import LETTERS
from warraq.device import cli
from warraq.device.commands import scan
from warraq.device.keyboard import gadget
from warraq.device.keyboard.gadget import RELEASE, report_of
from warraq.device.keyboard.layouts import keys_of, typeable
from warraq.device.runtime.events import Press

from tests.device.keyboard.computer import typed
from tests.device.service.rig import eventually, finished, running
from tests.device.service.stand_ins import picture, text_of
from tests.support import ShadeReader, write_shade

LAYOUTS = "101", "azerty", "azerty-windows"
DEVICE = {
    "keyboard.device": os.devnull,
    "keyboard.keys_per_second": 1e4,
}  # a character device, as the gadget is


class Driver:
    """As the kernel's f_hid.c: it takes `room` reports, and then gives `refusal`."""

    def __init__(self, room=10**6, refusal=errno.EAGAIN):
        self.room, self.refusal, self.reports, self.refused = room, refusal, b"", 0

    def write(self, _, report):
        if len(self.reports) >= 8 * self.room:
            self.refused += 1
            raise OSError(self.refusal, os.strerror(self.refusal))
        self.reports += report
        return len(report)


@pytest.fixture
def driver(monkeypatch):
    driver = Driver()
    monkeypatch.setattr(gadget, "os", SimpleNamespace(**vars(os) | {"write": driver.write}))
    return driver


@pytest.fixture
def scanning(tmp_path, monkeypatch):
    monkeypatch.setattr(scan, "make_reader", ShadeReader)
    files = [write_shade(tmp_path / f"{shade}.png", shade) for shade in (7, 8)]
    return lambda *flags: cli.main(["scan", *map(str, (*files, *flags))])


@pytest.mark.parametrize(("layout", "variant"), [("101", ""), ("azerty", "azerty")])
def test_every_key_gives_what_xkb_says(layout, variant):
    keys = keys_of(layout)
    assert typed(b"".join(report_of(key) + RELEASE for key in keys.values()), variant) == "".join(keys)


def test_the_azerty_of_windows_has_its_own_place_for_one_letter():
    linux, windows = keys_of("azerty"), keys_of("azerty-windows")
    assert [symbol for symbol in LETTERS + "0123456789.،؟" if linux[symbol] != windows[symbol]] == ["ذ"]
    assert windows["ذ"] == linux["\\"]


@given(st.text(), st.sampled_from(LAYOUTS))
def test_any_text_takes_only_keys_that_write(text, layout):
    usages = {keys_of(layout)[symbol].usage for symbol in typeable(text + "\t\x1b\x08\x7f", layout)[0]}
    assert usages <= {*range(0x04, 0x29), *range(0x2C, 0x39)}  # no Escape, Backspace, Tab or Caps Lock


def test_what_the_layout_lacks():
    assert typeable("ﻻ ٥٪ «پ» Ab\ufffd\u200f", "101") == ('لا 5% "ب" ___', "Ab\ufffd")
    assert all(typeable(LETTERS, layout) == (LETTERS, "") for layout in LAYOUTS)


@pytest.mark.parametrize(("enter", "text"), [("true", "لون 7\nلون 8"), ("false", "لون 7 لون 8")])
def test_a_plain_file_stands_in(scanning, tmp_path, enter, text):
    assert scanning("--keyboard", tmp_path / "keys", f"--set=keyboard.enter={enter}") == 0
    assert typed((tmp_path / "keys").read_bytes()) == text


def test_a_missing_gadget_or_an_input_is_refused_before_any_page(scanning, tmp_path, capsys):
    assert scanning("--keyboard", tmp_path / "no/hidg0") == 4
    assert scanning("--keyboard", tmp_path / "7.png") == 2
    printed = capsys.readouterr()
    assert "--handheld" in printed.err and not printed.out


def test_a_sleeping_computer_is_left_no_key_to_find_when_it_wakes(scanning, driver, capsys):
    driver.room = 1
    assert scanning("--keyboard", os.devnull, "--set=keyboard.wait_seconds=0.2") == 4
    printed = capsys.readouterr()
    assert driver.reports == RELEASE and "takes no keys" in printed.err and "لون 8" in printed.out


@pytest.mark.parametrize("refusal", [errno.EAGAIN, errno.ESHUTDOWN])
def test_a_page_waits_and_goes_on_where_it_stopped(tmp_path, driver, refusal):
    driver.room, driver.refusal = 7, refusal
    with running(tmp_path, DEVICE | {"keyboard.wait_seconds": 300}) as service:
        finished(service, service.submit(picture(2), "a.png"))
        eventually(lambda: driver.refused > 1)
        driver.room = 10**6
        eventually(lambda: not service.status().unsent)
    assert typed(driver.reports) == text_of(2) + "\n"


def test_after_too_long_the_rest_is_typed_only_on_request_and_once(tmp_path, driver):
    driver.room = 7
    with running(tmp_path, DEVICE | {"keyboard.wait_seconds": 0.3}) as service:
        finished(service, service.submit(picture(2), "a.png"))
        eventually(lambda: not service.status().unsent)
        driver.room = 10**6
        eventually(lambda: len(driver.reports) == 8 * 8)  # the key that was down comes up
        assert typed(driver.reports) == text_of(2)[:3]
        service.events.send(Press("type"))
        eventually(lambda: not list((tmp_path / "state/untyped").iterdir()))
        service.events.send(Press("type"))
        finished(service, service.submit(picture(3), "b.png"))
        eventually(lambda: not service.status().unsent)
    assert typed(driver.reports) == f"{text_of(2)}\n{text_of(3)}\n"


def test_a_page_from_before_a_restart_is_not_typed_unasked(tmp_path, driver):
    driver.room, settings = 0, DEVICE | {"keyboard.wait_seconds": 300}
    with running(tmp_path, settings) as service:
        service.submit(picture(2), "a.png")
        eventually(lambda: driver.refused)
    driver.room = 10**6
    with running(tmp_path, settings) as service:
        eventually(lambda: not service.status().unsent)
        assert driver.reports == b""
        service.events.send(Press("type"))
        eventually(lambda: not list((tmp_path / "state/untyped").iterdir()))
    assert typed(driver.reports) == text_of(2) + "\n"
