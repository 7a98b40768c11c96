"""Make up pages: prose, forms, tables, rows of letters and lone words, among stamps and pictures."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Grey
from ..synthetic import clutter, no_writing
from .canvas import Canvas
from .writing import LineStock, WrittenLine

_WIDEST_GAP = 1.1  # heights; at a wider one a line is two
_OTHER_INK_SHARE = 0.15  # of short entries: stamped, or filled in with another pen


class PageMaker:
    """Fills one canvas from the top down. Lengths are in pixels, and `_height` is that of the page's text."""

    def __init__(self, canvas: Canvas, stock: LineStock, pictures: list[Grey], random: Random) -> None:
        self._canvas, self._stock, self._pictures, self._random = canvas, stock, pictures, random
        self._handwritten = random.random() < 0.4
        smallest, largest = (13, 90) if self._handwritten else (8, 68)
        self._height = smallest * (largest / smallest) ** (random.random() ** 1.5)
        self._height = random.uniform(4, 9) if random.random() < 0.04 else self._height
        self._pen = 0.45 * random.random() ** 2 if random.random() < 0.9 else random.uniform(0.5, 0.75)
        self._rows, self._columns = canvas.shade.shape

    def make(self) -> None:
        random, kind = self._random, self._random.random()
        if random.random() < 0.13:
            self._show_through()
        if self._handwritten and random.random() < 0.55:
            self._notebook()
        if kind < 0.1:
            self._lone_words()
        elif kind < 0.97:
            left, right = random.uniform(0, 90), self._columns - random.uniform(0, 90)
            top = random.uniform(-10, 90)
            blocks = [self._prose, self._form, self._table, self._heading, self._letters, self._illustrated]
            blocks += [self._numbered_list]
            shares = [8, 0.6, 1.2, 0.7, 4, 0.4, 0.8] if self._handwritten else [3, 3, 3.5, 2.5, 0.3, 0.8, 0.8]
            while top < self._rows:
                top = random.choices(blocks, shares)[0](left, top, right)
                top += self._height * random.choice([0.1, 0.5, 1, 1, 5 * random.random()])
        self._soil()

    def _write(self, writing: WrittenLine, right: float, y: float, on_dark: bool = False) -> None:
        random, ink, height = self._random, writing.ink, writing.height
        width = ink.shape[1]
        ys = np.full(width, y, np.float32)
        if self._handwritten and width > 4 * height:
            drift = smooth_noise((1, width), 7 * height, random)[0] * (0.1 * height)
            drift += np.linspace(-1, 1, width, dtype=np.float32) * random.gauss(0, 0.12 * height)
            room = int(np.abs(drift).max()) + 1
            xs, rows = np.meshgrid(
                *(np.arange(*span, dtype=np.float32) for span in ((width,), (-room, len(ink) + room)))
            )
            ink, ys, y = cv2.remap(ink, xs, rows - drift, cv2.INTER_LINEAR), ys + drift, y - room
        inked = np.flatnonzero(ink.max(axis=0) > 0.2 * ink.max())
        strength = min(1.8, 255 / max(int(ink.max()), 1)) * random.uniform(0.9, 1.2)
        drawn = (ink * np.float32(strength)).clip(0, 255)
        if random.random() < 0.05:
            drawn *= clutter.fading(width, height, random)
        shade = random.uniform(0.82, 1) if on_dark else self._pen
        if not on_dark and width < 6 * height and random.random() < _OTHER_INK_SHARE:
            shade = random.uniform(0, 0.72)
        self._canvas.paint(drawn, right - width, y - writing.middle, shade)
        for run in np.split(inked, np.flatnonzero(np.diff(inked) > _WIDEST_GAP * height) + 1):
            if len(run):
                places = np.linspace(run[0], run[-1], 12).astype(int)
                self._canvas.mark(right - width + places + 0.5, ys[places], height, on_dark)

    def _words(self, height: float, room: float, handwritten: bool | None = None) -> WrittenLine:
        random = self._random
        handwritten = self._handwritten if handwritten is None else handwritten
        is_short = room < 5 * height and random.random() < 0.5
        return (self._stock.short if is_short else self._stock.line)(handwritten, random).fitted(
            height, room, random
        )

    def _number(self, height: float, room: float, handwritten: bool) -> WrittenLine:
        """No taller than `height`, and whole unless it is far too long."""
        number = self._stock.number(handwritten, self._random)
        narrowing = np.clip(room / number.ink.shape[1] * number.height / height, 0.7, 1)
        return number.fitted(height * float(narrowing), room, self._random)

    def _fill_line(self, left: float, right: float, y: float, height: float) -> None:
        """Small writing needs several of the stock's lines, end to end."""
        parts: list[WrittenLine] = []
        room = right - left
        while room > 2.5 * height or not parts:
            part = self._words(height * self._random.uniform(0.93, 1.07), max(room, 5 * height))
            if parts and part.ink.shape[1] > room:
                break
            parts.append(part)
            room -= part.ink.shape[1] + 0.3 * height
        ink = np.zeros((int(3 * height), int(right - left - room) + 2 * len(parts)), np.float32)
        x = 0.0
        for part in parts:
            clutter.overlay(ink, part.ink, x, 1.5 * height - part.middle)
            x += part.ink.shape[1] + 0.3 * height
        self._write(WrittenLine((255 * ink).astype(np.uint8), 1.5 * height, height), right, y)

    def _prose(self, left: float, top: float, right: float) -> float:
        random, height = self._random, self._height * self._random.uniform(0.85, 1.2)
        pitch = height * (0.68 + 1.2 * random.random() ** 1.4)
        columns = random.choice([1, 1, 1, 2, 2, 3]) if right - left > 22 * height else 1
        gutter, count = height * random.uniform(1.3, 3.5), random.randint(1, 10)
        width = (right - left + gutter) / columns
        for column in range(columns):
            for row in range(count):
                used = (width - gutter) * (random.uniform(0.1, 1) if random.random() < 0.25 else 1)
                edge = right - column * width
                self._fill_line(edge - used, edge, top + (row + 0.5) * pitch, height)
        return top + count * pitch

    def _form(self, left: float, top: float, right: float) -> float:
        """Labels, each with dots or a rule after it, on which something may be written."""
        random, height = self._random, self._height
        pitch, filled = height * random.uniform(1.0, 2.4), random.choice([0, 0.7, 0.7])
        for _ in range(random.randint(1, 7)):
            x, y, top = right, top + pitch / 2, top + pitch
            while x - left > 3 * height:
                room = min(x - left, height * random.uniform(1, 9 if x == right else 6))
                label = (self._number if random.random() < 0.15 else self._words)(height, room, False)
                self._write(label, x, y)
                x -= label.ink.shape[1] + height * random.uniform(0.1, 0.4)
                blank, kind = (
                    max(1.4 * height, (x - left) * random.choice([1, random.random()])),
                    random.random(),
                )
                if kind < 0.65:
                    dots = clutter.dotted(blank, height, random)
                    self._canvas.paint(dots, x - blank, y + 0.1 * height - len(dots) / 2, self._pen)
                elif kind < 0.8:
                    self._canvas.rule(
                        (x - blank, y + 0.25 * height, x, y + 0.25 * height), 1, self._pen, False
                    )
                elif kind < 0.87:
                    self._box(x - height, y - 0.3 * height, x - 0.4 * height, y + 0.3 * height, False)
                if random.random() < filled and blank > 6 * height:
                    write = random.choice([self._words, self._number])
                    answer = write(height * random.uniform(1.1, 2), blank - 4 * height, True)
                    self._write(answer, x - 1.5 * height, y - height * random.uniform(0, 0.3))
                x -= blank + 0.3 * height
        return top

    def _table(self, left: float, top: float, right: float) -> float:
        random, height = self._random, self._height
        count = random.randint(1, max(1, min(9, int((right - left) / height / 3))))
        widths = np.array([random.uniform(0.4, 1.6) for _ in range(count)])
        edges = right - (right - left) * np.r_[0, widths.cumsum()] / widths.sum()
        width, shade = self._border_width(height), random.uniform(0, 0.75)
        filled, is_centred = random.choice([0.1, 0.5, 0.95]), random.random() < 0.5
        pitch, is_ruled = height * random.uniform(0.95, 3), random.random() < 0.9
        holds_numbers = {edge: random.random() < 0.4 for edge in edges}
        by_hand = self._handwritten or random.random() < 0.4
        size = height if by_hand == self._handwritten else np.clip(pitch * random.uniform(0.6, 1.1), 12, None)
        for row in range(random.randint(2, 9)):
            stacked = random.choice([1, 1, 1, 1, 2])
            bottom = top + pitch + 0.95 * height * (stacked - 1)
            ground = random.choice([1, random.uniform(0.5, 0.85), random.uniform(0.05, 0.44)])
            ground = ground if row == 0 or random.random() < 0.15 else 1
            if ground < 1:
                self._canvas.fill(left, top, right, bottom, ground)
            own = edges if random.random() < 0.8 else edges[[0, *sorted({random.randint(1, count), count})]]
            for start, end in zip(own, own[1:], strict=False):
                if is_ruled:
                    self._box(end, top, start, bottom, True, width, shade)
                for line in range(stacked if row == 0 or start == right or random.random() < filled else 0):
                    room = start - end - 0.4 * height
                    if row and holds_numbers[start]:
                        words = self._number(float(size) if stacked == 1 else height, room, by_hand)
                    else:
                        words = self._words(height, room * random.uniform(0.3, 1))
                    spare = start - end - words.ink.shape[1]
                    if spare > (0.3 if is_ruled else 1.4) * height:
                        inset = (
                            spare / 2 if is_centred else min(spare / 2, height * random.uniform(0.15, 0.5))
                        )
                        self._write(
                            words, start - inset, top + pitch / 2 + 0.95 * height * line, ground < 0.45
                        )
            top = bottom
        return top

    def _numbered_list(self, left: float, top: float, right: float) -> float:
        """Its numbers stand one above the other, and must not pass for a line on its side."""
        random, height = self._random, self._height
        pitch, indent = height * random.uniform(0.9, 1.8), height * random.uniform(3.5, 6)
        number_first = random.random() < 0.5
        for _ in range(random.randint(3, 9)):
            number = self._number(height, 2 * height, self._handwritten)
            words = self._words(height, (right - left - indent) * random.uniform(0.3, 1))
            if words.ink.shape[1] < right - left - indent and number.ink.shape[1] < indent - height:
                self._write(number, right if number_first else left + 2 * height, top + pitch / 2)
                self._write(words, right - indent * number_first, top + pitch / 2)
            top += pitch
        return top

    def _heading(self, left: float, top: float, right: float) -> float:
        random = self._random
        height = min(130, self._height * (1 + 5 * random.random() ** 3))
        write = self._number if random.random() < 0.15 else self._words
        words = write(height, (right - left) * random.uniform(0.2, 0.9), self._handwritten)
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
            self._box(start, top, end, bottom, True)
        if 0.5 < kind < 0.7:
            y = (top + bottom) / 2 + height * random.uniform(0.2, 0.45)
            self._canvas.rule((edge - words.ink.shape[1], y, edge, y), height / 22, self._pen, False)
        self._write(words, edge, (top + bottom) / 2, kind < 0.25)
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
        pitch, border = max(step, height) * random.uniform(0.95, 1.3), self._border_width(height)
        for _ in range(random.randint(1, 6)):
            count = max(1, int((right - left) / step * random.choice([1, 1, random.random()])))
            ends, y = [], top + pitch / 2
            for x in right - step * (0.5 + np.arange(count)):
                letter = self._stock.letter(source, random).fitted(height, np.inf, random)
                start = x - letter.ink.shape[1] / 2 + random.gauss(0, 0.04 * step)
                self._canvas.paint(letter.ink, start, y - letter.middle, self._pen)
                ends += [start + letter.ink.shape[1], start]
                if in_grid:
                    self._box(x - step / 2, top, x + step / 2, top + pitch, True, border, 0.6 * self._pen)
            self._canvas.mark(np.array([ends[-1], ends[0]]), np.array([y, y]), height)
            top += pitch
        return top

    def _illustrated(self, left: float, top: float, right: float) -> float:
        random = self._random
        width, tall = int((right - left) * random.uniform(0.1, 0.5)), random.randint(40, 260)
        picture = cv2.resize(random.choice(self._pictures), (width, tall), interpolation=cv2.INTER_AREA)
        on_left, gap = random.random() < 0.5, self._height * random.uniform(0.4, 2)
        self._canvas.paint(255 - picture, left if on_left else right - width, top, 0)
        left, right = (left + width + gap, right) if on_left else (left, right - width - gap)
        for y in np.arange(top + self._height / 2, top + tall, self._height * random.uniform(1, 1.8)):
            words = self._words(self._height, right - left)
            if words.ink.shape[1] < right - left:
                self._write(words, right, y)
        return top + tall

    def _lone_words(self) -> None:
        random, top = self._random, 0.0
        self._handwritten = random.random() < 0.7
        while top < self._rows:
            height = random.uniform(14, 110) if random.random() < 0.9 else random.uniform(180, 400)
            x = self._columns - random.uniform(0, 150)
            while x > 0:
                words = self._words(height, height * random.uniform(1, 4.9))
                if random.random() < 0.12:
                    words = self._stock.letter(random.randrange(9), random).fitted(height, np.inf, random)
                if random.random() < 0.4:  # a marker
                    nib = cv2.getStructuringElement(
                        cv2.MORPH_ELLIPSE, (int(height * random.uniform(0.03, 0.08)) + 1,) * 2
                    )
                    words = WrittenLine(cv2.dilate(words.ink, nib), words.middle, height)
                self._write(words, x, top + 0.8 * height)
                x -= words.ink.shape[1] + height * random.uniform(2, 5)
            top += height * random.uniform(1.6, 3)

    def _border_width(self, height: float) -> float:
        return self._random.choice([0.4, 0.7, 1, 1, 1.5, 2.5, height / 14, height / 9])

    def _box(
        self,
        left: float,
        top: float,
        right: float,
        bottom: float,
        is_border: bool,
        width: float = 1,
        shade: float = 0.2,
    ) -> None:
        for x, y in ((left, top), (right, bottom)):
            self._canvas.rule((left, y, right, y), width, shade, is_border)
            self._canvas.rule((x, top, x, bottom), width, shade, is_border)

    def _notebook(self) -> None:
        random = self._random
        pitch, shade = self._height * random.uniform(0.5, 1.5), random.uniform(0.3, 0.9)
        width, is_squared = random.uniform(0.5, 1 + self._height / 30), random.random() < 0.35
        for place in np.arange(random.uniform(0, pitch), max(self._rows, self._columns), pitch):
            self._canvas.rule((0, place, self._columns, place), width, shade, False)
            if is_squared or random.random() < 0.03:
                self._canvas.rule((place, 0, place, self._rows), width, shade, False)

    def _show_through(self) -> None:
        random, height = self._random, self._height
        shade = 1 - (1 - self._pen) * random.uniform(0.08, 0.42)
        for y in np.arange(random.uniform(0, 200), self._rows, height * random.uniform(1, 1.9)):
            behind = clutter.from_behind(np.pad(self._words(height, self._columns).ink, 4), height, random)
            self._canvas.paint(behind * np.float32(1 - shade), random.uniform(20, 200), y, 0)

    def _soil(self) -> None:
        random, canvas = self._random, self._canvas
        for _ in range(random.choice([0, 0, 0, 1, 2])):
            radius = min(150, self._height * random.uniform(1.3, 4) + 8)
            face = clutter.stamp(radius, self._stock.line(False, random).ink, random)
            face = face if random.random() < 0.65 else no_writing.anything(random)
            place = random.uniform(-40, self._columns - 40), random.uniform(-40, self._rows - 40)
            canvas.paint(face, *place, random.uniform(0.25, 0.7))
        if random.random() < 0.12:
            specks = np.zeros(canvas.shade.shape, np.float32)
            clutter.speckle(specks, int(5000 * random.random() ** 2), random.uniform(0.5, 3), random)
            canvas.shade *= 1 - specks
