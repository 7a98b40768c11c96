"""One page of a dictation: its lines of ink in, the evidence for each word and its place out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import cv2
import numpy as np

from ..ink.line_band import HEIGHT
from ..ink.threshold import fixed
from ..lines.reader import LinesReader
from ..lines.strip import COLUMNS_PER_FRAME, Strip, make_strip
from ..page import Box, Page, box_around
from ..runtime.arrays import Floats, Ink
from ..sheet.view import View
from ..text.alphabet import UNREADABLE
from .alignment import Place
from .evidence import evidence_for
from .records import DictationPage, WrittenWord

_MOST_HEADING_LINES = 3  # a name, a class and a date


@dataclass(frozen=True, eq=False)
class InkLine:
    """A line's clean ink, and the 3x3 matrix into it from the upright page."""

    ink: Ink
    to_ink: Floats


def find_words(
    words: Sequence[str], page: Page, lines: Sequence[InkLine], reader: LinesReader
) -> DictationPage:
    """`page` is the plain reading of the picture that `lines` were cut from, in reading order."""
    strips = [make_strip(line.ink, height=HEIGHT) for line in lines]
    found = evidence_for(words, [reader.one_look(strip.ink) for strip in strips])
    written = tuple(
        WrittenWord(index, evidence, _box_of(place, lines[place.line], strips[place.line], page))
        for index, (place, evidence) in found.items()
    )
    return _with_heading(DictationPage(page, written))


def _box_of(place: Place, line: InkLine, strip: Strip, page: Page) -> Box:
    left, right = (int(strip.source_x(frame * COLUMNS_PER_FRAME)) for frame in (place.end, place.start))
    left = min(max(left, 0), line.ink.shape[1] - 1)
    window = line.ink[:, left : max(left + 1, right)]
    x, y, width, height = cv2.boundingRect(fixed(window))
    box = left + x, y, width or window.shape[1], height or len(window)
    return View(line.to_ink, page.upright_size).boxes_in_picture([box], page.upright_size)[0]


def _with_heading(read: DictationPage) -> DictationPage:
    top = read.words[0].upright_box[1] if read.words else np.inf
    above = [line for line in read.page.lines if line.upright_box[1] + line.upright_box[3] / 2 < top]
    if not (above := above[: _MOST_HEADING_LINES if read.words else 1]):
        return read
    text = " ".join(word.text for line in above for word in line.words if word.text != UNREADABLE)
    return replace(read, heading=text, heading_box=box_around(line.upright_box for line in above))
