"""Whether a frame is light and sharp enough, by the limits in the camera's settings."""

from ....core.page import Flaw
from ....core.runtime.arrays import Grey
from ....core.sheet.quality import light, sharpness
from ...settings import CameraSettings
from .frames import as_preview


def flaw(light: float, sharpness: float, limits: CameraSettings) -> Flaw:
    if light < limits.min_light:
        return "dark"
    return "blurred" if sharpness < limits.min_sharpness else ""


def flaw_of(picture: Grey, limits: CameraSettings) -> Flaw:
    """Whether a full picture is too dark or too blurred, or "" if it is neither."""
    preview = as_preview(picture)
    return flaw(light(preview), sharpness(preview), limits)
