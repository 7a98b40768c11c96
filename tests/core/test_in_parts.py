"""What is worked on in parts, to save memory, comes out as it would whole."""

from concurrent.futures import ThreadPoolExecutor

import cv2
import numpy as np
import pytest
from warraq.core import Options
from warraq.core.find import maps
from warraq.core.lines import reader as lines_reader
from warraq.core.lines.strip import make_strip
from warraq.core.runtime.model_files import model_path
from warraq.core.runtime.network import Network
from warraq.core.sheet import quality

from tests.pictures import PROSE, typeset


def test_a_long_line(monkeypatch):
    strip, reader = make_strip(255 - typeset([" ".join(PROSE * 2)])).ink, lines_reader.LinesReader(Options())
    assert strip.shape[1] > 2 * lines_reader._MOST_COLUMNS
    in_parts = reader.one_look(strip)
    monkeypatch.setattr(lines_reader, "_MOST_COLUMNS", strip.shape[1])
    assert np.array_equal(in_parts, reader.one_look(strip))


@pytest.mark.parametrize("quarters", [0, 1])
def test_a_large_sheet(quarters, monkeypatch):
    page = np.rot90(typeset([" ".join(PROSE[:2])] * 45, size=24), quarters).copy()
    assert page.size > 2 * maps._MOST_PIXELS
    network = Network(model_path("finder.tflite"))
    in_parts = maps.run_finder(page, network)
    monkeypatch.setattr(maps, "_MOST_PIXELS", 2 * page.size)
    whole = maps.run_finder(page, network)
    assert in_parts.geometry.shape == whole.geometry.shape
    assert np.count_nonzero((in_parts.core > 0) != (whole.core > 0)) < 0.02 * np.count_nonzero(whole.core > 0)


def test_a_large_sheets_parts_side_by_side():
    page, path = typeset([" ".join(PROSE[:2])] * 45, size=24), model_path("finder.tflite")
    with ThreadPoolExecutor(3) as pool:
        together, in_turn = (maps.run_finder(page, Network(path, pool=each)) for each in (pool, None))
    assert (in_turn.core > 0).any() and np.array_equal(together.core, in_turn.core)


def test_sharpness(monkeypatch):
    page = cv2.GaussianBlur(typeset(PROSE), (0, 0), 1.5)
    assert len(page) > 2 * quality._BAND
    in_parts = quality.sharpness(page)
    monkeypatch.setattr(quality, "_BAND", 2 * len(page))
    assert 0 < in_parts < 1 and in_parts == pytest.approx(quality.sharpness(page), abs=1e-4)
