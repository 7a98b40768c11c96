import cv2
import numpy as np
import pytest
from warraq.core import Options, Reader
from warraq.core.explain.reading_trace import ReadingTrace
from warraq.core.ink.line_band import HEIGHT
from warraq.core.papers.baseline import baseline_curve, local_baselines
from warraq.core.papers.binarisation import fixed
from warraq.core.papers.skeleton import HORIZONTAL, LOOP, VERTICAL, label_skeleton, landmarks, thin
from warraq.core.papers.slant import SLANTS
from warraq.core.papers.straighten import lifted, sheared

from tests.pictures import PROSE, typeset


def sub_word():
    """A stroke along row 50, with an upright at column 100 and a loop at its left end."""
    ink = cv2.polylines(
        np.zeros((80, 120), np.uint8), [np.array([[100, 10], [100, 50], [30, 50]])], False, 255, 3
    )
    return cv2.circle(ink, (22, 42), 10, 255, 3)


def test_the_skeleton_is_labelled_and_has_landmarks_where_labels_meet():
    labels = label_skeleton(thin(fixed(sub_word())))
    assert (labels[50, 65], labels[25, 100], labels[30:35, 22].max()) == (HORIZONTAL, VERTICAL, LOOP)
    marks = landmarks(labels)
    assert marks[45:53, 95:103].any() and not marks[:, 45:90].any()


def test_a_sub_word_has_one_baseline_and_its_dot_has_none():
    ((_, _, row, _),) = local_baselines(cv2.circle(sub_word(), (60, 65), 2, 255, -1))
    assert abs(row - 50) <= 2


def test_a_known_bend_is_followed():
    ink = 255 - typeset([" ".join(PROSE[:2])], margin=0)
    bend = 20 * (1 + np.sin(np.linspace(0, 6, ink.shape[1])))
    assert np.std(baseline_curve(lifted(ink, bend)) + bend) < 0.25 * np.std(bend)


@pytest.mark.parametrize("method", SLANTS)
@pytest.mark.parametrize("lean", [-0.35, 0, 0.25])
def test_a_known_slant_is_measured(method, lean):
    assert SLANTS[method](sheared(np.hstack([sub_word()] * 4), lean)) == pytest.approx(lean, abs=0.06)


def inks_of_lines(picture, finder):
    """How much ink each line was given, in pixels of the picture."""
    trace = ReadingTrace()
    Reader(Options(line_finder=finder, threads=1))._read(picture, trace)
    return [line.ink.sum() / 255 * (track.height / HEIGHT) ** 2 for track, line in trace.lines.items()]


@pytest.mark.parametrize("finder", ["network", "ridges", "rows"])
def test_every_dot_stays_on_its_own_line(finder):
    alone = [sum(inks_of_lines(typeset([line], pitch=1.5), finder)) for line in PROSE]
    assert inks_of_lines(typeset(PROSE, pitch=1.5), finder) == pytest.approx(alone, rel=0.02)


@pytest.mark.parametrize("finder", ["network", "ridges"])
def test_lines_whose_rows_overlap_are_told_apart(finder):
    flat = 255 - typeset(PROSE)
    ink = lifted(flat, np.linspace(0, 110, flat.shape[1]))
    assert len(inks_of_lines(255 - ink, finder)) == len(PROSE)
