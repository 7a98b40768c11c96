"""Write lines, numbers and signs on a canvas, in one page's hand or type."""

import copy
from random import Random

import cv2
import numpy as np

from ....core.ink.stroke import stroke_width
from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Ink
from ..synthetic import clutter
from ..synthetic.pen_paths import MARKS_ABOVE, MARKS_BELOW, drawn, inked
from .canvas import Canvas, LineFacts
from .writing import LineStock, WrittenLine, side_by_side

_WIDEST_GAP = 1.1  # heights; at a wider one a line is two
_OTHER_INK_SHARE = 0.15  # of short entries: stamped, or filled in with another pen
_VOWELLED_SHARE = 0.5  # of the handwritten pages; with fewer, rows of marks still pass for lines
_STOPS, _MARKERS = ".........،،،:؟!", "-----••*"


class Scribe:
    """Lengths are in pixels, and `height` is that of the page's text."""

    def __init__(self, canvas: Canvas, stock: LineStock, random: Random) -> None:
        self.canvas, self.stock, self.random = canvas, stock, random
        self.handwritten = random.random() < 0.42
        smallest, largest = (13, 90) if self.handwritten else (8, 68)
        self.height = smallest * (largest / smallest) ** (random.random() ** 1.5)
        self.height = random.uniform(4, 9) if random.random() < 0.04 else self.height
        self.pen = 0.45 * random.random() ** 2 if random.random() < 0.9 else random.uniform(0.5, 0.75)
        self.is_vowelled = random.random() < _VOWELLED_SHARE * (1 if self.handwritten else 0.15)
        self.rise_of_marks = random.choice([0.2, random.uniform(0.3, 0.7), random.uniform(0.6, 1.2)])
        self._stop_share, self._marker_share = random.choice([0.1, 0.3, 0.8]), random.choice([0, 0.1, 0.7])

    def write(self, writing: WrittenLine, right: float, y: float, on_dark: bool = False) -> None:
        random, ink, height = self.random, writing.ink, writing.height
        width = ink.shape[1]
        ys, top = np.full(width, y, np.float32), y - writing.middle
        if self.handwritten and width > 4 * height:
            drift = smooth_noise((1, width), 7 * height, random)[0] * (0.1 * height)
            drift += np.linspace(-1, 1, width, dtype=np.float32) * random.gauss(0, 0.12 * height)
            room = int(np.abs(drift).max()) + 1
            xs, rows = np.meshgrid(
                *(np.arange(*span, dtype=np.float32) for span in ((width,), (-room, len(ink) + room)))
            )
            ink, ys, top = cv2.remap(ink, xs, rows - drift, cv2.INTER_LINEAR), ys + drift, top - room
        columns = np.flatnonzero(ink.max(axis=0) > 0.2 * ink.max())
        strength = min(1.8, 255 / max(int(ink.max()), 1)) * random.uniform(0.9, 1.2)
        strokes = (ink * np.float32(strength)).clip(0, 255)
        if random.random() < 0.05:
            strokes *= clutter.fading(width, height, random)
        shade = random.uniform(0.82, 1) if on_dark else self.pen
        if not on_dark and width < 6 * height and random.random() < _OTHER_INK_SHARE:
            shade = random.uniform(0, 0.72)
        self.canvas.paint(strokes, right - width, top, shade)
        facts = LineFacts(height, on_dark, writing.is_separate)
        for run in np.split(columns, np.flatnonzero(np.diff(columns) > _WIDEST_GAP * height) + 1):
            if len(run):
                places = np.linspace(run[0], run[-1], 12).astype(int)
                self.canvas.mark(right - width + places + 0.5, ys[places], facts)
        if self.is_vowelled and width > 2 * height and not on_dark:
            self._add_vowel_marks(ink, right - width, top, ys, height)

    def write_sideways(self, writing: WrittenLine, x: float, y: float, turns: int) -> None:
        """With its middle at (x, y)."""
        rows, columns = int(3 * writing.height), writing.ink.shape[1] + int(writing.height)
        other = copy.copy(self)
        other.canvas = Canvas.of(np.ones((rows, columns), np.float32))
        other.write(writing, columns - writing.height / 2, rows / 2)
        self.canvas.paste(other.canvas, x - rows / 2, y - columns / 2, turns)

    def words(self, height: float, room: float, handwritten: bool | None = None) -> WrittenLine:
        random = self.random
        handwritten = self.handwritten if handwritten is None else handwritten
        is_short = room < 5 * height and random.random() < 0.5
        line = (self.stock.short if is_short else self.stock.line)(handwritten, random)
        return line.fitted(height, room, random)

    def number(self, height: float, room: float, handwritten: bool) -> WrittenLine:
        """No taller than `height`, and whole unless it is far too long."""
        number = self.stock.number(handwritten, self.random)
        narrowing = np.clip(room / number.ink.shape[1] * number.height / height, 0.7, 1)
        return number.fitted(height * float(narrowing), room, self.random)

    def sign(self, symbols: str, height: float, handwritten: bool | None = None) -> WrittenLine:
        """One of `symbols`: a digit or a mark, at its own size and place in a line of `height`."""
        handwritten = self.handwritten if handwritten is None else handwritten
        return self.stock.sign(self.random.choice(symbols), handwritten, self.random).scaled(height)

    def fill_line(self, left: float, right: float, y: float, height: float) -> None:
        """Small writing needs several of the stock's lines, end to end."""
        random, parts, gaps, room = self.random, [], [], right - left
        if random.random() < self._marker_share:
            parts, gaps = [self.sign(_MARKERS, height)], [height * random.uniform(0.15, 1.0)]
            room -= parts[0].ink.shape[1] + gaps[0]
        least = len(parts) + 1
        while room > 2.5 * height or len(parts) < least:
            part = self.words(height * random.uniform(0.93, 1.07), max(room, 5 * height))
            if len(parts) >= least and part.ink.shape[1] > room:
                break
            parts, gaps = [*parts, part], [*gaps, 0.3 * height]
            room -= part.ink.shape[1] + 0.3 * height
        if random.random() < self._stop_share:
            gaps[-1] = height * (0.04 + (0.65 if self.handwritten else 0.3) * random.random() ** 2)
            parts, gaps = [*parts, self.sign(_STOPS, height)], [*gaps, 0]
        self.write(side_by_side(parts, gaps, height), right, y)

    def border_width(self) -> float:
        return self.random.choice([0.4, 0.7, 1, 1, 1.5, 2.5, self.height / 14, self.height / 9])

    def _add_vowel_marks(self, ink: Ink, left: float, top: float, ys: Floats, height: float) -> None:
        """Each close to its letter, or all in one row, which is what passes for a line."""
        random = self.random
        near = cv2.dilate(ink, np.ones((1, int(0.2 * height) + 1), np.uint8)) > 60
        size = height * 0.35 * 4.8 ** random.random()
        pen = stroke_width((ink > ink.max() / 2).view(np.uint8)) * random.uniform(0.7, 1.2)
        nib = int(np.clip(round(pen * 36 / size), 1, 5))
        share, pitch = random.choice([0.95, random.uniform(0.4, 1)]), size * random.uniform(0.3, 0.6)
        least_rise = height * self.rise_of_marks
        scatter = height * random.choice([0.01, 0.05])
        for x in np.arange(random.uniform(0, pitch), ink.shape[1] - 1, pitch).astype(int):
            rows = np.flatnonzero(near[:, x]) + top
            for is_above in (True, False) if len(rows) else ():
                if random.random() > share * (1 if is_above else 0.3):
                    continue
                paths = drawn(random.choice(MARKS_ABOVE if is_above else MARKS_BELOW), 36, 1, random)
                mark = inked(np.pad(paths, ((0, 0), (4, 4))), nib)
                mark = cv2.resize(mark, None, fx=max(size, 6) / 36, fy=max(size, 6) / 36, interpolation=3)
                gap = size * random.uniform(0.15, 0.3)
                y = min(rows[0] - gap, ys[x] - least_rise) if is_above else rows[-1] + gap
                y += random.gauss(0, scatter)
                self.canvas.paint(mark, left + x - mark.shape[1] / 2, y - len(mark) / 2, self.pen)
                self.canvas.stress(left + x - pitch, y - size / 4, left + x + pitch, y + size / 4)
