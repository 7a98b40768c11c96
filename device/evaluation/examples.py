"""A labelled folder or a set of letters, as one list of pictures and their true texts."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ...core.errors import UsageError
from ...core.runtime.arrays import Grey
from ..inputs.labelled import read_labelled
from ..inputs.letter_sets import read_letter_set
from ..inputs.pictures import read_pictures


@dataclass(frozen=True)
class Example:
    """One labelled file or letter. `pages` decodes its pictures when they are needed."""

    path: Path
    text: str
    split: str
    pages: Callable[[], Iterable[Grey]]


def read_samples(path: Path, split: str | None) -> list[Example]:
    if os.path.isdir(path):  # noqa: PTH112 (never raises)
        rows = read_labelled(path)
        samples = [Example(row.path, row.text, row.split, partial(_pages, row.path)) for row in rows]
    else:
        cells = read_letter_set(path)
        rows_of_set = zip(cells.letters, cells.splits, cells.images, strict=True)
        samples = [Example(path, text, part, partial(list, [image])) for text, part, image in rows_of_set]
    chosen = [sample for sample in samples if split is None or sample.split == split.lower()]
    if not chosen:
        known = ", ".join(sorted({sample.split for sample in samples} - {""}))
        advice = f"Use one of: {known}." if known else "It has no splits, so leave out --split."
        raise UsageError(f"{path}: No sample is in the split {split!r}. {advice}")
    return chosen


def _pages(path: Path) -> Iterable[Grey]:
    return (picture.grey for picture in read_pictures(path))
