"""A reader that takes no time, for tests of all that happens around reading.

It reads a picture's width as the page's number. A few heights stand for the ways a reader can fail.
Run as a module, this is the `warraq` command with that reader.
"""

import os
import resource
import signal
import sys
import time
from pathlib import Path

import cv2
import numpy as np
from warraq.core import Field, Line, Page, Word
from warraq.core.forms.marking import with_fields

PLAIN, SEGFAULT, BUG, HANG, SLOW, LONG = 8, 9, 10, 11, 12, 13
INVOICE = 15
SLOW_SECONDS = 0.15


def picture(number, kind=PLAIN):
    grey = np.full((kind, number), 255, np.uint8)
    grey[0, 0] = 0
    return cv2.imencode(".png", grey)[1].tobytes()


def text_of(number, kind=PLAIN):
    line = f"صفحة {number}"
    return "\n".join([" ".join([line] * 400)] * 40) if kind == LONG else line


class TallyReader:
    def __init__(self, hand):
        self._signature = f" {hand}" if hand else ""

    def read(self, grey):
        height, width = grey.shape[:2]
        if height == SEGFAULT:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.kill(os.getpid(), signal.SIGSEGV)
        if height == INVOICE:
            from tests.support import invoice  # late, since it brings pytest into the process

            return invoice(warnings=["unread_text", "dark"])
        if height == BUG:
            raise IndexError("a bug in the reader")
        time.sleep({HANG: 60, SLOW: SLOW_SECONDS}.get(height, 0))
        box = (0, 0, width, height)
        rows = (text_of(width, height) + self._signature).split("\n") if grey.min() < 128 else []
        pieces = [[row] if height == LONG else row.split() for row in rows]
        lines = tuple(Line(tuple(Word(word, 0.9, box, box) for word in words)) for words in pieces)
        return Page(lines, 0.0, (width, height), (width, height))

    def explain(self, grey):
        return self.read(grey), []


class TallyFormReader(TallyReader):
    """The tally is the value of the sign-up form's first field."""

    def read(self, grey):
        page, box = super().read(grey), (0, 0, 1, 1)
        return with_fields(page, [Field("الاسم", page.text, 0.9, box, box)])


def tally_reader(settings):
    return (TallyFormReader if settings.form else TallyReader)(settings.hand)


def hang_the_camera_once_there_is(path):
    """As a driver that never returns."""
    from warraq.device.sources.camera.replay import ReplayCamera

    preview = ReplayCamera.preview
    ReplayCamera.preview = lambda camera: time.sleep(600) if path.exists() else preview(camera)


if __name__ == "__main__":
    from warraq.device import cli
    from warraq.device.reading import reader_factory

    from tests.device.service import stand_ins  # by a name that the reading process can import

    reader_factory.make_reader = stand_ins.tally_reader
    if "HANG_WHEN" in os.environ:
        hang_the_camera_once_there_is(Path(os.environ["HANG_WHEN"]))
    sys.exit(cli.main())
