import os
import subprocess
import sys

import cv2
import numpy as np

from tests.core.kernel_pairs import kernel_pairs
from tests.pictures import smooth_field
from tests.support import ROOT


def test_each_kernel_agrees_with_its_plain_reference():
    field = smooth_field(np.random.default_rng(1), (150, 333), (30, 40))
    ink = cv2.convertScaleAbs((field - 0.4).clip(0), alpha=200)
    for name, (ours, plain) in kernel_pairs(ink).items():
        assert np.any(plain()), name
        np.testing.assert_allclose(ours(), plain(), rtol=1e-5, err_msg=name)


def test_no_kernel_reads_outside_its_arrays():
    checked = os.environ | {"NUMBA_BOUNDSCHECK": "1"}
    tests = [
        "tests/core/test_any_array.py",
        "tests/core/lines",
        f"{__file__}::test_each_kernel_agrees_with_its_plain_reference",
    ]
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *tests]
    done = subprocess.run(command, cwd=ROOT, env=checked, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
