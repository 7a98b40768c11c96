"""The real picamera2 over a stubbed libcamera.

The camera object is held to the real signatures, and its configuration goes through the real checks.
"""

import sys
from concurrent.futures import TimeoutError as NoAnswer
from functools import cache, partial
from importlib.util import find_spec
from unittest.mock import MagicMock, create_autospec, patch

import cv2
import numpy as np
import pytest

REAL_METHODS = [
    "create_still_configuration",
    "check_camera_config",
    "check_stream_config",
    "captured_request",
]
REAL_HELPERS = ["_make_initial_stream_config", "_add_display_and_encode", "align_stream"]


@cache
def _real_modules():
    libcamera = MagicMock()
    for name in ("Transform", "ColorSpace", "Size", "Rectangle"):
        setattr(libcamera, name, type(name, (), {"__init__": lambda *_, **__: None}))
        setattr(libcamera._libcamera, name, getattr(libcamera, name))
    for name in ("Sycc", "Smpte170m", "Rec709", "Raw"):
        setattr(libcamera.ColorSpace, name, libcamera.ColorSpace)
    stubs = {"libcamera": libcamera, "kms": MagicMock(), "pykms": MagicMock()}
    sys.modules.update(stubs)
    try:
        import picamera2
    finally:
        for name in [*stubs, "picamera2"]:
            sys.modules.pop(name, None)
    return libcamera, picamera2


class PiStandIn:
    """`scene` is what the lens sees. `silent`, `busy` and `present` are the faults."""

    def __init__(self, monkeypatch, sensor=(3280, 2464), autofocus=False):
        if find_spec("picamera2") is None:
            pytest.skip("needs picamera2, from the test extra")
        self.libcamera, self._real = _real_modules()
        self.scene = np.full((48, 64), 200, np.uint8)
        self.present, self.busy, self.silent = True, False, False
        self.unreleased, self.opened = 0, []
        self._sensor, self._autofocus = sensor, autofocus
        opener = create_autospec(self._open)
        opener.global_camera_info = lambda: [{"Id": "/base/soc/i2c0mux/imx219@10"}] * self.present
        monkeypatch.setitem(sys.modules, "libcamera", self.libcamera)
        monkeypatch.setitem(sys.modules, "picamera2", MagicMock(Picamera2=opener))
        opener.side_effect = self._open

    def _open(self, camera_num=0):
        if self.busy:
            raise RuntimeError("Camera __init__ sequence did not complete.")
        real = self._real.Picamera2
        with patch.object(sys.modules["picamera2.picamera2"], "_log"):  # It warns of old attributes.
            camera = create_autospec(real, instance=True)
        for name in REAL_METHODS:
            getattr(camera, name).side_effect = partial(getattr(real, name), camera)
        for name in REAL_HELPERS:
            getattr(camera, name).side_effect = getattr(real, name)
        camera.camera, camera.sensor_resolution, camera.sensor_format = (
            object(),
            self._sensor,
            "SRGGB10_CSI2P",
        )
        camera.camera_properties = {"Model": "imx219"}
        camera.camera_controls = {"AfMode": (0, 2, 0)} if self._autofocus else {}
        camera.configure.side_effect = partial(self._configure, camera)
        camera.capture_request.side_effect = partial(self._request, camera)
        self.opened.append(camera)
        return camera

    @staticmethod
    def _configure(camera, configuration):
        camera.check_camera_config(configuration)
        camera.camera_configuration.return_value = configuration

    def _request(self, camera, wait=None, signal_function=None, flush=None):
        assert camera.start.called
        assert isinstance(wait, float), "without a time limit, a loose cable would hang the capture"
        if self.silent:
            raise NoAnswer
        self.unreleased += 1
        request = MagicMock(spec_set=["make_array", "release"])
        request.make_array = partial(self._array, camera)
        request.release = lambda: setattr(self, "unreleased", self.unreleased - 1)
        return request

    def _array(self, camera, name):
        """The scene in a padded YUV420 buffer, shaped by picamera2's own code."""
        stream = camera.camera_configuration.return_value[name]
        width, height = stream["size"]
        stride = -(-(width + 1) // 64) * 64
        buffer = np.zeros((height * 3 // 2, stride), np.uint8)
        buffer[:height, :width] = cv2.resize(self.scene, (width, height), interpolation=cv2.INTER_AREA)
        helpers = sys.modules["picamera2.request"].Helpers(camera)
        return helpers.make_array(buffer.ravel(), stream | {"stride": stride})
