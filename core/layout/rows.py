"""Put the tracks of a block into rows, from the top down."""

from dataclasses import dataclass

import numpy as np

from ..sheet.track import Track

# All in heights of the text.
_STEP, _STEP_FOR_EACH_HEIGHT_APART, _MOST_STEP = 0.5, 0.012, 0.7  # up or down, from one track to the next
_OVERLAP = 2.5  # how far two tracks of one row may overlap at their ends
_NEAR, _NEAR_FOR_LETTERS, _LETTER = 1.8, 4.0, 1.3  # gaps that one reading spans, and a lone letter's length
_ALIKE = 1.5  # the greatest ratio of two heights that are read as one
_LONG_ROW = 0.7  # of the longest


@dataclass(frozen=True, eq=False)
class Row:
    """The tracks that will be one line, from the right. A table's row has the edges of its cells too.

    `insertions` are words that were added above the line.
    """

    tracks: list[Track]
    cell_edges: tuple[int, ...] = ()
    insertions: tuple[Track, ...] = ()

    @property
    def all_tracks(self) -> list[Track]:
        return [*self.tracks, *self.insertions]


def rows_of(tracks: list[Track]) -> list[list[Track]]:
    """Each row runs from the right. Tracks that are close and alike become one, to be read together."""
    level = [track for track in tracks if track.is_level]
    rows = [_joined(chain) for chain in _chains(level)]
    courses = [Track(np.vstack([track.points for track in reversed(row)]), row[0].height) for row in rows]
    longest = max((course.length for course in courses), default=0)
    guides = [course for course in courses if course.length >= _LONG_ROW * longest]
    guide_ys = np.array([guide.middle[1] for guide in guides])

    def depth(index: int) -> float:
        """Against the nearest long row, so that a short one keeps its place on a sloping page."""
        x, y = courses[index].middle
        nearest = int(np.abs(guide_ys - y).argmin())
        return float(y - guides[nearest].y_at(x) + guide_ys[nearest])

    ordered = [rows[index] for index in sorted(range(len(rows)), key=depth)]
    return ordered + [[track] for track in tracks if not track.is_level]


def _chains(tracks: list[Track]) -> list[list[Track]]:
    """Link each track to the one that goes on from its left end, the nearest first."""
    if not tracks:
        return []
    lefts, rights = (np.array([track.points[end] for track in tracks]) for end in (0, -1))
    heights, links = np.array([track.height for track in tracks]), []
    for first, end in enumerate(lefts):
        gaps, steps = (end - rights).T / np.maximum(heights, heights[first])
        fits = np.abs(steps) < np.minimum(_STEP + _STEP_FOR_EACH_HEIGHT_APART * gaps, _MOST_STEP)
        fits &= (gaps > -_OVERLAP) & (lefts[:, 0] < end[0]) & (rights[:, 0] < rights[first, 0])
        links += [(gaps[second] + 4 * abs(steps[second]), first, second) for second in np.flatnonzero(fits)]
    following: dict[int, int] = {}
    taken = set()
    for _, first, second in sorted(links):
        if first not in following and second not in taken:
            following[first] = int(second)
            taken.add(second)
    chains = []
    for index in sorted(set(range(len(tracks))) - taken):
        chains.append([tracks[index]])
        while index in following:
            index = following[index]
            chains[-1].append(tracks[index])
    return chains


def _joined(chain: list[Track]) -> list[Track]:
    groups = [[chain[0]]]
    # Two lone glyphs are likelier to be the cells of a table.
    is_a_row = sum(track.length < _LETTER * track.height for track in chain) > 2
    for last, track in zip(chain, chain[1:], strict=False):
        lower, taller = sorted((last.height, track.height))
        gap = (last.left - track.right) / taller
        are_letters = is_a_row and max(last.length, track.length) < _LETTER * taller
        is_near = gap < (_NEAR_FOR_LETTERS if are_letters else _NEAR) and taller < _ALIKE * lower
        if gap < 0 or (is_near and last.is_light == track.is_light):
            groups[-1].append(track)
        else:
            groups.append([track])
    return [_as_one(group) for group in groups]


def _as_one(tracks: list[Track]) -> Track:
    if len(tracks) == 1:
        return tracks[0]
    points, lengths = np.vstack([track.points for track in tracks]), [track.length for track in tracks]
    height, score, separate = np.average(
        [(track.height, track.score, track.separate) for track in tracks], 0, lengths
    )
    return Track(
        points[np.argsort(points[:, 0])], height, tracks[np.argmax(lengths)].is_light, score, separate
    )
