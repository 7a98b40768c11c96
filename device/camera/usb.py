"""A USB webcam, through OpenCV."""

import os
import sys
from pathlib import Path

import cv2

from ...core.errors import HardwareError
from ...core.runtime.arrays import Grey
from ..settings import CameraSettings
from .frames import as_preview, within_megapixels

DEVICES = Path("/dev")
LARGEST = (8000, 6000)  # The driver answers with the nearest size that it has.
SETTLING_FRAMES = 10  # The exposure and the focus need a few frames.
QUEUED_FRAMES = 4  # The driver may hold this many from before we asked.


class UsbCamera:
    def __init__(self, settings: CameraSettings) -> None:
        self._number = settings.number
        linux = sys.platform == "linux"
        if linux:
            _check_device(DEVICES / f"video{settings.number}")
        self._stream = cv2.VideoCapture(settings.number, cv2.CAP_V4L2 if linux else cv2.CAP_ANY)
        try:
            if not self._stream.isOpened():
                raise HardwareError(
                    f"Webcam {settings.number} is busy, or is no camera. "
                    "Close the program that is using it, or try another camera.number."
                )
            self._ask_for_detail(settings.megapixels)
            height, width = self._grey(skip=SETTLING_FRAMES).shape
        except BaseException:
            self.close()
            raise
        self.name = f"webcam {settings.number}, {width}x{height}"

    def preview(self) -> Grey:
        return as_preview(self._grey(skip=1))

    def capture(self) -> Grey:
        return self._grey(skip=QUEUED_FRAMES)

    def close(self) -> None:
        self._stream.release()

    def _ask_for_detail(self, megapixels: float) -> None:
        """Webcams start at 640x480, and give their large sizes only as motion JPEG."""
        width, height = within_megapixels(LARGEST, megapixels)
        self._stream.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*"MJPG"))
        self._stream.set(cv2.CAP_PROP_FRAME_WIDTH, width)
        self._stream.set(cv2.CAP_PROP_FRAME_HEIGHT, height)
        self._stream.set(cv2.CAP_PROP_BUFFERSIZE, 2)
        self._stream.set(cv2.CAP_PROP_AUTOFOCUS, 1)

    def _grey(self, skip: int) -> Grey:
        try:
            if all(self._stream.grab() for _ in range(skip + 1)):
                decoded, frame = self._stream.retrieve()
                if decoded:
                    return frame if frame.ndim == 2 else cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
        except cv2.error as error:
            raise self._silent() from error
        raise self._silent()

    def _silent(self) -> HardwareError:
        return HardwareError(
            f"No picture came from webcam {self._number}. "
            "Plug it in again, and close any program that is using it."
        )


def _check_device(device: Path) -> None:
    """OpenCV gives no reason when it fails, so look for the two common ones first."""
    if not device.exists():
        raise HardwareError(f"There is no webcam at {device}: plug one in, or set camera.number.")
    if not os.access(device, os.R_OK | os.W_OK):
        raise HardwareError(
            f"This user may not open {device}. Add the user to the video group, and log in again."
        )
