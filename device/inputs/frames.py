"""The frames of a sweep, one at a time, from a folder of pictures or from a video."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import cv2

from ...core.errors import InputError
from ...core.runtime.arrays import Grey
from ..runtime.console import say
from .folders import pictures_in
from .pictures import read_pictures

# FFmpeg opens whatever a playlist names, and talks on standard error.
os.environ.setdefault("OPENCV_FFMPEG_CAPTURE_OPTIONS", "protocol_whitelist;file")
os.environ.setdefault("OPENCV_FFMPEG_LOGLEVEL", "-8")
_SILENT = 0  # OpenCV's level of logging
_WHOLE_ENOUGH = 0.9  # of the frames that a video claims; many kinds of file only estimate their number


def frames_in(path: Path) -> Iterator[Grey]:
    return _of_folder(path) if os.path.isdir(path) else _of_video(path)  # noqa: PTH112 (never raises)


def _of_folder(folder: Path) -> Iterator[Grey]:
    """A bad frame is passed over like a blurred one. If that leaves a gap, the page says so."""
    count = 0
    for path in pictures_in(folder):
        try:
            for picture in read_pictures(path):
                count += 1
                yield picture.grey
        except InputError as error:
            say(f"{error} The sweep goes on without it.")
    if not count:
        raise InputError(f"{folder}: The folder holds no pictures. Check the path.")


def _of_video(path: Path) -> Iterator[Grey]:
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: Cannot be opened: {error.strerror}. Check the path.") from error
    getattr(cv2.utils, "logging", cv2).setLogLevel(_SILENT)  # OpenCV 4.11 has it at the top
    with file:
        # By its descriptor, since OpenCV takes some names for addresses or patterns, and refuses others.
        name = f"/proc/self/fd/{file.fileno()}" if sys.platform == "linux" else str(path.absolute())
        video = cv2.VideoCapture(name, cv2.CAP_FFMPEG, [cv2.CAP_PROP_N_THREADS, 1])
    count, claimed = 0, video.get(cv2.CAP_PROP_FRAME_COUNT)
    try:
        while (frame := video.read()[1]) is not None:
            count += 1
            yield cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY)
    finally:
        video.release()
    if not count:
        raise InputError(
            f"{path}: This is not a video that can be played. Give an MP4, or a folder of frames."
        )
    if count < _WHOLE_ENOUGH * claimed:
        say(f"{path}: Only {count} of its {claimed:.0f} frames can be played. It may be cut short.")
