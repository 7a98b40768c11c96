"""How often letter practice gives the right hint: python -m tests.benchmarks.practice

Real `dev` letters are set into the sheet, as written and with a fault made in them, and photographed in
simulation.
"""

from collections import Counter, defaultdict
from random import Random

import cv2
import numpy as np
from warraq.core.ink.cleaning import clean_line_picture
from warraq.core.letters.classes import ONE_WAY
from warraq.core.options import Options
from warraq.core.practice.dots import DOTS
from warraq.core.practice.marking import PracticeMarker
from warraq.core.printables.practice_sheet import ROWS, cells_of
from warraq.core.text.alphabet import SAME_BODY

from tests.benchmarks.samples import data_folder, labelled
from tests.core.practice.sheets import blank_page, write
from tests.core.printables.photographs import photograph

LETTERS = "بتثجحخدذرزسشصضطظعغفقكلمنهوي"
JOINS = {"isolated": "{}", "initial": "{}ـ", "medial": "ـ{}ـ", "final": "ـ{}"}
SIDE_PX = 96


def _body_and_marks(ink):
    """None, unless a letter is in one large piece and small ones."""
    count, pieces, boxes, _ = cv2.connectedComponentsWithStats((ink > 50).view(np.uint8))
    lengths = boxes[1:, 2:4].max(axis=1)
    if count < 3 or np.sort(lengths)[-2] > lengths.max() / 2:
        return None
    body = ink * cv2.dilate((pieces == 1 + lengths.argmax()).view(np.uint8), np.ones((3, 3), np.uint8))
    return body, ink - body


def _moved_across(body, marks, upwards):
    _, top, _, height = cv2.boundingRect((body > 50).view(np.uint8))
    _, own_top, _, own_height = cv2.boundingRect((marks > 50).view(np.uint8))
    down = top - 6 - own_height - own_top if upwards else top + height + 6 - own_top
    body, marks = (np.pad(each, SIDE_PX // 4) for each in (body, marks))
    return np.maximum(body, np.roll(marks, down, axis=0))


def _faults(letter, form, draw, random):
    """Each kind's ink, and the hints that would be right for it."""
    kin = next((body for body in SAME_BODY if letter in body), letter)
    yield "as written", draw(letter), {"good"}
    if form == "isolated" and letter in ONE_WAY:
        yield "mirrored", draw(letter)[:, ::-1], {"mirrored"}
    if DOTS.get(letter) and (parts := _body_and_marks(draw(letter))):
        yield "without its dots", parts[0], {"dot_missing"}
        hint = "dot_goes_above" if DOTS[letter] > 0 else "dot_goes_below"
        yield "dots on the other side", _moved_across(*parts, DOTS[letter] < 0), {hint}
    own = DOTS.get(letter, 0)
    if more := [
        each
        for each in LETTERS
        if each in kin and abs(DOTS.get(each, 0)) > abs(own) and DOTS[each] * own >= 0
    ]:
        yield "a dot more", draw(random.choice(more)), {"dot_extra"}
    yield (
        "another letter",
        draw(random.choice([each for each in LETTERS if each not in kin])),
        {"other_letter"},
    )


def marked_attempts(name, pages):
    """(kind, advice, whether the hint is right) for each attempt."""
    with np.load(data_folder() / f"letters/{name}.npz") as file:
        is_dev = file["split"] == "dev"
        images, letters, forms = (file[key][is_dev] for key in ("images", "char", "form"))
    random, marker = Random(1), PracticeMarker(Options())
    kinds = sorted(
        {pair for pair in zip(letters.tolist(), forms.tolist(), strict=True) if pair[0] in LETTERS}
    )
    for page in range(pages):
        rows = random.sample(kinds, ROWS)
        texts = [JOINS[form].format(letter) for letter, form in rows]
        sheet, cells, wanted = blank_page(texts), cells_of(texts), {}
        for row, (letter, form) in enumerate(rows):

            def draw(letter, form=form):
                own = letters == letter
                places = np.flatnonzero(own & (forms == (form if form in forms[own] else "isolated")))
                image = images[random.choice(places)]
                return 255 - cv2.resize(image, (SIDE_PX, SIDE_PX), interpolation=cv2.INTER_CUBIC)

            free = [cell for cell in cells if cell.row == row and cell.number and not cell.is_traced]
            faults = list(_faults(letter, form, draw, random))
            faults += [("as written", draw(letter), {"good"}) for _ in free[len(faults) :]]
            for cell, (kind, ink, hints) in zip(free, faults, strict=True):
                write(sheet, cell, ink, size=17 * len(ink) / SIDE_PX, pen=random.uniform(0.55, 0.9))
                wanted[cell] = kind, hints
        advice = marker.mark(photograph(sheet, angle=67 * page, seed=page)).advice
        for cell, (kind, hints) in wanted.items():
            yield kind, advice[cell], advice[cell].hint in hints


def marked_words():
    """Likewise for real words, with no sheet. For a fault, one letter of the expected word has other dots."""
    random, marker = Random(1), PracticeMarker(Options())
    sets = (labelled(f"handwriting/{name}-words") for name in ("ahawp", "kalimat", "ahdb"))
    for picture, word in (pair for each in sets for pair in each if pair[1].isalpha()):
        ink = clean_line_picture(picture)[0]
        advice = marker.advise(ink, word)
        yield "as written", advice, advice.hint == "good"
        if others := [
            word[:place] + other + word[place + 1 :]
            for place, letter in enumerate(word)
            for other in LETTERS
            if other != letter and any({letter, other} <= set(body) & set(LETTERS) for body in SAME_BODY)
        ]:
            advice = marker.advise(ink, random.choice(others))
            yield "other dots", advice, advice.hint.startswith("dot_")


def shares(attempts):
    counts = defaultdict(Counter)
    for kind, advice, is_right in attempts:
        counts[kind].update(count=1, right=is_right, passed=advice.hint == "good", one_star=advice.stars < 2)
    return {
        kind: {
            key: value if key == "count" else round(100 * value / each["count"], 1)
            for key, value in each.items()
        }
        for kind, each in sorted(counts.items())
    }


if __name__ == "__main__":
    SETS = {name: marked_attempts(name, pages=20) for name in ("hmbd", "hijja")} | {"words": marked_words()}
    for name, attempts in SETS.items():
        for kind, figures in shares(attempts).items():
            print(name, kind, figures)
