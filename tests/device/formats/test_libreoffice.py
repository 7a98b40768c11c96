"""What a word processor makes of our documents."""

import re
import subprocess

import pypdfium2
import pytest
from warraq.device.formats import Scan, render
from warraq.device.settings_file import load_settings

from tests.support import invoice, needs, page_of, page_with, row_at

pytestmark = needs("soffice")

LINES = ["قبل (1987) بعد.", r"في ١٢/٠٥/٢٠٢٤ وصل «الوفد» {\par} <&>"]
CROWDED = ["سطر طويل من صفحة مزدحمة " * 4 + "انتهى"] * 45


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    pages = [page_of(*LINES, doubtful=["(1987)"]), page_of(), page_of(*CROWDED)]
    scans, settings = (
        [Scan("page", 1, page) for page in pages],
        load_settings(None, {"documents.highlight_below": 0.5}),
    )
    long_table = page_with(*(row_at(["1", "ورق أبيض من الحجم الكبير\n" * 3, "12"], 100) for _ in range(30)))
    tables = [Scan("page", 1, page) for page in (invoice(), long_table, long_table)]
    for name in ("doc", "docx"):
        (folder / f"{name}.{name}").write_bytes(render(f".{name}", scans, settings))
        (folder / f"tables-{name}.{name}").write_bytes(render(f".{name}", tables, settings))
    for target in ("pdf", "txt:Text (encoded):UTF8"):
        command = ["soffice", f"-env:UserInstallation={folder.as_uri()}/profile", "--convert-to", target]
        subprocess.run(
            [*command, "doc.doc", "docx.docx", "tables-doc.doc", "tables-docx.docx"],
            cwd=folder,
            check=True,
            capture_output=True,
            timeout=300,
        )
    return folder


@pytest.mark.parametrize("name", ["doc", "docx"])
def test_the_same_text(converted, name):
    text = (converted / f"{name}.txt").read_text("utf-8-sig")
    assert list(filter(None, text.splitlines())) == LINES + CROWDED


@pytest.mark.parametrize("name", ["doc", "docx"])
def test_one_sheet_a_page_set_from_right_to_left(converted, name):
    document = pypdfium2.PdfDocument(converted / f"{name}.pdf")
    assert len(document) == 3
    text = document[0].get_textpage()
    characters = "".join(chr(pypdfium2.raw.FPDFText_GetUnicode(text, at)) for at in range(text.count_chars()))

    def left_of(character):
        return text.get_charbox(re.search(re.escape(character), characters).start())[0]

    # The full stop is the test of the paragraph's direction: left to right, it would stand at the right.
    places = [left_of(character) for character in ".ع1987ق"]
    assert places == sorted(places)
    assert places[-1] > 0.85 * document[0].get_width()


@pytest.mark.parametrize("name", ["doc", "docx"])
def test_the_doubtful_word_is_yellow(converted, name):
    first, _, last = (page.render().to_numpy() for page in pypdfium2.PdfDocument(converted / f"{name}.pdf"))
    yellow_in_first, yellow_in_last = (
        (page[..., :3] == (0, 255, 255)).all(axis=2).sum() for page in (first, last)
    )
    assert yellow_in_first > 100 and yellow_in_last == 0


@pytest.mark.parametrize("name", ["doc", "docx"])
def test_a_table_runs_from_the_right_and_a_latin_line_from_the_left(converted, name):
    document = pypdfium2.PdfDocument(converted / f"tables-{name}.pdf")
    assert len(document) == 3
    text = document[0].get_textpage()
    merged, price, thanks, address = (
        text.get_charbox(text.search(word).get_next()[0])[0] / document[0].get_width()
        for word in ("المجموع", "EUR", "Merci", "info")
    )
    assert merged > 0.8 and 0.22 < price < 0.33 and thanks < 0.11 < address < 0.5
    dark = document[0].render(2, grayscale=True).to_numpy().squeeze() < 200
    rules = dark.mean(axis=1) > 0.75
    assert (rules[1:] & ~rules[:-1]).sum() == 6
