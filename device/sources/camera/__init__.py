"""Cameras: a Raspberry Pi module, a USB webcam, or a folder of pictures played as frames."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

from ....core.errors import HardwareError
from ...settings import Settings
from .frames import Camera, NoCamera
from .pi import PiCamera
from .replay import ReplayCamera
from .usb import UsbCamera

__all__ = ["Camera", "NoCamera", "open_camera"]


@contextmanager
def open_camera(settings: Settings) -> Iterator[Camera]:
    """The camera that the settings name, or a HardwareError that says what to check."""
    with closing(_open(settings)) as camera:
        yield camera


def _open(settings: Settings) -> Camera:
    wanted = settings.camera
    if wanted.kind == "none":
        raise HardwareError('The camera is turned off. Set camera.kind to "auto" to use one.')
    if wanted.kind == "replay" or (wanted.kind == "auto" and wanted.folder):
        return ReplayCamera(settings)
    if wanted.kind == "usb":
        return UsbCamera(wanted)
    try:
        return PiCamera(wanted)
    except NoCamera as no_module:
        if wanted.kind == "pi":
            raise
        try:
            return UsbCamera(wanted)
        except HardwareError as no_webcam:
            raise type(no_webcam)(f"No camera was found. {no_module} {no_webcam}") from no_webcam
