import json

import cv2
import numpy as np
import pypdfium2
import pytest
from warraq.device.cli import main
from warraq.device.store.hands import load_hand

from tests.core.printables.photographs import blank_sheet, box_of, filled_sheet, key_ink, photograph, write


@pytest.fixture
def warraq(tmp_path, capsys):
    def run(*words):
        return main([*map(str, words), "--state", str(tmp_path / "state")]), *capsys.readouterr()

    return run


def saved(path, grey):
    path.write_bytes(cv2.imencode(".png", grey)[1].tobytes())
    return path


def labelled(folder, rows):
    folder.mkdir()
    for number, (_, grey) in enumerate(rows):
        saved(folder / f"{number}.png", grey)
    table = "".join(f"{number}.png\t{label}\n" for number, (label, _) in enumerate(rows))
    (folder / "labels.tsv").write_text(f"file\ttext\n{table}", "utf-8")
    return folder


def test_the_printed_sheet_is_a4_and_can_be_taught_from(warraq, tmp_path):
    assert warraq("sheet", "-o", tmp_path / "sheet.PDF")[:2] == (0, "")
    page = pypdfium2.PdfDocument(tmp_path / "sheet.PDF")[0]
    assert np.array(page.get_size()) * 25.4 / 72 == pytest.approx((210, 297), abs=0.2)
    printed = np.array(page.render(scale=6 * 25.4 / 72).to_pil().convert("L"))
    write(printed, box_of("ص", 2), key_ink("ص"))
    assert warraq("teach", "Omar", saved(tmp_path / "photo.png", photograph(printed, angle=100)))[0] == 0
    assert load_hand(tmp_path / "state", "Omar").letters == ("ص",)


def test_the_sheet_says_why_it_cannot_be_saved(warraq, tmp_path):
    assert warraq("sheet", "-o", tmp_path / "sheet.docx")[0] == 2
    assert warraq("sheet", "-o", tmp_path / "nowhere" / "sheet.png")[0] == 4
    assert not list(tmp_path.iterdir())


def test_teach_report_list_and_remove(warraq, tmp_path):
    sheet = saved(tmp_path / "sheet.png", filled_sheet(leave=[("ب", 2), ("ة", 1), ("ة", 2), ("ة", 3)]))
    code, out, said = warraq("teach", "ليلى", tmp_path / "missing.jpg", sheet)
    assert (code, out) == (3, "ليلى: learnt 146 samples; now has 146, of 49 letters.\n")
    assert "missing.jpg: Cannot be opened" in said
    assert "Not learnt, empty: ب (box 2), ة (box 1, 2, 3)" in said and "No sample yet of: ة\n" in said
    assert warraq("teach", "--list") == (0, "ليلى\t49\t146\n", "")
    assert warraq("teach", "--remove", "ليلى")[0] == 0
    assert warraq("teach", "--list") == (0, "", "")


def test_a_blank_sheet_makes_no_hand(warraq, tmp_path):
    code, _, said = warraq("teach", "Omar", saved(tmp_path / "blank.png", blank_sheet()))
    assert code == 3 and "No box holds a letter" in said
    assert not (tmp_path / "state").exists()


def test_a_labelled_folder_with_labels_as_people_type_them(warraq, tmp_path):
    letter, paper = 255 - key_ink("ب"), np.full((60, 60), 255, np.uint8)
    mesh = paper.copy()
    mesh[10:50:5, 10:50] = mesh[10:50, 10:50:5] = 0
    labels = ["هـ", "\ufefb", "3", "۴", "ا\u0654", "كتاب"]
    folder = labelled(
        tmp_path / "letters", [(label, letter) for label in labels] + [("ج", paper), ("د", mesh)]
    )
    code, _, said = warraq("teach", "Omar", folder)
    assert load_hand(tmp_path / "state", "Omar").letters == ("ه", "لا", "٣", "٤", "أ")
    assert code == 3 and "'كتاب' does not fit its picture" in said
    assert "6.png: Not learnt, empty." in said and "7.png: Not learnt, scribbled over." in said


def test_a_taught_hand_changes_what_is_read(warraq, tmp_path):
    """Many writers leave the dots off yeh, so only the hand can tell which letter this is."""
    undotted = 255 - key_ink("ى")
    picture = saved(
        tmp_path / "new.png", cv2.resize(undotted, None, fx=0.7, fy=0.6, interpolation=cv2.INTER_AREA)
    )

    def chance_of_maqsura(name, taught_as):
        assert warraq("teach", name, labelled(tmp_path / name, [(taught_as, undotted)]))[0] == 0
        page = json.loads(warraq("scan", picture, "--layout=glyph", "--format=json", "--hand", name)[1])
        return page["confidence"] if page["text"] == "ى" else 0

    assert chance_of_maqsura("Huda", "ى") > chance_of_maqsura("Omar", "ي")


@pytest.mark.parametrize(
    "words",
    [(), ("Omar",), ("--remove",), ("--list", "Omar"), ("--remove", "Omar", "a.jpg"), ("../x", "a.jpg")],
)
def test_wrong_usage(warraq, words):
    code, out, said = warraq("teach", *words)
    assert (code, out, said.count("\n")) == (2, "", 1)
