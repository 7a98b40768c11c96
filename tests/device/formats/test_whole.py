import errno
import os
import stat

import pytest
from warraq.core.errors import OutputError
from warraq.device.runtime.whole_files import whole_file, write_whole


@pytest.fixture(params=["nameless draft", "named draft"], autouse=True)
def _on_any_file_system(request, monkeypatch):
    if request.param == "named draft":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)


def test_an_interrupted_file_leaves_the_old_one_and_no_draft(tmp_path):
    path = tmp_path / "page.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), whole_file(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_replacing_keeps_a_private_file_private_and_a_link_a_link(tmp_path):
    path, link = tmp_path / "page.txt", tmp_path / "latest.txt"
    path.touch(0o600)
    link.symlink_to(path)
    write_whole(link, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, link.is_symlink()) == (b"new", 0o600, True)
    assert sorted(tmp_path.iterdir()) == [link, path]


def test_what_cannot_be_a_file_is_refused_at_the_start(tmp_path):
    os.mkfifo(tmp_path / "pipe.txt")
    for path in (tmp_path, tmp_path / "pipe.txt", tmp_path / "missing" / "page.txt", tmp_path / ("ب" * 200)):
        with pytest.raises(OutputError, match="Cannot be written"), whole_file(path):
            pytest.fail("the work began")


def test_a_drive_that_goes_before_the_new_name_is_on_it_is_an_error(tmp_path, monkeypatch):
    def fail_for_folders(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(errno.EIO, "Input/output error")

    monkeypatch.setattr(os, "fsync", fail_for_folders)
    with pytest.raises(OutputError, match="Input/output error"):
        write_whole(tmp_path / "page.txt", b"text")
