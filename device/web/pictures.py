"""The pictures that the page shows: the camera's view with the sheet found in it, and a scanned page."""

import base64
import threading
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from ...core.ink.light import darkness, is_chalk
from ...core.page import Box, Page
from ...core.runtime.arrays import Grey
from ...core.sheet.outline import find_sheet
from ...core.sheet.view import View, upright_picture
from ..inputs.pictures import page_loaders
from ..sources.source import Preview

_THUMBNAIL_PX, _FIELD_MARGIN_PX = 192, 10


class Viewfinder:
    """Works on each frame once, however many browsers watch, and not at all while none does."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._number = -1
        self._described: dict[str, Any] = {}

    def describe(self, preview: Preview) -> dict[str, Any]:
        with self._lock:
            if preview.number != self._number:
                self._described, self._number = _describe(preview), preview.number
            return self._described


def page_picture(jpeg: bytes, page: Page) -> bytes:
    """The upright page without its shadows. Faint marks stay: a person may see what the reader did not."""
    upright = upright_picture(
        np.asarray(cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE)), page
    )
    return _as_jpeg(
        upright if is_chalk(upright) else 255 - darkness(upright, max(28, max(upright.shape) // 20))
    )


def thumbnail(jpeg: bytes, page: Page) -> bytes:
    small = np.asarray(cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_REDUCED_GRAYSCALE_4))
    view = View.of_page(small, page).scaled(_THUMBNAIL_PX / max(page.upright_size))
    return _as_jpeg(cv2.normalize(view.look(small, outside=255), None, 40, 255, cv2.NORM_MINMAX))


def field_picture(jpeg: bytes, page: Page, box: Box) -> bytes:
    """The ink in one field's box, without shadows."""
    grey = np.asarray(cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_GRAYSCALE))
    start, end = np.subtract(box[:2], _FIELD_MARGIN_PX), np.add(box[:2], box[2:]) + _FIELD_MARGIN_PX
    dark = darkness(View.of_page(grey, page).part(start, end).look(grey), 4 * _FIELD_MARGIN_PX)
    return _as_jpeg(255 - cv2.convertScaleAbs(dark, alpha=min(255 / max(int(dark.max()), 1), 2.5)))


def sheet_corners(page: Page) -> list[list[float]]:
    """The corners of what was read, as shares of the photograph, clockwise from its top left."""
    width, height = page.upright_size
    upright = np.array([[[0, 0], [width, 0], [width, height], [0, height]]], np.float64)
    seen = cv2.perspectiveTransform(upright, np.linalg.inv(np.reshape(page.to_upright, (3, 3))))[0]
    shares = (seen / page.size).clip(0, 1).round(4)
    return np.roll(shares, -int(shares.sum(axis=1).argmin()), axis=0).tolist()


def blank_picture(path: Path) -> bytes:
    """At its size as displayed, so that a form's boxes fit it."""
    blank = page_loaders(path)[0]()
    return cv2.imencode(".png", cv2.resize(blank.grey, blank.size, interpolation=cv2.INTER_AREA))[1].tobytes()


def _as_jpeg(grey: Grey) -> bytes:
    return cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, 80])[1].tobytes()


def _describe(preview: Preview) -> dict[str, Any]:
    corners = find_sheet(preview.grey)
    return {
        "picture": "data:image/jpeg;base64," + base64.b64encode(_as_jpeg(preview.grey)).decode(),
        "size": preview.grey.shape[::-1],
        "sheet": None if corners is None else corners.round().astype(int).tolist(),
        "sharpness": round(float(preview.sharpness), 3),
        "light": round(float(preview.light), 3),
        "warning": preview.warning,
    }
