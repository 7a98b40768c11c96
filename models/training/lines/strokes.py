"""Draw Persian handwriting from its pen strokes, each time with another pen."""

from collections import defaultdict
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from ....core.learn.label_matching import tall
from ....core.runtime.arrays import Floats, Ink
from ..cache import cached
from ..folders import data_folder
from .alphabet import can_be_labelled
from .sample import Sample

_SUBPIXEL_BITS = 3
_ZOOM = 1.5  # drawn this much larger, so that the pen's width has finer steps
_MOST_WIDTH_PX = 900


@dataclass(frozen=True, eq=False)
class PenLine:
    """Strokes of (x, y) points. The line starts at x = 0, and its ink is centred on y = 0."""

    strokes: list[Floats]
    width: float
    text: str


class PenWriting:
    """Sentences, words and numbers by 307 writers. Words of one sheet are joined into lines."""

    def __init__(self) -> None:
        sheets = cached("persian-strokes", _sheets)
        self._numbers = [line for (kind, _), lines in sheets.items() if kind == "number" for line in lines]
        self._sheets = [(kind, lines) for (kind, _), lines in sheets.items() if kind != "number"]
        self._sizes = np.cumsum([sum(len(line.text) for line in lines) for _, lines in self._sheets]).tolist()

    def text(self, random: Random) -> Sample:
        ((kind, lines),) = random.choices(self._sheets, cum_weights=self._sizes)
        chosen = random.sample(lines, min(len(lines), random.randint(2, 6) if kind == "words" else 1))
        while len(chosen) > 1 and sum(line.width for line in chosen) > _MOST_WIDTH_PX:
            chosen.pop()
        text = " ".join(line.text for line in chosen)
        return Sample(tall(_drawn(chosen, random)), text, language="persian")

    def number(self, random: Random) -> Sample:
        line = random.choice(self._numbers)
        return Sample(_drawn([line], random), line.text, language="persian")


def _drawn(lines: list[PenLine], random: Random) -> Ink:
    strokes, left = [], 0.0
    for line in reversed(lines):
        strokes += [stroke + (left, 0) for stroke in line.strokes]
        left += line.width + random.uniform(6, 30)
    points = np.vstack(strokes)
    corner = points.min(axis=0) - 6
    width, height = (_ZOOM * (points.max(axis=0) + 6 - corner)).astype(int)
    paths = [np.rint((stroke - corner) * _ZOOM * 2**_SUBPIXEL_BITS).astype(np.int32) for stroke in strokes]
    ink = np.zeros((height, width), np.uint8)
    cv2.polylines(ink, paths, False, 255, random.choice([2, 3, 3, 4, 4, 5]), cv2.LINE_AA, _SUBPIXEL_BITS)
    return cv2.resize(ink, None, fx=1 / _ZOOM, fy=1 / _ZOOM)


def _sheets() -> dict[tuple[str, int], list[PenLine]]:
    with np.load(data_folder() / "handwriting/persian-strokes.npz") as file:
        arrays = dict(file)
    counts = np.split(arrays["points"].astype(int), arrays["strokes"].cumsum(dtype=int)[:-1])
    steps = np.split(arrays["steps"], np.cumsum([each.sum() for each in counts])[:-1])
    sheets = defaultdict(list)
    for text, kind, sheet, count, step in zip(
        *(arrays[name].tolist() for name in ("text", "kind", "sheet")), counts, steps, strict=True
    ):
        if can_be_labelled(text, "persian"):
            points = step.cumsum(axis=0, dtype=np.float32)
            points -= (points[:, 0].min(), np.median(points[:, 1]))
            strokes = [_smoothed(stroke) for stroke in np.split(points, count.cumsum()[:-1])]
            sheets[kind, sheet].append(PenLine(strokes, float(points[:, 0].max()), text))
    return dict(sheets)


def _smoothed(stroke: Floats) -> Floats:
    """The points are few, so corners are cut once. A dot is one point, and is drawn as two."""
    cuts = np.stack([0.8 * stroke[:-1] + 0.2 * stroke[1:], 0.2 * stroke[:-1] + 0.8 * stroke[1:]], axis=1)
    return np.vstack([stroke[:1], cuts.reshape(-1, 2), stroke[-1:] + 0.5])
