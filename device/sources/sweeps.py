"""Sweeps that were recorded: each folder of frames, or video, gives one page."""

from functools import partial
from pathlib import Path, PurePath

from ...core.sheet.sweep import join_frames
from ..inputs.frames import frames_in
from ..inputs.pictures import Picture, displayed_name
from ..runtime.memory import free_pages_at_once
from .source import Input, Source


class Sweeps(Source):
    name = "sweeps"

    def inputs(self) -> list[Input]:
        return list(map(_input, self.job.sweeps))


def _input(path: Path) -> Input:
    return Input(PurePath(path.resolve().name), lambda: [partial(_joined, path)], path)


def _joined(path: Path) -> Picture:
    free_pages_at_once()
    page, has_gap = join_frames(frames_in(path))
    return Picture(page, displayed_name(path), 1, (page.shape[1], page.shape[0]), "gap" if has_gap else "")
