"""`f19f93d/` was written by that release, and must open whole in every later one."""

import shutil
from pathlib import Path

import pytest
from warraq.device.cli import main
from warraq.device.inputs.labelled import read_labelled
from warraq.device.store.hands import HandSummary, list_hands, load_hand, make_hand
from warraq.device.store.hands.learnt_words import change_words, learnt_words

from tests.device.service.rig import documents, eventually, running

HANDS = [HandSummary("Omar", 1, 1), HandSummary("ليلى", 2, 3)]


@pytest.fixture
def state(tmp_path):
    return Path(shutil.copytree(Path(__file__).parent / "f19f93d/state", tmp_path / "state"))


def test_hands_open_unchanged_and_outlive_their_migration(state):
    stored = (state / "hands.sqlite").read_bytes()
    before = load_hand(state, "ليلى")
    assert (list_hands(state), learnt_words(state)) == (HANDS, [])
    assert before.letters == tuple("ااب") and before.glyphs[:, 50].argmax(axis=1).tolist() == [10, 20, 30]
    assert (state / "hands.sqlite").read_bytes() == stored
    change_words(state, add=["صفاقس"])
    make_hand(state, "Omar")
    assert (list_hands(state), learnt_words(state)) == (HANDS, ["صفاقس"])
    assert (load_hand(state, "ليلى").glyphs == before.glyphs).all()


def test_the_journal_keeps_its_pages_corrections_and_debts(state, tmp_path):
    with running(tmp_path, {"service.keep_hours": 1e7}) as service:
        first = service.journal.get(1)
        assert (first.name, first.hand, first.warning, first.corrected) == ("درس.png", "ليلى", "dark", True)
        assert [page.text for page in service.journal.pages(1)] == ["ذهب الولد", "إلى المدرسة"]
        eventually(lambda: len(documents(tmp_path)) == 2)
    assert documents(tmp_path) == ["صفحة ثانية", "صفحة 40"]


def test_its_corrected_page_can_be_exported(state, tmp_path):
    assert main(["export", str(tmp_path / "pages"), "--state", str(state)]) == 0
    assert [(row.text, row.writer) for row in read_labelled(tmp_path / "pages")] == [("إلى المدرسة", "ليلى")]
