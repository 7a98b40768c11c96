"""Join the frames of a camera that is swept over a page.

Each frame is placed by one that it overlaps. It is kept only if it shows something new, or shows it more
sharply, so memory grows with the page and not with the number of frames.
"""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from ..errors import InputError
from ..runtime.arrays import Floats, Grey
from .sweep_adjusting import adjusted
from .sweep_frames import Frame, Link, link_by_features, link_near, moved
from .sweep_painting import painted, stacked
from .sweep_thinning import thinned

_MOST_FRAMES = 120  # that are kept; an A4 page seen through a window of 6 cm needs about 80
_MOST_PIXELS = 7_000_000  # of the page
_BLURRED = 0.5  # of the usual sharpness
_AS_SHARP = 0.8  # of a frame's sharpness, for another to stand in for it
_RECENT = 9  # frames, whose sharpness is the usual one
_NEW_ENOUGH, _NEW_AT_ALL = 0.22, 0.02  # of a frame's area; see `add`
_LEAST_OVERLAP, _MOST_LINKS = 0.08, 5  # of that area, for two frames to be linked; and links from one
_MOST_TRIES = 12  # kept frames that a lost one is compared with, so that a slow Pi keeps up
_LAST_STEPS = 4  # of adjusting
_GRID = np.stack(np.meshgrid(*[np.linspace(0.02, 0.98, 16)] * 2), axis=2).reshape(-1, 2)  # over a frame


class Joined(NamedTuple):
    """With `has_gap`, some writing was passed over, or parts of the page could not be joined."""

    page: Grey
    has_gap: bool


@dataclass(eq=False)
class _Placed:
    frame: Frame
    place: Floats  # from the frame to its island
    island: int  # frames that are joined to each other share one


def join_frames(frames: Iterable[Grey]) -> Joined:
    sweep = _Sweep()
    for frame in thinned(frames):
        sweep.add(frame)
    return sweep.finish()


class _Sweep:
    def __init__(self) -> None:
        self._kept: list[_Placed] = []
        self._links: list[tuple[_Placed, _Placed, Link]] = []
        self._sharpnesses: deque[float] = deque(maxlen=_RECENT)
        self._anchor: _Placed | None = None  # the kept frame that the camera is nearest to
        self._spare: tuple[Frame, _Placed, Link] | None = None  # the best since, which showed a little more
        self._blank: Frame | None = None
        self._shape: tuple[int, ...] = ()
        self._tries = 0
        self._is_full = False

    def add(self, grey: Grey) -> None:
        self._shape = self._shape or grey.shape
        frame = Frame(_in_shape(grey, self._shape))
        if frame.has_writing:
            self._sharpnesses.append(frame.sharpness)
        if self._sharpnesses and frame.sharpness < _BLURRED * np.median(self._sharpnesses):
            return
        if not (found := self._find(frame)):
            if frame.has_writing:
                self._keep(frame, None, None)
            elif not self._kept and (not self._blank or frame.sharpness > self._blank.sharpness):
                self._blank = frame
            return
        news = self._news(frame, *found)
        # The end of a row is only a little new, so the frame that went furthest is kept once it is passed.
        if self._spare and news < self._news(*self._spare) - _NEW_AT_ALL:
            self._keep_spare()
            news = self._news(frame, *found)
        if news >= _NEW_ENOUGH:
            self._keep(frame, *found)
        elif news >= max(_NEW_AT_ALL, self._news(*self._spare) if self._spare else 0):
            self._spare = frame, *found

    def finish(self) -> Joined:
        self._keep_spare()
        if not self._kept:
            if self._blank is None:
                raise InputError("The sweep has no frames. Hold the button for longer, or check the file.")
            return Joined(self._blank.picture, False)
        usual = np.median([each.frame.sharpness for each in self._kept])
        islands = []
        for island in dict.fromkeys(each.island for each in self._kept):
            for _ in range(_LAST_STEPS):
                self._adjust(island)
            islands.append([each for each in self._on(island) if each.frame.sharpness >= _BLURRED * usual])
        # A lone frame that is less sharp than the rest fitted nowhere because of that.
        islands = [
            each for each in islands if each[1:] or (each and each[0].frame.sharpness >= _AS_SHARP * usual)
        ]
        share = _MOST_PIXELS / sum(map(len, islands))
        parts = [
            painted([each.frame for each in island], [each.place for each in island], share * len(island))
            for island in islands
        ]
        has_gap = self._is_full or len(parts) > 1 or parts[0][1]
        return Joined(stacked([page for page, _ in parts]), has_gap)

    def _find(self, frame: Frame) -> tuple[_Placed, Link] | None:
        """A kept frame that this one overlaps."""
        if self._anchor and (link := link_by_features(frame, self._anchor.frame)):
            return self._anchor, link
        tried = self._anchor
        self._keep_spare()  # the camera has left the anchor, and the spare is the nearest thing to it
        for other in self._likeliest([each for each in self._kept if each is not tried]):
            if link := link_by_features(frame, other.frame):
                self._anchor = other
                return other, link
        return None

    def _likeliest(self, kept: list[_Placed]) -> list[_Placed]:
        """The newest few, and others in turn, so that a camera which comes back anywhere is found in time."""
        half = _MOST_TRIES // 2
        newest, older = kept[::-1][:half], kept[:-half]
        self._tries += half
        return newest + [older[(self._tries + step) % len(older)] for step in range(min(half, len(older)))]

    def _news(self, frame: Frame, anchor: _Placed, link: Link) -> float:
        """The share of the frame that no kept one shows about as sharply."""
        points = moved(_GRID * frame.size, anchor.place @ link.matrix)
        known = np.zeros(len(points), bool)
        for other in self._on(anchor.island):
            if other.frame.sharpness >= _AS_SHARP * frame.sharpness:
                known |= _are_in(points, other)
        return float(1 - known.mean())

    def _keep_spare(self) -> None:
        if self._spare:
            self._keep(*self._spare)

    def _keep(self, frame: Frame, anchor: _Placed | None, link: Link | None) -> None:
        self._spare = None
        if len(self._kept) >= _MOST_FRAMES:
            self._is_full = True
            return
        new = _Placed(frame, np.eye(3), len(self._kept))
        if anchor and link:
            new.place, new.island = anchor.place @ link.matrix, anchor.island
            self._links.append((new, anchor, link))
            self._link_to_neighbours(new, anchor)
        self._kept.append(new)
        self._anchor = new
        if anchor:
            self._join_islands(new)
            self._adjust(new.island)
        frame.pack()

    def _link_to_neighbours(self, new: _Placed, anchor: _Placed) -> None:
        """Those of the row above come first, since they stop the rows from drifting apart."""
        points = moved(_GRID * new.frame.size, new.place)
        overlaps = {each: _are_in(points, each).mean() for each in self._on(new.island) if each is not anchor}
        recent = self._kept[-3:]
        near = [each for each in overlaps if overlaps[each] >= _LEAST_OVERLAP]
        for other in sorted(near, key=lambda each: (each in recent, -overlaps[each]))[: _MOST_LINKS - 1]:
            guess = np.linalg.solve(other.place, new.place)
            if link := link_near(new.frame, other.frame, guess) or link_by_features(new.frame, other.frame):
                self._links.append((new, other, link))

    def _join_islands(self, new: _Placed) -> None:
        for other in self._likeliest([each for each in self._kept if each.island != new.island]):
            if other.island != new.island and (link := link_by_features(new.frame, other.frame)):
                self._links.append((new, other, link))
                across = other.place @ link.matrix @ np.linalg.inv(new.place)
                for each in self._on(new.island):
                    each.place, each.island = across @ each.place, other.island

    def _adjust(self, island: int) -> None:
        members = self._on(island)
        index = {each: number for number, each in enumerate(members)}
        links = [(index[one], index[other], link) for one, other, link in self._links if one in index]
        places = adjusted([each.place for each in members], members[0].frame.size, links)
        for each, place in zip(members, places, strict=True):
            each.place = place

    def _on(self, island: int) -> list[_Placed]:
        return [each for each in self._kept if each.island == island]


def _are_in(points: Floats, placed: _Placed) -> np.ndarray:
    own = moved(points, np.linalg.inv(placed.place))
    return np.logical_and.reduce((own >= 0) & (own <= placed.frame.size), axis=1)


def _in_shape(grey: Grey, shape: tuple[int, ...]) -> Grey:
    """A frame of another size is scaled to fill the first one's, and loses what stands out."""
    if grey.shape == shape:
        return grey
    if (grey.shape[0] > grey.shape[1]) != (shape[0] > shape[1]):
        grey = np.rot90(grey)  # a phone that looks straight down cannot tell which way up it is
    scale = max(shape[0] / grey.shape[0], shape[1] / grey.shape[1])
    rows, columns = (max(1, round(side / scale)) for side in shape)
    top, left = (grey.shape[0] - rows) // 2, (grey.shape[1] - columns) // 2
    return cv2.resize(
        grey[top : top + rows, left : left + columns], shape[::-1], interpolation=cv2.INTER_AREA
    )
