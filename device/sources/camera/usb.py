"""A USB webcam, through OpenCV."""

import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeAlias

import cv2
import numpy as np
import simplejpeg

from ....core.errors import HardwareError
from ....core.runtime.arrays import Grey
from ...settings import CameraSettings
from .frames import NoCamera, preview_size, sweep_size, within_megapixels

Sizing: TypeAlias = Callable[[tuple[int, int]], tuple[int, int]]

DEVICES = Path("/dev")
LARGEST = (8000, 6000)  # The driver answers with the nearest size that it has, which may be too large.
SETTLING_FRAMES = 10  # The exposure and the focus need a few frames.
QUEUED_FRAMES = 4  # The driver may hold this many from before we asked.
_TRIES = 3  # A frame that lost a USB packet is passed over.
_MOTION_JPEG = cv2.VideoWriter.fourcc(*"MJPG")


class UsbCamera:
    def __init__(self, settings: CameraSettings) -> None:
        self._number = settings.number
        self._full_size: Sizing = partial(within_megapixels, megapixels=settings.megapixels)
        linux = sys.platform == "linux"
        if linux:
            _check_device(DEVICES / f"video{settings.number}")
        self._stream = cv2.VideoCapture(settings.number, cv2.CAP_V4L2 if linux else cv2.CAP_ANY)
        try:
            if not self._stream.isOpened():
                raise (HardwareError if linux else NoCamera)(
                    f"Webcam {settings.number} is busy, or is no camera. "
                    "Close the program that is using it, or try another camera.number."
                )
            self._ask_for_detail()
            if linux and self._stream.get(cv2.CAP_PROP_FOURCC) == _MOTION_JPEG:
                # OpenCV would decode every frame whole and in colour, and log each one that is padded.
                self._stream.set(cv2.CAP_PROP_CONVERT_RGB, 0)
            height, width = self._grey(SETTLING_FRAMES, self._full_size).shape
        except BaseException:
            self.close()
            raise
        self.name = f"webcam {settings.number}, {width}x{height}"

    def preview(self) -> Grey:
        return self._grey(1, preview_size)

    def capture(self) -> Grey:
        return self._grey(QUEUED_FRAMES, self._full_size)

    def frame(self) -> Grey:
        return self._grey(0, sweep_size)

    def close(self) -> None:
        self._stream.release()

    def _ask_for_detail(self) -> None:
        """Webcams start at 640x480, and give their large sizes only as motion JPEG."""
        width, height = self._full_size(LARGEST)
        self._stream.set(cv2.CAP_PROP_FOURCC, _MOTION_JPEG)
        self._stream.set(cv2.CAP_PROP_FRAME_WIDTH, width)
        self._stream.set(cv2.CAP_PROP_FRAME_HEIGHT, height)
        self._stream.set(cv2.CAP_PROP_BUFFERSIZE, 2)
        self._stream.set(cv2.CAP_PROP_AUTOFOCUS, 1)

    def _grey(self, skip: int, sizing: Sizing) -> Grey:
        for count in (skip + 1, *[1] * (_TRIES - 1)):
            try:
                if not all(self._stream.grab() for _ in range(count)):
                    break
                retrieved, frame = self._stream.retrieve()
                if retrieved:
                    return _as_grey(frame, sizing)
            except (cv2.error, ValueError):
                continue
        raise HardwareError(
            f"No picture came from webcam {self._number}. "
            "Plug it in again, and close any program that is using it."
        )


def _as_grey(frame: Grey, sizing: Sizing) -> Grey:
    """`frame` is a picture, or one row that holds a JPEG."""
    if frame.ndim == 1 or len(frame) == 1:
        jpeg = np.ascontiguousarray(frame).reshape(-1).data
        height, width, *_ = simplejpeg.decode_jpeg_header(jpeg, strict=False)
        size = sizing((width, height))
        least = {"min_width": size[0], "min_height": size[1]}
        grey = simplejpeg.decode_jpeg(jpeg, "GRAY", strict=False, **least)[..., 0]
    else:
        size = sizing((frame.shape[1], frame.shape[0]))
        grey = frame if frame.ndim == 2 else cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
    return grey if grey.shape[::-1] == size else cv2.resize(grey, size, interpolation=cv2.INTER_AREA)


def _check_device(device: Path) -> None:
    """OpenCV gives no reason when it fails, so look for the two common ones first."""
    if not device.exists():
        raise NoCamera(f"There is no webcam at {device}: plug one in, or set camera.number.")
    if not os.access(device, os.R_OK | os.W_OK):
        raise HardwareError(
            f"This user may not open {device}. Add the user to the video group, and log in again."
        )
