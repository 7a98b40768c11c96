import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from warraq.core.errors import UsageError
from warraq.core.text.shaping import shaped
from warraq.device.runtime.page_warnings import ADVICE
from warraq.device.serial_line.protocol import Command, CommandParser, encode_text
from warraq.device.serial_line.small_frames import page_frames, status_frames
from warraq.device.settings import SHORTEST_FRAME, SerialSettings

PART = re.compile(rb"\x02([A-Z]+) \d+\.(\d+) (\d+)\n(.*)[0-9A-F]{8}\x03", re.DOTALL)


@given(st.text(max_size=3000), st.integers(SHORTEST_FRAME, 300), st.sampled_from([1, 2**31 - 1]))
def test_no_frame_is_too_long_and_together_they_are_the_page(text, most, page_id):
    payload = encode_text(text, "utf-8", "lf")
    frames = page_frames(page_id, payload, list(ADVICE), 1.0, most, is_utf8=True)
    kinds, numbers, _, pieces = zip(*(PART.fullmatch(frame).groups() for frame in frames), strict=True)
    assert max(map(len, [*frames, *status_frames(payload, most)])) <= most
    assert list(map(int, numbers)) == list(range(len(frames))) and (kinds[0], kinds[-1]) == (b"BEGIN", b"END")
    assert [piece.decode() for piece in pieces[1 : len(ADVICE) + 1]] == list(ADVICE)
    assert "".join(piece.decode() for piece in pieces[len(ADVICE) + 1 :]) == payload.decode()


def test_the_longest_answer_is_understood():
    assert CommandParser().feed(b"noise\nACK 2147483647.9999\r\n") == [Command("ACK", 2147483647, 9999)]


def test_shaped_text_is_joined_and_runs_from_the_left():
    names = [unicodedata.name(sign).removeprefix("ARABIC ") for sign in shaped("سلام")]
    assert names == [
        "LETTER MEEM ISOLATED FORM",
        "LIGATURE LAM WITH ALEF FINAL FORM",
        "LETTER SEEN INITIAL FORM",
    ]
    assert unicodedata.normalize("NFKC", shaped("باب (42) Ali\nThe end")) == "Ali (42) باب\nThe end"


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("لوحة Raspberry Pi (4)", "Raspberry Pi (4) ةحول"),
        ("Raspberry Pi (4)", "Raspberry Pi (4)"),
        ("باب (ثان)", "(ناث) باب"),
        ("باب \u2066a\u2069 \U0001fa77", "\U0001fa77 a باب"),
        ("Pi باب 2", "2 باب Pi"),
        ("بَاب", "با\u064eب"),
    ],
)
def test_brackets_marks_and_new_characters_keep_their_places(line, shown):
    assert "".join(unicodedata.normalize("NFKC", sign) for sign in shaped(line)) == shown


@given(st.text() | st.text("لاب َّ1a(\u2066\u200d\U0001fa77\t"), st.integers(1, 9))
def test_any_text_can_be_shaped_within_its_columns(text, columns):
    for row in shaped(text, columns).split("\n"):
        assert sum(not unicodedata.combining(sign) for sign in row.rstrip()) <= columns or not row.strip()


def test_a_narrow_screen_gets_a_lines_start_first():
    rows = unicodedata.normalize("NFKC", shaped("ذهب الولد إلى بيته", columns=10)).split("\n")
    assert [row[::-1] for row in rows] == ["ذهب الولد ", "إلى بيته  "]


@pytest.mark.parametrize("wrong", [{"frame_bytes": 20}, {"shaped": True, "encoding": "windows-1256"}])
def test_settings_that_cannot_work_are_refused(wrong):
    with pytest.raises(UsageError, match="cannot be"):
        SerialSettings(**wrong)
