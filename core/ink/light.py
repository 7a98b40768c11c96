"""Even out the light: from a grey picture to how much ink each pixel holds."""

import cv2
import numpy as np

from ..runtime.arrays import Grey, Ink, Mask
from ..sheet.shrink import shrink

# The paper's light changes slowly, so it is estimated on a copy with this many cells a window.
_CELLS_PER_REACH = 7
_BAND = 256  # rows
_FAINTEST_INK = 14  # grey levels below the paper
_NOISE_MARGIN = 6.0  # ink stands at least this many standard deviations above the paper's noise
_MOST_FADING = 0.5  # a faded stretch is lifted by at most the inverse of this
_MOST_FADING_IN_A_LINE = 0.22  # and by more where the finder has said that writing stands
_DARKEST_PAPER = 40  # of 255
_AVERAGED_STROKE = 0.8  # of the faintest ink's darkness, which a stroke keeps when it is averaged
_WEAKEST_PEN = 1.4  # times the faintest ink; a paler pen is not lifted further, or noise would be too
_FADING_BLOCKS = 5  # about a word; the pen's level is the strongest in this many
_LIGHTEST_BOARD, _WIDEST_CHALK_PX = 140, 60  # a grey level; and a stroke's width
_CLEARLY_LIGHTER = 3  # times as much stands above the ground as below it
_PAPER_QUANTILES = np.array([0.3, 0.45, 0.7])
_DEVIATIONS_APART = 1.05  # the outer two of those, in a normal distribution
_MOST_LOPSIDED = 2.2  # ink may have lifted the upper one, so the lower gap bounds the whole


def darkness(grey: Grey, reach: int, keep_edges: bool = False) -> Ink:
    """How much darker each pixel is than the paper around it. Strokes must be thinner than `reach`.

    With `keep_edges`, the sharp edge of a shaded cell or a dark band does not pass for a stroke.
    """
    height, width = grey.shape
    small = shrink(grey, max(1, reach // _CELLS_PER_REACH))
    # Without the border, light that falls off towards the picture's edge would pass for ink.
    cells = _CELLS_PER_REACH
    paper = cv2.morphologyEx(
        np.pad(small, cells, mode="edge"), cv2.MORPH_CLOSE, np.ones((cells, cells), np.uint8)
    )
    paper = paper[cells:-cells, cells:-cells]
    dark = cv2.resize(paper, (width, height), interpolation=cv2.INTER_LINEAR)
    if keep_edges:
        cv2.min(dark, cv2.morphologyEx(grey, cv2.MORPH_CLOSE, np.ones((reach | 1,) * 2, np.uint8)), dark)
    for top in range(0, height, _BAND):  # the result takes the paper's place, so one page is held, not three
        paper = dark[top : top + _BAND]
        # The floor keeps the noise of a black area from being stretched into ink.
        cv2.divide(
            cv2.subtract(paper, grey[top : top + _BAND]), cv2.max(paper, _DARKEST_PAPER), paper, scale=255
        )
    return dark


def thin_darkness(grey: Grey, window: Mask) -> Ink:
    """Of the strokes that are thinner than `window`, against the paper beside them."""
    paper = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, window)
    return cv2.divide(cv2.subtract(paper, grey), paper, scale=255)


def even_ink(dark: Ink, reach: int) -> Ink:
    """Stretch `dark` so that paper is 0 and the pen 255, be it marker, pencil or a faded stretch."""
    ink, headroom = at_pen_strength(dark, reach)
    return unfaded(ink, reach, headroom)


def at_pen_strength(dark: Ink, reach: int, written: Ink | None = None) -> tuple[Ink, float]:
    """One stretch for the whole picture, and how much more it could take before noise became ink.

    `written` is `dark` with only the places left at which the pen is to be measured.
    """
    written = dark if written is None else written
    paper, noise = _paper_and_noise(dark)
    faintest = paper + max(_FAINTEST_INK, _NOISE_MARGIN * noise)
    peaks = _block_peaks(written, reach // 2)
    # Averaging halves the noise, which in a shadow can be well above the page's, but hardly dims a stroke.
    averaged = _block_peaks(cv2.blur(written, (2, 2)), reach // 2)
    is_stroke = averaged > paper + _AVERAGED_STROKE * (faintest - paper)
    inked = np.sort(peaks[(peaks > faintest) & is_stroke]).astype(np.float32)
    if inked.size == 0:
        return np.zeros_like(dark), 1.0
    # Weighting by strength keeps many faint blocks (rules, show-through) from setting the pen's level.
    weights = np.cumsum(inked**2)
    floor, weakest = paper + noise, _WEAKEST_PEN * faintest
    pen = max(float(inked[np.searchsorted(weights, weights[-1] / 2)]), weakest)
    levels = ((np.arange(256) - floor) * 255 / (pen - floor)).clip(0, 255).astype(np.uint8)
    return cv2.LUT(dark, levels), (pen - floor) / (weakest - floor)


def unfaded(ink: Ink, reach: int, headroom: float) -> Ink:
    """Lift the stretches in which no stroke reaches full strength."""
    nearby = cv2.blur(cv2.dilate(_block_peaks(ink, reach // 2), np.ones((3, 3), np.uint8)), (3, 3))
    level = np.maximum(nearby, int(255 * max(_MOST_FADING, 1 / headroom)))
    level = cv2.resize(level, ink.shape[::-1], interpolation=cv2.INTER_LINEAR)
    return cv2.divide(ink, level, level, scale=255)


def unfaded_along(written: Ink, block: int, headroom: float) -> Ink:
    """For each column of a line, the level that its pen reaches there. Dividing by it lifts pale words."""
    peaks = _block_peaks(written.max(axis=0)[None], block)
    nearby = cv2.blur(cv2.dilate(peaks, np.ones((1, _FADING_BLOCKS), np.uint8)), (3, 1))
    level = np.maximum(nearby, int(255 * max(_MOST_FADING_IN_A_LINE, 1 / headroom)))
    return cv2.resize(level, (written.shape[1], 1), interpolation=cv2.INTER_LINEAR)


def crisp(ink: Ink, reach: int) -> Ink:
    """Thin the blur around strokes: each pixel is dimmed by its share of the darkest ink within `reach`."""
    peaks = cv2.blur(cv2.dilate(ink, np.ones((2 * reach + 1,) * 2, np.uint8)), (3, 3))
    return cv2.multiply(ink, cv2.divide(ink, peaks, scale=255), scale=1 / 255)


def is_chalk(grey: Grey) -> bool:
    """Whether the writing is light on a dark ground: far more stands out above the ground than below."""
    if np.median(grey[::4, ::4]) > _LIGHTEST_BOARD:
        return False
    ground = cv2.medianBlur(grey, min(max(grey.shape) // 16, _WIDEST_CHALK_PX) * 2 + 1)
    lighter, darker = (
        cv2.norm(cv2.subtract(*pair), cv2.NORM_L2SQR) for pair in ((grey, ground), (ground, grey))
    )
    return lighter > _CLEARLY_LIGHTER * darker


def _paper_and_noise(dark: Ink) -> tuple[float, float]:
    """The darkness of bare paper and its standard deviation, from quantiles that ink does not reach."""
    counts = np.cumsum(cv2.calcHist([dark[::5]], [0], None, [256], [0, 256]).ravel())
    low, middle, high = np.searchsorted(counts, _PAPER_QUANTILES * counts[-1])
    return float(middle), min(float(high - low), _MOST_LOPSIDED * (middle - low + 2)) / _DEVIATIONS_APART


def _block_peaks(dark: Ink, block: int) -> Ink:
    rows = np.stack([dark[top : top + block].max(axis=0) for top in range(0, len(dark), block)])
    return np.maximum.reduceat(rows, np.arange(0, dark.shape[1], block), axis=1)
