import cv2
import numpy as np
import pytest
from warraq.core.errors import InputError
from warraq.core.sheet import sweep
from warraq.core.sheet.sweep import join_frames
from warraq.core.sheet.sweep_thinning import thinned
from warraq.core.text.scoring import character_error_rate

from tests.hands import exposed, sweep_path, swept, view
from tests.pictures import PROSE, typeset

SMALL = 320, 240
WIDTH = 340


@pytest.fixture(scope="module")
def page():
    return typeset(PROSE)


@pytest.fixture(scope="module")
def path(page):
    return sweep_path(page, WIDTH, size=SMALL)


def test_a_sheet_swept_back_and_forth_reads_as_a_whole_one_does(page, path, reader):
    joined = join_frames(swept(page, path, WIDTH, seed=1, size=SMALL))
    assert not joined.has_gap
    assert character_error_rate([("\n".join(PROSE), reader.read(joined.page).text)]) <= 0.02


@pytest.mark.parametrize("direction", [1, -1])
def test_a_line_is_joined_from_either_end_past_smeared_frames(reader, direction):
    line, noise = typeset([" ".join(PROSE[:2])], margin=100), np.random.default_rng(2)
    stops = np.arange(150, line.shape[1] - 100, 60)[::direction]
    frames = [
        exposed(
            view(line, (x, len(line) / 2), WIDTH, size=SMALL)[0], noise, (14, 6) if count % 3 == 1 else (0, 0)
        )
        for count, x in enumerate(stops)
    ]
    joined = join_frames(frames)
    assert not joined.has_gap
    assert character_error_rate([(" ".join(PROSE[:2]), reader.read(joined.page).text)]) <= 0.02


def test_a_jump_is_a_gap_and_both_sides_of_it_are_kept(reader):
    line = typeset([" ".join(PROSE[:3])], margin=100)
    stops = [x for x in range(line.shape[1] - 170, 150, -70) if not 600 < x < 1150]
    joined = join_frames(swept(line, [(x, len(line) / 2) for x in stops], WIDTH, blurred=0, size=SMALL))
    text = reader.read(joined.page).text
    assert joined.has_gap and text.index("الوراق") < text.index("الشعراء")


def test_rows_that_do_not_meet_are_a_gap(page):
    rows = sweep_path(page, 200, row_step=1.6, size=SMALL)
    assert join_frames(swept(page, rows, 200, blurred=0, unsteady=0.2, size=SMALL)).has_gap


def test_going_over_the_page_again_keeps_hardly_any_more_frames(page, path):
    joining, kept = sweep._Sweep(), []
    for seed, way in enumerate((1, -1, 1)):
        for frame in swept(page, path[::way], WIDTH, seed, blurred=0, unsteady=0.5, size=SMALL):
            joining.add(frame)
        kept.append(len(joining._kept))
    assert kept[0] < len(path) and kept[2] - kept[1] <= 3


def test_of_one_view_only_the_sharpest_frame_is_placed(page):
    sharp = view(page, (400, 250), WIDTH, size=SMALL)[0]
    elsewhere, soft = view(page, (300, 350), WIDTH, size=SMALL)[0], cv2.blur(sharp, (3, 3))
    assert [id(each) for each in thinned([soft, sharp, soft, elsewhere])] == [id(sharp), id(elsewhere)]


@pytest.mark.parametrize("shapes", [[(240, 320)] * 3, [(1, 1)], [(240, 320), (320, 240), (5, 900)]])
@pytest.mark.parametrize("spread", [1, 256])
def test_blank_frames_and_noise_of_any_size_give_a_picture(shapes, spread):
    noise = np.random.default_rng(0)
    joined = join_frames(255 - noise.integers(0, spread, shape, np.uint8) for shape in shapes)
    assert joined.page.ndim == 2 and joined.page.size and (spread > 1 or not joined.has_gap)


def test_no_frames_are_an_error():
    with pytest.raises(InputError, match="no frames"):
        join_frames([])
