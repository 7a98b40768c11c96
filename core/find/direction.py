"""Which way is up: each line of the page has a vote."""

from typing import Any

import numpy as np

from ..runtime.arrays import Floats
from .blobs import Blob

_PARALLEL = np.cos(np.radians(2 * 30))  # of two `axis` vectors, for lines within 30 degrees of each other
_SURELY_ACROSS = -0.7  # likewise, for a short line, such as a table's head, whose shape says nothing
_UPRIGHT_VOTES = 0.6  # most pages lie upright, which counts as this many heights of text
_UPRIGHT_AXIS, _UP = np.array([-1.0, 0.0]), np.array([0.0, -1.0])
# The lead of up over down that settles it: in heights of text, and as a share of all votes.
_SURE_VOTES, _SURE_SHARE = 8.0, 0.4
_LEAST_SLOPE_OF_A_WORD = np.radians(12)  # a lone word's slope says more about its letters than about the page
_NEAR_LEVEL = np.radians(30)  # lines further from the page's direction have no vote on it
_LONG_LINE = 4  # heights; a page with no line as long has only lone words


def page_direction(blobs: list[Blob]) -> tuple[float, bool]:
    """The angle in degrees by which the text is turned anticlockwise, and whether up is surely not down."""
    if not blobs:
        return 0.0, True
    votes = np.array([max(blob.length / blob.height, 0.5) * blob.score for blob in blobs])
    axes, ups = np.array([blob.axis for blob in blobs]), np.array([blob.up for blob in blobs])
    rough = _angle_of(votes @ axes + _UPRIGHT_VOTES * _UPRIGHT_AXIS)
    offsets = (_angle_of(axes.T) - rough + np.pi / 2) % np.pi - np.pi / 2
    along = np.abs(offsets) < _NEAR_LEVEL
    # An ornament can pass for a long line at any slope, but it has no up and down.
    precise = (votes * (ups**2).sum(axis=1)) ** 2 * along * [blob.is_long for blob in blobs]
    order = np.argsort(offsets)
    angle = rough + (
        offsets[order][np.searchsorted(precise[order].cumsum(), precise.sum() / 2)] if precise.any() else 0
    )
    quarter = np.round(angle / (np.pi / 2)) * np.pi / 2
    if votes.max() < _LONG_LINE and abs(angle - quarter) < _LEAST_SLOPE_OF_A_WORD:
        angle = quarter
    up = np.array([-np.sin(angle), -np.cos(angle)])
    lead = float((votes * along) @ ups @ up + _UPRIGHT_VOTES * _UP @ up)
    is_sure = abs(lead) > max(_SURE_VOTES, _SURE_SHARE * (votes * along).sum())
    return float(np.degrees(angle) + (180 if lead < 0 else 0)) % 360, is_sure


def along_of(blob: Blob, page_angle: float) -> Floats:
    """The unit vector from the line's left end to its right: the page's, unless it clearly differs."""
    angle = np.radians(page_angle)
    if blob.axis @ [-np.cos(2 * angle), np.sin(2 * angle)] < (_PARALLEL if blob.is_long else _SURELY_ACROSS):
        angle = _angle_of(blob.axis)
        angle += np.pi * (blob.up @ [-np.sin(angle), -np.cos(angle)] < 0)
    return np.array([np.cos(angle), -np.sin(angle)])


def _angle_of(axis: Floats) -> Any:
    """In radians anticlockwise, up to a half turn."""
    return np.arctan2(axis[1], -axis[0]) / 2
