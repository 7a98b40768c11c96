"""The pictures that the page shows: the camera's view with the sheet found in it, and a scanned page."""

import base64
import threading
from typing import Any

import cv2
import numpy as np

from ...core.ink.light import darkness, is_chalk
from ...core.page import Page
from ...core.runtime.arrays import Grey
from ...core.sheet.outline import find_sheet
from ...core.sheet.view import upright_picture
from ..service import Preview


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
