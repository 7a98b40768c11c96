import subprocess
import sys
from unittest.mock import create_autospec

import cv2
import numpy as np
import pytest
from warraq.core.errors import HardwareError
from warraq.device.settings import CameraSettings
from warraq.device.settings_file import load_settings
from warraq.device.sources.camera import flaws, open_camera, usb

from tests.device.sources.camera import scenes
from tests.device.sources.camera.pi_stand_in import PiStandIn


def camera_with(**changes):
    return open_camera(load_settings(None, {f"camera.{key}": value for key, value in changes.items()}))


@pytest.fixture(autouse=True)
def no_real_webcam(tmp_path, monkeypatch):
    monkeypatch.setattr(usb, "DEVICES", tmp_path)


@pytest.fixture
def webcam(tmp_path, monkeypatch):
    (tmp_path / "video0").touch()
    stream = create_autospec(cv2.VideoCapture, instance=True)
    stream.retrieve.return_value = True, np.full((1080, 1920, 3), (255, 0, 0), np.uint8)
    monkeypatch.setattr(cv2, "VideoCapture", lambda *_: stream)
    return stream


@pytest.mark.parametrize(
    "sensor, picture, preview",
    [
        ((3280, 2464), (2464, 3280), (480, 640)),
        ((4608, 2592), (2134, 3794), (360, 640)),
        ((2592, 1944), (1944, 2592), (480, 640)),
    ],
)
def test_a_pi_camera_is_configured_once_and_gives_grey_without_padding(monkeypatch, sensor, picture, preview):
    pi = PiStandIn(monkeypatch, sensor)
    with camera_with() as camera:
        frames = camera.capture(), camera.preview(), camera.capture()
    assert [frame.shape for frame in frames] == [picture, preview, picture]
    assert all((frame == 200).all() for frame in frames)
    (device,) = pi.opened
    device.configure.assert_called_once()
    device.set_controls.assert_not_called()  # The lens is fixed.
    device.close.assert_called_once()
    assert pi.unreleased == 0


def test_a_lens_that_can_focus_does_so_before_each_picture(monkeypatch):
    pi = PiStandIn(monkeypatch, (640, 480), autofocus=True)
    with camera_with() as camera:
        camera.capture()
    calls = [name for name, *_ in pi.opened[0].method_calls if name in ("autofocus_cycle", "capture_request")]
    assert calls[-2:] == ["autofocus_cycle", "capture_request"]
    assert (
        pi.opened[0].set_controls.call_args.args[0]["AfMode"] is pi.libcamera.controls.AfModeEnum.Continuous
    )


@pytest.mark.parametrize(
    "fault, value, words", [("present", False, "ribbon cable.*no webcam"), ("busy", True, "busy")]
)
def test_a_pi_camera_that_cannot_be_opened_says_what_to_check(monkeypatch, fault, value, words):
    setattr(PiStandIn(monkeypatch), fault, value)
    with pytest.raises(HardwareError, match=words), camera_with():
        pass


@pytest.mark.parametrize("sweep_seconds", [135 * 0.12, 1000])
def test_a_long_sweep_of_the_lens_still_gives_a_picture(monkeypatch, sweep_seconds):
    def sweep(wait):
        if wait < sweep_seconds:
            raise TimeoutError

    pi = PiStandIn(monkeypatch, (640, 480), autofocus=True)
    with camera_with() as camera:
        pi.opened[0].autofocus_cycle.side_effect = sweep
        assert camera.capture().shape == (480, 640)
    assert pi.opened[0].cancel_all_and_flush.called == (sweep_seconds > CameraSettings().focus_seconds)


def test_a_pi_camera_that_falls_silent_is_flushed_and_closed(monkeypatch):
    pi = PiStandIn(monkeypatch, (640, 480))
    with pytest.raises(HardwareError, match="No picture came"), camera_with() as camera:
        pi.silent = True
        camera.capture()
    assert [name for name, *_ in pi.opened[0].method_calls[-2:]] == ["cancel_all_and_flush", "close"]


def test_without_picamera2_a_webcam_is_used(webcam, monkeypatch):
    monkeypatch.setitem(sys.modules, "picamera2", None)
    with camera_with() as camera:
        assert camera.capture().shape == (1080, 1920)
        assert camera.preview().shape == (360, 640)
        assert camera.capture()[0, 0] == 29  # blue, not red
        webcam.grab.return_value = False
        with pytest.raises(HardwareError, match="No picture came from webcam 0"):
            camera.capture()
    webcam.release.assert_called_once()
    with pytest.raises(HardwareError, match="picamera2 cannot be loaded"), camera_with(kind="pi"):
        pass


def test_a_webcams_padded_frames_are_decoded_small_and_in_silence(webcam, capfd):
    jpeg = cv2.imencode(".jpg", cv2.resize(scenes.page(1), (3840, 2160)))[1].tobytes()
    padded = np.frombuffer(jpeg[:-2] + b"\x01" * 99 + jpeg[-2:], np.uint8)[None]
    webcam.get.return_value = cv2.VideoWriter.fourcc(*"MJPG")
    webcam.retrieve.side_effect = [(True, frame) for frame in (padded, padded[:, 50:], padded, padded)]
    with camera_with(kind="usb", megapixels=2.0) as camera:
        preview, picture = camera.preview(), camera.capture()
    webcam.set.assert_any_call(cv2.CAP_PROP_CONVERT_RGB, 0)
    assert preview.shape == (360, 640) and 1.99e6 < picture.size <= 2e6
    assert capfd.readouterr().err == ""


def test_a_webcam_that_gives_more_than_was_asked_is_scaled_down(webcam):
    with camera_with(kind="usb", megapixels=1.0) as camera:
        assert 0.99e6 < camera.capture().size <= 1e6


def test_a_busy_webcam_is_released(webcam):
    webcam.isOpened.return_value = False
    with pytest.raises(HardwareError, match="busy"), camera_with(kind="usb"):
        pass
    webcam.release.assert_called_once()


def test_the_replay_camera_plays_in_order_and_stays_on_the_last(tmp_path):
    with pytest.raises(HardwareError, match="no picture"), camera_with(kind="replay", folder=str(tmp_path)):
        pass
    for level in (10, 2):
        cv2.imwrite(str(tmp_path / f"{level}.png"), np.full((8, 8), level, np.uint8))
    (tmp_path / "5.jpg").write_text("not a picture")
    with camera_with(kind="replay", folder=str(tmp_path), replay_seconds=0.4) as camera:
        assert camera.capture()[0, 0] == 2
        assert [camera.preview()[0, 0] for _ in range(6)] == [2, 2, 10, 10, 10, 10]


def test_hardware_libraries_and_models_load_only_when_needed():
    late = {"picamera2", "gpiozero", "ai_edge_litert"}
    loaded = f"import sys, warraq.device.service; print({late} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", loaded], text=True) == "set()\n"


@pytest.mark.parametrize(
    "scene, flaw",
    [
        (scenes.page(1), ""),
        (scenes.page(1, lines=1, pen=170), ""),
        (np.full((480, 640), 220, np.uint8), ""),
        (scenes.dimmed(scenes.page(1)), "dark"),
        (scenes.blurred(scenes.page(1)), "blurred"),
        (cv2.GaussianBlur(scenes.page(1), (0, 0), 12), "blurred"),
    ],
)
def test_dark_and_blurred_pictures_are_named(scene, flaw):
    assert flaws.flaw_of(scenes.with_noise(scene, 1), CameraSettings()) == flaw
