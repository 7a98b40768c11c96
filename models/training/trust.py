"""Fit `trust.json` on hard pages and on what is no writing: python -m warraq.models.training.trust

The pages are `dev`'s documents, and pages made of `dev`'s lines, since the models read `train`'s too well.
"""

import json
from collections.abc import Iterator
from random import Random

import cv2
import numpy as np
from rapidfuzz import fuzz
from scipy.optimize import minimize

from ...core.lines.reading import Reading
from ...core.lines.trust import EVIDENCE, Trust, evidence
from ...core.options import Options
from ...core.reader import Reader, traced
from ...core.runtime.arrays import Floats, Grey, Ink, Ints
from ...core.sheet.track import Track
from ...core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, UNREADABLE
from ...core.text.scoring import fold
from ...device.inputs.boxed_folder import Label, read_boxed
from .. import FOLDER
from .data import ink_of, labelled
from .finder import distractions
from .finder.canvas import Canvas
from .finder.scribe import Scribe
from .finder.writing import LineStock, WrittenLine, side_by_side
from .folders import data_folder
from .letters import sets
from .synthetic.camera import photographed
from .synthetic.other_scripts import other_script

_PAGES, _SIZE = 150, (760, 900)
_SETS = "khatt-lines", "khatt-lines", "muharaf-lines", "nasrallah-lines", "ahawp-words", "form-numbers"
_SHRINKAGE = 0.05
_RUINED_SHARE = 0.3  # of the pages, which are blurred until much of them cannot be read


def _row_of_letters(inks: Ink, names: Ints, random: Random) -> tuple[WrittenLine, str]:
    chosen, side, gap = random.sample(range(len(inks)), random.randint(3, 11)), 64, random.uniform(20, 60)
    cells = (cv2.resize(inks[index], (side, side), interpolation=cv2.INTER_CUBIC) for index in chosen)
    letters = [WrittenLine.of(cell, side / 2, side) for cell in cells]
    return side_by_side(letters, [gap] * len(letters), side), " ".join(names[chosen])


def _made_up_pages() -> Iterator[tuple[Grey, list[Label]]]:
    random, stock = Random(1), LineStock()
    lines = [labelled(f"handwriting/{name}", "dev") for name in _SETS] + [
        labelled("print/openiti_books", "dev")
    ]
    cells = [sets.cells(name, "dev") for name in ("ahcd", "hmbd")]
    letters = [(inks[forms == "isolated"], names[forms == "isolated"]) for inks, names, forms, _ in cells]
    for _ in range(_PAGES):
        scribe, labels = Scribe(Canvas.of(np.ones(_SIZE, np.float32)), stock, random), []
        scribe.height = height = random.uniform(18, 42)
        scribe.is_vowelled = random.random() < 0.3
        for distraction in (
            distractions.show_through,
            distractions.notebook,
            distractions.soil,
            distractions.soil,
        ):
            if random.random() < 0.35:
                distraction(scribe)
        if random.random() < 0.3:
            distractions.ornamental_frame(scribe, random.randint(15, 40))
        elif random.random() < 0.3:
            distractions.holes(scribe, _SIZE[1] - 30, 30)
        for y in np.arange(100, _SIZE[0] - 90, height * random.uniform(1.8, 3)):
            right = _SIZE[1] - 70.0
            while right > _SIZE[1] / 2:
                kind = random.random()
                if kind < 0.3:
                    text = random.choice(ARABIC_DIGITS + EUROPEAN_DIGITS)
                    line = scribe.sign(text, height)
                elif kind > 0.92:
                    row, text = _row_of_letters(*random.choice(letters), random)
                    line = row.scaled(1.3 * height)
                else:
                    sample = random.choice(random.choice(lines))
                    ink, text = other_script(random) if kind < 0.42 else (ink_of(sample), sample.text)
                    line = WrittenLine.of(ink).scaled(height)
                left = right - line.ink.shape[1]
                if left > 60:
                    scribe.write(line, right, y)
                    corners = (
                        (left, y - height / 2),
                        (right, y - height / 2),
                        (right, y + height / 2),
                        (left, y + height / 2),
                    )
                    labels.append(Label(corners, None if UNREADABLE in text else text))
                right = left - 4 * height
        blur = (
            height * random.uniform(0.04, 0.09)
            if random.random() < _RUINED_SHARE
            else random.uniform(0.3, 0.9)
        )
        yield photographed(scribe.canvas.shade, random, blur, 300), labels


def _pages() -> Iterator[tuple[Grey, list[Label]]]:
    for page in read_boxed(data_folder() / "photos/documents"):
        yield cv2.imread(str(page.path), cv2.IMREAD_GRAYSCALE), list(page.labels)
    for path in sorted((data_folder() / "pages/backgrounds").iterdir()):
        yield cv2.imread(str(path), cv2.IMREAD_GRAYSCALE), []
    yield from _made_up_pages()


def _judged_tracks() -> Iterator[tuple[Reading, Track, Trust]]:
    """What was read on each track, and the truth."""
    reader = Reader(Options(threads=1))
    for grey, labels in _pages():
        trace = traced(reader, grey)
        for track, line in trace.lines.items():
            assert trace.text and track
            x, y = trace.text.page.in_picture(track.middle[None])[0].tolist()
            slack = -track.height * trace.text.page.shrinking_at(track.middle) / 4
            around = [
                each
                for each in labels
                if cv2.pointPolygonTest(np.array(each.polygon, np.float32), (x, y), True) > slack
            ]
            right = max((_share_right(line.reading.text, each.text or "") for each in around), default=0)
            yield line.reading, track, Trust(right, bool(around))


def _share_right(read: str, label: str) -> float:
    """A track may hold only a part of its label."""
    read, label = fold(read), fold(label)
    return (
        (fuzz.partial_ratio if 2 < len(read) < len(label) else fuzz.ratio)(read, label) / 100
        if label
        else 0.0
    )


def _fitted(found: Floats, truths: Floats) -> dict[str, float]:
    def loss(weights: Floats) -> float:
        odds = found @ weights
        return float((np.logaddexp(0, odds) - truths * odds).sum() + _SHRINKAGE * weights[1:] @ weights[1:])

    return dict(zip(EVIDENCE, minimize(loss, np.zeros(len(EVIDENCE))).x.round(4).tolist(), strict=True))


def main() -> None:
    judged = list(_judged_tracks())
    found = np.array([evidence(reading.words, track) for reading, track, _ in judged])
    truths = np.array([truth for *_, truth in judged])
    weights = {name: _fitted(found, truths[:, place]) for place, name in enumerate(Trust._fields)}
    (FOLDER / "trust.json").write_text(json.dumps({"version": 1} | weights, indent=1) + "\n")


if __name__ == "__main__":
    main()
