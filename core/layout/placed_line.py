"""A line that has been read, with the measures by which its part on the page is judged."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..page import Line, Word
from ..sheet.track import Track
from ..text.alphabet import is_right_to_left
from .additions import with_insertion
from .rows import Row


class TrackText(NamedTuple):
    """What was read on one track. `weight` is the width of its strokes over its height.

    `right` is the share of its characters that should be.
    """

    words: tuple[Word, ...] = ()
    weight: float = 0.0
    right: float = 0.0

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


@dataclass(frozen=True, eq=False)
class PlacedLine:
    """Lengths are in pixels of the upright page. `stroke` is the width of the pen."""

    line: Line
    y: float
    height: float
    stroke: float

    @classmethod
    def of(cls, row: Row, read: dict[Track, TrackText]) -> "PlacedLine":
        tracks = [track for track in row.tracks if read[track].words] or row.tracks
        stretches = [read[track].words for track in tracks]
        if not row.cell_edges and not is_right_to_left(
            "".join(word.text for each in stretches for word in each)
        ):
            stretches.reverse()
        words = [word for each in stretches for word in each]
        for track in row.insertions:
            words = with_insertion(words, read[track].words)
        longest = max(tracks, key=lambda track: track.length)
        stroke = read[longest].weight * longest.height
        return cls(Line(tuple(words), row.cell_edges), float(longest.middle[1]), longest.height, stroke)

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """The left and right of each word, from the left."""
        return sorted((x, x + width) for x, _, width, _ in (word.upright_box for word in self.line.words))

    @property
    def left(self) -> int:
        return self.spans[0][0]

    @cached_property
    def right(self) -> int:
        return max(right for _, right in self.spans)

    @property
    def width(self) -> int:
        return self.right - self.left


def gaps_in(spans: list[tuple[int, int]], narrowest: float) -> list[tuple[int, int]]:
    """The stretches that none of `spans` covers, from the left."""
    lefts, rights = np.array(sorted(spans)).T
    reached = np.maximum.accumulate(rights)[:-1]
    is_gap = lefts[1:] - reached > narrowest
    return list(zip(reached[is_gap].tolist(), lefts[1:][is_gap].tolist(), strict=True))
