"""Known answers for pages whose text is labelled in boxes."""

import json
from types import SimpleNamespace

import pytest
from PIL import Image
from warraq.device import cli
from warraq.device.commands import evaluate
from warraq.device.evaluation.box_scores import ReadWord, Share, score_boxed
from warraq.device.inputs.boxed_folder import Label

from tests.support import page_of, write_shade

TOP, BELOW = ((0, 0), (400, 0), (400, 50), (0, 50)), ((0, 40), (400, 40), (400, 100), (0, 100))
BOX = {"polygon": [[0, 0], [40, 0], [40, 30]], "text": "باب دار 12"}
GOOD = json.dumps({"file": "1.png", "boxes": [BOX]})


def word(text, middle=20, confidence=0.9):
    return ReadWord(text, confidence, (100, middle - 10, 60, 20))


def test_tokens_are_folded_and_count_as_often_as_they_are_labelled():
    labels = [Label(TOP, "بَاب باب و دار/Café A4 ١٢ 345")]
    first = labels, [word(text) for text in ("باب", "دار،دار", "Caf", "12", "34")]
    scores = score_boxed([first, ([Label(TOP, "Café")], [word("Café"), word("باب")])])
    assert [scores[f"read_{kind}"] for kind in ("arabic", "latin", "numbers")] == [
        Share(2, 3),
        Share(1, 2),
        Share(1, 2),
    ]


def test_a_word_may_stand_half_its_shorter_side_outside_a_box():
    assert score_boxed([([Label(TOP, None)], [word("باب", 60), word("باب", 61)])])["stray"] == Share(1, 2)


def test_only_sure_words_in_labelled_boxes_alone_can_be_wrong():
    unchecked = [word("شك", confidence=0.79), word("بين", 45), word("تحت", 90), word("بعيد", 300)]
    page = [Label(TOP, "باب"), Label(BELOW, None)], [word("باب"), word("ناب", confidence=0.8), *unchecked]
    assert score_boxed([page])["sure_but_wrong"] == Share(1, 2)


@pytest.fixture
def warraq(monkeypatch, capsys, tmp_path):
    """The reader sees the picture 40 times as large, so its word is in the box only once scaled back."""
    reader = SimpleNamespace(read=lambda grey: page_of("باب", size=(1600, 1200)))
    monkeypatch.setattr(evaluate, "make_reader", lambda settings: reader)
    write_shade(tmp_path / "1.png", 1)

    def call(labels, *words):
        (tmp_path / "boxes.jsonl").write_text(labels, "utf-8-sig")
        return cli.main(["eval", str(tmp_path), *words]), *capsys.readouterr()

    return call


def test_the_report_as_text_and_as_json(warraq):
    rows = [" ".join(row.split()) for row in warraq(f"{GOOD}\r\n\r\n")[1].splitlines()]
    assert rows[:3] == ["Samples 1", "Arabic words read 50.00% 1 of 2", "Latin words read - 0 of 0"]
    code, out, _ = warraq(GOOD, "--format", "json")
    report = json.loads(out)
    assert (code, report["read_arabic"], report["read_latin"], report["stray"]) == (0, 0.5, None, 0)
    assert report["counts"]["read_numbers"] == {"count": 0, "total": 1}


def test_a_missing_picture_and_one_of_two_pages_are_counted_apart(warraq, tmp_path):
    leaf = Image.new("L", (40, 30))
    leaf.save(tmp_path / "2.tif", save_all=True, append_images=[leaf])
    labels = "\n".join(GOOD.replace("1.png", name) for name in ("1.png", "gone.png", "2.tif"))
    code, out, err = warraq(labels, "--format", "json")
    assert (code, json.loads(out)["samples"], json.loads(out)["unreadable"]) == (3, 1, 2)
    assert "gone.png: Cannot be opened" in err and "2.tif: Boxes belong to one page" in err


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("\n", "lists no picture"),
        (f"{GOOD}\n{GOOD[:-1]}", "boxes.jsonl, line 2: This is not JSON"),
        ("[]", "needs `file` and `boxes`"),
        (GOOD.replace("1.png", r"\ud800"), "needs `file` and `boxes`"),
        (GOOD.replace(", [40, 30]", ""), "three corners"),
        (GOOD.replace('"text"', '"label"'), "needs `polygon` and `text`"),
        (GOOD.replace("30", "NaN"), "A corner is not"),
        (GOOD.replace("30", '"30"'), "A corner is not"),
    ],
)
def test_a_bad_file_is_explained(warraq, labels, message):
    code, out, err = warraq(labels)
    assert (code, out) == (3, "") and message in err


def test_flags_that_do_not_apply_are_refused(warraq):
    assert warraq(GOOD, "--split", "dev")[0] == warraq(GOOD, "-o", "confusions.svg")[0] == 2


def test_a_folder_with_both_files_is_scored_by_its_table(warraq, tmp_path):
    (tmp_path / "labels.tsv").write_text("file\ttext\n1.png\tباب\n", "utf-8")
    assert json.loads(warraq(GOOD, "--format", "json")[1])["cer"] == 0
