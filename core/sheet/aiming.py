"""Which way to move a hand-held camera, so that it sees a whole page."""

from typing import Literal, NamedTuple, TypeAlias

import cv2
import numpy as np

from ..runtime.arrays import Grey, Mask

# "forward" is towards the top of the picture, which is away from whoever holds the camera over a desk.
Move: TypeAlias = Literal["left", "right", "forward", "back", "closer", "farther", "no_page", "hold"]

_SEARCH_SIDE_PX, _BROADEST_WRITING_PX = 320, 7
_EDGE_STEP = 0.055  # of the light, within a few pixels; a shadow climbs more slowly
_INK_STEP = 0.16  # of the light, by which writing is darker than its paper
_LEAST_INK_PX = 12
_SMALLEST_SHARE = 0.004  # of the picture, for a region to be paper
_PAPER_LIGHT = 0.6  # of the brightest region, for paper that lies in a shadow
_BRIGHTER = 1.25  # than the rest of the picture, for a region with no writing to be paper
_MARGIN = 0.025  # of the picture, that must be free on each side
_SLACK = 0.14  # of the picture, free on the far side; with less, a hand that is told to move overshoots
_LEAST_SPAN = 0.58  # of the picture's width or height, that the page must fill
_WRITING_SPANS = 0.4, 0.75  # the same for the writing, at least and at most, where no edge of the paper shows


class Aim(NamedTuple):
    move: Move
    middle: tuple[float, float] = (0.5, 0.5)  # of the page, in shares of the picture


def aim_of(preview: Grey) -> Aim:
    """The move is "hold" once the page is whole, and large enough."""
    scale = min(1, _SEARCH_SIDE_PX / max(preview.shape))
    size = [max(1, round(side * scale)) for side in preview.shape[::-1]]
    small = cv2.resize(preview, size, interpolation=cv2.INTER_AREA)
    unwritten = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_BROADEST_WRITING_PX,) * 2, np.uint8))
    unwritten = cv2.medianBlur(unwritten, 5)
    ink = (small < (1 - _INK_STEP) * unwritten).view(np.uint8)
    if (paper := _paper(unwritten, ink)) is None:
        return Aim("no_page")
    box = _box(paper)
    if _gaps(box).max() > _MARGIN:
        return _towards(box, _LEAST_SPAN)
    # Paper all round: the camera is very near, or the desk is as white as the page.
    if not (writing := ink & paper).any():
        return Aim("farther")
    box = _box(writing)
    return Aim("farther") if _span(box) > _WRITING_SPANS[1] else _towards(box, _WRITING_SPANS[0])


def _paper(unwritten: Grey, ink: Mask) -> Mask | None:
    """The light regions, bounded by edges, that hold the writing. Or else one that stands out."""
    steepness = cv2.morphologyEx(unwritten, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    is_smooth = (steepness < _EDGE_STEP * unwritten + 1).view(np.uint8)
    is_smooth = cv2.morphologyEx(is_smooth, cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    count, regions = cv2.connectedComponents(is_smooth, connectivity=4)
    areas = np.bincount(regions.ravel(), minlength=count)
    lights, inks = (np.bincount(regions.ravel(), each.ravel(), count) for each in (unwritten, ink))
    lights = np.where(areas >= _SMALLEST_SHARE * regions.size, lights / areas.clip(1), 0)
    lights[0] = 0  # the edges themselves
    if not lights.any():
        return None
    inks[lights < _PAPER_LIGHT * lights.max()] = 0
    if inks.max() >= _LEAST_INK_PX:
        return (inks >= max(_LEAST_INK_PX, inks.max() / 20))[regions].view(np.uint8)
    lightest = regions == lights.argmax()
    is_paper = not lightest.all() and lights.max() > _BRIGHTER * np.median(unwritten[~lightest])
    return lightest.view(np.uint8) if is_paper else None


def _box(mask: Mask) -> np.ndarray:
    """Left, top, right and bottom, in shares of the picture."""
    x, y, width, height = cv2.boundingRect(mask)
    return np.array([x, y, x + width, y + height]) / (mask.shape[::-1] * 2)


def _gaps(box: np.ndarray) -> np.ndarray:
    return np.abs(box - (0, 0, 1, 1))


def _span(box: np.ndarray) -> float:
    return float((box[2:] - box[:2]).max())


def _towards(box: np.ndarray, least_span: float) -> Aim:
    """A side that is cut is mended by moving if the far side has room to spare, and else by rising."""
    gaps, middle = _gaps(box), (float(box[0] + box[2]) / 2, float(box[1] + box[3]) / 2)
    is_cut, room_opposite = gaps < _MARGIN, np.roll(gaps, 2)
    moves: tuple[Move, ...] = "left", "forward", "right", "back"
    if (is_cut & (room_opposite < _SLACK)).any():
        return Aim("farther", middle)
    if is_cut.any():
        return Aim(moves[int((is_cut * room_opposite).argmax())], middle)
    if _span(box) >= least_span:
        return Aim("hold", middle)
    # Coming closer would push a page that is near one side out of the picture.
    return Aim(moves[int(gaps.argmin())] if gaps.min() < 3 * _MARGIN else "closer", middle)
