"""Make a flat page's paper white and even, and leave its ink, stamps and photographs as they are.

The light on the sheet is measured wherever there is bare paper, and guessed under everything else.
"""

from collections.abc import Iterable

import cv2
import numpy as np

from ..page import Box
from ..runtime.arrays import Grey, Mask

_SMALL_PIXELS = 90_000  # the light is worked out on a copy this small
_WRITING = np.ones((7, 7), np.uint8)  # in that copy, wider than any stroke
_NEIGHBOURS = np.ones((3, 3), np.uint8)
_SUDDEN = 0.07  # a change in log brightness across three pixels; the edge of a shadow is mostly softer
_LARGE_SHARE = 0.25  # of the sheet; a smooth region this large is paper, wherever it lies
_DARKEST_SHADOW = 0.3  # of the usual paper's brightness
_OTHER_HUE = 0.16  # in a channel's share of the brightness; a shadow is bluer than the paper by less
_AS_BRIGHT = 0.95  # of the paper round it, for a closed region to be paper too
_WHITE = 0.93  # of the paper's brightness; its grain lies above this, and pencil below
_GAMMA = 1.35  # gives the ink back the depth that glare took
_LEVELS = (255 * (np.arange(256) / (255 * _WHITE)).clip(0, 1) ** _GAMMA).round().astype(np.uint8)
_BAND = 256  # rows at a time, which bounds the memory


def whitened(flat: Grey, pictures: Iterable[Box] = ()) -> Grey:
    """`flat` is grey or RGB, and is changed in place. No paper is looked for inside `pictures`."""
    scale = min(1.0, (_SMALL_PIXELS / (flat.shape[0] * flat.shape[1])) ** 0.5)
    size = [max(1, round(side * scale)) for side in flat.shape[1::-1]]
    small = cv2.morphologyEx(cv2.resize(flat, size, interpolation=cv2.INTER_AREA), cv2.MORPH_CLOSE, _WRITING)
    covered = _not_paper(small.reshape(*size[::-1], -1))
    for x, y, width, height in (np.rint(np.array(box) * scale).astype(int) for box in pictures):
        covered[y : y + height, x : x + width] = 1
    light = small if covered.all() else cv2.inpaint(small, covered, 3, cv2.INPAINT_TELEA)
    light = cv2.resize(cv2.GaussianBlur(light, (0, 0), 0.8), (flat.shape[1], len(light)))
    for top in range(0, len(flat), _BAND):
        band = flat[top : top + _BAND]
        to_small = np.array(
            [[1, 0, 0], [0, len(light) / len(flat), (top + 0.5) * len(light) / len(flat) - 0.5]]
        )
        own = cv2.warpAffine(
            light,
            to_small,
            band.shape[1::-1],
            flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
            borderMode=cv2.BORDER_REPLICATE,
        )
        band[:] = cv2.LUT(cv2.divide(band, own, scale=255), _LEVELS)
    return flat


def _not_paper(small: Grey) -> Mask:
    """A shadow comes in from the sheet's edge. A photograph or a shaded cell is closed in by sharp edges."""
    levels = small.astype(np.float32) + 4
    brightness = levels.mean(axis=2)
    is_smooth = cv2.morphologyEx(np.log(brightness), cv2.MORPH_GRADIENT, _NEIGHBOURS) < _SUDDEN
    count, regions = cv2.connectedComponents(is_smooth.view(np.uint8), connectivity=4)
    areas = np.bincount(regions.ravel(), minlength=count)
    is_open = areas > _LARGE_SHARE * regions.size
    for edge in (regions[:3], regions[-3:], regions[:, :3], regions[:, -3:]):
        is_open[edge] = True
    hues = levels / brightness[..., None]
    is_paper = is_open[regions] & is_smooth & (brightness > _DARKEST_SHADOW * np.median(brightness))
    has_its_hue = np.abs(hues - np.median(hues, axis=(0, 1))).max(axis=2) < _OTHER_HUE
    is_paper &= has_its_hue
    if is_paper.any():
        around = cv2.inpaint(
            brightness.clip(0, 255).astype(np.uint8), (~is_paper).view(np.uint8), 3, cv2.INPAINT_TELEA
        )
        is_paper |= (brightness > _AS_BRIGHT * around) & has_its_hue
    # What is left and thin is the hard edge of a shadow, which is its own measure of the light.
    thick = cv2.morphologyEx((~is_paper).view(np.uint8), cv2.MORPH_OPEN, _WRITING)
    return cv2.dilate(thick, _NEIGHBOURS)
