"""The whole way from a picture to a `Page`."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import TYPE_CHECKING

import cv2
import numpy as np

from .errors import InputError
from .ink.page import Cleaned, clean_cutting, clean_glyph, clean_page
from .ink.parts import find_parts
from .layout.lines import Cutting, find_lines, whole_line
from .letters.auto import AutoReader
from .letters.hand import Hand
from .letters.reader import LettersReader
from .lines.reader import LinesReader
from .lines.reading import LineReader
from .options import Options, usable_cores
from .orientation import Attempt, right_way_up
from .page import Line, Page, Word
from .papers.straighten import straightened
from .runtime.arrays import Grey
from .sheet.view import View
from .text.alphabet import UNREADABLE

if TYPE_CHECKING:
    from .explain.stages import Stage

_DEFAULTS = Options()


class Reader:
    """Reads pictures of Arabic writing. One reader serves any number of pictures and threads.

    `hand` is a taught hand for the letters reader; `words` are spellings for the lines reader to favour.
    """

    def __init__(
        self, options: Options = _DEFAULTS, *, hand: Hand | None = None, words: Iterable[str] = ()
    ) -> None:
        self._options, self._hand = options, hand
        self._line_reader: LineReader
        if options.engine == "letters" or (options.engine == "auto" and options.layout == "glyph"):
            self._line_reader = self._letters
        elif options.engine == "lines":
            self._line_reader = LinesReader(options, words)
        else:
            self._line_reader = AutoReader(LinesReader(options, words), lambda: self._letters)
        threads = options.threads or usable_cores()
        self._pool = ThreadPoolExecutor(threads) if threads > 1 else None

    def read(self, picture: Grey) -> Page:
        """Read a uint8 array: grey (height, width), or RGB or RGBA (height, width, 3 or 4)."""
        return self._read(_as_grey(picture))[0]

    def explain(self, picture: Grey) -> tuple[Page, list["Stage"]]:
        """What `read` gives, and a picture of every stage on the way."""
        from .explain.stages import draw_stages

        grey = _as_grey(picture)
        page, upright = self._read(grey)
        return page, draw_stages(grey, upright, page, self._letters)

    @cached_property
    def _letters(self) -> LettersReader:
        return LettersReader(self._options, self._hand)

    def _read(self, grey: Grey) -> tuple[Page, Attempt]:
        if self._options.layout == "page":
            upright = right_way_up(clean_page(grey, self._options), self._find_lines, self._read_lines)
        else:
            cleaned = (
                clean_glyph(grey) if self._options.layout == "glyph" else clean_cutting(grey, self._options)
            )
            upright = Attempt(cleaned, self._find_lines(cleaned), {})
        unread = [index for index in range(len(upright.cuttings)) if index not in upright.read]
        read = upright.read | dict(
            zip(unread, self._read_lines([upright.cuttings[index] for index in unread]), strict=True)
        )
        view, size = upright.cleaned.view, (grey.shape[1], grey.shape[0])
        lines = _placed([line for _, line in sorted(read.items()) if line.words], view, size)
        lines = _writing(lines) if self._options.layout == "page" else lines
        rotation = view.rotation(upright.cleaned.tilt) if lines else 0.0
        return Page(tuple(lines), rotation, size, view.size, tuple(view.matrix.ravel().tolist())), upright

    def _find_lines(self, cleaned: Cleaned) -> list[Cutting]:
        if self._options.layout == "glyph":
            return [Cutting(cleaned.ink, 0, 0)] if cleaned.ink.any() else []
        parts = find_parts(cleaned.ink, cleaned.mask, cleaned.stroke)
        if self._options.layout == "line":
            return whole_line(cleaned.ink, parts)
        return find_lines(cleaned.ink, parts, self._options.line_finder)

    def _read_lines(self, cuttings: list[Cutting]) -> list[Line]:
        return list((self._pool.map if self._pool and len(cuttings) > 1 else map)(self._read_line, cuttings))

    def _read_line(self, cutting: Cutting) -> Line:
        """The line's words, with their boxes on the upright page."""
        ink, added = straightened(cutting.ink, self._options)
        words = []
        for word in self._line_reader.read(ink).words:
            box = cutting.box_between(word.box[0] - added, word.box[0] + word.box[2] - added)
            words.append(Word(word.text, word.confidence, box, box))
        return Line(tuple(words))


def _placed(lines: list[Line], view: View, size: tuple[int, int]) -> list[Line]:
    upright = [word.upright_box for line in lines for word in line.words]
    boxes = iter(view.boxes_in_picture(upright, size) if upright else [])
    return [
        Line(tuple(Word(word.text, word.confidence, next(boxes), word.upright_box) for word in line.words))
        for line in lines
    ]


def _writing(lines: list[Line]) -> list[Line]:
    """A blot or a tear can pass for a character or two. With no other writing about, it likely is one."""
    lengths = [sum(symbol.isalnum() or symbol == UNREADABLE for symbol in line.text) for line in lines]
    least = 0.3 if max(lengths, default=0) > 1 else 0.85
    return [
        line
        for line, length in zip(lines, lengths, strict=True)
        if length > 2 or (length and line.confidence > least)
    ]


def _as_grey(picture: Grey) -> Grey:
    if not isinstance(picture, np.ndarray) or picture.dtype != np.uint8:
        kind = picture.dtype if isinstance(picture, np.ndarray) else type(picture).__name__
        raise InputError(
            f"A picture must be a NumPy array of uint8, not {kind}. Convert it to levels from 0 to 255."
        )
    channels = picture.shape[2] if picture.ndim == 3 else 1
    if picture.ndim not in (2, 3) or channels not in (1, 3, 4) or not picture.size:
        raise InputError(
            f"An array of shape {picture.shape} is no picture. Give (height, width), or 3 or 4 channels."
        )
    picture = np.ascontiguousarray(picture)
    if channels == 1:
        return picture.reshape(picture.shape[:2])
    grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY if channels == 3 else cv2.COLOR_RGBA2GRAY)
    # What is transparent is paper.
    return grey if channels == 3 else 255 - cv2.multiply(255 - grey, picture[..., 3].copy(), scale=1 / 255)
