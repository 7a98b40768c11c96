"""Account for the ink that no line and no rule explains, so that none of it is passed over in silence.

It is a picture, the end of a line, writing that the finder missed, or specks.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

import cv2
import numpy as np

from ..ink.light import thin_darkness
from ..ink.runs import AREA, painted_parts, parts_of, shared_areas
from ..page import Box
from ..runtime.arrays import Floats, Grey, Ints, Mask
from ..sheet.track import UNSEEN, Track, usual_height
from ..sheet.view import View
from .finder import FoundText

_HEIGHT_PX, _MOST_PIXELS = 20, 700_000  # of the text and of the page, as they are looked at
_LINES_ON_A_BARE_PAGE = 40  # gives the height that is assumed where no line was found
_FAINTEST_INK = 40  # of 255
_AS_DARK = 0.5  # of the pen; the back of the sheet and its grain are paler
_HAIRLINE, _DARK_SHARE = 0.3, 0.35  # of the pen; and how much of such a stroke must be `_AS_DARK`
_PEN_PERCENTILE = 95  # of the darkness along the lines
_EVEN_GROUND = 0.85  # darkest to brightest, round a stroke; a photograph's grain lies on a rougher one
_IN_A_PICTURE = 0.3  # of a part's pixels

# In heights of the text.
_BROADEST_STROKE = 0.45
_SHORTEST_RULE = 2.0
_LINE_REACH = 0.32  # to each side of its centre; every letter comes this near
_MARKS_REACH = 1.25  # and every dot and vowel mark this near
_TAILS_REACH = 0.7  # of a lone glyph, which has no vowel marks, and may have another in the row below
_WORD_GAP = 0.55  # parts that are nearer make one piece of writing
_WRITING = 0.26, 2.2  # the least and the most height of such a piece
_LARGEST_SIGN = 0.3, 0.8  # tall and wide: a stop, a zero or a dash
_SMALLEST_SIGN = 0.07
_SIGN_GAP = 0.9  # the furthest that one stands from its line
_SIGN_DROP = 0.35  # and above or below the centre
_LOWEST_LETTER = 0.17  # the dots of a dotted line are lower
_LEAST_WORDS = 1.4  # the width of the letters that carry a line on; less may be a box or a tick
_LARGEST_SPECK = 0.4  # of a track through one
_SMALLEST_PICTURE = 1.8

_LOWEST_NUMBER = 1.6  # times its track's height, at the most, is that of the type
_SURE_TRACK = 0.72  # the finder's score
_MOST_SIGNS = 6  # in a row; more are a dotted line
_FOLLOWING = 0.2  # of the way to each part's middle, since the line may slope
_MOST_PIECES, _IN_ROWS = 40, 0.75  # with more, the page is speckled, unless that share lies in rows


@dataclass(frozen=True, eq=False)
class Leftovers:
    """`strokes` are the boxes of all the ink near the lines, by which the picture's edge is checked."""

    tracks: list[Track]
    pictures: list[Box]
    strokes: Floats


class _Step(NamedTuple):
    """A part of the ink after a line's end, and how far out and how low the row has come with it."""

    part: int
    tall: float
    wide: float
    reach: float
    level: float


def accounted_for(text: FoundText, grey: Grey) -> Leftovers:
    """`text`'s tracks, drawn out over what follows their ends, and one more for each piece of writing."""
    height = usual_height(text.tracks) if text.tracks else max(text.page.size) / _LINES_ON_A_BARE_PAGE
    view = text.page.scaled(min(1.0, _HEIGHT_PX / height)).within(_MOST_PIXELS)
    scale = view.size[0] / text.page.size[0]
    found = [track for track in text.tracks if not _is_mistaken(track, height)]
    own, near = (_zone(found, view, scale, reach) for reach in (_LINE_REACH, _MARKS_REACH))
    runs, parts, hairlines = _ink(view, grey, own, height * scale)
    is_near = shared_areas(runs, near) > 0
    marked = cv2.resize(text.pictures, view.size, interpolation=cv2.INTER_NEAREST)
    is_free = (shared_areas(runs, own) == 0) & (shared_areas(runs, marked) < _IN_A_PICTURE * parts[:, AREA])
    boxes = parts[:, :AREA] / scale
    tracks = list(_drawn_out(found, boxes[is_free], height))
    own = _zone(tracks, view, scale, _LINE_REACH)
    is_mark = is_near & (boxes[:, 3] - boxes[:, 1] < _WRITING[0] * height)
    loose = painted_parts(runs, is_free & ~is_mark & (shared_areas(runs, own) == 0), own.shape)
    # Over or under a line, only the finder can tell vowel marks from a word that was added.
    words = [replace(each, height=max(each.height, height)) for each in found if each.length > each.height]
    by_words = _zone(words, view, scale, _MARKS_REACH) | _zone(found, view, scale, _TAILS_REACH)
    missed = [
        _track_through(box / scale, height)
        for box in _pieces(_with_hairlines(loose, hairlines), height * scale)
        if not by_words[int(box[1::2].mean()), int(box[::2].mean())]
    ]
    missed = missed if len(missed) <= _MOST_PIECES else _in_rows(missed, tracks)
    pictures = _pictures(marked, scale, height)
    return Leftovers(tracks + missed, pictures, boxes[is_near])


def _is_mistaken(track: Track, height: float) -> bool:
    """The finder takes a column of lone digits for a line, and a speck for a tiny digit, but doubts both."""
    is_speck = max(track.height, track.length) < _LARGEST_SPECK * height
    return track.score < _SURE_TRACK and (is_speck or not track.is_level)


def _ink(view: View, grey: Grey, own: Mask, height: float) -> tuple[Ints, Ints, Mask]:
    """The runs and parts of what is about as dark as the pen and lies on paper, without rules.

    And a mask that holds paler strokes too.
    """
    side = max(3, round(_BROADEST_STROKE * height)) | 1
    page, window = view.look(grey), np.ones((side, side), np.uint8)
    dark, ground = thin_darkness(page, window), cv2.morphologyEx(page, cv2.MORPH_CLOSE, window)
    pen = np.percentile(dark[own.view(bool)], _PEN_PERCENTILE) if own.any() else 0
    mask, hairlines = (
        (dark > max(_FAINTEST_INK, share * pen)).view(np.uint8) for share in (_AS_DARK, _HAIRLINE)
    )
    mask &= cv2.erode(ground, window) > cv2.convertScaleAbs(cv2.dilate(ground, window), alpha=_EVEN_GROUND)
    faint, length = (dark > _FAINTEST_INK // 2).view(np.uint8), round(_SHORTEST_RULE * height) | 1
    for along, across in (((1, length), (3, 1)), ((length, 1), (1, 3))):
        rules = cv2.dilate(faint, np.ones(across, np.uint8))
        mask &= 1 - cv2.morphologyEx(rules, cv2.MORPH_OPEN, np.ones(along, np.uint8), rules)
    return *parts_of(mask), hairlines


def _with_hairlines(loose: Mask, hairlines: Mask) -> Mask:
    """A small digit's thin strokes are paler than the pen. What is mostly pale is a picture's grain."""
    runs, parts = parts_of(hairlines)
    return loose | painted_parts(runs, shared_areas(runs, loose) > _DARK_SHARE * parts[:, AREA], loose.shape)


def _zone(tracks: list[Track], view: View, scale: float, reach: float) -> Mask:
    zone = np.zeros(view.size[::-1], np.uint8)
    for track in tracks:
        cv2.fillPoly(zone, [(track.outline(reach) * scale).astype(np.int32)], (1,))
    return zone


def _drawn_out(tracks: list[Track], boxes: Floats, usual: float) -> Iterator[Track]:
    """Each part of the ink goes to one track only, or it would be read twice."""
    for track in tracks:
        # A number has no tall letters, so its own height may be less than its type's.
        points, height = track.points, max(track.height, min(usual, _LOWEST_NUMBER * track.height))
        for end, outward in ((points[0], -1), (points[-1], 1)) if track.is_level else ():
            row = _row_from_the_end((boxes - np.tile(end, 2)) / height, outward)
            if row := _of_the_line(row):
                further = end + height * np.array([outward * (row[-1].reach + _SMALLEST_SIGN), row[-1].level])
                points = np.vstack([further, points] if outward < 0 else [points, further])
                boxes = np.delete(boxes, [step.part for step in row], axis=0)
        yield replace(track, points=points) if len(points) > len(track.points) else track


def _row_from_the_end(boxes: Floats, outward: int) -> list[_Step]:
    """The parts that follow each other from a line's end, which is at (0, 0)."""
    left, top, right, bottom = boxes.T
    near, far = (left, right) if outward > 0 else (-right, -left)
    tall, wide, middle = bottom - top, right - left, (top + bottom) / 2
    beyond = np.flatnonzero((far > 0) & (np.maximum(tall, wide) > _SMALLEST_SIGN))
    row, reach, level = [], 0.0, 0.0
    for part in beyond[np.argsort(near[beyond])]:
        if near[part] - reach > _SIGN_GAP:
            break
        if abs(middle[part] - level) < _SIGN_DROP:
            reach, level = max(reach, far[part]), level + _FOLLOWING * (middle[part] - level)
            row.append(_Step(part, tall[part], wide[part], reach, level))
    return row


def _of_the_line(row: list[_Step]) -> list[_Step]:
    """All of a row that holds words, or else the signs that it begins with."""
    if sum(step.wide for step in row if step.tall > _LOWEST_LETTER) > _LEAST_WORDS:
        return row
    signs = takewhile(lambda step: step.tall <= _LARGEST_SIGN[0] and step.wide <= _LARGEST_SIGN[1], row)
    level = [step._replace(level=0.0) for step in signs]  # a stop lies low, and must not bend its line
    return level if len(level) <= _MOST_SIGNS else []


def _pieces(loose: Mask, height: float) -> list[Floats]:
    """The boxes of the clusters that are as tall as writing, and clear of the page's edge."""
    joining = np.ones(
        (max(1, round(_SMALLEST_SIGN * 3 * height)), max(1, round(_WORD_GAP * height))), np.uint8
    )
    _, parts = parts_of(cv2.morphologyEx(loose, cv2.MORPH_CLOSE, joining))
    tall = (parts[:, 3] - parts[:, 1]) / height
    is_inside = (parts[:, :2] > height / 4).all(axis=1) & (
        parts[:, 2:AREA] < np.subtract(loose.shape[::-1], height / 4)
    ).all(axis=1)
    return list(parts[is_inside & (tall > _WRITING[0]) & (tall < _WRITING[1]), :AREA].astype(float))


def _in_rows(pieces: list[Track], lines: list[Track]) -> list[Track]:
    """Those that are level with a line, if most are, as a table's cells. Specks lie at every height."""
    ys = np.array([line.middle[1] for line in lines])
    level = [piece for piece in pieces if (np.abs(ys - piece.middle[1]) < _LINE_REACH * piece.height).any()]
    return level if len(level) > _IN_ROWS * len(pieces) else []


def _track_through(box: Floats, height: float) -> Track:
    left, top, right, bottom = box
    margin, y = _SMALLEST_SIGN * height, (top + bottom) / 2
    return Track(np.array([(left - margin, y), (right + margin, y)]), max(height, bottom - top), score=UNSEEN)


def _pictures(marked: Mask, scale: float, height: float) -> list[Box]:
    side = round(height * scale) | 1
    _, parts = parts_of(cv2.morphologyEx(marked, cv2.MORPH_CLOSE, np.ones((side, side), np.uint8)))
    starts, sizes = parts[:, :2] / scale, (parts[:, 2:AREA] - parts[:, :2]) / scale
    is_large = np.sqrt(parts[:, AREA]) / scale > _SMALLEST_PICTURE * height
    return [tuple(box) for box in np.hstack([starts, sizes])[is_large].astype(int).tolist()]
