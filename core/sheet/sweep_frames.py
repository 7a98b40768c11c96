"""One frame of a sweep, and how it lies on another."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey

_KEPT_SIDE_PX = 1600  # of the longer side; a part of a page needs no more
_MATCHED_PIXELS = 640 * 480  # frames are matched at this size, or at their own if that is smaller
_LIGHT_SIDE_PX, _BROADEST_WRITING = 160, 9  # the paper's light is judged on a copy this long; in its pixels
_DIMMEST_PAPER = 0.3  # of the brightest; a darker desk is not lifted to white, as its grain would be too
_PAPER = 235  # the grey of evened paper, with room above it for noise
_FEATURES, _PATCH_PX = 700, 31  # of ORB
_FAINTEST_CORNER = 18  # grey levels
_LEAST_HARRIS = 5e-7  # ORB's score of a corner; grain, rules and the paper's edges have less
_LEAST_WRITING, _RIM = 30, 0.12  # features, about a short word's; and a share of the frame
_STEEPEST = 80  # pixels, whose slopes stand for a frame's sharpness
_CLEAR_MATCH = 0.85  # the best match's distance over the second best's (Lowe, IJCV 2004)
_LEAST_MATCHES, _LEAST_POINTS = 6, 8
_ROUGH_PX, _EXACT_PX = 8.0, 2.0  # how far a point may lie from a first fit, and from the last
_MOST_ZOOM = 1.8  # between two frames
_FLOW_WINDOW_PX, _POINTS_A_LINK = 21, 40
# By the share that two frames overlap, their least correlation there. Other words on one baseline reach 0.7.
_LEAST_LIKENESS = {0.3: 0.88, 0.6: 0.72}


@dataclass(frozen=True, eq=False)
class Link:
    """The same places of the page, as `points` of one frame and `others` of another."""

    matrix: Floats  # from the one to the other
    points: Floats
    others: Floats


class Frame:
    """Evenly lit, with its features. Points are in pixels of the `small` copy."""

    def __init__(self, grey: Grey) -> None:
        even = _evenly_lit(_scaled(grey, _KEPT_SIDE_PX / max(grey.shape)))
        small = cv2.GaussianBlur(_scaled(even, np.sqrt(_MATCHED_PIXELS / even.size)), (0, 0), 0.8)
        self._pictures = [even, small]
        self.size = small.shape[1], small.shape[0]
        self.detail = even.shape[1] / small.shape[1]  # pixels of `picture` for one of `small`
        self.sharpness = _sharpness(small)
        self.points, self.descriptors = _features(small)

    @property
    def picture(self) -> Grey:
        return _unpacked(self._pictures[0])

    @property
    def small(self) -> Grey:
        return _unpacked(self._pictures[1])

    @property
    def corners(self) -> Floats:
        return np.multiply([(0, 0), (1, 0), (1, 1), (0, 1)], self.size).astype(np.float32)

    @property
    def has_writing(self) -> bool:
        """Away from its rim, where a scrap of a word would be too little to place it by."""
        shares = self.points / self.size
        return int((np.abs(shares - 0.5) < 0.5 - _RIM).all(axis=1).sum()) >= _LEAST_WRITING

    def pack(self) -> None:
        """Keep the pictures as JPEG from now on, in a tenth of the memory."""
        self._pictures = [
            cv2.imencode(".jpg", each, [cv2.IMWRITE_JPEG_QUALITY, 90])[1].ravel() for each in self._pictures
        ]


def moved(points: Floats, matrix: Floats) -> Floats:
    lifted = points @ matrix[:, :2].T + matrix[:, 2]
    return lifted[:, :2] / lifted[:, 2:]


def link_by_features(frame: Frame, other: Frame) -> Link | None:
    """With no idea where the two lie."""
    if min(len(frame.points), len(other.points)) < _LEAST_POINTS:
        return None
    pairs = cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(frame.descriptors, other.descriptors, k=2)
    clear = [best for best, second in pairs if best.distance < _CLEAR_MATCH * second.distance]
    clear = list({each.trainIdx: each for each in clear}.values())  # or all may fit one point
    if len(clear) < _LEAST_MATCHES:
        return None
    points = frame.points[[each.queryIdx for each in clear]]
    others = other.points[[each.trainIdx for each in clear]]
    rough, fits = cv2.estimateAffinePartial2D(points, others, ransacReprojThreshold=_ROUGH_PX)
    if rough is None or fits.sum() < _LEAST_MATCHES:
        return None
    return link_near(frame, other, np.vstack([rough, [0, 0, 1]]))


def link_near(frame: Frame, other: Frame, guess: Floats) -> Link | None:
    """Make a guess exact, by optical flow (Lucas and Kanade, 1981). None if the two do not agree there."""
    if not _is_plausible(guess, frame):
        return None
    small, others_small = frame.small, other.small
    laid, shared = _laid_over(others_small, guess, small)
    inner = cv2.erode(shared, np.ones((_FLOW_WINDOW_PX // 2,) * 2, np.uint8), borderValue=0)
    points = cv2.goodFeaturesToTrack(small, 3 * _POINTS_A_LINK, 0.03, 7, mask=inner)
    if points is None or len(points) < _LEAST_POINTS:
        return None
    # Only what both show is compared, or the rim of the one would pull at the other.
    ours = np.where(shared, small, np.uint8(_PAPER))
    flown, found, _ = cv2.calcOpticalFlowPyrLK(ours, laid, points, None, winSize=(_FLOW_WINDOW_PX,) * 2)
    points, others = points[found == 1], moved(flown[found == 1], guess)
    if len(points) < _LEAST_POINTS:
        return None
    matrix, fits = cv2.findHomography(points, others, cv2.RANSAC, _EXACT_PX)
    if matrix is None or fits.sum() < max(_LEAST_POINTS, len(points) / 2):
        return None
    points, others = points[fits.ravel() == 1], others[fits.ravel() == 1]
    if not _is_plausible(matrix, frame):  # points along one line of writing fix no perspective
        similar = cv2.estimateAffinePartial2D(points, others, ransacReprojThreshold=_ROUGH_PX)[0]
        matrix = guess if similar is None else np.vstack([similar, [0, 0, 1]])
    laid, shared = _laid_over(others_small, matrix, small)
    least = np.interp(shared.mean(), list(_LEAST_LIKENESS), list(_LEAST_LIKENESS.values()))
    if _likeness(small, laid, shared) < least:
        return None
    chosen = np.linspace(0, len(points) - 1, min(len(points), _POINTS_A_LINK)).astype(int)
    return Link(matrix, points[chosen], others[chosen])


def _laid_over(other: Grey, matrix: Floats, small: Grey) -> tuple[Grey, Grey]:
    """`other` as it lies on `small`, and the mask of where it does."""
    size, flags = small.shape[::-1], cv2.WARP_INVERSE_MAP
    laid = cv2.warpPerspective(other, matrix, size, flags=flags | cv2.INTER_LINEAR, borderValue=_PAPER)
    return laid, cv2.warpPerspective(np.ones_like(other), matrix, size, flags=flags | cv2.INTER_NEAREST)


def _likeness(small: Grey, laid: Grey, shared: Grey) -> float:
    where = shared[::2, ::2] > 0
    ours, theirs = (cv2.pyrDown(each)[where].astype(np.float32) for each in (small, laid))
    if not ours.size:
        return 0.0
    ours, theirs = ours - ours.mean(), theirs - theirs.mean()
    return float(ours @ theirs / (np.linalg.norm(ours) * np.linalg.norm(theirs) + 1))


def _is_plausible(matrix: Floats, frame: Frame) -> bool:
    """No hand stretches or shrinks a side of the view so much."""
    corners = moved(frame.corners, matrix)
    zooms = np.linalg.norm(corners - np.roll(corners, -1, axis=0), axis=1) / (frame.size * 2)
    is_in_range = zooms.min() > 1 / _MOST_ZOOM and zooms.max() < _MOST_ZOOM
    return bool(is_in_range and zooms.max() < np.sqrt(_MOST_ZOOM) * zooms.min())


def _scaled(grey: Grey, scale: float) -> Grey:
    size = [max(1, round(side * scale)) for side in grey.shape[::-1]]
    return grey if scale >= 1 else cv2.resize(grey, size, interpolation=cv2.INTER_AREA)


def _evenly_lit(grey: Grey) -> Grey:
    """Divided by the paper's own light, so that shadows and changes of exposure leave no seams."""
    small = cv2.blur(_scaled(grey, _LIGHT_SIDE_PX / max(grey.shape)), (3, 3))
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_BROADEST_WRITING,) * 2, np.uint8))
    paper = np.maximum(cv2.blur(paper, (3, 3)), max(1, int(_DIMMEST_PAPER * paper.max())))
    return cv2.divide(grey, cv2.resize(paper, grey.shape[::-1]), scale=_PAPER)


def _sharpness(small: Grey) -> float:
    """The slope of the steepest edges, in the worst of four directions, since movement blurs only one.

    It is partly made up for the ink's paleness, so that pencil is not taken for blur.
    """
    across, down = (cv2.Sobel(small, cv2.CV_16S, dx, 1 - dx)[::2, ::2].ravel() for dx in (1, 0))
    steepest = min(_STEEPEST, len(across))
    slopes = across, down, (across + down) / np.sqrt(2), (across - down) / np.sqrt(2)
    slope = min(float(np.partition(np.abs(each), -steepest)[-steepest:].mean()) for each in slopes)
    darkest = float(np.partition(small[::2, ::2].ravel(), steepest - 1)[:steepest].mean())
    return slope / max(_PAPER - darkest, _FAINTEST_CORNER) ** 0.5


def _features(small: Grey) -> tuple[Floats, Grey]:
    """ORB (Rublee and others, ICCV 2011). It passes over the rim, where frames overlap, so one is added."""
    rim = _PATCH_PX // 2
    padded = cv2.copyMakeBorder(small, rim, rim, rim, rim, cv2.BORDER_CONSTANT, value=_PAPER)
    orb = cv2.ORB.create(_FEATURES, nlevels=4, edgeThreshold=rim + 6, fastThreshold=_FAINTEST_CORNER)
    corners = [each for each in orb.detect(padded) if each.response > _LEAST_HARRIS]
    found, descriptors = orb.compute(padded, corners)
    return np.array([each.pt for each in found], np.float32).reshape(-1, 2) - rim, descriptors


def _unpacked(picture: Grey) -> Grey:
    return cv2.imdecode(picture, cv2.IMREAD_GRAYSCALE) if picture.ndim == 1 else picture
