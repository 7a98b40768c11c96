"""Typeset a line as print, or redraw it as if with a pen."""

import re
from functools import cache
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from skimage.morphology import skeletonize

from ....core.runtime.arrays import Ink
from ....core.text.alphabet import BORROWED_LETTERS, LATIN_LETTERS, LETTERS, joins, without_marks
from ....core.text.picture_order import reorder
from .fonts import SIZE, Face, arabic_faces, latin_faces, office_faces, till_faces
from .pen_paths import inked

_PIECES = re.compile(f"[ء-\u065f\u0670\u0671{BORROWED_LETTERS}]+|[A-Za-zÀ-ÖØ-öø-œ]+|.")
_ARABIC = LETTERS + BORROWED_LETTERS
_NOTE_MARK = re.compile(r"(?<=[ء-\u065f])(\(\d+\)|\[\d+\]|\d+|\*)")
_RAISED_SHARE = 0.85  # of the notes' marks
_NIBS_PX = 2, 2, 3, 3, 4, 4, 5, 6, 7  # the broadest are felt pens
_VOWELS = "\u064e\u064e\u064f\u0650\u0651\u0652"


def printed(text: str, random: Random, plain: bool = False) -> Ink:
    faces = _faces_for(text, arabic_faces())
    (face,) = random.choices(faces, [face.print_weight for face in faces])
    text = text if plain else _adorned(text, random, vowels=0.15, stretches=0.15)
    return _set_line(text, face, random, unsteady=0.0)


def typed(text: str, random: Random) -> Ink:
    """As an office would print it."""
    faces = _faces_for(text, office_faces())
    (face,) = random.choices(faces, [face.print_weight for face in faces])
    return _set_line(_adorned(text, random, vowels=0.02, stretches=0.1), face, random, unsteady=0.0)


def from_a_till(text: str, random: Random) -> Ink:
    """Latin words and amounts, all in one face."""
    face = random.choice(till_faces())
    page = Image.new("L", (SIZE * (len(text) + 2), SIZE * 3))
    ImageDraw.Draw(page).text((SIZE // 2, SIZE * 1.8), text, 255, face.font, anchor="ls")
    return np.array(page.crop((0, 0, SIZE + round(face.font.getlength(text)), page.height)))


def penned(text: str, random: Random, plain: bool = False) -> Ink:
    """Thin the type to its skeleton, shake its parts loose, and go over them with a round pen."""
    faces = _faces_for(text, arabic_faces())
    (face,) = random.choices(faces, [face.pen_weight for face in faces])
    text = text if plain else _adorned(text, random, vowels=0.15, stretches=0.3)
    solid = _set_line(text, face, random, unsteady=1.0) > 110
    _, parts, boxes, centres = cv2.connectedComponentsWithStats(solid.astype(np.uint8))
    is_dot = boxes[:, 2:4].max(axis=1) < SIZE * 0.2
    ys, xs = np.nonzero(skeletonize(solid))
    part = parts[ys, xs]
    noise = np.random.default_rng(random.getrandbits(32))
    looseness = random.uniform(0.3, 1.3)
    turns = np.eye(2) + noise.normal(0, 0.07 * looseness, (len(boxes), 2, 2))
    turns[:, 1, 0] *= np.minimum(1, 30 / boxes[:, 2])
    turns[:, 0, 0] = 1 + (turns[:, 0, 0] - 1) * np.minimum(1, 30 / boxes[:, 2])
    shifts = noise.normal(0, looseness, (len(boxes), 2))
    points = np.stack([xs, ys], axis=1) - centres[part]
    points = np.einsum("nij,nj->ni", turns[part], points) + (centres + shifts)[part]
    points = np.rint(points).astype(int).clip(0, np.array(solid.shape[::-1]) - 1)
    strokes, dots = np.zeros((2, *solid.shape), np.uint8)
    strokes[points[:, 1], points[:, 0]] = 255
    dots[points[is_dot[part], 1], points[is_dot[part], 0]] = 255
    dots = cv2.dilate(dots, np.ones((2, 2), np.uint8))
    if random.random() < 0.5:  # many hands write two dots as a dash
        dots = cv2.morphologyEx(
            cv2.dilate(dots, np.ones((2, 1), np.uint8)), cv2.MORPH_CLOSE, np.ones((1, 9), np.uint8)
        )
    return inked(strokes | dots, random.choice(_NIBS_PX))


def side_by_side(right: Ink, left: Ink, gap_px: int) -> Ink:
    """Two pieces of one line, with their middles level."""
    pieces = []
    for ink in (left, right):
        x, y, width, height = cv2.boundingRect(ink)
        ink = ink[y : y + height, x : x + width]
        middle = round(float(np.average(np.arange(height), weights=ink.sum(axis=1))))
        room = len(left) + len(right)
        pieces.append(np.pad(ink, ((room - middle, room - height + middle), (gap_px // 2,) * 2)))
    line = np.hstack(pieces)
    _, y, _, height = cv2.boundingRect(line)
    return np.pad(line[y : y + height], ((12, 12), (0, 0)))


def fully_vowelled(text: str, random: Random) -> str:
    return re.sub("[ب-ي]", lambda letter: letter[0] + random.choice(_VOWELS), without_marks(text))


def with_blanks(text: str, random: Random) -> str:
    """Now and then, with rows of dots or a cell's border between its words. Both are read as spaces."""
    kind, words = random.random(), text.split()
    if kind > 0.16:
        return text
    if kind > 0.12:
        words.insert(random.randint(0, len(words)), "|")
        return " ".join(words)
    for place in random.sample(range(len(words)), min(len(words), 2)):
        words[place] += random.choice(["", " "]) + random.choice("....._") * random.randint(5, 16)
    return " ".join(words)


def _faces_for(text: str, faces: list[Face]) -> list[Face]:
    borrowed = set(text) & set(BORROWED_LETTERS)
    return [face for face in faces if borrowed <= face.characters]


@cache
def _at_size(face: Face, size: int) -> ImageFont.FreeTypeFont:
    return face.font.font_variant(size=size)


def _adorned(text: str, random: Random, vowels: float, stretches: float) -> str:
    """Add what the reader must pass over, each to the given share of lines: vowel marks and tatweel."""
    vowel_rate = random.uniform(0.05, 0.7) if random.random() < vowels else 0.0
    stretch_rate = random.random() ** 2 if random.random() < stretches else 0.0
    adorned = ""
    for symbol, following in zip(text, text[1:] + " ", strict=True):
        adorned += symbol
        if symbol in _ARABIC and following not in _VOWELS and random.random() < vowel_rate:
            adorned += random.choice(_VOWELS if following != " " else _VOWELS + "\u064b\u064c\u064d")
        if (
            joins(symbol, following)
            and not (symbol == "ل" and following in "اأإآ")
            and random.random() < stretch_rate
        ):
            adorned += "\u0640" * random.choice([1, 1, 1, 2, 2, 3, 4, 4, 9, 20])
    return stretched_at_the_end(adorned, random) if random.random() < stretches / 3 else adorned


def stretched_at_the_end(text: str, random: Random) -> str:
    """Verse and headings fill their line with one long kashida in the last word."""
    places = [
        place
        for place in range(text.rfind(" ") + 2, len(text))
        if joins(text[place - 1], text[place]) and not (text[place - 1] == "ل" and text[place] in "اأإآ")
    ]
    place = random.choice(places[-2:]) if places else 0
    return text[:place] + "\u0640" * random.randint(8, 50) * bool(place) + text[place:]


def _set_line(text: str, face: Face, random: Random, unsteady: float) -> Ink:
    """Set piece by piece from the right, so that gaps can vary and other faces can fill in."""
    seen = reorder(text)
    marks = _NOTE_MARK.finditer(seen) if random.random() < _RAISED_SHARE else ()
    raised = {place for mark in marks for place in range(*mark.span())}
    mark_size, mark_rise = random.uniform(0.5, 0.75), SIZE * random.uniform(0.25, 0.5)
    weights = [each.pen_weight if unsteady else each.print_weight for each in latin_faces()]
    (spare,) = random.choices(latin_faces(), weights)
    spare_size = random.uniform(0.65, 0.95)  # Arabic faces are set small for their size
    is_latin = not any(symbol in _ARABIC for symbol in text)
    space = SIZE * random.uniform(0.14, 0.4 + 0.15 * unsteady)
    page = Image.new("L", (SIZE * (len(text) * 5 // 4 + 4), SIZE * 3))
    pen = ImageDraw.Draw(page)
    x = page.width - float(SIZE)
    for found in _PIECES.finditer(seen):
        piece = found[0]
        if piece == " ":
            is_wide = random.random() < (0.4 if found.start() < 3 else 0.03)  # as after a list's marker
            x -= space * (1 + unsteady * random.uniform(-0.5, 0.7)) * (4 if is_wide else 1)
            continue
        candidates = (face, spare, *latin_faces())
        if piece[0] in _ARABIC:
            piece = "".join(symbol for symbol in piece if symbol in face.characters)
        elif piece[0] in LATIN_LETTERS:
            piece, candidates = piece[::-1], candidates[1:]
        elif piece.isascii() and (is_latin or piece.isdigit() or "Kacst" in str(face.font.path)):
            candidates = candidates[1:]  # the Kacst faces map ASCII to odd glyphs
        drawn = next((each for each in candidates if each.characters >= set(piece)), spare)
        size = (1 if drawn is face else spare_size) * (mark_size if found.start() in raised else 1)
        font = _at_size(drawn, round(SIZE * size / 4) * 4)
        x -= font.getlength(piece, direction="rtl")
        y = SIZE * 1.8 + unsteady * random.gauss(0, 1.5) - mark_rise * (found.start() in raised)
        pen.text((x, y), piece, 255, font, anchor="ls", direction="rtl")
        x -= unsteady * random.uniform(-1, 6) * piece.isdigit()
    return np.array(page.crop((max(0, int(x) - SIZE // 2), 0, page.width, page.height)))
