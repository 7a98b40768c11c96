"""The recognition itself: the letters' chances along a line, and what the language model makes of them."""

from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw

from ..decode.beam import INK_ALONE, best_labels
from ..decode.codec import BLANK, SPACE, SYMBOLS
from ..decode.words import split_words
from ..lines.reader import LinesReader
from ..lines.strip import COLUMNS_PER_FRAME, ROWS
from ..runtime.arrays import Floats, Grey, Ink
from ..text.typeface import draw_text, text_width

# All in pixels.
_WIDTH, _ZOOM, _BAR_HEIGHT, _TEXT, _LETTER = 1400, 4, 120, 36, 26
_FRAME = _ZOOM * COLUMNS_PER_FRAME
_BLUE, _AMBER, _GREY, _PALE = (30, 90, 200), (215, 130, 0), (110, 110, 110), (228, 228, 228)
_WORTH_SHOWING = 0.05  # a chance


class Recognised(NamedTuple):
    """One line's strip and log chances, and its text before and after the language model."""

    strip: Ink
    log_chances: Floats
    by_ink: str
    with_language: str


def recognise(strip: Ink, reader: LinesReader) -> Recognised:
    log_chances = reader.one_look(strip)
    readings = split_words(log_chances, *best_labels(log_chances, INK_ALONE)), reader.words(log_chances)
    by_ink, with_language = (" ".join(word.text for word in words) for words in readings)
    return Recognised(strip, log_chances, by_ink, with_language)


def chances_chart(line: Recognised) -> Grey:
    """Under each slice of the strip, a bar for its likeliest letter and, on top of that, its runner-up."""
    chances = np.exp(line.log_chances)
    shown = _most_doubtful(chances)
    chances[:, BLANK] = 0
    ink = line.strip[:, shown.start * COLUMNS_PER_FRAME : shown.stop * COLUMNS_PER_FRAME]
    top, floor = _ZOOM * ROWS, _ZOOM * ROWS + _BAR_HEIGHT
    chart = Image.new("RGB", (len(chances[shown]) * _FRAME, floor + 3 * _TEXT), "white")
    enlarged = _as_written(ink, _ZOOM)
    chart.paste(enlarged, (chart.width - enlarged.width, 0))
    pen, named = ImageDraw.Draw(chart), [BLANK, BLANK]
    for frame, own in enumerate(chances[shown]):
        right, bottom = chart.width - frame * _FRAME, float(floor)
        pen.rectangle((right - _FRAME + 2, top, right - 2, floor), _PALE)
        for rank, (label, colour) in enumerate(zip(np.argsort(-own), (_BLUE, _AMBER), strict=False)):
            if own[label] < _WORTH_SHOWING:
                named[rank] = BLANK
                continue
            height = _BAR_HEIGHT * float(own[label])
            pen.rectangle((right - _FRAME + 2, bottom - height, right - 2, bottom), colour)
            if label != named[rank]:  # A letter may last several frames.
                name = "_" if label == SPACE else SYMBOLS[label]
                draw_text(
                    pen, name, (right - _FRAME / 2, floor + (rank + 1.1) * _TEXT), _LETTER, colour, "middle"
                )
            bottom, named[rank] = bottom - height, label
    return np.array(chart)


def readings_card(line: Recognised) -> Grey:
    """The strip, then its reading by the ink alone in grey, and with the language model in blue."""
    strip = _as_written(line.strip, min(2, _WIDTH / line.strip.shape[1]))
    longest = max(text_width(text, _TEXT) for text in (line.by_ink, line.with_language))
    size = max(1, int(_TEXT * min(1, _WIDTH / max(longest, 1))))
    card = Image.new("RGB", (_WIDTH, strip.height + 4 * size), "white")
    card.paste(strip, (_WIDTH - strip.width, 0))
    for row, (text, colour) in enumerate([(line.by_ink, _GREY), (line.with_language, _BLUE)]):
        draw_text(ImageDraw.Draw(card), text, (_WIDTH, strip.height + (1.1 + 1.5 * row) * size), size, colour)
    return np.array(card)


def _most_doubtful(chances: Floats) -> slice:
    """A long line does not fit, and there is most to learn where the model hesitates between letters."""
    frames = min(len(chances), _WIDTH // _FRAME)
    runners_up = np.sort(chances[:, BLANK + 1 :], axis=1)[:, -2]
    first = int(np.convolve(runners_up, np.hanning(frames + 2)[1:-1], "valid").argmax())
    return slice(first, first + frames)


def _as_written(strip: Ink, zoom: float) -> Image.Image:
    """A strip runs in reading order, which is the mirror of the page."""
    return Image.fromarray(cv2.resize(255 - strip[:, ::-1], None, fx=zoom, fy=zoom))
