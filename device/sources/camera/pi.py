"""A Raspberry Pi camera module, through picamera2, which no other module imports."""

import os
from collections.abc import Iterator
from concurrent.futures import TimeoutError as NoAnswer
from contextlib import contextmanager, suppress
from typing import Any

from ....core.errors import HardwareError
from ....core.runtime.arrays import Grey
from ...settings import CameraSettings
from .frames import NoCamera, as_frame, preview_size, within_megapixels

SETTLING_FRAMES = 8  # The exposure needs a few frames to find the light.


class PiCamera:
    def __init__(self, settings: CameraSettings) -> None:
        self._timeout, self._focus_seconds = settings.timeout, settings.focus_seconds
        self._camera, self._controls = _open(settings.number)
        try:
            with self._explaining_faults():
                self._start(settings.megapixels)
        except BaseException:
            self.close()
            raise
        width, height = self._camera.camera_configuration()["main"]["size"]
        self.name = f"Pi camera {self._camera.camera_properties.get('Model', '')}, {width}x{height}"

    def preview(self) -> Grey:
        with self._explaining_faults():
            return self._grey("lores")

    def capture(self) -> Grey:
        with self._explaining_faults():
            if self._can_focus:
                self._focus()
            picture = self._grey("main")
            self._keep_focusing()
            return picture

    def frame(self) -> Grey:
        with self._explaining_faults():
            return as_frame(self._grey("main"))

    def close(self) -> None:
        with suppress(RuntimeError, OSError):  # A camera that has gone cannot be stopped.
            self._camera.close()

    def _start(self, megapixels: float) -> None:
        # One configuration for good: switching modes runs a small Pi out of contiguous memory.
        # YUV420 is half the size of RGB, and its first plane is the grey picture.
        size = within_megapixels(self._camera.sensor_resolution, megapixels)
        configuration = self._camera.create_still_configuration(
            main={"size": size, "format": "YUV420"},
            lores={"size": preview_size(size), "format": "YUV420"},
            buffer_count=2,
            queue=False,
        )
        self._camera.configure(configuration)
        self._can_focus = "AfMode" in self._camera.camera_controls
        self._keep_focusing()
        self._camera.start()
        for _ in range(SETTLING_FRAMES):
            self._grey("lores")

    def _focus(self) -> None:
        """On a plain or dim view the lens sweeps its whole range. If that takes too long, shoot anyway."""
        self._grey("lores")  # A camera that has fallen silent shows here, within the limit for one frame.
        try:
            self._camera.autofocus_cycle(wait=self._focus_seconds)
        except NoAnswer:
            self._camera.cancel_all_and_flush()  # or the picture would queue behind the sweep
            self._camera.set_controls({"AfTrigger": self._controls.AfTriggerEnum.Cancel})

    def _keep_focusing(self) -> None:
        if self._can_focus:
            mode, reach = self._controls.AfModeEnum.Continuous, self._controls.AfRangeEnum.Full
            self._camera.set_controls({"AfMode": mode, "AfRange": reach})

    def _grey(self, stream: str) -> Grey:
        width, height = self._camera.camera_configuration()[stream]["size"]
        with self._camera.captured_request(wait=self._timeout) as request:
            return request.make_array(stream)[:height, :width].copy()

    @contextmanager
    def _explaining_faults(self) -> Iterator[None]:
        try:
            yield
        except NoAnswer as error:
            self._camera.cancel_all_and_flush()
            raise HardwareError(
                f"No picture came from the Pi camera in {self._timeout:g} s. "
                "Power off, and reseat both ends of its ribbon cable."
            ) from error
        except (RuntimeError, OSError) as error:
            raise HardwareError(
                f"The Pi camera failed ({error}). Check its cable, or lower camera.megapixels."
            ) from error


def _open(number: int) -> tuple[Any, Any]:
    """The camera, and libcamera's names for the values of its controls."""
    os.environ.setdefault("LIBCAMERA_LOG_LEVELS", "*:ERROR")
    try:
        from libcamera import controls
        from picamera2 import Picamera2
    except (ImportError, ValueError) as error:  # ValueError: a library built for another NumPy.
        raise NoCamera(
            f"picamera2 cannot be loaded ({error}). For a Pi camera, run deploy/install.sh, which sets it up."
        ) from error
    try:
        # libcamera lists webcams too, last, but they have no second stream for the preview.
        modules = [found for found in Picamera2.global_camera_info() if "/usb" not in found["Id"]]
        if number < len(modules):
            return Picamera2(number), controls
    except (RuntimeError, IndexError, OSError) as error:
        raise HardwareError(
            f"The Pi camera is busy or cannot be opened ({error}). Stop the program that is using it "
            "(sudo systemctl stop warraq), and check that this user is in the video group."
        ) from error
    raise NoCamera(
        f"There is no Pi camera number {number}: power off, reseat its ribbon cable, "
        "and try rpicam-hello --list-cameras."
    )
