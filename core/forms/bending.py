"""Follow the curl of a photographed sheet: smooth shifts bring its print onto the blank's.

Inverse compositional Lucas-Kanade: Baker and Matthews, "Lucas-Kanade 20 years on", 2004. Only the
neighbourhood of the blank's print is compared, so handwriting hardly pulls at it.
"""

import cv2
import numpy as np

from ..runtime.arrays import Floats, Ink

# From far to near: the blur in pixels, how many bumps span the longer side, and how many steps are taken.
_STAGES = ((9.0, 4, 6), (4.0, 6, 6), (2.0, 9, 5), (1.1, 12, 4))
_FAINTEST_SLOPE = 0.05  # of the steepest
_SAMPLES = 7000  # pixels of print that are compared at the finest level; all of them would be slow
_STIFFNESS = 0.002  # of the mean weight of evidence; it keeps a part with no print from drifting
_PAPER_GRAIN = 6.0  # grey levels added before the square root, which would otherwise magnify noise
_MAP_STEP_PX = 8  # the bend is smooth, so it is stored for one pixel in this many
_FURTHEST_PULL = 1.5  # blurs
_EXTRA_INK_PULL = 0.1  # of that, where the photograph is darker than the blank, since a pen only adds ink
_BUMP_WIDTH = 0.75  # its sigma, in pitches: enough for neighbours to blend smoothly
_BAND = 128  # rows


class Bender:
    """Measures how a photograph of the form is curled, against the blank's print."""

    def __init__(self, printed: Ink) -> None:
        self._stages = [_Level(printed, *stage) for stage in _STAGES]
        self._map_shape = [max(2, side // _MAP_STEP_PX) for side in printed.shape]

    def bend(self, dark: Ink) -> Floats:
        """A small (rows, columns, 2) map of where each part of the print lies in `dark`, from its place."""
        bend = np.zeros((*self._map_shape, 2), np.float32)
        for stage in self._stages:
            bend += stage.further_bend(dark, bend)
        return bend


def unbent(picture: Ink, bend: Floats) -> Ink:
    """`picture` with each part moved back by `bend`, which is in its pixels. A band at a time, for memory."""
    height, width = picture.shape
    flat, across = np.empty_like(picture), cv2.resize(bend, (width, len(bend)))
    for top in range(0, height, _BAND):
        ys = np.arange(top, min(top + _BAND, height), dtype=np.float32)
        rows = ((ys + 0.5) * len(bend) / height - 0.5).clip(0, len(bend) - 1.001)
        upper, share = rows.astype(int), (rows % 1)[:, None, None]
        places = across[upper] + (across[upper + 1] - across[upper]) * share
        places[..., 0] += np.arange(width, dtype=np.float32)
        places[..., 1] += ys[:, None]
        flat[top : top + _BAND] = cv2.remap(
            picture, places, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE
        )
    return flat


class _Level:
    def __init__(self, printed: Ink, blur: float, bumps: int, steps: int) -> None:
        self._blur, self._steps, self._shape = blur, steps, printed.shape
        self._pitch = max(printed.shape) / (bumps - 1)
        self._shrinking = max(1, int(blur / 2))
        soft = self._softened(printed)
        slopes = [
            cv2.Sobel(soft, cv2.CV_32F, *order, scale=1 / 8 / self._shrinking) for order in ((1, 0), (0, 1))
        ]
        steepness = cv2.magnitude(*slopes)
        places = np.flatnonzero(steepness >= _FAINTEST_SLOPE * steepness.max())
        chosen = np.random.default_rng(0).permutation(places)[: _SAMPLES * bumps // _STAGES[-1][1]]
        ys, xs = np.unravel_index(chosen, soft.shape)
        self._points = np.stack([xs, ys], axis=1).astype(np.float32)[None]
        self._wanted = soft[ys, xs]
        down, across = (
            self._bumps((at + 0.5) * self._shrinking, side)
            for at, side in zip((ys, xs), self._shape, strict=True)
        )
        self._basis = (down[:, :, None] * across[:, None]).reshape(len(ys), -1)
        self._slopes = np.stack([slope[ys, xs] for slope in slopes], axis=1)
        jacobian = np.hstack([self._basis * slope[:, None] for slope in self._slopes.T])
        evidence = jacobian.T @ jacobian
        self._inverse = np.linalg.inv(
            evidence + (_STIFFNESS * evidence.diagonal().mean() + 1e-6) * np.eye(len(evidence))
        )

    def further_bend(self, dark: Ink, bend: Floats) -> Floats:
        soft, weights = self._softened(dark), np.zeros((self._basis.shape[1], 2), np.float32)
        on_map = (self._points + 0.5) * np.float32(np.divide(bend.shape[1::-1], soft.shape[::-1])) - 0.5
        so_far = cv2.remap(bend, on_map, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
        for _ in range(self._steps):
            places = self._points + (so_far + self._basis @ weights) / self._shrinking
            seen = cv2.remap(soft, places, None, cv2.INTER_LINEAR)[0]
            # No one pixel may ask for a shift much beyond the blur, as one under a pen stroke would.
            most = _FURTHEST_PULL * self._blur * np.hypot(*self._slopes.T)
            errors = (self._wanted - seen * (self._wanted.mean() / max(seen.mean(), 1e-3))).clip(
                -_EXTRA_INK_PULL * most, most
            )
            pulls = self._basis.T @ (self._slopes * errors[:, None])
            weights += (self._inverse @ pulls.T.ravel()).reshape(2, -1).T.astype(np.float32)
        down, across = (
            self._bumps((np.arange(cells) + 0.5) * side / cells, side)
            for cells, side in zip(bend.shape, self._shape, strict=False)
        )
        return np.dstack([down @ each.reshape(down.shape[1], -1) @ across.T for each in weights.T])

    def _softened(self, dark: Ink) -> Floats:
        small = cv2.resize(
            dark, None, fx=1 / self._shrinking, fy=1 / self._shrinking, interpolation=cv2.INTER_AREA
        )
        soft = cv2.GaussianBlur(small.astype(np.float32), (0, 0), self._blur / self._shrinking)
        return cv2.sqrt(soft + _PAPER_GRAIN)  # so that a dotted line counts beside heavy type

    def _bumps(self, places: Floats, side: int) -> Floats:
        """(places, bumps): each place's share of the overlapping bumps along one side."""
        centres = np.linspace(0, side, max(2, round(side / self._pitch) + 1))
        bumps = np.exp(-0.5 * np.square((places[:, None] - centres) / (_BUMP_WIDTH * self._pitch)))
        return (bumps / bumps.sum(axis=1, keepdims=True)).astype(np.float32)
