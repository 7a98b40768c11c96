"""What stands on real paper beside the text: bands, stamps, pictures, dots, and the back of the sheet."""

import cv2
import numpy as np
import pytest

from tests.core.reading import assert_reads
from tests.limits import LIMITS
from tests.pictures import PROSE, font, on_sheet, smooth_field, through_a_lens, turned, typeset

MOST = 0.03
HEADING = "حكاية الوراق"
CONTENTS = [("فاتحة الكتاب", "٧"), ("أدوات الكتابة", "١٥"), ("أسواق بغداد", "٣٦"), ("فهرس الأعلام", "٨٢")]


@pytest.fixture(params=["Amiri", "Noto Naskh Arabic", "Noto Sans Arabic"])
def set_in(request):
    def typeset_in_the_face(lines, size=40, **style):
        return typeset(lines, size, face=font(size, request.param), **style)

    return typeset_in_the_face


def stacked(*pictures):
    width = max(picture.shape[1] for picture in pictures)
    return np.vstack([on_sheet(picture, (width, len(picture)), (0, 0)) for picture in pictures])


def over(page, other):
    return cv2.multiply(page, other, scale=1 / 255)


def through_a_camera(page):
    return through_a_lens(cv2.convertScaleAbs(page, alpha=0.8, beta=30), np.random.default_rng(2))


@pytest.mark.parametrize("ground", [0, 90])
def test_a_light_heading_on_a_dark_band(reader, set_in, ground):
    body, heading = set_in(PROSE), set_in([HEADING], 52, margin=12)
    band = 255 - cv2.convertScaleAbs(
        on_sheet(heading, (body.shape[1], len(heading)), (150, 0)), alpha=1 - ground / 255
    )
    assert_reads(
        reader,
        through_a_camera(stacked(np.full((50, 9), 255, np.uint8), band, body)),
        [HEADING, *PROSE],
        MOST,
    )


@pytest.mark.parametrize("times", [3, 8])
def test_a_heading_far_larger_than_the_body(reader, set_in, times):
    page = stacked(set_in([HEADING], 28 * times, pitch=1.6), set_in(PROSE, 28))
    assert_reads(reader, page, [HEADING, *PROSE], MOST)


@pytest.mark.parametrize("is_round", [True, False])
def test_words_under_a_stamp(reader, set_in, is_round):
    page = set_in(PROSE)
    stamp, middle = np.full_like(page, 255), np.array([page.shape[1] // 2, len(page) // 2])
    for radius in (120, 98):
        if is_round:
            cv2.circle(stamp, middle.tolist(), radius, 125, 4, cv2.LINE_AA)
        else:
            corners = cv2.boxPoints((middle.tolist(), (2.6 * radius, 1.5 * radius), 17))
            cv2.polylines(stamp, [corners.astype(np.int32)], True, 125, 4, cv2.LINE_AA)
    assert_reads(
        reader, through_a_camera(over(page, stamp)), most=LIMITS["square-stamp"]["cer"]["most"] / 100
    )


def test_lines_beside_a_picture(reader, set_in):
    text, noise = set_in(PROSE, margin=30), np.random.default_rng(3)
    shape = len(text), 330
    picture = 110 + 60 * smooth_field(noise, shape, (7, 5)) + 25 * smooth_field(noise, shape, (60, 45))
    page = np.pad(np.hstack([picture.clip(0, 255).astype(np.uint8), text]), 50, constant_values=255)
    assert_reads(reader, through_a_camera(page), most=MOST)


def test_a_very_pale_stretch(reader, set_in):
    page = set_in(PROSE)
    strength = np.interp(np.arange(page.shape[1]), [220, 250, 420, 450], [1, 0.25, 0.25, 1])
    assert_reads(reader, through_a_camera((255 - (255 - page) * strength).astype(np.uint8)), most=MOST)


@pytest.mark.parametrize("strength", [0.15, 0.3])
def test_the_back_of_the_sheet_is_not_read(reader, set_in, strength):
    back = cv2.GaussianBlur(set_in(PROSE[::-1] * 2, pitch=1.7)[:, ::-1], (0, 0), 1.3)
    back = np.pad((255 - (255 - back) * strength).astype(np.uint8), 20, constant_values=255)
    front = on_sheet(set_in(PROSE[:3]), back.shape[::-1], (0, 0))
    assert_reads(reader, through_a_camera(over(front, back)), PROSE[:3], MOST)


def test_a_pale_line_on_the_front_is_read(reader, set_in):
    page = stacked(set_in(PROSE[:3], margin=20), 255 - (255 - set_in(PROSE[3:], margin=20)) // 3)
    assert_reads(reader, through_a_camera(np.pad(page, 40, constant_values=255)), most=MOST)


@pytest.mark.parametrize("pitch", [9, 24])
def test_leader_dots_are_no_zeros(reader, set_in, pitch):
    rows = []
    for title, number in CONTENTS:
        right, left = set_in([title], margin=12), set_in([number], margin=12)
        dots = np.full((len(right), 900 - right.shape[1] - left.shape[1]), 255, np.uint8)
        for x in range(6, dots.shape[1] - 4, pitch):
            cv2.circle(dots, (x, 59), 2, 0, -1, cv2.LINE_AA)
        rows.append(np.hstack([left, dots, right]))
    page = np.pad(np.vstack(rows), 50, constant_values=255)
    assert_reads(reader, page, [" ".join(row) for row in CONTENTS], MOST)


def test_writing_on_dotted_lines(reader, set_in):
    page = on_sheet(set_in(PROSE, pitch=2), (1100, 700), (100, 50))
    for y in 168 + 80 * np.arange(6):
        for x in range(60, 1040, 9):
            cv2.circle(page, (x, int(y)), 1, 60, -1, cv2.LINE_AA)
    assert_reads(reader, through_a_camera(page), most=MOST)


def test_speckled_paper(reader, set_in):
    page, noise = set_in(PROSE, margin=150), np.random.default_rng(4)
    for x, y in noise.integers(0, page.shape[::-1], (900, 2)).tolist():
        cv2.circle(page, (x, y), int(noise.integers(0, 2)), int(noise.integers(40, 170)), -1)
    assert_reads(reader, through_a_camera(page), most=MOST)


@pytest.mark.parametrize("word", ["مدرسة", "المستشفى", "كتاب"])
def test_a_lone_word_upside_down(reader, set_in, word):
    assert assert_reads(reader, turned(set_in([word], 70), 180), [word], 0).rotation == 180


@pytest.mark.parametrize("length", [12, 45])
def test_a_long_kashida_does_not_break_its_word(reader, set_in, length):
    lines = ["تشـكر الجمعية أعضاءها", "على ما قدموه من جهـد كبير", "في خدمة أهل المديـنة"]
    assert_reads(reader, set_in([line.replace("ـ", "ـ" * length) for line in lines]), lines, MOST)
