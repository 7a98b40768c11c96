"""Make the photograph that `warraq scan --demo` reads: make sample

No person wrote it. It is typeset in a handwriting face, shaken, and put through the simulated camera.
"""

import sys

import cv2
import numpy as np
from PIL import ImageFont

from .pictures import on_sheet, photograph, ruled, smooth_field, typeset
from .support import ROOT


def main(typeface):
    lines = (ROOT / "device/sample.txt").read_text(encoding="utf-8").splitlines()
    text = typeset(lines, size=54, pitch=2.2, margin=20, face=ImageFont.truetype(typeface, 54))
    page, noise = on_sheet(text, (1240, 1500), (90, 190)), np.random.default_rng(1)
    xs, ys = np.meshgrid(*(np.arange(side, dtype=np.float32) for side in page.shape[::-1]))
    xs += 1.3 * smooth_field(noise, page.shape, (60, 50))
    ys += 1.3 * smooth_field(noise, page.shape, (60, 50)) + 3 * smooth_field(noise, page.shape, (12, 7))
    page = cv2.remap(page, xs, ys, cv2.INTER_LINEAR, borderValue=255)
    picture, _ = photograph(ruled(page, 54 * 2.2, first=296, shade=195), seed=3, size=(1500, 1800))
    cv2.imwrite(str(ROOT / "device/sample.jpg"), picture, [cv2.IMWRITE_JPEG_QUALITY, 75])


if __name__ == "__main__":
    main(sys.argv[1])
