"""Make up pages: prose, forms, tables, rows of letters and lone words, among stamps and pictures."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

import cv2
import numpy as np

from ....core.runtime.arrays import Grey
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ..synthetic import clutter
from . import distractions
from .canvas import Canvas, LineFacts
from .made_up_tables import table
from .scribe import Scribe
from .writing import LineStock

_DIGITS = 2 * ARABIC_DIGITS[1:] + EUROPEAN_DIGITS


class PageMaker:
    """Fills one canvas from the top down. Each kind of block is given its top, and gives its bottom."""

    def __init__(self, canvas: Canvas, stock: LineStock, photographs: list[Grey], random: Random) -> None:
        self._canvas, self._photographs, self._random = canvas, photographs, random
        self._scribe = Scribe(canvas, stock, random)
        self._height = self._scribe.height
        self._rows, self._columns = canvas.shade.shape

    def make(self) -> None:
        random, scribe, kind = self._random, self._scribe, self._random.random()
        if random.random() < 0.13:
            distractions.show_through(scribe)
        if scribe.handwritten and random.random() < 0.55:
            distractions.notebook(scribe)
        if kind < 0.1:
            self._lone_words()
        elif kind < 0.97:
            self._blocks()
        distractions.soil(scribe)

    def _blocks(self) -> None:
        random, scribe = self._random, self._scribe
        left, right = random.uniform(0, 90), self._columns - random.uniform(0, 90)
        top, edge = random.uniform(-10, 90), random.random()
        if edge < 0.08:
            side = random.randint(10, 55)
            distractions.ornamental_frame(scribe, side)
            left, right, top = left + side + 8, right - side - 8, max(top, 0) + side + 8
            self._rows -= side + int(3 * self._height)
        elif edge < 0.2:
            left, right = left + 30, right - 30
            distractions.holes(scribe, random.choice([left - 22, right + 22]), 30)
        # Each kind's share of a handwritten page, and of a printed one.
        shares: dict[Callable[[float, float, float], float], tuple[float, float]] = {
            self._prose: (8, 3),
            self._form: (0.6, 3),
            partial(table, scribe): (1.6, 4),
            self._heading: (0.7, 2.5),
            self._letters: (3, 0.25),
            self._illustrated: (0.5, 1.1),
            self._numbered_list: (0.8, 0.8),
            self._annotated: (1.3, 1),
            self._stretched: (0, 0.5),
        }
        weights = [share[not scribe.handwritten] for share in shares.values()]
        while top < self._rows:
            top = random.choices(list(shares), weights)[0](left, top, right)
            top += self._height * random.choice([0.1, 0.5, 1, 1, 5 * random.random()])

    def _prose(self, left: float, top: float, right: float) -> float:
        random, height = self._random, self._height * self._random.uniform(0.85, 1.2)
        room_for_marks = 1.4 * self._scribe.rise_of_marks * self._scribe.is_vowelled
        pitch = height * (0.68 + 1.2 * random.random() ** 1.4 + room_for_marks)
        columns = random.choice([1, 1, 1, 2, 2, 3]) if right - left > 22 * height else 1
        gutter, count = height * random.uniform(1.15, 3), random.randint(1, 10)
        width = (right - left + gutter) / columns
        has_rules = random.random() < 0.4
        for column in range(columns):
            if column and has_rules:
                x = right - column * width + gutter / 2
                self._canvas.rule((x, top, x, top + count * pitch), self._scribe.border_width(), 0.1, False)
            for row in range(count):
                used = (width - gutter) * (random.uniform(0.1, 1) if random.random() < 0.25 else 1)
                edge = right - column * width
                self._scribe.fill_line(edge - used, edge, top + (row + 0.5) * pitch, height)
        return top + count * pitch

    def _annotated(self, left: float, top: float, right: float) -> float:
        """Prose with smaller words between its lines, and notes in its margin."""
        random, scribe, height = self._random, self._scribe, self._height
        pitch, count = height * random.uniform(1.1, 2.4), random.randint(3, 7)
        margin, small = (
            min(height * random.uniform(2, 5), (right - left) / 3),
            height * random.uniform(0.55, 0.85),
        )
        gap, is_sideways = height * random.uniform(0.6, 1.2), random.random() < 0.25
        for y in top + (np.arange(count) + 0.7) * pitch:
            scribe.fill_line(left, right - margin - gap, y, height)
            if pitch > 1.5 * height and random.random() < 0.4:
                x = random.uniform(left + 3 * height, right - margin - gap)
                scribe.write(scribe.words(small, 2.5 * small), x, y - height * random.uniform(0.6, 0.9))
            note = scribe.words(small, margin)
            if not is_sideways and random.random() < 0.5 and note.ink.shape[1] <= margin:
                scribe.write(note, right - margin + note.ink.shape[1], y + random.gauss(0, 0.15 * height))
        if is_sideways:
            note = scribe.words(small, count * pitch)
            scribe.write_sideways(note, right - margin / 2, top + count * pitch / 2, random.choice([1, 3]))
        return top + (count + 0.2) * pitch

    def _stretched(self, left: float, top: float, right: float) -> float:
        """Lines that end in a long kashida."""
        pitch = self._height * self._random.uniform(1.1, 2)
        for _ in range(self._random.randint(1, 4)):
            line = self._scribe.stock.stretched(self._random).scaled(self._height)
            self._scribe.write(line, (right + min(right, left + line.ink.shape[1])) / 2, top + pitch / 2)
            top += pitch
        return top

    def _form(self, left: float, top: float, right: float) -> float:
        """Labels, each with dots or a rule after it, on which something may be written."""
        random, height = self._random, self._height
        pitch, filled = height * random.uniform(1.0, 2.4), random.choice([0, 0.7, 0.7])
        for _ in range(random.randint(1, 7)):
            x, y, top = right, top + pitch / 2, top + pitch
            while x - left > 3 * height:
                room = min(x - left, height * random.uniform(1, 9 if x == right else 6))
                label = (self._scribe.number if random.random() < 0.15 else self._scribe.words)(
                    height, room, False
                )
                self._scribe.write(label, x, y)
                x -= label.ink.shape[1] + height * random.uniform(0.1, 0.4)
                blank, kind = (
                    max(1.4 * height, (x - left) * random.choice([1, random.random()])),
                    random.random(),
                )
                if kind < 0.65:
                    dots = clutter.dotted(blank, height, random)
                    self._canvas.paint(dots, x - blank, y + 0.1 * height - len(dots) / 2, self._scribe.pen)
                elif kind < 0.8:
                    self._canvas.rule(
                        (x - blank, y + 0.25 * height, x, y + 0.25 * height), 1, self._scribe.pen, False
                    )
                elif kind < 0.87:
                    self._canvas.frame(
                        (x - height, y - 0.3 * height, x - 0.4 * height, y + 0.3 * height), False
                    )
                if random.random() < filled and blank > 6 * height:
                    write = random.choice([self._scribe.words, self._scribe.number])
                    answer = write(height * random.uniform(1.1, 2), blank - 4 * height, True)
                    self._scribe.write(answer, x - 1.5 * height, y - height * random.uniform(0, 0.3))
                x -= blank + 0.3 * height
        return top

    def _numbered_list(self, left: float, top: float, right: float) -> float:
        """Its numbers stand one above the other, and must not pass for a line on its side."""
        random, height = self._random, self._height
        pitch, indent = height * random.uniform(0.9, 1.8), height * random.uniform(3.5, 6)
        number_first, are_digits = random.random() < 0.5, random.random() < 0.5
        for _ in range(random.randint(3, 9)):
            number = self._scribe.number(height, 2 * height, self._scribe.handwritten)
            number = self._scribe.sign(_DIGITS, height) if are_digits else number
            words = self._scribe.words(height, (right - left - indent) * random.uniform(0.3, 1))
            if words.ink.shape[1] < right - left - indent and number.ink.shape[1] < indent - height:
                self._scribe.write(number, right if number_first else left + 2 * height, top + pitch / 2)
                self._scribe.write(words, right - indent * number_first, top + pitch / 2)
            top += pitch
        return top

    def _heading(self, left: float, top: float, right: float) -> float:
        random = self._random
        height = min(130, self._height * (1 + 5 * random.random() ** 3))
        write = self._scribe.number if random.random() < 0.15 else self._scribe.words
        words = write(height, (right - left) * random.uniform(0.2, 0.9), self._scribe.handwritten)
        edge = right - max(0, right - left - words.ink.shape[1]) * random.choice([0, 0.5, 0.5, 1])
        bottom, kind = top + height * random.uniform(1.1, 1.8), random.random()
        pad = height * random.uniform(0.2, 1.5)
        start, end = (
            (left - pad, right + pad)
            if random.random() < 0.5
            else (edge - words.ink.shape[1] - pad, edge + pad)
        )
        if kind < 0.4:
            self._canvas.fill(
                start, top, end, bottom, random.uniform(*((0.02, 0.42) if kind < 0.25 else (0.55, 0.9)))
            )
        if 0.3 < kind < 0.5:
            self._canvas.frame((start, top, end, bottom), True)
        if 0.5 < kind < 0.7:
            y = (top + bottom) / 2 + height * random.uniform(0.2, 0.45)
            self._canvas.rule((edge - words.ink.shape[1], y, edge, y), height / 22, self._scribe.pen, False)
        self._scribe.write(words, edge, (top + bottom) / 2, kind < 0.25)
        return bottom

    def _letters(self, left: float, top: float, right: float) -> float:
        """Rows of letters set apart, free or in a grid. A row without a grid is one line."""
        random = self._random
        height = max(self._height, random.uniform(18, 55))
        step, source, in_grid = (
            height * random.uniform(0.75, 2.0),
            random.randrange(9),
            random.random() < 0.45,
        )
        pitch, border = max(step, height) * random.uniform(0.95, 1.3), self._scribe.border_width()
        for _ in range(random.randint(1, 6)):
            count = max(1, int((right - left) / step * random.choice([1, 1, random.random()])))
            ends, y = [], top + pitch / 2
            for x in right - step * (0.5 + np.arange(count)):
                letter = self._scribe.stock.letter(source, random).fitted(height, np.inf, random)
                start = x - letter.ink.shape[1] / 2 + random.gauss(0, 0.04 * step)
                self._canvas.paint(letter.ink, start, y - letter.middle, self._scribe.pen)
                ends += [start + letter.ink.shape[1], start]
                if in_grid:
                    self._canvas.frame(
                        (x - step / 2, top, x + step / 2, top + pitch), True, border, 0.6 * self._scribe.pen
                    )
            self._canvas.mark(
                np.array([ends[-1], ends[0]]), np.array([y, y]), LineFacts(height, is_separate=True)
            )
            top += pitch
        return top

    def _illustrated(self, left: float, top: float, right: float) -> float:
        random = self._random
        width, tall = int((right - left) * random.uniform(0.1, 0.5)), random.randint(40, 260)
        width = min(width, round(tall * random.uniform(0.8, 2.5)))
        picture = distractions.picture(self._photographs, (width, tall), random)
        on_left, gap = random.random() < 0.5, self._height * random.uniform(0.4, 2)
        self._canvas.paint_picture(picture, left if on_left else right - width, top, 0.3 * random.random())
        left, right = (left + width + gap, right) if on_left else (left, right - width - gap)
        for y in np.arange(top + self._height / 2, top + tall, self._height * random.uniform(1, 1.8)):
            words = self._scribe.words(self._height, right - left)
            if words.ink.shape[1] < right - left:
                self._scribe.write(words, right, y)
        return top + tall

    def _lone_words(self) -> None:
        random, top = self._random, 0.0
        self._scribe.handwritten = random.random() < 0.7
        while top < self._rows:
            height = random.uniform(14, 110) if random.random() < 0.9 else random.uniform(180, 400)
            x = self._columns - random.uniform(0, 150)
            while x > 0:
                words = self._scribe.words(height, height * random.uniform(1, 4.9))
                if random.random() < 0.12:
                    words = self._scribe.stock.letter(random.randrange(9), random).fitted(
                        height, np.inf, random
                    )
                elif random.random() < 0.1:
                    words = self._scribe.sign(_DIGITS, height)
                if random.random() < 0.4:  # a marker
                    nib = cv2.getStructuringElement(
                        cv2.MORPH_ELLIPSE, (int(height * random.uniform(0.03, 0.08)) + 1,) * 2
                    )
                    words = replace(words, ink=cv2.dilate(words.ink, nib))
                self._scribe.write(words, x, top + 0.8 * height)
                x -= words.ink.shape[1] + height * random.uniform(2, 5)
            top += height * random.uniform(1.6, 3)
