"""What is not there at boot, or goes away, is waited for."""

import os
from pathlib import Path

import pytest
from warraq.device.runtime import drives
from warraq.device.sources import watched_folder
from warraq.device.web import listening

from tests.device.service.rig import documents, drop, eventually, running
from tests.device.service.stand_ins import picture, text_of
from tests.device.web.rig import serving


@pytest.fixture
def mounted(monkeypatch):
    """The folders that count as mount points."""
    folders, is_mount = set(), os.path.ismount
    monkeypatch.setattr(os.path, "ismount", lambda path: path in folders or is_mount(path))
    return folders


def test_a_watched_folder_that_comes_late(tmp_path):
    with running(tmp_path, {"service.watch": tmp_path / "in"}) as service:
        assert "Make or mount it" in eventually(lambda: service.status().problems.get("watch"))
        (tmp_path / "in").mkdir()
        drop(tmp_path / "in", "a.png", picture(2))
        assert eventually(lambda: documents(tmp_path)) == [text_of(2)]


def test_where_no_lease_can_be_had_a_file_must_rest_longer(tmp_path, monkeypatch):
    monkeypatch.setattr(watched_folder, "_is_being_written", lambda _: None)
    monkeypatch.setattr(watched_folder, "_UNSURE_WAIT", 10**6)
    (tmp_path / "in").mkdir()
    drop(tmp_path / "in", "a.png", picture(2))
    with running(tmp_path, {"service.watch": tmp_path / "in"}) as service:
        service.submit(picture(3), "later.png")
        assert eventually(lambda: documents(tmp_path)) == [text_of(3)]
        monkeypatch.setattr(watched_folder, "_UNSURE_WAIT", 1)
        eventually(lambda: len(documents(tmp_path)) == 2)


def test_a_web_address_that_comes_late(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(listening, "_is_up", lambda _: False)
    with serving(tmp_path) as stand:
        assert "no address" in stand.service.status().problems["web"]
        stand.service.submit(picture(2), "a.png")
        eventually(lambda: documents(tmp_path) and not stand.service.status().problems)
    assert "The page is at" in capsys.readouterr().err


@pytest.mark.parametrize("known_by", ["fstab", "its place", "having been seen"])
def test_documents_wait_for_a_stick_and_none_goes_under_its_mount_point(
    tmp_path, monkeypatch, mounted, known_by
):
    (stick := tmp_path / "out").mkdir()
    if known_by == "fstab":
        (tmp_path / "fstab").write_text(f"# a comment\nLABEL=SCANS {stick} vfat nofail 0 0\n")
        monkeypatch.setattr(drives, "FSTAB", tmp_path / "fstab")
    elif known_by == "its place":
        monkeypatch.setattr(drives, "REMOVABLE", [tmp_path])
    else:
        mounted.add(stick)
    with running(tmp_path) as service:
        mounted.clear()
        service.submit(picture(2), "a.png")
        assert "Plug it in" in eventually(lambda: service.status().problems.get("folder"))
        assert list(stick.iterdir()) == []
        mounted.add(stick)
        assert eventually(lambda: documents(tmp_path)) == [text_of(2)]


@pytest.mark.parametrize(
    ("file_system", "wait"), [("nfs4", "_OPEN_WAIT"), ("cifs", "_OPEN_WAIT"), ("ext4", "_UNSURE_WAIT")]
)
def test_a_lease_that_is_always_refused_holds_no_file_back_for_ever(tmp_path, monkeypatch, file_system, wait):
    monkeypatch.setattr(watched_folder, "_is_being_written", lambda _: True)
    monkeypatch.setattr(watched_folder, "_file_system_of", lambda _: file_system)
    for name in ("_OPEN_WAIT", "_UNSURE_WAIT"):
        monkeypatch.setattr(watched_folder, name, 10**9 if name == wait else 2)
    (tmp_path / "in").mkdir()
    drop(tmp_path / "in", "a.png", picture(2))
    with running(tmp_path, {"service.watch": tmp_path / "in"}):
        assert eventually(lambda: documents(tmp_path)) == [text_of(2)]


def test_a_files_own_file_system_is_found():
    with Path("/proc/self/status").open("rb") as file:
        assert watched_folder._file_system_of(file) == "proc"
