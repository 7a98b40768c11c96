"""Whole pages, as they lie under a camera."""

from functools import partial
from unittest import mock

import cv2
import numpy as np
import pytest
from warraq.core import Options, Reader
from warraq.core.ink.cleaning import clean_band
from warraq.core.page import at_size
from warraq.core.sheet.view import upright_picture

from tests.core.reading import assert_reads
from tests.pictures import PROSE, on_sheet, photograph, ruled, through_a_lens, turned, typeset
from tests.support import ROOT


def test_the_sample_photograph(reader):
    lines = (ROOT / "device/sample.txt").read_text(encoding="utf-8").splitlines()
    assert_reads(reader, cv2.imread(str(ROOT / "device/sample.jpg"))[..., ::-1], lines, most=0)


def test_the_sample_photograph_as_a_pi_warps_it(request):
    """A Pi's OpenCV lacks Intel's IPP, and rounds differently. The switch holds for one thread alone."""
    request.addfinalizer(partial(cv2.ipp.setUseIPP, cv2.ipp.useIPP()))
    cv2.ipp.setUseIPP(False)
    lines = (ROOT / "device/sample.txt").read_text(encoding="utf-8").splitlines()
    grey = cv2.imread(str(ROOT / "device/sample.jpg"), cv2.IMREAD_GRAYSCALE)
    assert Reader(Options(threads=1)).read(grey).text.splitlines() == lines


@pytest.mark.parametrize("rules", [{}, {"squared": True}, {"shade": 120}])
def test_writing_that_sits_on_rules(reader, rules):
    page = ruled(on_sheet(typeset(PROSE, size=50, pitch=2)), 50, first=224, **rules)
    assert_reads(reader, photograph(page, 2, (1800, 2400))[0], most=0.03)


@pytest.mark.parametrize("angle", [0, 7, 44, 90, 133, 180, 226, 270, 351])
def test_any_rotation(reader, angle):
    page = assert_reads(reader, turned(typeset(PROSE), angle))
    assert abs((page.rotation - angle + 180) % 360 - 180) < 1


@pytest.mark.parametrize("quarters", [0, 1, 2, 3])
def test_each_line_is_cleaned_once_whichever_way_the_page_lies(reader, quarters):
    with mock.patch("warraq.core.reader.clean_band", wraps=clean_band) as cleaning:
        assert_reads(reader, np.rot90(typeset(PROSE), quarters))
    assert cleaning.call_count == len(PROSE)


def test_a_curved_book_page(reader):
    flat = typeset(PROSE * 2, pitch=1.6, margin=110)
    xs, ys = np.meshgrid(*(np.arange(side, dtype=np.float32) for side in flat.shape[::-1]))
    curved = cv2.remap(flat, xs, ys - 70 * (xs / flat.shape[1]) ** 3, cv2.INTER_LINEAR, borderValue=255)
    assert_reads(reader, curved, PROSE * 2)


def test_two_columns_under_a_heading_are_read_right_first(reader):
    right, left = typeset(PROSE, margin=40), typeset(PROSE[::-1], margin=40)
    columns = np.hstack([np.roll(left, 25, axis=0), right])
    heading = typeset(["حكاية الوراق والشعراء"], size=60, margin=20)
    top = on_sheet(heading, (columns.shape[1], len(heading)), ((columns.shape[1] - heading.shape[1]) // 2, 0))
    assert_reads(reader, np.vstack([top, columns]), ["حكاية الوراق والشعراء", *PROSE, *PROSE[::-1]])


def test_a_faded_stretch(reader):
    page = typeset(PROSE)
    strength = np.interp(np.arange(page.shape[1]), [200, 300, 450, 550], [1, 0.4, 0.4, 1])
    assert_reads(reader, (255 - (255 - page) * strength).astype(np.uint8))


def test_lines_that_touch(reader):
    assert_reads(reader, typeset(PROSE, pitch=1.1), most=0.05)


@pytest.mark.parametrize("size", [18, 100, 520])
def test_one_word_of_any_size_filling_the_picture(reader, size):
    word = cv2.convertScaleAbs(typeset(["مدرسة"], size, pitch=1.3, margin=size // 4), alpha=0.7, beta=40)
    assert_reads(reader, through_a_lens(word, np.random.default_rng(1)), ["مدرسة"], most=0)


def test_a_slate_against_a_light_wall(reader):
    picture, _ = photograph(on_sheet(typeset(PROSE)), seed=3)
    assert_reads(reader, 255 - picture)


@pytest.mark.parametrize(("specks", "lines"), [(5000, len(PROSE) * 3), (60_000, 0)])
def test_specks_make_no_lines(reader, specks, lines):
    page = on_sheet(typeset(PROSE * 3))
    for x, y in np.random.default_rng(1).integers(0, page.shape[::-1], (specks, 2)).tolist():
        cv2.circle(page, (x, y), 2, 30, -1)
    assert len(reader.read(page).lines) == lines


def test_small_writing_in_a_large_picture(reader):
    assert_reads(reader, on_sheet(typeset(PROSE, size=22), (3000, 4000)), most=0.03)


def test_boxes_hold_their_words_in_the_picture_and_on_the_upright_page(reader):
    picture = turned(typeset(PROSE[:3]), 90)
    page = reader.read(picture)
    flat = upright_picture(picture, page)
    for word in page.lines[1].words[:4]:
        (x, y, width, height), (left, top, across, down) = word.box, word.upright_box
        for crop in (
            np.rot90(picture[y : y + height, x : x + width], -1),
            flat[top : top + down, left : left + across],
        ):
            assert Reader(Options(layout="line")).read(np.pad(crop, 9, constant_values=255)).text == word.text
    doubled = at_size(page, (2 * page.size[0], 2 * page.size[1]))
    assert doubled.lines[0].box == tuple(2 * side for side in page.lines[0].box)


def test_threads_do_not_change_the_page():
    picture = typeset(PROSE * 2)
    assert Reader(Options(threads=3)).read(picture) == Reader(Options(threads=1)).read(picture)


RIVALS = (
    "denoise=median denoise=wiener threshold=otsu threshold=fcm threshold=bataineh mend=bridge mend=dilate"
)


@pytest.mark.parametrize(
    "rival",
    [
        *RIVALS.split(),
        "line_finder=ridges",
        "line_finder=rows",
        "baseline=landmarks",
        "slant=shear",
        "slant=skeleton",
    ],
)
def test_each_rival_method_reads_a_page(rival):
    assert_reads(
        Reader(Options(**dict([rival.split("=")]))), typeset(PROSE[:3], size=60), PROSE[:3], most=0.05
    )


@pytest.mark.parametrize(
    ("options", "names"),
    [
        ({}, "sheet finder lines bands ink strips chances language words"),
        ({"layout": "line"}, "ink strips chances language words"),
        ({"engine": "letters"}, "sheet finder lines bands ink cuts glyphs words"),
        (
            {"line_finder": "rows", "baseline": "landmarks"},
            "sheet finder skew lines bands ink skeleton baselines strips chances language words",
        ),
    ],
)
def test_the_stages_that_ran_are_drawn_and_no_others(options, names):
    _, stages = Reader(Options(**options)).explain(typeset(PROSE[:1] if "layout" in options else PROSE[:2]))
    assert " ".join(stage.name for stage in stages) == names
    assert all(stage.picture.std() > 5 for stage in stages)


def test_each_line_is_given_out_as_it_is_read(reader):
    given = []
    page = reader.read(typeset(PROSE), on_line=given.append)
    assert [line.text for line in given] == [line.text for line in page.lines] and len(given) == len(PROSE)
