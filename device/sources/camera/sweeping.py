"""A sweep from the camera. Frames go to the disk first, since a small Pi joins them slower than they come."""

import time
from collections.abc import Callable, Iterator
from typing import BinaryIO

import cv2
import numpy as np

from ....core.runtime.arrays import Grey
from ....core.sheet.sweep import Joined, join_frames
from ...runtime.events import Cue
from ...runtime.host import Host
from ...runtime.whole_files import failing_as_output, scratch_file
from .frames import Camera

_FRAMES_PER_SECOND = 8.0
_MOST_SECONDS = 120.0  # a button may be held down in a pocket
_JPEG_QUALITY = 92


def swept_picture(camera: Camera, host: Host, is_over: Callable[[], bool]) -> Joined:
    with failing_as_output("The sweep's frames"), scratch_file() as file:
        host.events.send(Cue("sweeping"))
        lengths = _record(camera, host, is_over, file)
        host.events.send(Cue("taken"))
        file.seek(0)
        return join_frames(_played(file, lengths, host))


def _record(camera: Camera, host: Host, is_over: Callable[[], bool], file: BinaryIO) -> list[int]:
    lengths: list[int] = []
    deadline = time.monotonic() + _MOST_SECONDS
    while not lengths or not (is_over() or time.monotonic() > deadline):
        started = time.monotonic()
        jpeg = cv2.imencode(".jpg", camera.frame(), [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])[1]
        lengths.append(file.write(jpeg.tobytes()))
        host.beat()
        time.sleep(max(0, started + 1 / _FRAMES_PER_SECOND - time.monotonic()))
    return lengths


def _played(file: BinaryIO, lengths: list[int], host: Host) -> Iterator[Grey]:
    for length in lengths:
        host.beat()
        yield cv2.imdecode(np.frombuffer(file.read(length), np.uint8), cv2.IMREAD_GRAYSCALE)
