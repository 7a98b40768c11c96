"""Hard kinds of line, 50 of each, in typefaces and hands kept out of training: make kinds"""

from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..pictures import through_a_lens
from ..support import ROOT
from .made_up_documents import TO_ARABIC, vocabulary, written_lines
from .measure import cer, readings, row

LINES, SIZE = 50, 36
FACES = sorted((ROOT / "build/unseen-fonts").rglob("*.ttf"))
NAMES = "پاريس", "ڤيينا", "گوگل", "چين", "ڤيديو", "پيتزا", "گرام", "چاي"
BILL = "Invoice", "Total", "Amount", "Customer", "Quantity", "Delivery", "Payment", "Balance", "Order"


def words(random, count):
    return " ".join(vocabulary()[random.randrange(len(vocabulary()) - count) :][:count])


def number(random):
    return str(random.randint(1, 10 ** random.randint(1, 3)))


def a_sum(random):
    return f"{number(random)} {random.choice('+-×÷')} {number(random)} = {number(random)}"


def stretched(random):
    start, last = words(random, 3), random.choice([word for word in vocabulary() if word[-2] in "بتسعلمني"])
    return f"{start} {last[:-1]}{'ـ' * random.randint(8, 30)}{last[-1]}"


def typeset(text, face, mark="", size=SIZE):
    """`mark` is set small and raised, after the text."""
    font, direction = ImageFont.truetype(face, size), "rtl" if max(text) >= "ء" else "ltr"
    width = round(font.getlength(text, direction=direction))
    image = Image.new("L", (width + 4 * size, 3 * size), 255)
    pen = ImageDraw.Draw(image)
    pen.text((2 * size, 1.8 * size), text, 0, font, "ls", direction=direction)
    pen.text((1.9 * size, 1.4 * size), mark, 0, font.font_variant(size=0.65 * size), "rs", direction="rtl")
    return np.array(image), text + mark


def stamped(picture, text, random):
    stamp, height = np.full_like(picture, 255), len(picture)
    middle = random.uniform(0.3, 0.7) * picture.shape[1], height / 2
    for side in (2.6 * height, 2.1 * height):
        corners = cv2.boxPoints((middle, (side, 0.6 * side), random.uniform(10, 25)))
        cv2.polylines(stamp, [corners.astype(np.int32)], True, 125, 3, cv2.LINE_AA)
    return cv2.multiply(picture, stamp, scale=1 / 255), text


def after_a_struck_word(picture, text, random):
    """The line's first word is begun, struck out, and written again."""
    height, middle = len(picture), _middle_of(picture[:, -2 * len(picture) :])
    slip = np.pad(picture[:, -2 * height :], ((0, 0), (height // 4, 6)), constant_values=255)
    rise = random.randint(-4, 4)
    cv2.line(slip, (height // 4 - 4, middle + rise), (slip.shape[1], middle - rise), 0, 2, cv2.LINE_AA)
    return np.hstack([picture, slip]), text


def vowelled(picture, text, random):
    picture, shapes = np.pad(picture, ((16, 0), (0, 0)), constant_values=255), [[(0, 5), (9, 0)]] * 2
    shapes += [(8, 4), (4, 1), (7, -2), (9, 3), (1, 9)], [(0, 0), (2, 6), (5, 2), (7, 6), (9, 0)]
    tops = (cv2.erode(picture, np.ones((1, 15), np.uint8)) < 128).argmax(axis=0)
    for x in range(10, picture.shape[1] - 10, 20):
        if tops[x] and random.random() < 0.7:
            points = np.add(random.choice(shapes), (x - 4, tops[x] - 14))
            cv2.polylines(picture, [points.astype(np.int32)], False, 0, 1, cv2.LINE_AA)
    return picture, text


def between_signs(picture, text, random):
    start, end = (_middle_of(part) + random.randint(0, 6) for part in (picture[:, -100:], picture[:, :100]))
    picture = np.pad(picture, ((0, 0), (30, 44)), constant_values=255)
    right = picture.shape[1] - 4
    cv2.line(picture, (right - random.randint(16, 28), start), (right, start - 1), 0, 2, cv2.LINE_AA)
    cv2.circle(picture, (random.randint(10, 22), end), 2, 0, -1, cv2.LINE_AA)
    return picture, f"- {text}."


def _middle_of(picture):
    return round(np.average(np.arange(len(picture)), weights=(picture < 128).sum(axis=1)))


IN_PRINT = {
    "Plain": lambda random, face: typeset(words(random, 5), face),
    "Sums in ٠-٩": lambda random, face: typeset(a_sum(random).translate(TO_ARABIC), face),
    "Sums in 0-9": lambda random, face: typeset(a_sum(random), face),
    "Bullets": lambda random, face: typeset(f"• {words(random, 4)}", face),
    "Raised note marks": lambda random, face: typeset(
        words(random, 4), face, f"({random.randint(1, 9)})".translate(TO_ARABIC)
    ),
    "A full stop after a number": lambda random, face: typeset(
        f"{words(random, 3)} {number(random).translate(TO_ARABIC)}.", face
    ),
    "A long kashida": lambda random, face: typeset(stretched(random), face),
    "Under a stamp": lambda random, face: stamped(*typeset(words(random, 5), face), random),
    "پ چ ڤ گ": lambda random, face: typeset(f"{words(random, 3)} {random.choice(NAMES)}", face),
    "Small Latin and amounts": lambda random, face: typeset(
        f"{' '.join(random.sample(BILL, 2))} {number(random)}.{random.randint(10, 99)}", face, size=12
    ),
}
BY_HAND = {
    "Plain": lambda picture, text, _: (picture, text),
    "After a struck-out word": after_a_struck_word,
    "With vowel marks": vowelled,
    "Between a dash and a stop": between_signs,
    "Under a stamp": stamped,
}


def error_of(lines):
    """The lines are read as pages, ten to each."""
    lines, noise, pages = list(lines), np.random.default_rng(0), []
    for start in range(0, LINES, 10):
        pictures, texts = zip(*lines[start : start + 10], strict=True)
        width = max(picture.shape[1] for picture in pictures)
        page = np.vstack(
            [np.pad(each, ((0, 8), (width - each.shape[1], 0)), constant_values=255) for each in pictures]
        )
        pages.append((through_a_lens(np.pad(page, 60, constant_values=255), noise), "\n".join(texts)))
    return cer(pages, readings(pages))


def in_print(make):
    random = Random(0)
    return error_of(make(random, FACES[index % len(FACES)]) for index in range(LINES))


def by_hand(change):
    random = Random(0)
    lines = random.sample([line for line in written_lines() if line[1][-1].isalpha()], LINES)
    return error_of(change(picture, text, random) for picture, text in lines)


if __name__ == "__main__":
    if not FACES:
        raise SystemExit("Run `make kinds`, which fetches the typefaces.")
    for heading, kinds, measure in (("In print", IN_PRINT, in_print), ("By hand", BY_HAND, by_hand)):
        row(heading, "CER")
        for name, kind in kinds.items():
            row(name, measure(kind))
