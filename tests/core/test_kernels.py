import os
import subprocess
import sys

import cv2
import numpy as np
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays
from hypothesis.strategies import integers, nothing
from warraq.core.ink.runs import cell_density, connected_runs, pixels_of

from tests.core.kernel_pairs import ROUNDING, kernel_pairs
from tests.pictures import smooth_field
from tests.support import ROOT


def test_each_kernel_agrees_with_its_plain_reference():
    field = smooth_field(np.random.default_rng(1), (150, 333), (30, 40))
    ink = cv2.convertScaleAbs((field - 0.4).clip(0), alpha=200)
    for name, (ours, plain) in kernel_pairs(ink).items():
        assert np.any(plain()), name
        expected = np.asarray(plain(), float)
        np.testing.assert_allclose(ours(), expected, rtol=1e-5, atol=ROUNDING.get(name, 1e-3), err_msg=name)


@given(
    arrays(
        np.uint8, array_shapes(min_dims=2, max_dims=2, max_side=14), elements=integers(0, 1), fill=nothing()
    )
)
def test_runs_form_the_same_parts_as_opencv_finds(mask):
    runs, count = connected_runs(mask)
    with_paper, labels = cv2.connectedComponents(mask)
    assert count == with_paper - 1 and np.array_equal(cell_density(runs, mask.shape, (1, 1), 0), mask)
    assert len({(part, labels[y, x]) for y, x, _, part in pixels_of(runs).tolist()}) == count


def test_no_kernel_reads_outside_its_arrays():
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    tests = [
        "tests/core/test_any_array.py",
        "tests/core/lines",
        f"{__file__}::test_each_kernel_agrees_with_its_plain_reference",
        f"{__file__}::test_runs_form_the_same_parts_as_opencv_finds",
    ]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests]
    done = subprocess.run(command, cwd=ROOT, env=checked, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
