"""The copy of a page's picture that is kept after reading, for the web page to show and a PDF to hold."""

import cv2

from ...core.runtime.arrays import Grey

_LONGEST_SIDE = 2400  # pixels
_JPEG_QUALITY = 85


def kept_copy(grey: Grey) -> bytes:
    scale = _LONGEST_SIDE / max(grey.shape)
    if scale < 1:
        size = [max(1, round(side * scale)) for side in reversed(grey.shape)]
        grey = cv2.resize(grey, size, interpolation=cv2.INTER_AREA)
    return cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])[1].tobytes()
