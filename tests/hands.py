"""A simulated hand that holds a camera over a page: it sweeps, or it aims as it is told."""

import cv2
import numpy as np
from warraq.device.runtime.host import Host
from warraq.device.settings import CameraSettings
from warraq.device.sources.camera.aiming import aimed_picture

from tests.pictures import desk, smooth_field

FRAME = 640, 480


def view(scene, middle, width, turn=0.0, tilt=(0.0, 0.0), size=FRAME, outside=70):
    """What a camera sees: `width` pixels of `scene`. `tilt` brings its right and lower sides nearer."""
    outline = np.float32([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    corners = outline / (1 + outline @ tilt)[:, None] * (width / 2, width / 2 * size[1] / size[0])
    corners = (corners @ cv2.getRotationMatrix2D((0, 0), turn, 1)[:, :2].T + middle).astype(np.float32)
    fine = 2 if width > 1.3 * size[0] else 1  # a sensor averages what falls on each pixel
    large = size[0] * fine, size[1] * fine
    matrix = cv2.getPerspectiveTransform(corners, np.float32((outline + 1) / 2 * large))
    seen = cv2.warpPerspective(scene, matrix, large, borderValue=outside)
    return cv2.resize(seen, size, interpolation=cv2.INTER_AREA), corners


def exposed(frame, noise, smear=(0, 0)):
    """Under uneven light, with a lens's blur, the `smear` of a moving hand, and grain."""
    light = (noise.uniform(0.55, 0.9) + 0.07 * smooth_field(noise, frame.shape, (2, 3))).clip(0.3, 1)
    frame = cv2.GaussianBlur(frame * light + 12, (0, 0), 0.7)
    if reach := round(max(map(abs, smear)) / 2):
        ends = [tuple(round(reach + side * each / 2) for each in smear) for side in (-1, 1)]
        streak = cv2.line(np.zeros((2 * reach + 1,) * 2, np.float32), *ends, 1)
        frame = cv2.filter2D(frame, -1, streak / streak.sum())
    return (frame + 3 * noise.standard_normal(frame.shape, np.float32)).clip(0, 255).astype(np.uint8)


def sweep_path(page, width, step=0.25, row_step=0.55, size=FRAME):
    """Back and forth down the page, from its top right. The steps are shares of a frame."""
    height, (rows, columns) = width * size[1] / size[0], page.shape
    ys = _stops(0.35 * height, rows - 0.35 * height, row_step * height)
    path = []
    for row, y in enumerate(ys):
        xs = _stops(0.35 * width, columns - 0.35 * width, step * width)[:: 1 if row % 2 else -1]
        path += [(xs[0], down) for down in _stops(ys[row - 1], y, step * height)[1:-1]] if row else []
        path += [(x, y) for x in xs]
    return path


def _stops(first, last, step):
    return (
        np.linspace(first, last, 1 + int(np.ceil((last - first) / step)))
        if last > first
        else [(first + last) / 2]
    )


def swept(page, path, width, seed=0, blurred=0.15, unsteady=1.0, size=FRAME):
    """The frames along `path`. Height, tilt and light wander, and a share of the frames is badly smeared."""
    noise, wander = np.random.default_rng(seed), np.zeros(6)
    for middle in path:
        wander = 0.8 * wander + 0.6 * noise.standard_normal(6)
        x, y, turn, zoom, *tilt = unsteady * wander * (0.015 * width, 0.015 * width, 3, 0.07, 0.035, 0.035)
        frame, _ = view(page, np.add(middle, (x, y)), width * np.exp(zoom), turn, np.array(tilt), size)
        yield exposed(frame, noise, noise.normal(0, 14, 2) if noise.random() < blurred else (0, 0))


class AimingHand:
    """Starts badly, and follows each advice late, roughly and with a tremor. It is a `Camera`."""

    name = "simulated hand"
    MOVES = {"left": (-1, 0), "right": (1, 0), "forward": (0, -1), "back": (0, 1)}
    ZOOMS = {"closer": -1, "farther": 1, "no_page": 1}

    def __init__(self, page, seed, desk_shade=None):
        noise = self._noise = np.random.default_rng(seed)
        page = cv2.resize(page, None, fx=700 / max(page.shape), fy=700 / max(page.shape), interpolation=3)
        rows, columns = page.shape
        self._scene = desk(noise, (2800, 2800))
        if desk_shade:
            self._scene = cv2.add(self._scene // 8, desk_shade - int(self._scene.mean()) // 8)
        self._shade = int(self._scene.mean())
        top, left = 1400 - rows // 2, 1400 - columns // 2
        self._scene[top : top + rows, left : left + columns] = cv2.convertScaleAbs(page, alpha=0.8, beta=35)
        self._corners = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)]) * (columns, rows) + (left, top)
        self._turn, self._tilt = noise.uniform(-12, 12), noise.uniform(-0.05, 0.05, 2)
        self._told, self.frames, self._seen = ["hold"] * int(noise.integers(1, 4)), 0, None
        self.advice = "hold"
        while self._seen is None or self.has_whole_page():
            self._width = max(columns, rows * 4 / 3) * np.exp(noise.uniform(-0.9, 1.1))
            self._middle = 1400 + noise.uniform(-0.55, 0.55, 2) * max(self._width, 700)
            self._look((0, 0))

    def preview(self):
        self.frames += 1
        self._told.append(self.advice)
        advice, pace = self._told.pop(0), self._noise.uniform(0.5, 1.5)
        move = 0.03 * pace * np.array(self.MOVES.get(advice, (0, 0))) + self._noise.normal(0, 0.003, 2)
        self._middle += move * self._width
        self._width *= np.exp(0.04 * pace * self.ZOOMS.get(advice, 0))
        return self._look(0.3 * FRAME[0] * move)

    def capture(self):
        return self.preview()

    def close(self):
        pass

    def has_whole_page(self):
        """All four corners are in view, and the page spans half of the picture."""
        frame = np.float32([(0, 0), (1, 0), (1, 1), (0, 1)])
        corners = cv2.perspectiveTransform(
            self._corners[None], cv2.getPerspectiveTransform(self._seen, frame)
        )[0]
        return corners.min() >= 0 and corners.max() <= 1 and np.ptp(corners, axis=0).max() >= 0.5

    def _look(self, smear):
        frame, self._seen = view(
            self._scene, self._middle, self._width, self._turn, self._tilt, outside=self._shade
        )
        return exposed(frame, self._noise, smear)


def aim(hand, most_frames=200):
    """Whether the scanner's own advice brings the hand to a whole page, within 40 s of previews."""
    host = Host()
    host.events.listeners.append(lambda cue: setattr(hand, "advice", cue.name))
    unpaced = CameraSettings(previews_per_second=1e4, aim_seconds=1e4)
    aimed_picture(hand, unpaced, host, lambda: hand.frames >= most_frames)
    return bool(hand.frames < most_frames and hand.has_whole_page())
