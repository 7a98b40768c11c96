"""Tell which lines go on from the one before, so that a document can let them reflow."""

import re
from dataclasses import replace

import numpy as np

from ..page import Line
from ..sheet.track import Track
from ..text.picture_order import is_right_to_left

_INDENT = 1.0  # heights; a line that starts further in than the one before opens a paragraph
_RAGGED = 1.5  # heights that a full line may leave, beyond the room for the next word
_WIDEST_PITCH, _EXTRA_PITCH = 2.8, 1.3  # in heights, and against the block's usual pitch
_ALIKE = 1.3  # the greatest ratio of two heights
_FEWEST_WORDS = 4  # in a line that ran out of room; shorter ones are a list
_LIST_ITEM = re.compile(r"[-*]|\(? ?\d{1,2} ?[-.)]")


def in_paragraphs(lines: list[Line], tracks: list[list[Track]]) -> list[Line]:
    """The lines of one block, with `continues` set. `tracks` are those of each line."""
    if len(lines) < 2:
        return lines
    boxes = np.array([line.upright_box for line in lines])
    lefts, rights = boxes[:, 0], boxes[:, 0] + boxes[:, 2]
    pitches = np.diff([row[0].middle[1] for row in tracks])

    def continues(index: int) -> bool:
        last, line = lines[index - 1], lines[index]
        lower, taller = sorted(row[0].height for row in tracks[index - 1 : index + 1])
        starts, ends = (-rights, -lefts) if is_right_to_left(last.text) else (lefts, rights)
        return bool(
            len(tracks[index - 1]) == len(tracks[index]) == 1
            and len(last.words) >= _FEWEST_WORDS
            and not last.text.endswith(":")
            and not _LIST_ITEM.match(line.text)
            and taller < _ALIKE * lower
            and pitches[index - 1] < min(_WIDEST_PITCH * taller, _EXTRA_PITCH * np.median(pitches))
            and starts[index] < starts[index - 1] + _INDENT * taller
            and ends.max() - ends[index - 1] < line.words[0].upright_box[2] + _RAGGED * taller
        )

    return [replace(line, continues=index > 0 and continues(index)) for index, line in enumerate(lines)]
