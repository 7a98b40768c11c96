"""Is anything dropped or invented? Lone digits, line ends and vowel marks on made-up pages; warnings."""

import re
from random import Random

import cv2
import numpy as np
from PIL import Image, ImageDraw
from rapidfuzz.distance import Levenshtein
from warraq.core import Reader
from warraq.core.text.scoring import character_error_rate, fold

from ..pictures import photograph
from . import samples
from .made_up_documents import LEFT, RIGHT, TO_ARABIC, Sheet

PAGES = 8
BAD, GOOD = 0.25, 0.08  # character error rates


def seen(sheet, seed):
    """Every other page is photographed."""
    return photograph(np.array(sheet.image), seed, (1836, 2448))[0] if seed % 2 else np.array(sheet.image)


def with_lone_digits(seed):
    """A bill, ruled or not, and each row's digits. Its last two are handwritten ones of MADBase."""
    sheet, is_ruled, rows = Sheet(seed), seed % 4 < 2, []
    cells, names, _, _ = samples.letters("madbase")
    for row in range(16):
        y, digits = 200 + 2.4 * sheet.size * row, [sheet.random.randint(not is_ruled, 9) for _ in range(2)]
        sheet.type(sheet.words(300), RIGHT - 15, y)
        for digit, x in zip(digits, (620, 370), strict=True):
            text = str(digit).translate(TO_ARABIC if seed % 3 else {})
            if seed < PAGES - 2 or not digit:
                sheet.type(text, x, y, "m")
                continue
            cell = cells[sheet.random.choice(np.flatnonzero(names == str(digit).translate(TO_ARABIC)))]
            sheet.image.paste(0, (x - 20, round(y) - 20), Image.fromarray(255 - cell).resize((40, 40)))
        for left, right in ((750, RIGHT), (500, 750), (250, 500)) if is_ruled else ():
            box = left, y - 1.2 * sheet.size, right, y + 1.2 * sheet.size
            ImageDraw.Draw(sheet.image).rectangle(box, None, 0, 2)
        rows += map(str, digits)
    return seen(sheet, seed), rows


def with_line_ends(seed):
    """Handwritten lines, each after a dash and before a full stop."""
    sheet, count = Sheet(seed, by_hand=True), 12
    for y in 160 + 115 * np.arange(count):
        left = sheet.line(sheet.random.uniform(500, 900), RIGHT - 50, y).polygon[0, 0]
        x, pen = left - sheet.random.uniform(8, 22), ImageDraw.Draw(sheet.image)
        pen.line((RIGHT - sheet.random.uniform(20, 32), y + 3, RIGHT, y + 1), 0, 3)
        pen.ellipse((x - 2, y + 3, x + 2, y + 7), 0)
    return seen(sheet, seed), count


def with_vowel_marks(seed):
    """Handwritten lines, each under a row of fathas, dammas and shaddas."""
    sheet, count, random = Sheet(seed, by_hand=True), 10, Random(seed)
    shapes = (
        [(0, 6), (10, 0)],
        [(8, 4), (4, 1), (7, -2), (9, 3), (1, 10)],
        [(0, 0), (2, 7), (5, 2), (8, 7), (10, 0)],
    )
    size, rise = random.uniform(0.9, 1.7), random.uniform(28, 48)
    for y in 200 + 140 * np.arange(count):
        sheet.line(RIGHT - LEFT, RIGHT, y)
        for x in np.arange(LEFT + 10, RIGHT - 20, 17 * size):
            corner = np.array([x + random.gauss(0, 2), y - rise + random.gauss(0, 2)])
            if random.random() < 0.85:
                points = corner + size * np.array(random.choice([shapes[0], *shapes]))
                ImageDraw.Draw(sheet.image).line(points.ravel().tolist(), 0, 2)
    return seen(sheet, seed), count


def small_things(_):
    reader, digits, ends, extra = Reader(), [], [], 0
    for seed in range(PAGES):
        picture, truth = with_lone_digits(seed)
        read = re.findall("[0-9]", fold(reader.read(picture).text))
        digits.append((len(truth) - Levenshtein.distance(truth, read), len(truth)))
        picture, count = with_line_ends(seed)
        lines = [line.text for line in reader.read(picture).lines]
        ends.append((sum(line[0] == "-" for line in lines), sum(line[-1] == "." for line in lines), count))
        picture, count = with_vowel_marks(seed)
        extra += max(0, len(reader.read(picture).lines) - count)
    (right, count), (dashes, stops, lines) = np.sum(digits, axis=0), np.sum(ends, axis=0)
    return {
        "digits": 100 * right / count,
        "dashes": 100 * dashes / lines,
        "stops": 100 * stops / lines,
        "vowel_lines": extra,
    }


def spoilt_pages():
    """The real pages, and copies of them that are blurred, small, or partly out of the picture."""
    for picture, text in samples.real_pages() + samples.photographed_lines(pages=3):
        height, width = picture.shape
        yield picture, text
        yield picture[:, width * 2 // 5 :], text
        for blur in (0.0008, 0.0016, 0.003):
            yield cv2.GaussianBlur(picture, (0, 0), blur * width), text
        for across in (700, 420):
            yield cv2.resize(picture, (across, height * across // width), interpolation=cv2.INTER_AREA), text


def warnings(_):
    reader = Reader()
    pages = [(reader.read(picture), text) for picture, text in spoilt_pages()]
    errors, warned = np.array(
        [(character_error_rate([(text, page.text)]), bool(page.warnings)) for page, text in pages]
    ).T
    bad, good = warned[errors > BAD], warned[errors < GOOD]
    return {
        "bad_count": len(bad),
        "of_the_bad": 100 * bad.mean(),
        "good_count": len(good),
        "of_the_good": 100 * good.mean(),
    }
