"""Fill in the teaching sheet and photograph it, in simulation."""

from functools import cache

import cv2
import numpy as np
from warraq.core.printables.drawing import PER_MILLIMETRE, draw_sheet
from warraq.core.printables.letter_sheet import BOXES, KEYS
from warraq.core.printables.registration import flatten_sheet
from warraq.core.printables.sheet_boxes import read_boxes

SCALE = 6  # pixels to the millimetre


@cache
def _printed():
    return draw_sheet()


def read_sheet(grey):
    return read_boxes(flatten_sheet(grey)[0])


def blank_sheet():
    factor = SCALE / PER_MILLIMETRE
    return cv2.resize(_printed(), None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)


@cache
def key_ink(letter):
    """The letter as printed on the sheet, which gives the tests a pen without needing a font."""
    left, top, right, bottom = next(key for key in KEYS if key.letter == letter).pixels(PER_MILLIMETRE)
    return 255 - _printed()[top + 6 : bottom - 6, left + 6 : right - 6]


def box_of(letter, number):
    return next(box for box in BOXES if (box.letter, box.number) == (letter, number))


def write(sheet, box, ink, *, pen=0.85, size=12.5, turn=0.0):
    """Draw `ink`, `size` millimetres high, in the middle of `box`."""
    left, top, right, bottom = box.pixels(SCALE)
    factor = size * SCALE / ink.shape[0]
    ink = cv2.resize(ink, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
    height, width = ink.shape
    ink = cv2.warpAffine(ink, cv2.getRotationMatrix2D((width / 2, height / 2), turn, 1), (width, height))
    x, y = (left + right - width) // 2, (top + bottom - height) // 2
    paper = sheet[y : y + height, x : x + width]
    paper[:] = paper * (1 - pen * (ink / 255))


def filled_sheet(*, pen=0.85, leave=()):
    sheet = blank_sheet()
    for box in BOXES:
        if (box.letter, box.number) not in leave:
            write(sheet, box, key_ink(box.letter), pen=pen, turn=6 * (box.number - 2))
    return sheet


def draw(sheet, box, points, *, width=0.5, shade=40):
    """A pen line through `points`, given as shares of the box's width and height."""
    left, top, right, bottom = box.pixels(SCALE)
    path = np.array(points) * (right - left, bottom - top) + (left, top)
    cv2.polylines(sheet, [path.round().astype(np.int32)], False, shade, int(width * SCALE), cv2.LINE_AA)


def photograph(sheet, *, angle=0.0, tilt=0.06, curl=1.0, blur=0.7, side=2000, noise=3.0, seed=0):
    """`sheet` on a desk: curled by `curl` millimetres, turned, in perspective and uneven light, as a JPEG."""
    random = np.random.default_rng(seed)
    height, width = sheet.shape
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    across, down = np.sin(y * (np.pi / height)), np.sin(x * (np.pi / width))
    curled = cv2.remap(sheet, x + curl * SCALE * across, y + curl * SCALE * down, cv2.INTER_LINEAR)
    corners = np.float32([(0, 0), (width, 0), (width, height), (0, height)])
    leaning = corners + random.uniform(-tilt, tilt, (4, 2)) * width
    turned = leaning @ cv2.getRotationMatrix2D((0, 0), angle, 1)[:, :2].T
    turned -= turned.min(axis=0)
    turned = turned * (0.92 * side / turned.max()) + 0.04 * side
    size = tuple(int(each + 0.04 * side) for each in turned.max(axis=0))
    curled = cv2.GaussianBlur(curled, (0, 0), 0.4 * max(1, height / side))
    view = cv2.getPerspectiveTransform(corners, np.float32(turned))
    seen = cv2.GaussianBlur(cv2.warpPerspective(curled, view, size, borderValue=90), (0, 0), blur)
    light = cv2.resize(
        random.uniform(0.5, 0.9, (3, 3)).astype(np.float32), size, interpolation=cv2.INTER_CUBIC
    )
    seen = seen * light + 12 + noise * random.standard_normal(seen.shape, np.float32)
    _, jpeg = cv2.imencode(".jpg", seen.clip(0, 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, 80])
    return cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE)
