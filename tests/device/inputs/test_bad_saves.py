import json

import pytest
from warraq.core.errors import InputError
from warraq.device.inputs.boxed_folder import read_boxed
from warraq.device.inputs.labelled import read_labelled
from warraq.device.runtime.text_file import read_typed

from tests.pictures import PROSE


@pytest.mark.parametrize("encoding", ["cp1256", "iso8859-6"])
@pytest.mark.parametrize("text", ["محمد", "محمد\nأحمد", "طنجة\nفاس", "علي", "باب", "مُحَمَّد", *PROSE[:2]])
def test_the_two_one_byte_encodings_are_told_apart(tmp_path, text, encoding):
    (tmp_path / "words").write_text(text, encoding)
    assert read_typed(tmp_path / "words") == text


def test_french_beside_arabic_stays_in_windows_1256(tmp_path):
    (tmp_path / "words").write_text(text := "café crème à Fès\nباب", "cp1256")
    assert read_typed(tmp_path / "words") == text


@pytest.mark.parametrize("labels", [["??? ?????"], ["باب", "12 ????"], ["?", "7"]])
def test_labels_that_saving_turned_into_question_marks_are_refused(tmp_path, labels):
    (tmp_path / "labels.tsv").write_text(
        "file\ttext\n" + "".join(f"a.png\t{each}\n" for each in labels), "utf-8"
    )
    with pytest.raises(InputError, match="labels.tsv: Saving has turned"):
        read_labelled(tmp_path)


def test_so_are_boxes_but_not_real_questions(tmp_path):
    box = {"polygon": [[0, 0], [9, 0], [9, 9]], "text": "?????"}
    (tmp_path / "boxes.jsonl").write_text(json.dumps({"file": "a.png", "boxes": [box]}))
    with pytest.raises(InputError, match="line 1: Saving has turned"):
        read_boxed(tmp_path)
    (tmp_path / "labels.tsv").write_text(
        "file\ttext\na\tQuoi ?\nb\tWhat??\nc\tمن ??\nd\t?\ne\tTOTAL AMOUNT DUE ??\n", "utf-8"
    )
    assert len(read_labelled(tmp_path)) == 5
