"""Teaching joined writing, with a made-up hand that leaves the dots off ق and gives ف its dot below."""

import signal
import subprocess
import sys

import cv2
import numpy as np
import pytest
from warraq.core.learn.label_matching import taught_line
from warraq.core.printables import copying_sheet
from warraq.core.printables.drawing import PER_MILLIMETRE, draw_copying_page
from warraq.core.text.scoring import character_error_rate
from warraq.device.settings import Settings
from warraq.device.store.hands import list_hands
from warraq.device.store.hands.lessons import Lesson, store_lesson, stored_lines
from warraq.device.teaching.course import whole_hand

from tests.core.printables.photographs import photograph
from tests.device.commands.test_teach import labelled, saved, warraq  # noqa: F401
from tests.pictures import PROSE, typeset

# ruff: noqa: F811

ODD_HAND = str.maketrans("قرم", "فزه")


def written(text):
    return typeset(text.translate(ODD_HAND).split("\n"), margin=30)


def error(warraq, tmp_path, *flags):
    text = "\n".join(PROSE)
    return character_error_rate(
        [(text, warraq("scan", saved(tmp_path / "prose.png", written(text)), *flags)[1])]
    )


def test_lines_and_pages_teach_a_hand_and_a_wrong_label_is_skipped(warraq, tmp_path):
    page = "\n".join(copying_sheet.TEXT[8:])
    rows = [(text, written(text)) for text in copying_sheet.TEXT[:8]]
    rows += [(page.replace("\n", " "), written(page)), (PROSE[0], written(PROSE[1]))]
    folder = labelled(tmp_path / "lines", rows)
    code, out, said = warraq("teach", "Omar", folder)
    assert (code, out) == (3, "Omar: learnt 12 lines; now has 12.\n")
    assert "9.png: Not learnt: the label" in said and "kept aside" in said
    assert error(warraq, tmp_path, "--hand", "Omar") < 0.5 * error(warraq, tmp_path)
    assert warraq("teach", "Omar", folder)[1] == "Omar: learnt 0 lines; now has 12.\n"
    assert warraq("teach", "--list")[1] == "Omar\t0\t0\t12\n"


def test_a_lesson_that_brings_no_gain_leaves_the_hand_as_it_was(warraq, tmp_path):
    """Each label has a slip of its own, so that no line says anything true of another."""
    slips = [(text.replace(text[3], "غظذث"[row], 1), typeset([text])) for row, text in enumerate(PROSE[:4])]
    code, out, said = warraq("teach", "Omar", labelled(tmp_path / "slips", slips))
    assert (code, out) == (
        0,
        "Omar: learnt 0 lines; now has 0.\n",
    ) and "reads joined writing as it did" in said
    assert error(warraq, tmp_path, "--hand", "Omar") == error(warraq, tmp_path)


def test_the_copied_text_teaches_with_nothing_to_label(warraq, tmp_path):
    sheet = draw_copying_page()
    for top, text in list(zip(copying_sheet.TOPS, copying_sheet.TEXT, strict=True))[1:]:
        line = typeset([text.translate(ODD_HAND)], size=80, pitch=1.7, margin=4)
        y, right = (
            round((top + copying_sheet.MODEL_HEIGHT + 1) * PER_MILLIMETRE),
            round(194 * PER_MILLIMETRE),
        )
        paper = sheet[y : y + len(line), right - line.shape[1] : right]
        np.minimum(paper, line, out=paper)
    photo = photograph(cv2.resize(sheet, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), angle=200)
    code, out, said = warraq("teach", "Omar", saved(tmp_path / "copied.png", photo))
    assert (code, out) == (0, "Omar: learnt 11 lines; now has 11.\n") and "printed line: row 1\n" in said
    assert [line.text for line in stored_lines(tmp_path / "state", "Omar", {1})] == list(
        copying_sheet.TEXT[1:]
    )
    assert error(warraq, tmp_path, "--hand", "Omar") < 0.6 * error(warraq, tmp_path)
    code, _, said = warraq("teach", "Huda", saved(tmp_path / "blank.png", draw_copying_page()))
    assert code == 3 and "No row holds a line" in said


def test_a_kill_while_the_lesson_is_stored_leaves_the_old_hand(warraq, tmp_path):
    first, second = (labelled(tmp_path / f"{row}", [(PROSE[row], written(PROSE[row]))]) for row in (0, 1))
    warraq("teach", "Omar", first)
    before = list_hands(tmp_path / "state")
    dying = """import os, sys; from warraq.device import cli; from warraq.device.store.hands import lessons
lessons.add_samples = lambda *_: os.kill(os.getpid(), 9); cli.main(sys.argv[1:])"""
    done = subprocess.run(
        [sys.executable, "-c", dying, "teach", "Omar", second, "--state", tmp_path / "state"]
    )
    assert done.returncode == -signal.SIGKILL
    assert list_hands(tmp_path / "state") == before and before[0].lines == 1


def test_training_resumes_and_its_model_is_used_and_outlived_by_a_hand(warraq, tmp_path, monkeypatch):
    fine_tune = pytest.importorskip("warraq.device.teaching.fine_tuning", reason="needs the train extra")
    folder = labelled(tmp_path / "lines", [(text, written(text)) for text in copying_sheet.TEXT])
    train = "train", folder, "-o", tmp_path / "models", "--rounds", 7, "--set", "threads=1"
    save = fine_tune.FineTuning._save

    def save_and_stop(tuning):
        save(tuning)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(fine_tune.FineTuning, "_save", save_and_stop)
        assert warraq(*train)[0] == 130
    assert "no finished model" in warraq("scan", "--demo", "--set", f"models={tmp_path / 'models'}")[2]
    code, out, said = warraq(*train)
    assert code == 0 and "Resuming from step 25 of 39" in said and "1 lines kept aside" in out
    models = "--set", f"models={tmp_path / 'models'}"
    assert error(warraq, tmp_path, *models) < 0.7 * error(warraq, tmp_path)

    warraq("teach", "Omar", labelled(tmp_path / "own", [(PROSE[0], written(PROSE[0]))]))
    first, second = (warraq("scan", "--demo", "--hand", "Omar", *models) for _ in range(2))
    assert "Learning 1 lines of the hand Omar again" in first[2] and second[1:] == (first[1], "")
    assert warraq(*train, "--weights", folder / "0.png")[0] == 2


def test_a_hand_that_is_learnt_again_is_the_same_at_its_first_use_as_later(tmp_path):
    line = taught_line(255 - written(PROSE[0]), PROSE[0], PROSE[0])
    store_lesson(tmp_path, "Omar", Lesson(lines=[line]))
    first, later = (whole_hand(Settings(state=tmp_path), "Omar").layers for _ in range(2))
    assert first and all(
        (one.weights == other.weights).all() for one, other in zip(first, later, strict=True)
    )


def test_words_are_added_listed_and_removed(warraq):
    assert warraq("words") == (0, "", "")
    assert warraq("words", "--add", "صَفاقس", "Sfax")[1] == "Sfax\nصفاقس\n"
    assert warraq("words", "--remove", "Sfax")[1] == "صفاقس\n"
    assert warraq("words", "--add", "123")[0] == 2
