"""The EXIF tag that says how a stored picture is to be turned for display."""

import cv2
from PIL import ExifTags, Image

from ...core.runtime.arrays import Grey

# tag: (swap the axes first, then OpenCV's flip code or None)
_TURNS = {
    2: (False, 1),
    3: (False, -1),
    4: (False, 0),
    5: (True, None),
    6: (True, 1),
    7: (True, -1),
    8: (True, 0),
}


def orientation_of(image: Image.Image) -> int:
    """1 to 8. A missing, damaged or invalid tag leaves the picture as it is, as viewers do."""
    try:
        tag = image.getexif().get(ExifTags.Base.Orientation)
    except Exception:  # damaged EXIF raises errors of every class
        return 1
    return tag if isinstance(tag, int) and tag in _TURNS else 1


def as_displayed(grey: Grey, size: tuple[int, int], orientation: int) -> tuple[Grey, tuple[int, int]]:
    """`grey` and its full `size`, turned for display. `grey` itself may be changed."""
    swap, flip = _TURNS.get(orientation, (False, None))
    if swap:
        grey, size = cv2.transpose(grey), (size[1], size[0])
    if flip is not None:
        grey = cv2.flip(grey, flip, dst=grey)
    return grey, size
