"""Real pages whose lines or words are boxed. Each line's centre and height come from the ink in its box."""

import json
from dataclasses import dataclass

import cv2
import numpy as np

from ....core.ink.light import darkness, even_ink
from ....core.lines.strip import SPREADS_PER_HEIGHT, measured
from ....core.runtime.arrays import Floats, Grey, Ints
from ..folders import data_folder
from .canvas import Canvas, LineFacts

_SETS = ("muharaf", "aocp", "copiste", "funsd", "sroie")
_PAPER_WINDOW_PX = 42


@dataclass(frozen=True, eq=False)
class RealPage:
    grey: Grey
    lines: list[tuple[Floats, Floats, float]]  # xs, ys, height

    @property
    def usual_height(self) -> float:
        return float(np.median([height for _, _, height in self.lines]))

    def at_scale(self, scale: float) -> Canvas:
        grey = cv2.resize(self.grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        canvas = Canvas.of(grey / np.float32(max(np.percentile(grey, 90), 1)))
        canvas.is_real = True
        for xs, ys, height in self.lines:
            canvas.mark(scale * xs, scale * ys, LineFacts(scale * height))
        return canvas


def real_pages() -> list[RealPage]:
    pages = []
    for folder in (data_folder() / "pages" / name for name in _SETS):
        for record in map(json.loads, (folder / "boxes.jsonl").read_text("utf-8").splitlines()):
            grey = cv2.imread(str(folder / record["file"]), cv2.IMREAD_GRAYSCALE)
            outlines = [np.array(box["polygon"], np.int32).clip(0) for box in record["boxes"]]
            ink = even_ink(darkness(grey, _PAPER_WINDOW_PX), _PAPER_WINDOW_PX)
            lines = []
            for group in _in_lines(outlines) if record["unit"] == "word" else [[each] for each in outlines]:
                left, top, width, height = cv2.boundingRect(np.vstack(group))
                own = ink[top : top + height, left : left + width]
                own = own * cv2.fillPoly(np.zeros_like(own), group, 1, offset=(-left, -top))
                inked = np.flatnonzero((own > 100).any(axis=0))
                if len(inked) > 3 and height < 3 * width:
                    curve, spread = measured(own)
                    xs = np.linspace(inked[0], inked[-1], 24).astype(int)
                    lines.append((left + xs + 0.5, top + curve[xs] + 0.5, SPREADS_PER_HEIGHT * spread))
            pages.append(RealPage(grey, lines))
    return pages


def _in_lines(words: list[Ints]) -> list[list[Ints]]:
    lines: list[list[Ints]] = []
    for word in sorted(words, key=lambda word: word[:, 0].min()):
        height = np.ptp(word[:, 1])
        for line in lines:
            gap, step = word[:, 0].min() - line[-1][:, 0].max(), word[:, 1].mean() - line[-1][:, 1].mean()
            if gap < 1.3 * height and abs(step) < 0.45 * height:
                line.append(word)
                break
        else:
            lines.append([word])
    return lines
