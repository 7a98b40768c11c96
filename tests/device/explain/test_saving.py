from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from lxml import html
from PIL import Image
from warraq.core.errors import OutputError
from warraq.device.explain import check_folder, write_explanation

from tests.support import ROOT, page_of, run


def stage(name, red=0, title="Title", caption="Caption"):
    return SimpleNamespace(
        name=name, title=title, caption=caption, picture=np.full((4, 6, 3), (red, 0, 9), np.uint8)
    )


def parsed(folder):
    return html.fromstring((folder / "index.html").read_bytes())


def test_pages_of_one_name_share_the_page_and_overwrite_nothing(tmp_path):
    folder = tmp_path / "new" / "stages"
    for red, text in ((10, "الأولى"), (20, "الثانية")):
        write_explanation(
            folder, "same.jpg", page_of(text), [stage("ink", red), stage("Skew curve", red + 1)]
        )
    page = parsed(folder)
    pictures = page.xpath("//img/@src")
    assert pictures == ["001-01-ink.png", "001-02-skew-curve.png", "002-01-ink.png", "002-02-skew-curve.png"]
    assert [Image.open(folder / name).getpixel((0, 0)) for name in pictures] == [
        (red, 0, 9) for red in (10, 11, 20, 21)
    ]
    assert page.xpath("//*[@dir='rtl']/p/text()") == ["الأولى", "الثانية"]
    anchors = page.xpath("//@id")
    assert len(set(anchors)) == len(anchors)
    assert set(page.xpath("//a/@href")) == {*pictures, *(f"#{anchor}" for anchor in anchors)}


def test_names_and_text_stay_text(tmp_path):
    markup = '"><script>x</script><!-- more pages -->'
    for _ in range(2):
        write_explanation(tmp_path, markup + "\udcff", page_of(markup), [stage("../up", 0, markup, markup)])
    page = parsed(tmp_path)
    assert not page.xpath("//script") and len(page.xpath("//article")) == 2
    assert page.xpath("//h2//text()")[0] == markup + "\ufffd" and page.xpath("//img/@alt")[0] == markup
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        "001-01-up.png",
        "002-01-up.png",
        "index.html",
    ]


def test_someone_elses_page_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(OutputError, match="left alone"):
        write_explanation(tmp_path, "a.jpg", page_of(), [stage("ink")])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    with pytest.raises(OutputError, match="Cannot be written"):
        check_folder(tmp_path / "index.html")


def test_scan_explains_the_sample(tmp_path):
    result = run("scan", ROOT / "device" / "sample.jpg", "--explain", tmp_path)
    assert result.returncode == 0, result.stderr
    page = parsed(tmp_path)
    assert page.xpath("//img/@src") == sorted(path.name for path in tmp_path.glob("*.png"))
    stages = [Path(source).stem.split("-")[-1] for source in page.xpath("//img/@src")]
    assert stages == ["sheet", "finder", "lines", "bands", "ink", "strips", "chances", "language", "words"]
    assert page.xpath("//*[@dir='rtl']/p/text()") == result.stdout.splitlines()
