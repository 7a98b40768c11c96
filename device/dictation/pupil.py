"""One pupil's marked pages, and the same as JSON and as text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ...core.dictation.pupils import MarkedWord, tally
from ...core.dictation.records import DictationPage
from ..runtime.console import printable

OTHER_TEXT = "This page holds another text, or none that can be read. Check the page and the text."


@dataclass(frozen=True)
class Pupil:
    """`sources` has the file and the page number of each of `pages`."""

    name: str
    sources: Sequence[tuple[str, int]]
    pages: Sequence[DictationPage]
    words: Sequence[MarkedWord]

    @property
    def is_marked(self) -> bool:
        """False for a page of some other text, which has no mark and is left out of the class's counts."""
        return any(page.words for page in self.pages)

    @property
    def warnings(self) -> list[str]:
        own = dict.fromkeys(code for page in self.pages for code in page.page.warnings)
        return [*["other_text"] * (not self.is_marked), *own]


def pupil_json(pupil: Pupil) -> dict[str, Any]:
    """A word's `page` counts the pupil's pages from 1, and its `box` is in that picture."""
    words = [
        {
            "word": word.word,
            "verdict": word.verdict,
            "written": word.written,
            "mistake": word.mistake,
            "page": None if word.page is None else word.page + 1,
            "box": word.upright_box and pupil.pages[word.page or 0].in_picture(word.upright_box),
        }
        for word in pupil.words
    ]
    return {
        "source": pupil.sources[0][0],
        "name": pupil.name,
        "pages": [{"source": source, "page": number} for source, number in pupil.sources],
        "warnings": pupil.warnings,
        "marks": tally(pupil.words),
        "dictation": words,
    }


def pupil_text(pupil: Pupil) -> str:
    """A line of marks, then one for each word that is not right. Tabs part the columns."""
    files, marks = ", ".join(dict.fromkeys(source for source, _ in pupil.sources)), tally(pupil.words)
    if not pupil.is_marked:
        return f"{printable(files)}: not marked"
    counts = ", ".join(f"{marks[each]} {each}" for each in ("wrong", "missing", "check") if marks[each])
    lines = [f"{printable(files)}: {marks['right']}/{marks['out_of']}" + (f" ({counts})" if counts else "")]
    for word in (word for word in pupil.words if word.verdict != "right"):
        lines.append(
            "\t".join(["", word.verdict, word.word, word.written or "", word.mistake or ""]).rstrip()
        )
    return "\n".join(lines)
