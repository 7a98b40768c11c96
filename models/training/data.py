"""Read the public data."""

import lzma

import cv2

from ...core.runtime.arrays import Ink
from ...core.text.scoring import words_of
from ...device.inputs.labelled import Labelled, read_labelled
from .cache import cached
from .folders import data_folder

_SHARED_RUN = 5  # words in a row; shorter runs are common phrases


def ink_of(sample: Labelled) -> Ink:
    """The sample's picture, light on dark and at full contrast."""
    grey = cv2.imread(str(sample.path), cv2.IMREAD_GRAYSCALE)
    if grey is None:
        raise SystemExit(f"{sample.path} is missing or is not a picture. Restore the data folder.")
    return cv2.normalize(255 - grey, grey, 0, 255, cv2.NORM_MINMAX)


def labelled(name: str, split: str) -> list[Labelled]:
    """The samples of one split of a set such as "handwriting/khatt-lines"."""
    return [row for row in read_labelled(data_folder() / name) if row.split == split]


def sentences(name: str) -> list[str]:
    """The sentences of one file of `text/`, less any that shares five words in a row with `dev`."""

    def read() -> list[str]:
        path = data_folder() / "text" / name
        content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
        return without_dev_text(content.decode().splitlines())

    return cached(name, read)


def without_dev_text(texts: list[str]) -> list[str]:
    """Leave out each text that shares a run of words with a `dev` label."""
    sets = [str(table.parent.relative_to(data_folder())) for table in data_folder().glob("*/*/labels.tsv")]
    held_out = {run for name in sets for sample in labelled(name, "dev") for run in _word_runs(sample.text)}
    return [text for text in texts if held_out.isdisjoint(_word_runs(text))]


def _word_runs(text: str) -> list[tuple[str, ...]]:
    words = words_of(text)
    return list(zip(*(words[start:] for start in range(_SHARED_RUN)), strict=False))
