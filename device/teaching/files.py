"""What photographs of the sheet, and labelled pictures, have to teach."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ...core.errors import InputError
from ...core.learn.letter_samples import LetterSample, hand_from
from ...core.learn.lone_letter import read_letter
from ...core.learn.training_lines import LineCropper, Material
from ...core.letters.classes import CLASSES
from ...core.letters.hand import Hand
from ...core.printables.copied_text import copied_lines
from ...core.printables.registration import flatten_sheet
from ...core.printables.sheet_boxes import read_boxes
from ...core.text.alphabet import without_marks
from ..inputs.labelled import Labelled
from ..inputs.pictures import Picture, read_pictures
from ..store.hands.lessons import Lesson


@dataclass(frozen=True)
class TeachingInput:
    """What one picture holds: tries at single letters, and the material of its rows or of all of it."""

    samples: list[LetterSample] = field(default_factory=list)
    rows: list[Material] = field(default_factory=list)


def on_sheet(picture: Picture, cropper: LineCropper) -> TeachingInput:
    """From a photograph of either page."""
    try:
        flat, is_copying_page = flatten_sheet(picture.grey)
        found = (
            TeachingInput(rows=copied_lines(flat, cropper))
            if is_copying_page
            else TeachingInput(read_boxes(flat))
        )
    except InputError as error:
        raise InputError(f"{named(picture)}: {error}") from error
    if is_copying_page and not any(row.lines for row in found.rows):
        raise InputError(f"{named(picture)}: No row holds a line to learn. Copy each line with a dark pen.")
    if not is_copying_page and all(sample.verdict != "good" for sample in found.samples):
        raise InputError(
            f"{named(picture)}: No box holds a letter to learn. Fill the sheet in with a dark pen."
        )
    return found


def in_file(labelled: Labelled, cropper: LineCropper) -> TeachingInput:
    """From a picture of a letter, a line or a page, or a file of several pages."""
    pages = read_pictures(labelled.path)
    if (letter := _as_letter(labelled.text)) in CLASSES:
        return TeachingInput([read_letter(next(pages).grey, letter)])
    first = next(pages).grey
    if not (later := [crop for page in pages for crop in cropper.page(page.grey)]):
        return TeachingInput(rows=[cropper.labelled(first, labelled.text)])
    return TeachingInput(rows=[cropper.matched(cropper.page(first) + later, labelled.text)])


def lesson_from(everything: Iterable[TeachingInput]) -> Lesson:
    """Put what several pictures hold together as one lesson."""
    found = list(everything)
    rows = [row for each in found for row in each.rows]
    boxed = hand_from(sample for each in found for sample in each.samples)
    glyphs = [*zip(boxed.letters, boxed.glyphs, strict=True), *(pair for row in rows for pair in row.glyphs)]
    samples = (
        Hand(np.stack([each for _, each in glyphs]), tuple(name for name, _ in glyphs)) if glyphs else Hand()
    )
    return Lesson(samples, [line for row in rows for line in row.lines])


def named(picture: Picture) -> str:
    """The picture's name for a message, with its page if it is not the first."""
    return picture.source if picture.page == 1 else f"{picture.source}, page {picture.page}"


def _as_letter(label: str) -> str:
    """People type a positional form with tatweel or as a presentation form, and digits in any script."""
    letter = without_marks(unicodedata.normalize("NFKC", label)).strip()
    return chr(ord("٠") + int(letter)) if len(letter) == 1 and letter.isdecimal() else letter
