"""The public data under WARRAQ_DATA, and the folder for checkpoints."""

import lzma
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import cv2

from ...core.runtime.arrays import Ink
from ...core.text.scoring import words_of
from ...device.inputs.labelled import Labelled, read_labelled

WORK = Path(os.environ.get("WARRAQ_WORK", "build/training"))
_SHARED_RUN = 5  # words in a row; shorter runs are common phrases
_Made = TypeVar("_Made")


def ink_of(sample: Labelled) -> Ink:
    """The sample's picture, light on dark and at full contrast."""
    grey = cv2.imread(str(sample.path), cv2.IMREAD_GRAYSCALE)
    if grey is None:
        raise SystemExit(f"{sample.path} is missing or is not a picture. Restore the data folder.")
    return cv2.normalize(255 - grey, grey, 0, 255, cv2.NORM_MINMAX)


def data_folder() -> Path:
    if not os.environ.get("WARRAQ_DATA"):
        raise SystemExit(
            "Set WARRAQ_DATA to the folder of public data; docs/training.md lists what it holds."
        )
    return Path(os.environ["WARRAQ_DATA"])


def cached(name: str, make: Callable[[], _Made]) -> _Made:
    """What `make` gives, saved in the work folder so that a resumed run starts at once."""
    path = WORK / "kept" / f"{name.replace('/', '-')}.pickle"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        part = path.with_suffix(f".{os.getpid()}")  # two runs may want the same thing at once
        part.write_bytes(pickle.dumps(make()))
        part.replace(path)
    return pickle.loads(path.read_bytes())


def labelled(name: str, split: str) -> list[Labelled]:
    """The samples of one split of a set such as "handwriting/khatt-lines"."""
    return [row for row in read_labelled(data_folder() / name) if row.split == split]


def sentences(name: str) -> list[str]:
    """The sentences of one file of `text/`, less any that shares five words in a row with `dev`."""
    path = data_folder() / "text" / name
    content = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    return cached(name, lambda: without_dev_text(content.decode().splitlines()))


def without_dev_text(texts: list[str]) -> list[str]:
    """Leave out each text that shares a run of words with a `dev` label."""
    sets = [str(table.parent.relative_to(data_folder())) for table in data_folder().glob("*/*/labels.tsv")]
    held_out = {run for name in sets for sample in labelled(name, "dev") for run in _word_runs(sample.text)}
    return [text for text in texts if held_out.isdisjoint(_word_runs(text))]


def _word_runs(text: str) -> list[tuple[str, ...]]:
    words = words_of(text)
    return list(zip(*(words[start:] for start in range(_SHARED_RUN)), strict=False))
