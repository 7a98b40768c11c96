import os

from warraq.device.inputs.folders import pictures_in

from tests.support import write_shade


def test_natural_order_past_hidden_and_stray_files(tmp_path):
    names = ["1.png", "2", "10.PNG", "page.png", "Page 2.jpg", "page 10.png", "صفحة ٢.png", "صفحة ١٠.png"]
    for name in [*names, ".hidden.png", "._2.png"]:
        write_shade(tmp_path / name, 0)
    (tmp_path / "notes.txt").write_text("BMW")
    (tmp_path / "Thumbs.db").write_bytes(b"\xd0\xcf\x11\xe0")
    (tmp_path / "older.png").mkdir()
    os.mkfifo(tmp_path / "pipe.png")
    assert [path.name for path in pictures_in(tmp_path)] == names


def test_what_should_be_a_picture_is_kept_so_that_it_gets_reported(tmp_path):
    (tmp_path / "empty.JPG").touch()
    (tmp_path / "link.png").symlink_to("nowhere")
    assert [path.name for path in pictures_in(tmp_path)] == ["empty.JPG", "link.png"]
