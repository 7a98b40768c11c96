"""A labelled folder: pictures, and a `labels.tsv` that says what each one holds."""

import csv
import io
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...core.errors import InputError
from ..runtime.text_file import read_typed

TABLES = ("labels.tsv", "labels.csv", "labels.txt")
_SEPARATORS = "\t;,"
_ARABIC_LETTER, _LOST_WORD = re.compile("[ء-ي]"), re.compile(r"(?<![^\W\d])(?<!\?)\?\?")
_MOST_QUERIES = 0.2  # question marks for each letter; a labeller may put a few for what is unreadable
_ROWS_ABOVE_HEADER = 50  # a spreadsheet may have a title and notes there


@dataclass(frozen=True)
class Labelled:
    """One row of `labels.tsv`."""

    path: Path
    text: str
    writer: str = ""
    split: str = ""


def read_labelled(folder: Path) -> list[Labelled]:
    """The rows of the folder's `labels.tsv`, as typed or as any spreadsheet saved it."""
    table = _table_in(folder)
    text = read_typed(table)
    try:
        separator, header_line, names = _find_header(text)
        below = "".join(io.StringIO(text).readlines()[header_line:])
        samples = [
            _sample(folder, names, cells, line)
            for line, cells in _rows(below, separator, header_line)
            if any(cells) and _as_names(cells) != names  # joined tables repeat their header
        ]
        if not samples:
            raise InputError("There are no rows under the header. Add one for each picture.")
        refuse_lost_letters([sample.text for sample in samples])
    except InputError as error:
        raise InputError(f"{table}: {error}") from error
    return samples


def refuse_lost_letters(texts: Sequence[str]) -> None:
    """Saved in an encoding that has no Arabic, each letter becomes a question mark."""
    others = [text for text in texts if not _ARABIC_LETTER.search(text)]
    lost = [text for text in others if _is_lost(text) or (text == "?" and len(others) == len(texts))]
    if lost:
        raise InputError(
            f"Saving has turned Arabic into question marks, as in {lost[0][:30]!r}. "
            "Go back to the original, and save it as UTF-8."
        )


def _is_lost(text: str) -> bool:
    return bool(_LOST_WORD.search(text)) and text.count("?") > _MOST_QUERIES * sum(map(str.isalpha, text))


def has_labels(folder: Path) -> bool:
    return any((folder / name).exists() for name in TABLES)


def _table_in(folder: Path) -> Path:
    try:
        by_name = {path.name.lower(): path for path in folder.iterdir()}
    except OSError as error:
        raise InputError(f"{folder}: Cannot be opened: {error.strerror}. Check the path.") from error
    for name in TABLES:
        if name in by_name:
            return by_name[name]
    raise InputError(f"{folder}: There is no labels.tsv. Add one with the columns `file` and `text`.")


def _find_header(text: str) -> tuple[str, int, list[str]]:
    """The separator, the header's line number and the columns' names."""
    for number, line in enumerate(text.split("\n")[:_ROWS_ABOVE_HEADER], 1):
        for separator in _SEPARATORS:
            names = _as_names(line.split(separator))
            if "file" in names and "text" in names:
                for name in ("file", "text", "writer", "split"):
                    if names.count(name) > 1:
                        raise InputError(f"Line {number} has two columns named `{name}`. Rename one.")
                return separator, number, names
    raise InputError("No row names the columns `file` and `text`. Add that header, with a tab between them.")


def _as_names(cells: list[str]) -> list[str]:
    return list(map(_as_name, cells))


def _as_name(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).strip('\t ".').lower()


def _rows(text: str, separator: str, header_line: int) -> Iterator[tuple[int, list[str]]]:
    # A spreadsheet's quotes wrap whole cells. A quote anywhere else shows that quotes are just text.
    cell = rf'(?<![^{separator}\n]) *"(?:[^"\t]|"")*" *(?![^{separator}\n])'
    as_text = separator == "\t" and '"' in re.sub(cell, "", text)
    rows = csv.reader(
        io.StringIO(text),
        delimiter=separator,
        quoting=csv.QUOTE_NONE if as_text else csv.QUOTE_MINIMAL,
        skipinitialspace=True,
        strict=True,
    )
    line = header_line + 1
    try:
        for cells in rows:
            yield line, [cell.strip() for cell in cells]
            line = header_line + rows.line_num + 1
    except csv.Error as error:
        raise InputError(
            f'Line {line} opens a quote that does not end with its cell. Write a quote in text as "".'
        ) from error


def _sample(folder: Path, names: list[str], cells: list[str], line: int) -> Labelled:
    row = dict(zip(names, cells, strict=False))
    if any(cells[len(names) :]):
        raise InputError(
            f"Line {line} has more cells than the header. Remove the extra tab, or put the text in quotes."
        )
    if "text" not in row or not row.get("file"):
        raise InputError(f"Line {line} lacks a file or a text. Give both, separated as in the header.")
    return Labelled(
        path=picture_named(folder, row["file"]),
        text=unicodedata.normalize("NFC", row["text"].replace("\\n", "\n")),
        writer=row.get("writer", ""),
        split=_as_name(row.get("split", "")),
    )


def picture_named(folder: Path, name: str) -> Path:
    """Windows writes backslashes, and macOS keeps أ in a file's name as two characters."""
    spellings = [unicodedata.normalize(form, name.replace("\\", "/")) for form in ("NFC", "NFD")]
    paths = [folder / os.fsdecode(spelling.encode()) for spelling in (name, *spellings)]
    return next((path for path in paths if os.path.exists(path)), paths[0])  # noqa: PTH110 (never raises)
