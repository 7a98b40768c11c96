"""Numbers that stand by themselves, where no word helps to find or to read them."""

import cv2
import numpy as np
import pytest
from warraq.core.find.finder import FoundText
from warraq.core.find.leftovers import accounted_for
from warraq.core.layout.digit_columns import settled_by_columns
from warraq.core.layout.placed_line import TrackText
from warraq.core.page import Word
from warraq.core.sheet.track import Track
from warraq.core.sheet.view import View

from tests.pictures import PROSE, font, on_sheet, typeset

TRACK = Track(np.array([[40.0, 50], [140, 50]]), height=48)


def with_dots(count, first=156, shade=0):
    page = np.full((100, 600), 255, np.uint8)
    for x in (60, 90, 130):
        cv2.line(page, (x, 34), (x, 66), 0, 3)
    for dot in range(count):
        cv2.circle(page, (first + 18 * dot, 52), 3, shade, -1)
    return page


def drawn_out(page):
    nothing = np.zeros_like(page)
    return accounted_for(FoundText(View.whole(page), 0, [TRACK], nothing, nothing, 1), page).tracks[0]


@pytest.mark.parametrize("count", [1, 4])
def test_a_track_is_drawn_out_over_the_zeros_after_it(count):
    page, last = with_dots(count), 156 + 18 * (count - 1)
    assert last + 3 < drawn_out(page).right < last + 24


@pytest.mark.parametrize(
    "page",
    [with_dots(0), with_dots(20), with_dots(3, first=200), with_dots(3, shade=190)],
    ids=["nothing", "a dotted line", "far off", "paler than the pen"],
)
def test_but_over_no_other_dots(page):
    assert drawn_out(page) is TRACK


@pytest.mark.parametrize("family", ["Amiri", "Noto Naskh Arabic", "Noto Sans Arabic"])
@pytest.mark.parametrize(
    "numbers", [["٢٥٠٠٠", "١٨٠٠", "٩٠٠٠٠", "٣٥٠", "٧٢"], ["19", "27", "140", "63", "85"]]
)
def test_a_column_of_numbers_beside_lines_of_text(reader, family, numbers):
    text, column = (typeset(lines, 34, face=font(34, family)) for lines in (PROSE, numbers))
    page = reader.read(np.minimum(on_sheet(text), on_sheet(column, at=(text.shape[1] + 100, 100))))
    assert [word for word in page.text.split() if not word.isalpha()] == numbers


def in_a_column(*texts):
    tracks = [Track(np.array([[100.0, 60 * row], [130, 60 * row]]), 40) for row in range(1, len(texts) + 1)]
    words = [(Word(text, 0.99, (0, 0, 9, 9), (0, 0, 9, 9)),) if text else () for text in texts]
    settled = settled_by_columns(dict(zip(tracks, map(TrackText, words), strict=True)))
    return [settled[track].text for track in tracks]


@pytest.mark.parametrize(
    ("read", "settled"),
    [
        (["٣", "ا", "٧", "١٢", "٤"], ["٣", "١", "٧", "١٢", "٤"]),
        (["3", "8", "O", "12"], ["3", "8", "0", "12"]),
        (["٣", "", "٧", "٢"], ["٣", "\ufffd", "٧", "٢"]),
        (["٣", "غ", "٧", "٢"], ["٣", "غ", "٧", "٢"]),
        (["ا", "ب", "ج", "د", "ه"], ["ا", "ب", "ج", "د", "ه"]),
        (["٣", "ا"], ["٣", "ا"]),
    ],
    ids=["an alef", "a Latin O", "nothing", "a true letter", "a column of letters", "too few"],
)
def test_a_column_of_numbers_settles_its_lone_glyphs(read, settled):
    assert in_a_column(*read) == settled


def test_a_long_table_with_no_borders_keeps_its_lone_digits(reader):
    page, digits = np.full((1900, 1300), 255, np.uint8), "٣٥١٧٢٩٤٦٨" * 9
    for row in range(27):
        for x, text in zip((60, 520, 800, 1080), [PROSE[row % 4][:18], *digits[3 * row :][:3]], strict=True):
            cell = typeset([text], 26, margin=4, face=font(26, "Noto Sans Arabic"))
            page &= on_sheet(cell, (1300, 1900), (x, 80 + 64 * row))
    streamed = []
    read = reader.read(page, on_line=streamed.append)
    assert "".join(filter(str.isdigit, read.text)) == digits
    assert [line.text for line in streamed] == [line.text for line in read.lines]
