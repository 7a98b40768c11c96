"""Take a line apart into pieces, right to left, each with its dots. A letter is one piece or a few."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.stroke import stroke_width
from ..ink.threshold import INKED
from ..runtime.arrays import Bools, Floats, Ink, Ints
from .cuts import candidate_cuts

_MARK = 0.42  # of the line's usual letter size
_BODY_ZONE = 0.15, 0.85  # of a letter's height; a part whose middle lies between is beside it, not over it
_DOT_REACH = 0.3  # letter sizes that a dot may lie past its letter's end
_HAMZA = 0.6  # a larger mark has this share of its width over its letter, and less than this of its ink
_MOST_PARTS = 400  # the largest are kept, so that a line of specks takes bounded time
_START_OF_JOINED = 0.8  # of its width; joined writing is ordered by where it starts, since tails overlap
_PULL_OF_THE_MIDDLE = 0.1  # settles which of two overlapping pieces a mark belongs to


@dataclass(frozen=True, eq=False)
class Pieces:
    """`labels` holds 1 for the first piece, 2 for the next; the other arrays have a row for each."""

    ink: Ink
    labels: Ints
    lefts: Ints
    rights: Ints
    cuts: Ints  # the right edge of its body alone
    gaps: Floats  # to the piece before, in letter sizes
    joined: Bools  # whether it was cut from the piece before
    sizes: Floats  # in letter sizes

    def __len__(self) -> int:
        return len(self.lefts)

    def picture(self, start: int, end: int) -> Ink:
        window = np.s_[:, max(0, self.lefts[start:end].min() - 1) : self.rights[start:end].max() + 1]
        own = cv2.inRange(self.labels[window], np.array(start + 1), np.array(end))
        return self.ink[window] & cv2.dilate(own, np.ones((3, 3), np.uint8))


def find_pieces(ink: Ink, cut: bool) -> Pieces:
    """Eight-connected blobs (Maghrabi), and with `cut`, the parts of joined ones."""
    mask = (ink > INKED).view(np.uint8)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    parts = 1 + np.argsort(-stats[1:, 4], kind="stable")[:_MOST_PARTS]
    if not len(parts):
        return Pieces(ink, labels, *np.zeros((6, 0), int))
    left, top, width, height, area = stats.T
    extent = np.maximum(np.minimum(width, 2 * height), height) if cut else np.maximum(width, height)
    by_size = parts[np.argsort(extent[parts])]
    size = float(extent[by_size][np.searchsorted(np.cumsum(area[by_size]), area[parts].sum() / 2)])

    is_mark = _marks(parts, stats, extent < _MARK * size, size)
    stroke = stroke_width(mask)
    slices = []  # part, left, right
    for part in sorted(
        parts[~is_mark[parts]],
        key=lambda part: -(left[part] + (_START_OF_JOINED if cut else 0.5) * width[part]),
    ):
        body = (
            labels[top[part] : top[part] + height[part], left[part] : left[part] + width[part]] == part
        ).view(np.uint8)
        edges = left[part] + np.array([width[part], *(candidate_cuts(body, stroke) if cut else []), 0])
        slices += [(part, low, high) for high, low in zip(edges, edges[1:], strict=False)]
    owner, lows, highs = np.array(slices).T
    numbered = np.zeros(labels.shape, np.int32)
    for index, (part, low, high) in enumerate(slices):
        numbered[:, low:high][labels[:, low:high] == part] = index + 1
    lefts, rights = lows.copy(), highs.copy()
    for mark in parts[is_mark[parts]]:
        middle = left[mark] + width[mark] / 2
        outside = np.maximum(lows - middle, middle - highs).clip(0)
        index = int((outside + _PULL_OF_THE_MIDDLE * np.abs((lows + highs) / 2 - middle)).argmin())
        window = np.s_[:, left[mark] : left[mark] + width[mark]]
        numbered[window][labels[window] == mark] = index + 1
        lefts[index], rights[index] = (
            min(lefts[index], left[mark]),
            max(rights[index], left[mark] + width[mark]),
        )
    gaps = np.r_[np.inf, np.minimum.accumulate(lefts)[:-1] - rights[1:]] / size
    return Pieces(
        ink, numbered, lefts, rights, highs, gaps, np.r_[False, owner[1:] == owner[:-1]], extent[owner] / size
    )


def _marks(parts: Ints, stats: Ints, is_small: Bools, size: float) -> Bools:
    """Dots and hamzas: small parts near a letter, and larger ones wholly above or below a bigger part."""
    left, top, width, height, area = stats.T
    is_mark = np.zeros(len(stats), bool)
    for rank, part in enumerate(parts):
        bodies = parts[:rank][~is_mark[parts[:rank]]]
        overlap = np.minimum(left[part] + width[part], left[bodies] + width[bodies]) - np.maximum(
            left[part], left[bodies]
        )
        middle = top[part] + height[part] / 2
        level = (middle > top[bodies] + _BODY_ZONE[0] * height[bodies]) & (
            middle < top[bodies] + _BODY_ZONE[1] * height[bodies]
        )
        if is_small[part]:
            # A dot level with its neighbours and clear of them is a zero.
            is_mark[part] = np.any(overlap > np.where(level, 0, -_DOT_REACH * size))
        else:
            is_mark[part] = np.any(
                ~level & (overlap > _HAMZA * width[part]) & (area[part] < _HAMZA * area[bodies])
            )
    return is_mark
