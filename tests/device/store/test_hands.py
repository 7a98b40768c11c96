import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest
from warraq.core.errors import OutputError, UsageError
from warraq.core.letters.hand import Hand
from warraq.device.store.hands import (
    MOST_SAMPLES,
    BadName,
    HandSummary,
    UnknownHand,
    add_to_hand,
    list_hands,
    load_hand,
    remove_hand,
)


def samples(letters, first_shade=1):
    shades = np.arange(first_shade, first_shade + len(letters), dtype=np.uint8)
    return Hand(np.tile(shades[:, None, None], (1, 128, 128)), tuple(letters))


def change_store(state, statement):
    with closing(sqlite3.connect(state / "hands.sqlite")) as store, store:
        store.execute(statement)


def test_a_hand_is_stored_added_to_listed_and_removed(tmp_path):
    add_to_hand(tmp_path, "ليلى", samples("ببت"))
    add_to_hand(tmp_path, "ليلى", samples("ث", 4))
    add_to_hand(tmp_path, "O'Neil 2", samples("ب"))
    hand = load_hand(tmp_path, "ليلى")
    assert hand.letters == tuple("ببتث") and np.array_equal(hand.glyphs, samples("ببتث").glyphs)
    assert list_hands(tmp_path) == [HandSummary("O'Neil 2", 1, 1), HandSummary("ليلى", 3, 4)]
    remove_hand(tmp_path, "ليلى")
    assert "ليلى".encode() not in (tmp_path / "hands.sqlite").read_bytes()
    for use in (load_hand, remove_hand):
        with pytest.raises(UnknownHand, match="Use one of: O'Neil 2"):
            use(tmp_path, "ليلى")


def test_looking_makes_no_file(tmp_path):
    assert list_hands(tmp_path / "state") == []
    with pytest.raises(UnknownHand, match="warraq teach"):
        load_hand(tmp_path / "state", "Omar")
    assert not list(tmp_path.iterdir())


def test_the_same_samples_are_kept_once_and_the_oldest_make_room(tmp_path):
    add_to_hand(tmp_path, "Omar", samples("تب"))
    assert add_to_hand(tmp_path, "Omar", samples("تب")).new == 0
    assert add_to_hand(tmp_path, "Omar", samples("ب" * MOST_SAMPLES, 100)).dropped == 1
    assert load_hand(tmp_path, "Omar").glyphs[:, 0, 0].tolist() == [1, *range(100, 100 + MOST_SAMPLES)]


@pytest.mark.parametrize("spelling", ["\u0627\u0654مل حسن", " أمل  حسن ", "\u200fأمل حسن"])
def test_a_name_is_found_however_it_was_typed(tmp_path, spelling):
    add_to_hand(tmp_path, "أمل حسن", samples("ب"))
    assert load_hand(tmp_path, spelling).letters == ("ب",)


@pytest.mark.parametrize(
    "name", ["", " ", "..", "../x", "/tmp/x", "a\\b", "a\nb", "a\0", "-rf", "x" * 61, "\udcff"]
)
def test_a_name_is_never_a_path(tmp_path, name):
    with pytest.raises(BadName):
        add_to_hand(tmp_path / "state", name, samples("ب"))
    for use in (load_hand, remove_hand):
        with pytest.raises(BadName):
            use(tmp_path / "state", name)
    assert not list(tmp_path.iterdir())


def test_lessons_at_the_same_moment_are_all_kept(tmp_path):
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda shade: add_to_hand(tmp_path, "Omar", samples("ب", shade)), range(6)))
    assert list_hands(tmp_path) == [HandSummary("Omar", 1, 6)]


def test_a_newer_store_is_refused_and_left_alone(tmp_path):
    add_to_hand(tmp_path, "Omar", samples("ب"))
    change_store(tmp_path, "PRAGMA user_version = 3")
    before = (tmp_path / "hands.sqlite").read_bytes()
    with pytest.raises(UsageError, match="newer Warraq"):
        load_hand(tmp_path, "Omar")
    with pytest.raises(UsageError, match="newer Warraq"):
        add_to_hand(tmp_path, "Omar", samples("ت"))
    assert (tmp_path / "hands.sqlite").read_bytes() == before


def test_damage_is_a_clear_error(tmp_path):
    add_to_hand(tmp_path, "Omar", samples("ب"))
    change_store(tmp_path, "UPDATE samples SET glyph = x'00'")
    with pytest.raises(UsageError, match="damaged"):
        load_hand(tmp_path, "Omar")
    (tmp_path / "hands.sqlite").write_bytes(b"not a database" * 99)
    with pytest.raises(UsageError, match="Cannot read the hands"):
        list_hands(tmp_path)
    with pytest.raises(OutputError, match="Cannot change the hands"):
        add_to_hand(tmp_path / "hands.sqlite", "Omar", samples("ب"))
