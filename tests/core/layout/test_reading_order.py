"""Tables, columns and paragraphs, from the picture on."""

import cv2
import numpy as np
import pytest
from warraq.core.layout.columns import storeys_of
from warraq.core.layout.grid import Grid
from warraq.core.layout.rows import rows_of
from warraq.core.layout.tables import find_tables
from warraq.core.sheet.track import Track

from tests.core.reading import assert_reads
from tests.pictures import PROSE, on_sheet, photograph, ruled, typeset

CELLS = [
    ["الاسم", "المدينة", "المهنة"],
    ["خالد محمود", "دمشق", "مهندس"],
    ["سعاد حسن", "", "طبيبة"],
    ["يوسف كامل", "القاهرة", "معلم"],
]


def table(cells, width=300, height=100):
    rows = [
        np.hstack(
            [on_sheet(typeset([text or " "], 40, margin=8), (width, height), (25, 4)) for text in row[::-1]]
        )
        for row in cells
    ]
    picture = np.pad(np.vstack(rows), 2, constant_values=255)
    for place in (0, 1):
        picture[1 + place :: height] = picture[:, 1 + place :: width] = 0
    return picture


def level(left, right, y, height=20):
    return Track(np.array([(left, y), (right, y)], float), height)


def table_between_paragraphs(photographed):
    sheet = on_sheet(typeset(PROSE[:2])) & on_sheet(table(CELLS), at=(120, 420))
    sheet &= on_sheet(typeset(PROSE[4:]), at=(60, 850))
    return photograph(sheet, 1)[0] if photographed else sheet


@pytest.mark.parametrize("photographed", [False, True])
def test_the_paragraphs_round_a_table_are_read_exactly(reader, photographed):
    page = reader.read(table_between_paragraphs(photographed))
    assert [line.text for line in page.lines if not line.cell_edges] == [*PROSE[:2], PROSE[4]]


@pytest.mark.parametrize("photographed", [False, True])
def test_a_table_comes_cell_by_cell_between_its_paragraphs(reader, photographed):
    page = reader.read(table_between_paragraphs(photographed))
    assert [
        [" ".join(word.text for word in cell) for cell in line.cells] for line in page.lines[2:-1]
    ] == CELLS


def test_a_cell_of_two_lines_is_read_before_the_next_cell(reader):
    picture = table([["", ""], ["", ""]], 420, 200)
    for at, lines in {
        (20, 15): ["رئيس مجلس", "إدارة الشركة"],
        (440, 50): ["التوقيع"],
        (20, 240): ["المدير"],
    }.items():
        picture &= on_sheet(typeset(lines, 40, margin=8), picture.shape[::-1], at)
    assert reader.read(on_sheet(picture)).text == "رئيس مجلس إدارة الشركة التوقيع\nالمدير"


def test_close_numbers_in_two_cells_stay_two(reader):
    cells = [["1250", "3074", "9861"], ["4017", "5523", "7390"]]
    page = reader.read(on_sheet(table(cells, 135, 96)))
    assert page.blocks[0].rows == cells
    assert [[word.text for word in line.words] for line in page.lines] == cells


def test_squared_paper_and_a_frame_are_no_tables(reader):
    sheet = on_sheet(typeset(PROSE, size=50, pitch=2))
    for picture in (
        ruled(sheet, 50, 224, squared=True),
        cv2.rectangle(sheet.copy(), (200, 80), (1200, 800), 0, 3),
    ):
        assert not any(line.cell_edges for line in assert_reads(reader, picture, most=0.03).lines)


def test_full_lines_go_on_and_a_short_one_ends_its_paragraph(reader):
    lines = [*PROSE[:2], "حتى الظهر", *PROSE[2:]]
    page = assert_reads(reader, typeset(lines), lines)
    assert [line.continues for line in page.lines] == [False, True, True, False, True, True]


def test_three_columns_come_from_the_right_and_a_footer_last():
    columns = [[level(x, x + 200, y) for y in range(0, 150, 30)] for x in (500, 250, 0)]
    footer = [level(0, 700, 200)]
    assert storeys_of([*footer, *columns[2], *columns[0], *columns[1]]) == [columns, [footer]]


def test_the_labels_and_answers_of_a_form_are_no_columns():
    tracks = [level(x, x + 70, y) for y in range(0, 150, 30) for x in (400, 100)]
    assert storeys_of(tracks) == [[tracks]]
    assert rows_of(tracks[::-1]) == [tracks[start : start + 2] for start in range(0, 10, 2)]


def test_a_track_that_goes_on_through_a_cell_with_a_broken_border_loses_nothing():
    borders = np.zeros((200, 500), np.uint8)
    borders[[20, 80, 140], 20:471] = borders[20:141, [20, 170, 320, 470]] = 1
    borders[30:70, 20] = 0  # the first row's left cell is open
    (found,), beside = find_tables([level(40, 450, 50)], Grid(borders, 1 - borders, 1.0))
    assert beside == [] and len(found.rows[0].tracks) == 3
    assert found.rows[0].tracks[-1].left == 40
