"""The way back for a word's box: from a line's ink to the upright page, and on to the picture."""

from dataclasses import replace

import cv2
import numpy as np

from ..ink.line_band import HEIGHT, LineBand
from ..ink.threshold import fixed
from ..page import Align, Block, Box, Line, Word
from ..runtime.arrays import Floats, Ink
from ..sheet.track import Track
from ..sheet.view import View
from ..text.alphabet import UNREADABLE

_THIRDS: tuple[Align, ...] = "left", "center", "right"
_BASELINE = 0.08  # heights under a line's centre


def around_ink(word: Word, ink: Ink, added: int) -> Word:
    """A reader gives columns alone, after `added` more on the left. This closes the box in on the ink."""
    left = min(max(0, word.box[0] - added), ink.shape[1] - 1)
    window = ink[:, left : max(left + 1, word.box[0] + word.box[2] - added)]
    x, y, width, height = cv2.boundingRect(fixed(window))
    box = left + x, y, width or window.shape[1], height or len(window)
    return replace(word, box=box, upright_box=box)


def unread(band: LineBand) -> Word:
    """The mark that stands for a band's whole line."""
    box = (
        band.start,
        int(band.centre.min()) - HEIGHT // 2,
        band.end - band.start,
        int(np.ptp(band.centre)) + HEIGHT,
    )
    return Word(UNREADABLE, 0.0, box, box)


def as_pictures(boxes: list[Box], view: View, size: tuple[int, int]) -> tuple[Block, ...]:
    """Each is aligned by the third of the page in which its middle lies."""
    placed = zip(view.boxes_in_picture(boxes, size) if boxes else [], boxes, strict=True)
    return tuple(
        Block("picture", box, own, _THIRDS[int(3 * (own[0] + own[2] / 2) / (view.size[0] + 1))])
        for box, own in placed
    )


def on_the_page(
    words: tuple[Word, ...], track: Track, to_band: Floats, size: tuple[int, int]
) -> tuple[Word, ...]:
    """Move the words' boxes from their line's band onto the upright page."""
    boxes = View(to_band, size).boxes_in_picture([word.box for word in words], size) if words else []
    middles = np.array([x + width / 2 for x, _, width, _ in boxes])
    baselines = (
        np.rint((track.y_at(middles) + _BASELINE * track.height) * track.is_level).astype(int).tolist()
    )
    return tuple(
        replace(word, box=box, upright_box=box, baseline=y)
        for word, box, y in zip(words, boxes, baselines, strict=True)
    )


def placed_in_picture(lines: list[Line], view: View, size: tuple[int, int]) -> tuple[Line, ...]:
    """Give each word its box in the original picture, from its box on the upright page."""
    upright = [word.upright_box for line in lines for word in line.words]
    boxes = iter(view.boxes_in_picture(upright, size) if upright else [])
    return tuple(
        replace(line, words=tuple(replace(word, box=next(boxes)) for word in line.words)) for line in lines
    )
