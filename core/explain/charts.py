"""The two stages that are shown as charts, and not on the page: the skew's scores, and glyphs' matches."""

import cv2
import numpy as np

from ..letters.classify import template_pictures
from ..letters.glyph import NETWORK_SIDE, TEMPLATE_SIDE, reduced
from ..letters.templates import correlations
from ..runtime.arrays import Floats, Grey, Ink

# All in pixels.
_GRAPH_SIZE, _GRAPH_MARGIN, _DEGREE = (300, 940), 20, 5
_AXIS_Y, _LABEL_Y, _PEAK_HEIGHT = 260, 288, 240
_CARD_SIZE, _CARD_MARGIN = (110, 340), 8
_GLYPH_X, _GLYPH_SIDE, _TEMPLATE_PITCH, _TEMPLATE_ZOOM = 230, 96, 72, 4

_CARDS_A_ROW, _TEMPLATES_SHOWN = 4, 3
_GRID, _GLYPH_PAPER = (220, 220, 220), 235


def skew_graph(scores: Floats, colour: tuple[int, int, int]) -> Grey:
    """The score of each degree, from 0 to 179."""
    picture = np.full((*_GRAPH_SIZE, 3), 255, np.uint8)
    for degrees in range(0, 181, 45):
        x = _GRAPH_MARGIN + _DEGREE * degrees
        cv2.line(picture, (x, _AXIS_Y - _PEAK_HEIGHT), (x, _AXIS_Y), _GRID)
        _write(picture, str(degrees), x, _LABEL_Y)
    xs = _GRAPH_MARGIN + _DEGREE * np.arange(len(scores))
    points = np.column_stack([xs, _AXIS_Y - _PEAK_HEIGHT * scores / max(scores.max(), 1)])
    return cv2.polylines(picture, [points.astype(np.int32)], False, colour, 2, cv2.LINE_AA)


def glyph_cards(glyphs: list[Ink], bank: Floats) -> Grey:
    """Each glyph beside the templates that match it best, in rows from the right."""
    templates = template_pictures().reshape(-1, TEMPLATE_SIDE, TEMPLATE_SIDE)
    cards = [_card(glyph, templates, bank) for glyph in glyphs]
    cards += [np.full(_CARD_SIZE, 255, np.uint8)] * (-len(cards) % _CARDS_A_ROW if cards else _CARDS_A_ROW)
    rows = [cards[start : start + _CARDS_A_ROW][::-1] for start in range(0, len(cards), _CARDS_A_ROW)]
    return np.block(rows)


def _card(glyph: Ink, templates: Ink, bank: Floats) -> Grey:
    card = np.full(_CARD_SIZE, 255, np.uint8)
    small = cv2.resize(glyph, (_GLYPH_SIDE, _GLYPH_SIDE), interpolation=cv2.INTER_AREA)
    card[_CARD_MARGIN:, _GLYPH_X:][:_GLYPH_SIDE, :_GLYPH_SIDE] = (255 - small) * (_GLYPH_PAPER / 255)
    (matches,) = correlations(reduced(glyph[None], NETWORK_SIDE), bank)
    side = _TEMPLATE_ZOOM * TEMPLATE_SIDE
    for rank, best in enumerate(np.argsort(-matches)[:_TEMPLATES_SHOWN], 1):
        x = _GLYPH_X - _TEMPLATE_PITCH * rank
        enlarged = cv2.resize(templates[best], (side, side), interpolation=cv2.INTER_NEAREST)
        card[_CARD_MARGIN:, x:][:side, :side] = 255 - enlarged
        _write(card, f"{matches[best]:.2f}", x + side // 2, _GLYPH_SIDE)
    return card


def _write(picture: Grey, text: str, middle: int, baseline: int) -> None:
    (width, _), _ = cv2.getTextSize(text, cv2.FONT_HERSHEY_SIMPLEX, 0.5, 1)
    place = middle - width // 2, baseline
    cv2.putText(picture, text, place, cv2.FONT_HERSHEY_SIMPLEX, 0.5, (0, 0, 0), 1, cv2.LINE_AA)
