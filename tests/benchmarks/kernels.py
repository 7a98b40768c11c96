"""Each Numba kernel beside its NumPy, OpenCV or scikit-image equivalent: make benchmark"""

import timeit

import cv2

from ..core.kernel_pairs import kernel_pairs
from ..pictures import PROSE, on_sheet, typeset
from .measure import row

if __name__ == "__main__":
    cv2.setNumThreads(1)
    row("Kernel", "ms", "library, ms", "ratio")
    for name, calls in kernel_pairs(255 - on_sheet(typeset(PROSE * 3, size=52), at=(0, 0))).items():
        ours, plain = (1000 * min(timeit.repeat(call, number=1, repeat=5)) for call in calls)
        row(name, ours, plain, plain / ours)
