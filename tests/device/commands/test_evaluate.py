"""Known answers, from a reader that says what each grey is to be read as."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
from lxml import etree
from warraq.device import cli
from warraq.device.commands import evaluate

from tests.support import page_of, write_shade

READINGS = ["ب", "ت", "\ufffd", "", "أ", "كتب الولد ١٢", "ذهب"]


@pytest.fixture
def layouts():
    return []


@pytest.fixture
def warraq(monkeypatch, capsys, tmp_path, layouts):
    def make_reader(settings):
        layouts.append(settings.options.layout)
        return SimpleNamespace(read=lambda grey: page_of(READINGS[grey[0, 0]]))

    monkeypatch.setattr(evaluate, "make_reader", make_reader)
    monkeypatch.chdir(tmp_path)
    images = np.uint8([0, 0, 1, 2, 3, 4, 1]).reshape(-1, 1, 1)
    np.savez("set.npz", images=images, char=list("ببببباث"), split=["dev"] * 6 + ["train"])
    for shade in (5, 6):
        write_shade(tmp_path / f"{shade}.png", shade)
    (tmp_path / "labels.tsv").write_text("file\ttext\n5.png\tكَتَبَ الوالد\\n12\n6.png\tذهت\n", "utf-8")
    return lambda *words: (cli.main(["eval", *words]), *capsys.readouterr())


def test_letters_get_three_rates_and_a_row_each(warraq):
    code, out, _ = warraq("set.npz", "--split", "dev", "--format", "json")
    assert code == 0
    assert json.loads(out) == {
        "samples": 6,
        "unreadable": 0,
        "recognition_rate": 3 / 6,
        "rejection_rate": 2 / 6,
        "error_rate": 1 / 6,
        "letters": [
            {"letter": "ا", "count": 1, "right": 1, "read_as": {}},
            {"letter": "ب", "count": 5, "right": 2, "read_as": {"\ufffd": 2, "ت": 1}},
        ],
    }


def test_text_gets_character_and_word_error_rates(warraq):
    report = json.loads(warraq(".", "--format", "json")[1])
    assert (report["cer"], report["wer"]) == (2 / 16, 2 / 4)
    assert {row["letter"]: row["read_as"] for row in report["letters"] if row["read_as"]} == {
        "ا": {"": 1},
        "ت": {"ب": 1},
    }


def test_single_letters_are_read_as_glyphs_unless_told_otherwise(warraq, layouts):
    for words in (["set.npz"], ["set.npz", "--layout", "page"], ["."], [".", "--layout", "line"]):
        warraq(*words)
    assert layouts == ["glyph", "page", "page", "line"]


def test_the_table_and_the_picture(warraq):
    rows = [
        row.split() for row in warraq("set.npz", "--split", "dev", "-o", "confusions.svg")[1].splitlines()
    ]
    assert ["Recognition", "rate", "50.00%"] in rows
    assert ["5", "40.0%", "ب", "as", "(rejected)", "x2,", "as", "ت", "x1"] in rows
    labels = etree.parse("confusions.svg").findall("{*}text")
    columns = {label.get("x"): label.text for label in labels[1:9:2]}
    assert [(columns[cell.get("x")], cell.text) for cell in labels[9:]] == [
        ("ا", "1"),
        ("ب", "2"),
        ("ت", "1"),
        ("✕", "2"),
    ]


def test_an_unreadable_picture_is_reported_and_counted_apart(warraq, tmp_path):
    (tmp_path / "5.png").unlink()
    code, out, err = warraq(".", "--format", "json")
    assert (code, json.loads(out)["samples"], json.loads(out)["unreadable"]) == (3, 1, 1)
    assert "5.png" in err


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["set.npz", "--split", "test"], 2, "Use one of: dev, train"),
        ([".", "--split", "dev"], 2, "leave out --split"),
        ([".", "-o", "5.png"], 2, "SVG"),
        ([".", "-o", "gone/confusions.svg"], 4, "Cannot be written"),
        (["5.png"], 3, "neither a labelled folder"),
        (["pickled.npz"], 3, "neither a labelled folder"),
        (["gone.npz"], 3, "No such file"),
    ],
)
def test_mistakes_are_caught_before_any_reading(warraq, layouts, words, code, message):
    np.savez("pickled.npz", images=np.zeros((1, 2, 2), np.uint8), char=np.array(["ب"], object))
    done = warraq(*words)
    assert (done[0], layouts) == (code, []) and message in done[2]
