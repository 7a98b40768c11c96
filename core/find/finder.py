"""From a sheet to its upright page, with the track of each line and the borders of its tables."""

from concurrent.futures import Executor
from dataclasses import dataclass

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey, Mask
from ..runtime.model_files import model_path
from ..runtime.network import Network
from ..sheet.track import Track, usual_height
from ..sheet.view import View
from .blobs import Blob
from .direction import along_of, page_direction
from .maps import CORE_INSET, FINE
from .sizes import FinderOutput, blobs_of_every_size

_PAGE_PIXELS = 2_400_000  # of the upright page, which outputs show and boxes refer to
_LEAST_PAGE_HEIGHT_PX = 22  # of its text; a page of small print is kept larger
_LEAST_SKEW = 1.0  # degrees; less is not worth turning
_MOST_SKEW = 10.0  # degrees; with more, the network runs close lines together
_LEAST_SHOWN = 0.5  # of a line's height; in a thinner picture, the finder sees only its own padding
_POINT_PITCH = 1.5  # heights between the points of a track
_BORDER_ODDS = -1.6  # low, since only borders that close a cell will count


@dataclass(frozen=True, eq=False)
class Detection:
    """What the finder saw on a sheet, in the sheet's own pixels. `angle` is the text's, anticlockwise."""

    sheet: View
    blobs: list[Blob]
    look: FinderOutput
    angle: float
    is_sure_of_up: bool


@dataclass(frozen=True, eq=False)
class FoundText:
    """`tracks` lie on `page`. `borders` and `pictures` are masks of the same page at `map_scale`."""

    page: View
    tilt: float  # skew too small to be worth turning
    tracks: list[Track]
    borders: Mask
    pictures: Mask
    map_scale: float


class Finder:
    """Runs the network that finds text, at as many scales as a sheet needs."""

    def __init__(self, pool: Executor | None = None) -> None:
        self._network = Network(model_path("finder.tflite"), pool=pool)

    def detect(self, grey: Grey, sheet: View) -> Detection:
        """A sheet whose text runs askew is looked at again, turned square."""
        seen = self._one_look(grey, sheet)
        skew = _skew_of(seen.angle)
        return self._one_look(grey, sheet.turned(skew)) if abs(skew) > _MOST_SKEW else seen

    def _one_look(self, grey: Grey, sheet: View) -> Detection:
        blobs, look = blobs_of_every_size(grey, sheet, self._network)
        return Detection(sheet, blobs, look, *page_direction(blobs))


def set_upright(seen: Detection, angle: float) -> FoundText:
    """The page as it is if its text is turned by `angle`."""
    tallest = min(seen.sheet.size) / _LEAST_SHOWN
    tracks = [_traced(blob, along_of(blob, angle)) for blob in seen.blobs if blob.height < tallest]
    tilt = _skew_of(angle)
    tilt = tilt if abs(tilt) < _LEAST_SKEW else 0.0
    scale = max(seen.sheet.within(_PAGE_PIXELS).size) / max(seen.sheet.size)
    scale = min(1.0, max(scale, _LEAST_PAGE_HEIGHT_PX / usual_height(tracks))) if tracks else scale
    page = seen.sheet.scaled(scale).turned(angle - tilt)
    to_page = page.matrix @ np.linalg.inv(seen.sheet.matrix)
    to_page /= to_page[2, 2]

    map_scale = seen.look.scale / FINE / scale
    from_map = np.diag([FINE / seen.look.scale] * 2 + [1.0])
    from_map[:2, 2] = seen.look.corner
    size = tuple(max(1, round(side * map_scale)) for side in page.size)
    matrix, maps = np.diag([map_scale, map_scale, 1]) @ to_page @ from_map, seen.look.maps
    borders, pictures = (
        cv2.warpAffine(mask.view(np.uint8), matrix[:2], size)
        for mask in (maps.borders > _BORDER_ODDS, maps.pictures > 0)
    )
    return FoundText(page, tilt, [track.moved(to_page) for track in tracks], borders, pictures, map_scale)


def _skew_of(angle: float) -> float:
    """In degrees from the nearest quarter turn."""
    return (angle + 45) % 90 - 45


def _traced(blob: Blob, along: Floats) -> Track:
    """The middle of the blob at even steps `along` it, and out to the ends that the core stops short of."""
    axes = np.array([along, [-along[1], along[0]]])
    xs, ys = axes @ blob.points.T
    start, end = xs.min(), xs.max() + 1e-3
    steps = ((xs - start) / (end - start) * max(1, round((end - start) / blob.height / _POINT_PITCH))).astype(
        int
    )
    weights = np.bincount(steps, blob.chances)
    xs, ys = (
        np.bincount(steps, each * blob.chances)[weights > 0] / weights[weights > 0] for each in (xs, ys)
    )
    beyond = CORE_INSET * blob.height + blob.cell / 2
    points = np.column_stack([np.r_[start - beyond, xs, end + beyond], np.r_[ys[0], ys, ys[-1]]])
    return Track(points @ axes, blob.height, blob.is_light, blob.score, blob.separate)
