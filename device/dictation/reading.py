"""From a typed text and a picture to the evidence for each word."""

from collections.abc import Sequence
from dataclasses import replace

from ...core.dictation.pages import InkLine, find_words
from ...core.dictation.records import DictationPage
from ...core.lines.reader import LinesReader
from ...core.options import Options
from ...core.page import Page
from ...core.reader import Reader, traced
from ...core.runtime.arrays import Grey


class DictationReader:
    """Of the options, only those that suit a page of joined writing apply."""

    def __init__(self, options: Options) -> None:
        options = replace(options, layout="page", engine="lines", alphabet="all")
        self._reader, self._lines = Reader(options), LinesReader(options)

    def read(self, grey: Grey, words: Sequence[str]) -> DictationPage:
        return find_words(words, *ink_lines(self._reader, grey), self._lines)


def ink_lines(reader: Reader, grey: Grey) -> tuple[Page, list[InkLine]]:
    """The plain reading of a page, and its lines in reading order."""
    trace = traced(reader, grey)
    assert trace.page
    lines = [trace.lines[track] for row in trace.rows for track in row.tracks]
    return trace.page, [InkLine(line.ink, line.to_ink) for line in lines if line.to_ink is not None]
