"""From any array that holds a picture to the grey one that is read."""

import cv2
import numpy as np

from ..errors import InputError
from ..runtime.arrays import Grey


def as_grey(picture: Grey) -> Grey:
    if not isinstance(picture, np.ndarray):
        raise InputError(
            f"A picture must be a NumPy array of uint8, not {type(picture).__name__}. "
            "For files and PIL images, use warraq.read."
        )
    if picture.dtype != np.uint8:
        raise InputError(
            f"A picture must be a NumPy array of uint8, not {picture.dtype}. "
            "Convert it to levels from 0 to 255."
        )
    channels = picture.shape[2] if picture.ndim == 3 else 1
    if picture.ndim not in (2, 3) or channels not in (1, 3, 4) or not picture.size:
        raise InputError(
            f"An array of shape {picture.shape} is no picture. Give (height, width), or 3 or 4 channels."
        )
    picture = np.ascontiguousarray(picture)
    if channels == 1:
        return picture.reshape(picture.shape[:2])
    grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY if channels == 3 else cv2.COLOR_RGBA2GRAY)
    # What is transparent is paper.
    return grey if channels == 3 else 255 - cv2.multiply(255 - grey, picture[..., 3].copy(), scale=1 / 255)
