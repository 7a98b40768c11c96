"""Find lines as the papers do: level the whole page by projection, threshold it, and look at its ink.

The network still says which way is up, and how large and how light the writing is. The papers assume that.
"""

from dataclasses import replace

import cv2
import numpy as np

from ..find.finder import FoundText
from ..ink.light import darkness, even_ink
from ..ink.rules import without_rules
from ..ink.runs import ROW, START, pixels_of
from ..ink.stroke import stroke_width
from ..ink.threshold import fixed
from ..lines.strip import SPREADS_PER_HEIGHT
from ..runtime.arrays import Floats, Grey, Ints
from ..sheet.track import Track, usual_height
from .parts import find_parts
from .ridges import Ridge, trace_ridges
from .row_density import dense_rows
from .skew import find_skew, ink_points

_FINDERS = {"ridges": trace_ridges, "rows": dense_rows}
_HEIGHT_PX, _MOST_PIXELS = 48, 6_000_000  # of the text and of the page, as they are looked at
_PAPER_WINDOW_PX = 42  # wider than any pen stroke
_MOST_CORRECTION = 5  # degrees; a larger skew, on a page already set upright, is a peak of a few words
_MOST_LINES = 300  # only noise has more
_FURTHEST_INK, _WIDEST_GAP = 1.2, 2.5  # letter heights
_PAST_THE_END = 0.2  # a ridge stops short of its line, so distance along it counts only this much


def by_a_paper(grey: Grey, text: FoundText, method: str) -> tuple[FoundText, Floats]:
    """`text` with the tracks that `method` finds, and the score of each angle for the skew."""
    view = text.page.scaled(_HEIGHT_PX / usual_height(text.tracks) if text.tracks else 1).within(_MOST_PIXELS)
    is_light = 2 * sum(track.is_light for track in text.tracks) > len(text.tracks)
    flat = cv2.bitwise_not(view.look(grey)) if is_light else view.look(grey)
    ink = without_rules(even_ink(darkness(flat, _PAPER_WINDOW_PX), _PAPER_WINDOW_PX))[1]
    stroke = stroke_width(fixed(ink))
    skew, curve = find_skew(ink_points(fixed(ink)), max(stroke, 2.0))
    level = view.turned(skew if abs(skew) < _MOST_CORRECTION else 0)
    ink = cv2.warpAffine(ink, (level.matrix @ np.linalg.inv(view.matrix))[:2], level.size)
    parts = find_parts(ink, fixed(ink), stroke)
    tracks = []
    if parts.bodies.any():
        ridges = _FINDERS[method](parts.runs_of(parts.bodies), ink.shape, parts.letter_height)
        ridges = sorted(ridges, key=lambda ridge: -ridge.weight)[:_MOST_LINES]
        tracks = _tracks_along(ridges, pixels_of(parts.runs_of(parts.kept)), parts.letter_height)
    back = text.page.matrix @ np.linalg.inv(level.matrix)
    return replace(text, tracks=[replace(track.moved(back), is_light=is_light) for track in tracks]), curve


def _tracks_along(ridges: list[Ridge], pixels: Ints, letter_height: float) -> list[Track]:
    """Each pixel goes to the nearest ridge, and a ridge is cut where it has no ink for a while."""
    xs, ys = pixels[:, START], pixels[:, ROW]
    nearest, owners = np.full(len(xs), _FURTHEST_INK * letter_height), np.full(len(xs), -1)
    for index, ridge in enumerate(ridges):
        beyond = np.maximum(ridge.xs[0] - xs, xs - ridge.xs[-1]).clip(0)
        apart = np.hypot(ys - ridge.y_at(xs), _PAST_THE_END * beyond)
        owners[apart < nearest], nearest = index, np.minimum(nearest, apart)
    tracks = []
    for index in np.unique(owners[owners >= 0]):
        inked, own = np.unique(xs[owners == index]), owners == index
        height = max(
            SPREADS_PER_HEIGHT * float(np.abs(ys[own] - ridges[index].y_at(xs[own])).mean()), letter_height
        )
        for run in np.split(inked, np.flatnonzero(np.diff(inked) > _WIDEST_GAP * letter_height) + 1):
            places = np.linspace(run[0], run[-1] + 1, 2 + int(np.ptp(run) / height))
            tracks.append(Track(np.column_stack([places, ridges[index].y_at(places)]), height))
    return tracks
