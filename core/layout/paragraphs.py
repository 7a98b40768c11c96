"""Part a column's lines into headings, paragraphs, list items and footnotes, and say how each is aligned."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..page import Align, BlockKind, Line
from ..text.alphabet import is_right_to_left
from ..text.list_markers import marker_of
from .placed_line import PlacedLine, gaps_in

# In heights of the text.
_INDENT = 1.0  # a line that starts further in than the one before opens a paragraph
_HANGING = 3.0  # an item's later lines may start this much further in
_RAGGED = 1.5  # what a full line may leave, beyond the room for the next word
_WIDEST_PITCH = 3.2
_BLANK = 1.8  # a line with a wider gap is a form's, and does not reflow
_INSET = 1.2  # from both sides, for a line to be centred

_EXTRA_PITCH = 1.3  # times the column's usual pitch, between two paragraphs
_ALIKE = 1.4  # the greatest ratio of two heights in a paragraph
_LONG_LINE = 0.75  # of the column's width
_CENTRED_PROSE = 0.45  # likewise; shorter centred lines each stand alone
_FORM_WORDS = 6  # the most, in a line of labels
_FEWEST_WORDS = 3  # in a line that ran out of room; shorter ones are a list
_OFF_CENTRE = 0.25  # the most that a centred line's margins differ, as a share of their sum
_FAR_SIDE = 3  # times the margin at its end, before the start of a line that is set to the other side
_STANDS_OUT = 1.5  # a heading's height times its stroke, over the page's usual ones
_SMALLER = 0.9  # a footnote's height
_LONGEST_HEADING = 12  # words

Sides = tuple[float, float]  # left and right


class Body(NamedTuple):
    """The page's usual line, and the width of its sheet."""

    height: float
    stroke: float
    sheet: float

    @classmethod
    def of(cls, lines: list[PlacedLine], sheet: float) -> "Body":
        words = [len(each.line.words) for each in lines]
        height, stroke = np.median(np.repeat([(each.height, each.stroke) for each in lines], words, 0), 0)
        return cls(height, stroke, sheet)


def in_paragraphs(lines: list[PlacedLine], sides: Sides, body: Body, is_top: bool) -> list[Line]:
    """`sides` are the column's left and right. `is_top` says that no body text comes before these lines."""
    steps = np.diff([each.y for each in lines])
    pitch, groups = float(np.median(steps)) if len(steps) else 0.0, [lines[:1]]
    wraps = _wraps(lines, sides)
    for each in lines[1:]:
        if not _continues(groups[-1], each, sides, wraps, pitch):
            groups.append([])
        groups[-1].append(each)
    marked = []
    for place, group in enumerate(groups):
        # A form's labels keep to one side, so they do not show how wide its text is.
        on_the_sheet = _alignment(group, (body.sheet - sides[1], sides[1]))
        align = on_the_sheet if on_the_sheet == "center" and len(group) == 1 else _alignment(group, sides)
        kind = _kind(group, align, body, is_first=is_top and place == 0)
        size = round(float(group[0].height / body.height), 2)
        marked += [
            replace(each.line, continues=index > 0, kind=kind, align=align, size=size)
            for index, each in enumerate(group)
        ]
    return marked


def _wraps(lines: list[PlacedLine], sides: Sides) -> Sides:
    """Where the long lines usually end. A stray mark may lie further out."""
    long = [(each.left, each.right) for each in lines if each.width > _LONG_LINE * (sides[1] - sides[0])]
    return tuple(np.median(long, axis=0)) if long else sides


def _continues(group: list[PlacedLine], placed: PlacedLine, sides: Sides, wraps: Sides, pitch: float) -> bool:
    last = group[-1]
    lower, taller = sorted((last.height, placed.height))
    is_next = taller < _ALIKE * lower and placed.y - last.y < min(
        _WIDEST_PITCH * taller, _EXTRA_PITCH * pitch
    )
    if not is_next or marker_of(placed.line.text) or last.line.text.endswith(":") or _is_a_forms(last):
        return False
    if len(last.line.words) < _FEWEST_WORDS or _is_a_forms(placed):
        return False
    if _alignment([last], sides) == _alignment([placed], sides) == "center":
        return min(last.width, placed.width) > _CENTRED_PROSE * (sides[1] - sides[0])
    if is_right_to_left(last.line.text):
        indent, room = last.right - placed.right, last.left - wraps[0]
    else:
        indent, room = placed.left - last.left, wraps[1] - last.right
    hangs = len(group) == 1 and marker_of(last.line.text)
    is_full = room < placed.line.words[0].upright_box[2] + _RAGGED * taller
    is_full &= 2 * last.width > sides[1] - sides[0]
    return bool(
        is_full and (indent < (_HANGING if hangs else _INDENT) * taller or _opens_with_a_blank(placed, wraps))
    )


def _is_a_forms(placed: PlacedLine) -> bool:
    """A few labels with blanks between them. Prose may have blanks too, but has more words."""
    return len(placed.line.words) <= _FORM_WORDS and bool(gaps_in(placed.spans, _BLANK * placed.height))


def _opens_with_a_blank(placed: PlacedLine, wraps: Sides) -> bool:
    """As a line of prose does that has further blanks, and reaches the far side."""
    return (
        bool(gaps_in(placed.spans, _BLANK * placed.height))
        and placed.left - wraps[0] < _RAGGED * placed.height
    )


def _alignment(group: list[PlacedLine], sides: Sides) -> Align:
    on_left = min(each.left for each in group) - sides[0]
    on_right = sides[1] - max(each.right for each in group)
    inset = _INSET * group[0].height
    middles = [(each.left + each.right) / 2 for each in group]
    is_even = abs(on_left - on_right) < _OFF_CENTRE * (on_left + on_right) and np.ptp(middles) < inset
    if min(on_left, on_right) > inset and is_even:
        return "center"
    if is_right_to_left(group[0].line.text):
        return "left" if on_right > _FAR_SIDE * max(on_left, inset) else "right"
    return "right" if on_left > _FAR_SIDE * max(on_right, inset) else "left"


def _kind(group: list[PlacedLine], align: Align, body: Body, is_first: bool) -> BlockKind:
    first, text = group[0], " ".join(each.line.text for each in group)
    is_short = len(text.split()) <= _LONGEST_HEADING and sum(map(str.isalpha, text)) > len(text) / 2
    is_a_phrase = (
        is_short and not gaps_in(first.spans, _BLANK * first.height) and not text.endswith((".", "،"))
    )
    emphasis = first.height / body.height * first.stroke / body.stroke
    # A label in bold is no heading, and in the middle of a page less emphasis makes one.
    stands_out = emphasis > (_STANDS_OUT**0.5 if align == "center" else _STANDS_OUT) and not text.endswith(
        ":"
    )
    stands_out |= is_first and align == "center"
    if marker := marker_of(text):
        is_footnote = marker.pattern == "(%)" and first.height < _SMALLER * body.height
        return (
            "note"
            if is_footnote
            else "heading"
            if is_a_phrase and emphasis > _STANDS_OUT**1.5
            else "list_item"
        )
    return "heading" if is_a_phrase and stands_out else "paragraph"
