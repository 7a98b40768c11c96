"""The outline and the baseline of a line, which programs that train on ALTO or PAGE cut it out by."""

from collections.abc import Sequence

import numpy as np

from ...core.page import Box, Page, Word, box_around
from ...core.runtime.arrays import Floats

_BASELINE = 0.65  # of the way down a word's box, for one that was typed in or kept by an older release
_MARGIN = 0.08  # of the line's height, round its ink


def outline_and_baseline(words: Sequence[Word]) -> tuple[Floats, Floats]:
    """Points on the upright page. The baseline runs from the left, as kraken has it for every script."""
    words = sorted(words, key=lambda word: word.upright_box[0])
    lefts, tops, widths, heights = np.array([word.upright_box for word in words], float).T
    baselines = np.array([word.baseline for word in words])
    baselines = np.where(baselines > 0, baselines, tops + _BASELINE * heights)
    left, _, width, _ = box_around(word.upright_box for word in words)
    xs, margin = np.r_[left, np.sort(lefts + widths / 2), left + width], 1 + _MARGIN * heights.max()

    def along(ys: Floats, pick: np.ufunc) -> Floats:
        """Each point also clears the words beside it, since the outline runs straight between them."""
        padded = np.pad(ys, 2, mode="edge")
        return np.column_stack(
            [
                xs + margin * np.r_[-1, np.zeros(len(ys)), 1],
                pick.reduce([padded[:-2], padded[1:-1], padded[2:]]),
            ]
        )

    above, below = np.minimum(tops, baselines) - margin, np.maximum(tops + heights, baselines) + margin
    outline = np.vstack([along(above, np.minimum), along(below, np.maximum)[::-1]])
    return outline, np.column_stack([xs, np.pad(baselines, 1, mode="edge")])


def corners(box: Box) -> Floats:
    x, y, width, height = box
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], float)


def points(page: Page, upright: Floats) -> str:
    """Where these points lie in the picture as displayed, as `x,y x,y`."""
    moved = (
        np.column_stack([upright, np.ones(len(upright))])
        @ np.linalg.inv(np.reshape(page.to_upright, (3, 3))).T
    )
    inside = np.rint(moved[:, :2] / moved[:, 2:]).clip(0, np.subtract(page.size, 1)).astype(int)
    return " ".join(f"{x},{y}" for x, y in inside.tolist())
