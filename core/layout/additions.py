"""What was added beside the text or between its lines: marginal notes, and words above a caret."""

import numpy as np

from ..page import Word
from ..sheet.track import Track, usual_height

# In heights of the text.
_BODY_LINE = 7.0  # the shortest line that counts as running text
_SHORTEST_NOTE = 1.2  # anything shorter in a margin is a list's marker or a line's number
_CLEAR_OF_THE_BODY = 0.3
_IN_LINE = 0.25  # above or below the centre of a line
_BESIDE = 1.5  # a note begins at most this far above or below the body
_NOTE_PITCH = 1.6  # in its own heights; lines further apart are two notes
_INSIDE_THE_LINE = 0.5  # an insertion stands this far from both ends of its line
_RISE = 0.35, 1.1  # the least and the most, above the centre of its line

_FEWEST_BODY_LINES, _NEAR_LINES = 3, 5
_FULL_LINE = 0.8  # of the body's width
_FULL_SHARE = 0.6  # of the body's lines; a form's or a list's are more ragged
_WIDEST_NOTE = 0.35  # of the body's width
_SMALLER = 0.88  # of the body's height
_SPARSE = 0.5  # notes for each line of the body; a table's column has more
_LONGEST_INSERTION = 0.35  # of its line
_BETWEEN_LINES = 0.62  # of the page's pitch; an insertion is nearer to its line than this
_CARETS = frozenset("٧٨vVA^<>\ufffd")  # what the readers make of one


def marginal_notes(tracks: list[Track]) -> list[list[Track]]:
    """The tracks of each note, from the top down. Writing up the margin is a note as well."""
    turned = [[track] for track in tracks if not track.is_level]
    level = [track for track in tracks if track.is_level]
    longest = max((track.length for track in level), default=0)
    body = [track for track in level if track.length > max(_BODY_LINE * track.height, longest / 2)]
    if len(body) < _FEWEST_BODY_LINES:
        return turned
    height, ys = usual_height(body), [track.middle[1] for track in body]
    left, right = np.median([(track.left, track.right) for track in body], axis=0)
    if np.mean([track.length > _FULL_LINE * (right - left) for track in body]) < _FULL_SHARE:
        return turned
    outside = [
        track
        for track in sorted(level, key=lambda track: track.middle[1])
        if _clearance(track, body) > _CLEAR_OF_THE_BODY * height
    ]
    if all(any(abs(track.middle[1] - y) < _IN_LINE * height for track in outside) for y in ys):
        return turned  # Something beside every line is a column, as of prices.
    notes = [
        track
        for track in outside
        if min(ys) - _BESIDE * height < track.middle[1] < max(ys) + _BESIDE * height
        and _SHORTEST_NOTE * height < track.length < _WIDEST_NOTE * (right - left)
        and not any(_touches(track, line) for line in body)
    ]
    if not notes or (usual_height(notes) > _SMALLER * height and len(notes) > _SPARSE * len(body)):
        return turned
    groups: list[list[Track]] = []
    for track in notes:
        own = next((group for group in groups if _goes_on(group[-1], track)), None)
        if own is None:
            groups.append(own := [])
        own.append(track)
    return groups + turned


def insertions(tracks: list[Track]) -> dict[Track, Track]:
    """Each short track that is squeezed in above a line, with that line."""
    lines = [track for track in tracks if track.is_level and track.length > _BODY_LINE * track.height]
    if not lines:
        return {}
    steps = np.diff(np.sort([line.middle[1] for line in lines]))
    steps = steps[steps > usual_height(lines) / 2]
    nearest = _BETWEEN_LINES * np.median(steps) if len(steps) else np.inf

    def is_above(track: Track, line: Track) -> bool:
        inset = min(track.left - line.left, line.right - track.right) / line.height
        if inset < _INSIDE_THE_LINE or track.length > _LONGEST_INSERTION * line.length:
            return False
        rise = line.y_at(track.middle[0]) - track.middle[1]
        return bool(_RISE[0] * line.height < rise < min(_RISE[1] * line.height, nearest))

    return {track: line for track in tracks if track.is_level for line in lines if is_above(track, line)}


def with_insertion(words: list[Word], added: tuple[Word, ...]) -> list[Word]:
    """`added` in the place of its caret, or else in the gap under its middle."""
    if not added or not words:
        return [*words, *added]
    left = min(word.upright_box[0] for word in added)
    right = max(word.upright_box[0] + word.upright_box[2] for word in added)
    middles = np.array([word.upright_box[0] + word.upright_box[2] / 2 for word in words])
    for place, word in enumerate(words):
        if word.text in _CARETS and left < middles[place] < right:
            return [*words[:place], *added, *words[place + 1 :]]
    is_before = middles > (left + right) / 2
    place = int((is_before if middles[0] >= middles[-1] else ~is_before).sum())
    return [*words[:place], *added, *words[place:]]


def _clearance(track: Track, body: list[Track]) -> float:
    """From the usual edges of the lines near it, since the edges of a photographed page may slant."""
    near = sorted(body, key=lambda line: abs(line.middle[1] - track.middle[1]))[:_NEAR_LINES]
    left, right = np.median([(line.left, line.right) for line in near], axis=0)
    return float(max(left - track.right, track.left - right))


def _touches(track: Track, line: Track) -> bool:
    """As the end of a long line does, where the finder broke it off."""
    is_level = abs(line.y_at(track.middle[0]) - track.middle[1]) < line.height / 2
    return bool(is_level and max(line.left - track.right, track.left - line.right) <= 0)


def _goes_on(last: Track, track: Track) -> bool:
    is_under = last.left < track.right and track.left < last.right
    return bool(is_under and track.middle[1] - last.middle[1] < _NOTE_PITCH * max(last.height, track.height))
