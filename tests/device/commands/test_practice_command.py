import json

import cv2
import numpy as np
import pypdfium2
from warraq.core.printables.practice_sheet import cells_of
from warraq.device import cli
from warraq.device.dictation.marked_page import COLOURS

from tests.core.practice.sheets import typeset, write
from tests.core.printables.photographs import SCALE, photograph


def test_a_sheet_is_printed_filled_in_and_handed_back(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["sheet", "--practice", "د", "ب ت ث", "-o", "blank.pdf"]) == 0
    printed = pypdfium2.PdfDocument("blank.pdf")
    assert len(printed) == 2
    sheet = printed[0].render(SCALE * 25.4 / 72, grayscale=True).to_numpy().squeeze().copy()
    for cell, written in zip(cells_of(["د"])[2:], "دذ", strict=False):
        write(sheet, cell, typeset(written), size=18)
    cv2.imwrite("filled.jpg", photograph(sheet, angle=90))
    cv2.imwrite("desk.jpg", np.full((600, 800), 120, np.uint8))
    capsys.readouterr()

    assert cli.main(["practice", "desk.jpg", "filled.jpg", "-o", "marked.pdf", "--format", "json"]) == 3
    out, errors = capsys.readouterr()
    report = json.loads(out)
    assert "desk.jpg, page 1: Found 0 of the 4 corner marks" in errors
    assert (report["source"], report["stars"], report["out_of"]) == ("filled.jpg", 4, 6)
    assert [(each["cell"], each["hint"]) for each in report["attempts"]] == [(2, "good"), (3, "dot_extra")]
    (marked,) = pypdfium2.PdfDocument("marked.pdf")
    pixels = np.array(marked.render(3).to_pil().convert("RGB"), int)
    assert all((np.abs(pixels - COLOURS[each]).sum(axis=2) < 60).any() for each in ("right", "wrong"))

    assert cli.main(["practice", "filled.jpg"]) == 0
    assert capsys.readouterr().out == "filled.jpg: 4/6 stars\n\tد\tgood, dot_extra\n"


def test_a_pile_with_no_sheet_leaves_the_earlier_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    cv2.imwrite("desk.jpg", np.full((600, 800), 120, np.uint8))
    (tmp_path / "marked.pdf").write_text("earlier")
    assert cli.main(["practice", "desk.jpg", "-o", "marked.pdf"]) == 3
    assert "nothing was marked" in capsys.readouterr().err
    assert (tmp_path / "marked.pdf").read_text() == "earlier"
    assert cli.main(["practice", "desk.jpg", "-o", "marked.docx"]) == 2
