"""What the finder misses is still read, what is no writing is not, and a page that is cut says so."""

import cv2
import numpy as np
import pytest
from warraq.core.find.finder import FoundText
from warraq.core.find.leftovers import accounted_for
from warraq.core.sheet.outline import find_sheet
from warraq.core.sheet.track import UNSEEN, Track
from warraq.core.sheet.view import View

from tests.core.layout.test_reading_order import table
from tests.core.reading import assert_reads
from tests.limits import known_to_fail
from tests.pictures import PROSE, on_sheet, photograph, smooth_field, typeset


def test_a_word_that_has_no_track_gets_one_and_a_rule_does_not():
    page = on_sheet(typeset([PROSE[0], " ", "دمشق"]), (1000, 600))
    cv2.line(page, (100, 520), (900, 520), 0, 2)
    found, nothing = Track(np.array([(310.0, 205), (880, 205)]), 64), np.zeros_like(page)
    first, second = accounted_for(FoundText(View.whole(page), 0, [found], nothing, nothing, 1), page).tracks
    assert 280 <= first.left <= found.left and first.right == found.right  # its ink begins at 280
    assert second.score == UNSEEN
    assert second.middle == pytest.approx((838, 378), abs=14)


def test_a_line_that_was_found_in_part_is_followed_to_its_end_close_over_the_next():
    page = on_sheet(typeset(PROSE[:1], 30, margin=10), (1000, 400), (60, 100))
    page = cv2.erode(page, np.ones((2, 2), np.uint8))  # one pen writes both lines
    left, top, width, height = cv2.boundingRect(255 - page)
    page &= on_sheet(typeset(PROSE[1:2], 50, margin=10), (1000, 400), (60, 134))
    half = Track(np.array([(left + width / 2, top + height / 2), (left + width, top + height / 2)]), 40)
    below, nothing = Track(np.array([(200.0, top + 84), (930, top + 84)]), 66), np.zeros_like(page)
    found = FoundText(View.whole(page), 0, [half, below], nothing, nothing, 1)
    assert accounted_for(found, page).tracks[0].left == pytest.approx(left, abs=10)


def test_the_words_between_two_tracks_go_to_only_one():
    page = on_sheet(typeset(PROSE[:1], margin=10), (1000, 400))
    left, top, width, height = cv2.boundingRect(255 - page)
    y, nothing = top + height / 2, np.zeros_like(page)
    thirds = [Track(np.array([(x, y), (x + width / 3, y)]), 58) for x in (left, left + 2 * width / 3)]
    first, second = accounted_for(FoundText(View.whole(page), 0, thirds, nothing, nothing, 1), page).tracks
    assert abs(first.right - second.left) < 40


@pytest.mark.parametrize("digits", ["٣٠١٧٥", "30175"])
def test_lone_digits_keep_their_cells(reader, digits):
    cells = [
        ["البيان", "العدد"],
        *([name, digit] for name, digit in zip(["ورق", "حبر", "قلم", "دواة", "مسطرة"], digits, strict=True)),
    ]
    (block,) = reader.read(on_sheet(table(cells))).blocks
    assert block.rows == cells


def test_heads_on_their_sides_are_read(reader):
    picture = table([["", "", ""], ["خالد", "٩٢", "٧٤"], ["سعاد", "٨١", "٦٨"]], 220, 240)
    for column, head in enumerate(["الاسم", "الحساب", "القراءة"]):
        word = typeset([head], 40, margin=8)
        picture &= on_sheet(np.rot90(word) if column else word, picture.shape[::-1], (60 + 220 * column, 40))
    assert reader.read(on_sheet(picture)).lines[0].text == "الاسم الحساب القراءة"


@pytest.mark.parametrize("size", [1.0, 1.8])
def test_a_row_of_vowel_marks_is_no_line(reader, size, request):
    page, noise = typeset(PROSE[:3], pitch=3.2), np.random.default_rng(1)
    shapes = (
        [(0, 8), (12, 0)],
        [(0, 0), (3, 9), (6, 3), (9, 9), (12, 0)],
        [(10, 5), (5, 1), (9, -2), (11, 4), (1, 12)],
    )
    for row, x in ((row, x) for row in range(3) for x in np.arange(110, page.shape[1] - 70, 20 * size)):
        points = size * np.array(shapes[noise.integers(3)]) + (x, 88 + 141 * row - 8 * size)
        cv2.polylines(page, [points.astype(np.int32)], False, 0, 2, cv2.LINE_AA)
    if size > 1:
        known_to_fail(request, "a close row of vowel marks as large as letters is read as a line")
    assert assert_reads(reader, page, PROSE[:3]).warnings == []


def test_punch_holes_are_not_read(reader):
    page = on_sheet(typeset(PROSE * 2), at=(90, 100))
    for y in (250, 600, 950):
        cv2.circle(page, (1185, y), 20, 60, -1, cv2.LINE_AA)
        cv2.circle(page, (1190, y), 17, 240, -1, cv2.LINE_AA)
    assert assert_reads(reader, photograph(page, 1, (1800, 2400))[0], PROSE * 2, 0.01).warnings == []


def test_a_photograph_is_a_picture_in_its_place(reader, request):
    noise, page = (
        np.random.default_rng(2),
        on_sheet(typeset(PROSE[:2])) & on_sheet(typeset(PROSE[2:]), at=(60, 780)),
    )
    page[420:760, 500:900] = (110 + 45 * smooth_field(noise, (340, 400), (5, 5))).clip(0, 255)
    blocks = reader.read(page).blocks
    assert [block.kind for block in blocks if block.kind != "picture"] == ["paragraph", "paragraph"]
    known_to_fail(request, "the finder takes a smooth picture with no detail for a shadow")
    assert [block.kind for block in blocks] == ["paragraph", "picture", "paragraph"]
    assert blocks[1].box == pytest.approx((500, 420, 400, 340), abs=30)


@pytest.mark.parametrize(
    ("side", "part"),
    [("left", np.s_[:, 330:]), ("right", np.s_[:, :-250]), ("top", np.s_[190:]), ("bottom", np.s_[:-112])],
)
@pytest.mark.parametrize("quarters", [0, 1])
def test_writing_that_runs_off_the_picture_says_where(reader, side, part, quarters):
    page = reader.read(np.rot90(typeset(PROSE * 2)[part], quarters))
    assert page.cut_off == (side,) and "cut_off" in page.warnings


def test_a_sheet_on_a_desk_that_runs_off_the_picture_is_cut_off(reader):
    picture, _ = photograph(on_sheet(typeset(PROSE * 3)), 1)
    half = np.ascontiguousarray(picture[:, picture.shape[1] // 2 :])
    assert find_sheet(half)[[0, 3], 0].tolist() == [0, 0] and reader.read(half).cut_off == ("left",)


def test_a_page_that_is_cropped_closely_is_not_cut_off(reader):
    page = typeset(PROSE * 2)
    x, y, width, height = cv2.boundingRect(255 - page)
    assert reader.read(page[y - 3 : y + height + 3, x - 3 : x + width + 3]).warnings == []
