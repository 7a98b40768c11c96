"""Teaching from files: the sheet as a file to print, and samples from photographs and labelled folders."""

import io
import unicodedata
from pathlib import Path

from PIL import Image

from ..core.errors import InputError, UsageError
from ..core.hands.boxes import read_sheet
from ..core.hands.drawing import DOTS_PER_INCH, draw_sheet
from ..core.hands.samples import Sample, hand_from
from ..core.hands.single import read_letter
from ..core.letters.classes import CLASSES
from ..core.text.alphabet import without_marks
from .hands import Addition, add_to_hand
from .inputs.labelled import Labelled
from .inputs.pictures import Picture, displayed_name, read_pictures

_SHEET_FORMATS = {".pdf": "PDF", ".png": "PNG"}


def sheet_file(extension: str) -> bytes:
    if extension.lower() not in _SHEET_FORMATS:
        raise UsageError(f"The sheet cannot be saved as {extension!r}. End its name in .pdf or .png.")
    file = io.BytesIO()
    Image.fromarray(draw_sheet() > 127).save(
        file, _SHEET_FORMATS[extension.lower()], dpi=(DOTS_PER_INCH,) * 2, title="Warraq teaching sheet"
    )
    return file.getvalue()


def samples_on_sheet(picture: Picture) -> list[Sample]:
    try:
        samples = read_sheet(picture.grey)
    except InputError as error:
        raise InputError(f"{named(picture)}: {error}") from error
    if all(sample.verdict != "good" for sample in samples):
        raise InputError(
            f"{named(picture)}: No box holds a letter to learn. Fill the sheet in with a dark pen."
        )
    return samples


def teach_from_sheet(state: Path, hand: str, file: Path, name: str) -> tuple[Addition, list[Sample]]:
    """Add the sheet on the first page of `file` to `hand`. Also gives the boxes that were not learnt."""
    samples = samples_on_sheet(next(read_pictures(file, name)))
    added = add_to_hand(state, hand, hand_from(samples))
    return added, [sample for sample in samples if sample.verdict != "good"]


def sample_in_file(labelled: Labelled) -> Sample:
    letter = _as_letter(labelled.text)
    if letter not in CLASSES:
        raise InputError(
            f"{displayed_name(labelled.path)}: Its label, {labelled.text[:40]!r}, is not one Arabic letter "
            "or digit. Teach from pictures of single letters."
        )
    return read_letter(next(read_pictures(labelled.path)).grey, letter)


def named(picture: Picture) -> str:
    return picture.source if picture.page == 1 else f"{picture.source}, page {picture.page}"


def _as_letter(label: str) -> str:
    """People type a positional form with tatweel or as a presentation form, and digits in any script."""
    letter = without_marks(unicodedata.normalize("NFKC", label)).strip()
    return chr(ord("٠") + int(letter)) if len(letter) == 1 and letter.isdecimal() else letter
