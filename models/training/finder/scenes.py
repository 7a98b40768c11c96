"""Photograph made-up and real pages on desks. Drawing costs more than learning, so it is done ahead."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from ....core.find.maps import FINE, USUAL_HEIGHT_PX, relative_brightness
from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Grey, Ink, Ints
from ..boxed_pages import BoxedPage, boxed_pages
from ..folders import data_folder
from ..synthetic.camera import photographed
from .canvas import Canvas, LineFacts
from .made_up_pages import PageMaker
from .writing import LineStock

SIDE = 512  # pixels, of a square scene
_REAL = "muharaf", "aocp", "copiste", "funsd", "sroie"
_REAL_SHARE, _BARE_DESK_SHARE = 0.13, 0.04


@dataclass(frozen=True, eq=False)
class Scene:
    """The finder's input, and the truth in cells of the fine map. `lines` indexes the rows of `geometry`.

    `maps` are the cores, the borders and the pictures. Of a real page, only the first is known.
    """

    picture: Grey
    maps: Ink
    crucial: Ink
    lines: Ints
    geometry: Floats
    is_real: bool


class SceneMaker:
    """Makes training scenes: a real or made-up page on a desk, through a simulated camera."""

    def __init__(self) -> None:
        self._stock = LineStock()
        self._real = [page for name in _REAL for page in boxed_pages(f"pages/{name}")]
        paths = sorted((data_folder() / "pages/backgrounds").iterdir())
        pictures = {path.name: _on_white(cv2.imread(str(path), cv2.IMREAD_UNCHANGED)) for path in paths}
        self._pictures = list(pictures.values())
        self._papers = [each for name, each in pictures.items() if name.startswith(("paper", "crumple"))]

    def scene(self, random: Random) -> Scene:
        canvas = self._page(random)
        angle = np.radians(random.gauss(0, 2.5) if random.random() < 0.8 else random.uniform(-45, 45))
        places = _places_on_page(canvas.shade.shape, angle, random)
        desk = self._backdrop(self._pictures, (SIDE, SIDE), random) * np.float32(random.uniform(0.3, 1))
        if random.random() < 0.3:  # things lie about on it
            thing = self._backdrop(self._pictures, (SIDE, SIDE), random)
            desk = np.where(smooth_noise(desk.shape, 130, random) > 0.4, thing, desk)
        if random.random() < _BARE_DESK_SHARE:
            places = places + 10_000
        is_chalk = random.random() < 0.05
        shade = 1.08 - canvas.shade if is_chalk else canvas.shade
        shade = cv2.remap(shade, places, None, cv2.INTER_LINEAR, desk, cv2.BORDER_TRANSPARENT)
        if random.random() < 0.15:  # a scan or a screenshot
            grey = (255 * shade).clip(0, 255).astype(np.uint8)
        else:
            grey = photographed(shade, random, 0.2 + 1.0 * random.random() ** 2, 250)
        lines = cv2.remap(canvas.cores, places, None, cv2.INTER_NEAREST)
        masks = cv2.merge(
            [(canvas.cores > 0).view(np.uint8) * 255, canvas.borders, canvas.pictures, canvas.crucial]
        )
        masks = cv2.remap(masks, places, None, cv2.INTER_LINEAR)
        masks = cv2.resize(masks, (SIDE // FINE,) * 2, interpolation=cv2.INTER_AREA).transpose(2, 0, 1).copy()
        geometry = np.array([_geometry(line, angle, is_chalk) for line in canvas.lines], np.float32)
        lines = lines[::FINE, ::FINE].copy()
        return Scene(relative_brightness(grey), masks[:3], masks[3], lines, geometry, canvas.is_real)

    def _page(self, random: Random) -> Canvas:
        if random.random() < _REAL_SHARE:
            page = random.choice(self._real)
            usual = float(np.median([track.height for track in page.lines]))
            return _at_scale(page, min(1.4, 11 * 5 ** random.random() / usual))
        shape = (random.randint(380, 700), random.randint(380, 720))
        shade = np.ones(shape, np.float32)
        if random.random() < 0.3:  # grain, creases or a watermark
            paper = self._backdrop(self._papers if random.random() < 0.6 else self._pictures, shape, random)
            shade = (1 + (paper - paper.max()) * np.float32(random.uniform(0.05, 0.35))).astype(np.float32)
        canvas = Canvas.of(shade)
        PageMaker(canvas, self._stock, self._pictures, random).make()
        return canvas

    def _backdrop(self, pictures: list[Grey], shape: tuple[int, int], random: Random) -> Floats:
        picture = np.rot90(random.choice(pictures), random.randrange(4))
        scale = max(shape) / max(picture.shape) * 0.25 * 10 ** random.random()
        picture = cv2.resize(
            picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else 1
        )
        picture = cv2.copyMakeBorder(picture, 0, shape[0], 0, shape[1], cv2.BORDER_REFLECT)
        top, left = (random.randrange(have - want) for have, want in zip(picture.shape, shape, strict=True))
        return picture[top : top + shape[0], left : left + shape[1]] / np.float32(255)


def _at_scale(page: BoxedPage, scale: float) -> Canvas:
    grey = cv2.resize(page.grey, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    canvas = Canvas.of(grey / np.float32(max(np.percentile(grey, 90), 1)))
    canvas.is_real = True
    for track in page.lines:
        xs, ys = scale * track.points.T
        canvas.mark(xs, ys, LineFacts(scale * track.height))
    return canvas


def _geometry(line: LineFacts, angle: float, is_chalk: bool) -> list[float]:
    """The line's channels of the coarse map, on a page that is turned clockwise by `angle`."""
    angle -= line.turns * np.pi / 2
    up = np.sin(angle), -np.cos(angle)
    axis = up[0] ** 2 - up[1] ** 2, 2 * up[0] * up[1]
    signs = [2 * each - 1 for each in (line.is_light != is_chalk, line.is_separate)]
    return [np.log2(line.height / USUAL_HEIGHT_PX), *up, *axis, *signs]


def _places_on_page(shape: tuple[int, ...], angle: float, random: Random) -> Floats:
    """The point of the page that each pixel of the scene shows: turned clockwise, slanting and curled."""
    xs, ys = np.meshgrid(*[np.arange(SIDE, dtype=np.float32) - SIDE / 2] * 2)
    depth = 1 + xs * random.gauss(0, 1.3e-4) + ys * random.gauss(0, 1.3e-4)
    curl = smooth_noise((SIDE, SIDE), 330, random) * (9 * random.random() ** 2)
    cosine, sine = float(np.cos(angle)), float(np.sin(angle))
    x, y = (side / 2 + random.uniform(-1, 1) * (max(side - SIDE, 0) / 2 + 25) for side in shape[::-1])
    return cv2.merge(
        [(cosine * xs + sine * ys) / depth + round(x), (cosine * ys - sine * xs) / depth + curl + round(y)]
    )


def _on_white(picture: Grey) -> Grey:
    if picture.ndim == 2:
        return picture
    grey = cv2.cvtColor(picture[..., :3], cv2.COLOR_BGR2GRAY)
    return (
        grey
        if picture.shape[2] == 3
        else 255 - cv2.multiply(255 - grey, picture[..., 3].copy(), scale=1 / 255)
    )
