"""`warraq scan --recursive IN --out-dir OUT`, with a reader that only names a picture's grey."""

import os
import subprocess
from pathlib import Path, PurePath

import pytest
from PIL import Image
from warraq.device import cli
from warraq.device.commands import scan
from warraq.device.destinations.stems import stems_for

from tests.device.service.rig import eventually
from tests.support import WARRAQ_WITH_SHADES, ShadeReader, run, with_peak_bytes, write_shade

ARCHIVE = "scan", "--recursive", "in", "--out-dir", "out"


@pytest.fixture
def archive(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(scan, "make_reader", ShadeReader)
    monkeypatch.chdir(tmp_path)
    return lambda *words: (cli.main([*ARCHIVE, *words]), *capsys.readouterr())


def fill(shades):
    for name, shade in shades.items():
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        write_shade(Path("in", name), shade)


def written(folder="out"):
    return {
        str(path.relative_to(folder)): int(path.read_text().split()[1])
        for path in Path(folder).rglob("*.txt")
    }


def test_the_tree_is_mirrored_and_one_stem_overwrites_nothing(archive):
    fill({"a.png": 1, "x/b.v2.png": 2, "x/y/c.png": 3, "x/y/C.jpg": 4, ".hidden/d.png": 5})
    Path("in/x/up").symlink_to("..")
    assert archive("--to", "pdf,TXT") == (0, "", "")
    assert written() == {"a.txt": 1, "x/b.v2.txt": 2, "x/y/c.png.txt": 3, "x/y/C.jpg.txt": 4}
    assert Path("out/x/b.v2.pdf").read_bytes().startswith(b"%PDF")


def test_stems_are_all_different():
    names = ["a.jpg", "a.png", "a.jpg.png", "b.png", "b.png", "b.png (2).tif", "A.JPG"]
    assert len({stem.casefold() for stem in stems_for(list(map(PurePath, names)))}) == len(names)


def test_only_what_is_missing_or_changed_is_read_again(archive):
    fill({"a.png": 1, "b.png": 2, "c.png": 3})
    archive()
    Path("out/a.txt").write_text("لون 9")
    Path("out/b.txt").unlink()
    fill({"c.png": 4})
    os.utime("out/c.txt", (1000, 1000))
    assert "1 of 3 inputs are done" in archive()[2]
    assert written() == {"a.txt": 9, "b.txt": 2, "c.txt": 4}


def test_a_bad_input_and_a_bad_page_are_named_at_every_run(archive):
    fill({"a.png": 1, "z.png": 2})
    Path("in/bad.jpg").write_bytes(b"not a picture")
    pages = [Image.new("L", (400, 300), shade) for shade in (7, 8)]
    pages[0].save("in/cut.tif", save_all=True, append_images=pages[1:])
    os.truncate("in/cut.tif", 200_000)
    for _ in range(2):
        code, _, said = archive()
        assert code == 3 and "bad.jpg" in said and "cut.tif, page 2" in said
        assert written() == {"a.txt": 1, "cut.txt": 7, "z.txt": 2}


def test_an_output_that_cannot_be_written_stops_no_other(archive):
    fill({"a.png": 1, "b.png": 2})
    Path("out/a.rtf").mkdir(parents=True)
    code, _, said = archive("--to", "txt,rtf")
    assert (code, written()) == (4, {"b.txt": 2}) and "a.rtf" in said


def test_results_are_never_read_as_inputs_nor_written_over_them(archive):
    fill({"a.png": 1})
    for _ in range(2):
        assert archive("--out-dir", "in/read", "--to", "pdf")[0] == 0
    assert [path.name for path in Path("in/read").iterdir()] == ["a.pdf"]
    assert archive("--out-dir", "in", "--to", "pdf")[0] == 2
    assert cli.main(["scan", "in/read/a.pdf", "--out-dir", "in/read", "--to", "pdf"]) == 2


def test_without_recursive_it_says_what_it_passed_over(archive, capsys):
    fill({"a.png": 1, "x/b.png": 2})
    assert cli.main(["scan", "in"]) == 0
    out, said = capsys.readouterr()
    assert out == "لون 1\n" and "--recursive" in said


def test_after_a_kill_no_file_is_half_written_and_the_rest_are_made(archive):
    shades = {f"{number // 50}/{number}.png": number % 200 for number in range(400)}
    fill(shades)
    with subprocess.Popen([*WARRAQ_WITH_SHADES, *ARCHIVE]) as process:
        eventually(lambda: Path("out/1").exists(), pause=0.001)
        process.kill()
    whole = {name.replace(".png", ".txt"): shade for name, shade in shades.items()}
    assert 0 < len(written()) < len(whole) and written().items() <= whole.items()
    assert "skipped" in run(*ARCHIVE, command=WARRAQ_WITH_SHADES).stderr
    assert written() == whole and not list(Path("out").rglob(".*"))


def test_an_input_costs_little_more_memory_than_its_name(archive):
    def peak(count):
        fill({f"{number}.png": 1 for number in range(count)})
        return with_peak_bytes(lambda: archive("--out-dir", f"out{count}"))[1]

    peak(2)
    assert peak(20) + 2500 * 480 > peak(500)
