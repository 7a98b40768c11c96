"""The table of docs/accuracy.md: python -m tests.benchmarks.forms [PAGES|worksheets]

Forms are filled in with real `dev` ink, and photographed in simulation: turned, in perspective and curled.
"""

import sys
import time
from collections import Counter, defaultdict
from random import Random

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.core.dictation.words import spelling_of, words_in
from warraq.core.forms.marking import SURE
from warraq.core.text.mistakes import MISTAKES
from warraq.core.text.scoring import fold_letters

from ..core.forms.filling import blank_form, photographed, tick, write
from . import samples
from .accuracy import THE_28
from .dictation import mistaken_for
from .measure import cer, readings, row

ROWS = [
    {"kind": kind} | more
    for kind, more, count in [
        ("text", {}, 3),
        ("number", {"length": 5}, 3),
        ("choice", {}, 3),
        ("date", {}, 1),
        ("letter", {}, 1),
        ("tick", {}, 2),
    ]
    for _ in range(count)
]
EMPTY_SHARE, UNLISTED_SHARE = 0.15, 0.15


class Pens:
    """Each method gives a picture, its height on the form, and its true value."""

    def __init__(self, seed):
        self.noise = np.random.default_rng(seed)
        self.lines, self.words = samples.lines_for_pages(), samples.labelled("handwriting/ahawp-words")
        self.other_words = samples.labelled("handwriting/ahdb-words")
        self.choices = tuple(sorted({text for _, text in self.words}))
        self.amounts = [pair for pair in samples.labelled("handwriting/orand-numbers") if len(pair[1]) == 5]
        self.cells = {name: samples.letters(name) for name in ("hmbd", "madbase")}

    def pick(self, items):
        return items[self.noise.integers(len(items))]

    def text(self):
        picture, text = self.pick(self.lines)
        return picture, 96, text

    def choice(self):
        is_listed = self.noise.random() > UNLISTED_SHARE
        picture, text = self.pick(self.words if is_listed else self.other_words)
        return picture, 70, text if is_listed else None

    def letter(self):
        pictures, names, forms, _ = self.cells["hmbd"]
        index = self.pick(np.flatnonzero(np.isin(names, THE_28) & (forms == "isolated")))
        return pictures[index], 70, names[index]

    def tick(self):
        return tick(self.noise), int(self.noise.uniform(35, 70)), True

    def number(self):
        value = "".join(map(str, self.noise.integers(0, 10, 5)))
        return self.digits(value), None, value

    def amount(self):
        picture, value = self.pick(self.amounts)
        return picture, 60, value

    def date(self):
        year, month, day = (int(self.noise.integers(*span)) for span in ((1950, 2030), (1, 13), (1, 29)))
        written = self.pick([f"{year}/{month}/{day}", f"{day}/{month}/{year}"])
        return self.digits(written), None, f"{year}-{month:02}-{day:02}"

    def digits(self, text):
        """One writer's digits, unevenly spaced."""
        pictures, names, _, writers = self.cells[self.pick(["hmbd", "madbase"])]
        writer, parts = self.pick(writers[names == "٠"]), []
        for sign in text:
            part = np.full((64, 26), 255, np.uint8)
            if sign == "/":
                cv2.line(part, (23, 4), (3, 60), 0, 3, cv2.LINE_AA)
            else:
                is_digit = names == chr(ord("٠") + int(sign))
                own = np.flatnonzero(is_digit & (writers == writer))
                cell = pictures[self.pick(own if len(own) else np.flatnonzero(is_digit))]
                x, y, across, down = cv2.boundingRect((cell < 180).view(np.uint8))
                scale = {"0": 11, "5": 32}.get(sign, 46) * self.noise.uniform(0.85, 1.15) / max(across, down)
                cell = cv2.resize(cell[y : y + down, x : x + across], None, fx=scale, fy=scale)
                above = (64 - len(cell)) // 2 + int(self.noise.integers(-3, 4))
                part = np.pad(cell, ((above, 64 - len(cell) - above), (0, 0)), constant_values=255)
            parts += [part, np.full((64, self.noise.integers(4, 18)), 255, np.uint8)]
        return np.hstack(parts)


def filled(form, pens):
    """The sheet, and for each field the group that it is scored in, its true value and its ink."""
    sheet, truths = form.blank.copy(), []
    for field in form.fields:
        if pens.noise.random() < (0.5 if field.kind == "tick" else EMPTY_SHARE):
            truths.append(("tick", False, None) if field.kind == "tick" else ("empty", None, None))
            continue
        group = "amount" if field.kind == "number" and pens.noise.random() < 0.2 else field.kind
        picture, height, value = getattr(pens, group)()
        shift = pens.noise.integers(-8, 9, 2) * (1 if field.box[2] < 200 else 2)
        write(sheet, field.box, picture, height, shift, pen=pens.noise.uniform(0.6, 0.85))
        truths.append(("none of the choices" if value is None else group, value, picture))
    return sheet, truths


def measure(pages=40):
    """For each group, (is it right, confidence) pairs; the text fields; and seconds for each form."""
    pens, judged, texts, seconds = Pens(1), defaultdict(list), [], []
    for turn, rule in enumerate(("dotted", "solid", "box")):
        form = blank_form(
            [each | {"choices": pens.choices * (each["kind"] == "choice")} for each in ROWS], rule=rule
        )
        reader = Reader(Options(threads=1), form=form)
        for seed in range(turn, pages, 3):
            sheet, truths = filled(form, pens)
            photo, started = photographed(sheet, seed), time.process_time()
            page = reader.read(photo)
            seconds.append(time.process_time() - started)
            judged["form fitted"].append((bool(page.fields), 1.0))
            for field, (group, value, picture) in zip(page.fields, truths, strict=False):
                if group == "text":
                    texts.append((picture, value, field.value or ""))
                    continue
                is_right = (
                    fold_letters(field.value or "") == fold_letters(value)
                    if group == "letter"
                    else field.value == value
                )
                judged[group].append((is_right, field.confidence))
    return judged, texts, seconds


def worksheets(sheets=12, questions=10):
    """Marks of written answers, by their length and by whether the answer was changed to make one mistake."""
    pens, random, marks = Pens(2), Random(2), defaultdict(Counter)
    for seed in range(sheets):
        length = ("word", "sentence")[seed % 2]
        inks, rows = (
            random.sample(pens.words + pens.other_words if length == "word" else pens.lines, questions),
            [],
        )
        for number, (_, text) in enumerate(inks):
            words = words_in(text)
            while number % 2 and words == words_in(text):
                place = random.randrange(len(words))
                words[place] = (
                    mistaken_for(spelling_of(words[place]), random.choice(MISTAKES), random) or words[place]
                )
            rows.append({"kind": "text", "answer": " ".join(words)})
        form = blank_form(rows)
        sheet = form.blank.copy()
        for field, (picture, _) in zip(form.fields, inks, strict=True):
            write(sheet, field.box, picture, 70 if length == "word" else 96)
        for number, field in enumerate(
            Reader(Options(threads=1), form=form).read(photographed(sheet, seed)).fields
        ):
            marks[f"{length}, {'with a mistake' if number % 2 else 'right'}"][field.mark] += 1
    row("Answer", "right", "wrong", "check")
    for group, counts in sorted(marks.items()):
        row(group, *(counts[mark] for mark in ("right", "wrong", "check")))
    return marks


def main(pages):
    cv2.setNumThreads(1)
    judged, texts, seconds = measure(pages)
    row("Field", "count", "right, %", "mean confidence, %", "sure but wrong, %")
    for group, pairs in sorted(judged.items()):
        right, sure = np.array(pairs).T
        row(
            group,
            len(pairs),
            100 * right.mean(),
            100 * sure.mean(),
            100 * ((sure >= SURE) & (right == 0)).mean(),
        )
    lines = [(picture, truth) for picture, truth, _ in texts]
    row(
        "text",
        len(lines),
        "CER",
        cer(lines, [read for *_, read in texts]),
        "alone",
        cer(lines, readings(lines, layout="line")),
    )
    prose = Reader(Options(threads=1))
    times = []
    for seed in range(4):
        photo = photographed(samples.page_of_lines(samples.lines_for_pages()[20 * seed :][:20])[0], seed)
        started = time.process_time()
        prose.read(photo)
        times.append(time.process_time() - started)
    row("a form's time, as a share of a page of prose's", float(np.median(seconds) / np.median(times)))


if __name__ == "__main__":
    if sys.argv[1:] == ["worksheets"]:
        worksheets()
    else:
        main(int(sys.argv[1]) if sys.argv[1:] else 90)
