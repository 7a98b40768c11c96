"""Real pages whose lines or words are boxed. Each line's centre and height come from the ink in its box."""

import json
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from ...core.ink.light import darkness, even_ink
from ...core.lines.strip import SPREADS_PER_HEIGHT, measured
from ...core.runtime.arrays import Grey, Ink, Ints
from ...core.sheet.track import Track
from ...core.text.alphabet import UNREADABLE
from .folders import data_folder

_PAPER_WINDOW_PX = 42
_POINTS = 24  # of a track


class _Box(NamedTuple):
    outline: Ints
    text: str


@dataclass(frozen=True, eq=False)
class BoxedPage:
    """`lines` has each track's text, with U+FFFD for a box that has none."""

    grey: Grey
    lines: dict[Track, str]


def boxed_pages(name: str) -> list[BoxedPage]:
    """Those of a set such as "pages/sroie"."""
    pages, folder = [], data_folder() / name
    for record in map(json.loads, (folder / "boxes.jsonl").read_text("utf-8").splitlines()):
        grey = cv2.imread(str(folder / record["file"]), cv2.IMREAD_GRAYSCALE)
        ink = even_ink(darkness(grey, _PAPER_WINDOW_PX), _PAPER_WINDOW_PX)
        boxes = [
            _Box(np.array(box["polygon"], np.int32).clip(0), box["text"] or UNREADABLE)
            for box in record["boxes"]
        ]
        lines = {
            track: " ".join(box.text for box in group)
            for group in (_in_lines(boxes) if record["unit"] == "word" else [[box] for box in boxes])
            if (track := _track_through(ink, [box.outline for box in group]))
        }
        pages.append(BoxedPage(grey, lines))
    return pages


def _track_through(ink: Ink, outlines: list[Ints]) -> Track | None:
    left, top, width, height = cv2.boundingRect(np.vstack(outlines))
    own = ink[top : top + height, left : left + width]
    own = own * cv2.fillPoly(np.zeros_like(own), outlines, 1, offset=(-left, -top))
    inked = np.flatnonzero((own > 100).any(axis=0))
    if len(inked) <= 3 or height >= 3 * width:
        return None
    curve, spread = measured(own)
    xs = np.linspace(inked[0], inked[-1], _POINTS).astype(int)
    return Track(np.column_stack([left + xs, top + curve[xs]]) + 0.5, SPREADS_PER_HEIGHT * spread)


def _in_lines(words: list[_Box]) -> list[list[_Box]]:
    lines: list[list[_Box]] = []
    for word in sorted(words, key=lambda word: word.outline[:, 0].min()):
        xs, ys = word.outline.T
        for line in lines:
            last_xs, last_ys = line[-1].outline.T
            gap, step = xs.min() - last_xs.max(), ys.mean() - last_ys.mean()
            if gap < 1.3 * np.ptp(ys) and abs(step) < 0.45 * np.ptp(ys):
                line.append(word)
                break
        else:
            lines.append([word])
    return lines
