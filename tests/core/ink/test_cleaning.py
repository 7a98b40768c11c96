import cv2
import numpy as np
import pytest
from warraq.core.ink.light import darkness, even_ink
from warraq.core.ink.rules import without_rules
from warraq.core.ink.runs import cell_density
from warraq.core.ink.stroke import stroke_width
from warraq.core.papers import binarisation, fidelity, noise
from warraq.core.papers.parts import find_parts
from warraq.core.papers.skew import find_skew, ink_points
from warraq.core.sheet.outline import find_sheet

from tests.pictures import PROSE, on_sheet, photograph, through_a_lens, turned, typeset


def bits(*rows):
    return np.array([[int(bit) for bit in row] for row in rows], np.uint8)


@pytest.mark.parametrize("seed", range(8))
def test_the_sheet_is_found_under_a_shadow(seed):
    picture, corners = photograph(on_sheet(typeset(PROSE)), seed, (900, 1200))
    assert np.abs(find_sheet(picture) - corners).max() < 15


def test_a_shadow_or_a_drawn_frame_is_no_sheet():
    page = on_sheet(typeset(PROSE))
    assert find_sheet(through_a_lens(page, np.random.default_rng(1))) is None
    assert find_sheet(cv2.rectangle(page, (100, 700), (1100, 1600), 0, 4)) is None


@pytest.mark.parametrize("pen", [20, 150])
def test_light_and_pen_make_no_difference_to_the_ink(pen):
    paper = np.tile(np.linspace(90, 230, 400), (100, 1))
    written = np.zeros((100, 400), bool)
    written[30:70, 20::30] = written[30:70, 21::30] = True
    ink = even_ink(darkness((paper * np.where(written, pen / 200, 1)).astype(np.uint8), 42), 42)
    assert ink[written].min() > 200 and ink[~written].max() < 40


def test_specks_go_and_dots_stay():
    ink = cv2.line(np.zeros((80, 120), np.uint8), (10, 40), (100, 40), 255, 3)
    ink[55:59, 50:54] = ink[10, 10] = 255
    mask = binarisation.fixed(ink)
    parts = find_parts(ink, mask, stroke_width(mask))
    assert stroke_width(mask) == 5
    kept = cell_density(parts.runs_of(parts.kept), mask.shape, (1, 1), 0)
    assert kept[56, 51] and mask[10, 10] and not kept[10, 10]


@pytest.mark.parametrize("angle", [-31, -2.4, 0, 12.5])
def test_skew(angle):
    mask = binarisation.fixed(255 - turned(typeset(PROSE), angle))
    assert find_skew(ink_points(mask), 3)[0] == pytest.approx(angle, abs=0.3)


def test_a_rule_goes_and_a_stroke_across_it_stays():
    ink = np.zeros((120, 600), np.uint8)
    cv2.line(ink, (0, 56), (599, 63), 120, 1, cv2.LINE_AA)
    ink[30:90, 300:303] = 255
    cleaned, _ = without_rules(ink)
    assert cleaned[30:90, 301].min() > 200 and np.delete(cleaned, np.s_[297:306], axis=1).max() < 30


def test_print_and_stretched_letters_are_no_rules():
    ink = 255 - typeset([" ".join(PROSE[:2]), "بس" + "\u0640" * 14 + "م"], size=30)
    assert np.array_equal(without_rules(ink)[0], ink)


@pytest.mark.parametrize("name", binarisation.THRESHOLDS)
def test_each_threshold_parts_two_clear_levels(name):
    truth = np.zeros((120, 120), np.uint8)
    truth[:, 5::12] = truth[:, 6::12] = 1
    ink = (20 + 190 * truth + np.random.default_rng(1).integers(-12, 13, truth.shape)).astype(np.uint8)
    assert np.array_equal(binarisation.THRESHOLDS[name](ink), truth)


def test_fuzzy_c_means_cuts_midway_between_its_clusters():
    ink = np.array([[40] * 900 + [140] * 300 + [88, 92]], np.uint8)
    assert binarisation.fuzzy_c_means(ink)[0, -2:].tolist() == [0, 1]


def test_the_three_patterns_of_sahlol_and_suen():
    assert noise.fill_bridge_clean(bits("111", "101", "111"))[1, 1] == 1
    assert noise.fill_bridge_clean(bits("100", "101", "001"))[1, 1] == 1
    assert not noise.fill_bridge_clean(bits("000", "010", "000")).any()
    assert noise.dilate(bits("000", "010", "000")).sum() == 4


def test_the_filters_calm_noise_and_keep_an_edge():
    edge = np.repeat([[60] * 20 + [200] * 20], 40, axis=0)
    noisy = (edge + np.random.default_rng(1).normal(0, 6, edge.shape)).astype(np.uint8)
    for calm in (noise.wiener, noise.median):
        assert np.abs(calm(noisy) - edge).mean() < 0.65 * np.abs(noisy - edge).mean()


def test_the_check_of_abdul_hassan_and_kadhm():
    assert fidelity.entropy(np.arange(8, dtype=np.uint8)[None]) == 3
    words = [255 - typeset([word]) for word in PROSE[0].split()]
    assert fidelity.dct_features(words[0]).shape == (120,)
    bolder = [cv2.dilate(word, np.ones((2, 2), np.uint8)) for word in words[::-1]]
    assert fidelity.nearest_inputs(words, bolder).tolist() == list(range(len(words)))[::-1]
