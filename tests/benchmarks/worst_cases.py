"""The costliest pictures, from a cold start: python -m tests.benchmarks.worst_cases WARRAQ [NAME ...]"""

import sys
import tempfile
from pathlib import Path

import cv2
import numpy as np
from warraq.device.inputs.limits import MOST_JPEG_PIXELS, MOST_PIXELS

from ..pictures import PROSE, typeset
from .measure import row
from .timing import run

SIZE = 3500, 4850  # the largest that is read without reducing


def tiled(picture, size=SIZE):
    return np.tile(picture, (size[1] // len(picture) + 1, size[0] // picture.shape[1] + 1))[
        : size[1], : size[0]
    ]


def largest(pixels):
    side = int(0.99 * pixels**0.5)
    return cv2.resize(typeset(PROSE * 3), (side, side))


def deep_with_alpha(_):
    return cv2.cvtColor(largest(MOST_PIXELS), cv2.COLOR_GRAY2BGRA) * np.uint16(257)


def scribbles(noise):
    page = np.full(SIZE[::-1], 255, np.uint8)
    for y in range(40, SIZE[1], 55):
        for x in range(20, SIZE[0], 150):
            cv2.polylines(
                page, [noise.integers((0, -12), (90, 12), (9, 2)) + (x, y)], False, 0, 2, cv2.LINE_AA
            )
    return page


def specks(noise):
    return 255 - 255 * cv2.dilate(
        (noise.random(SIZE[::-1]) < 0.003).view(np.uint8), np.ones((4, 4), np.uint8)
    )


def table():
    cell = typeset(["الكتب"], size=36, margin=12)
    return tiled(np.pad(cell, ((3, 0), (3, 0))))


PICTURES = {
    "noise.png": lambda noise: noise.integers(0, 256, SIZE[::-1], np.uint8),
    "specks.png": specks,
    "scribbles.png": scribbles,
    "small-print.png": lambda _: tiled(typeset([" ".join(PROSE[:3])] * 4, size=30, pitch=1.5, margin=14)),
    "full-table.png": lambda _: table(),
    "one-long-line.png": lambda _: tiled(typeset([" ".join(PROSE)], margin=20), (60_000, 130)),
    "largest.png": lambda _: largest(MOST_PIXELS),
    "largest-in-colour.png": lambda _: cv2.cvtColor(largest(MOST_PIXELS), cv2.COLOR_GRAY2BGR),
    "largest-deep-with-alpha.png": deep_with_alpha,
    "largest-deep-with-alpha.tif": deep_with_alpha,
    "largest.jpg": lambda _: largest(MOST_JPEG_PIXELS),
}


def main(warraq, names):
    row("Picture", "seconds", "peak MB", "characters read")
    with tempfile.TemporaryDirectory() as folder:
        for name in names or PICTURES:
            cv2.imwrite(str(Path(folder, name)), PICTURES[name](np.random.default_rng(1)))
            seconds, megabytes, text = run([warraq, "scan", Path(folder, name)])
            row(name, seconds, megabytes, len(text))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
