"""The cleaning stages in their order: sheet, size, light, threshold, skew, rules."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..options import Options
from ..papers.noise import FILTERS, MENDS
from ..papers.skew import find_skew, ink_points
from ..papers.threshold import THRESHOLDS, fixed
from ..runtime.arrays import Floats, Grey, Ink, Mask
from ..sheet.outline import find_sheet
from ..sheet.view import View
from .light import at_pen_strength, darkness, even_ink, is_chalk, unfaded
from .parts import find_parts
from .rules import without_rules
from .stroke import stroke_width

_SURVEY_PIXELS = 400_000
_WORKING_PIXELS = 2_400_000
_MOST_PIXELS = 13_000_000
_GLYPH_PIXELS = 40_000
_FAINTEST_GLYPH = 25
_BROAD_STROKE = 5.5  # broader strokes are scaled down to this
_SMALLEST_LETTER = 13  # pixels; smaller writing is looked at more closely
_REACH = 42
_LEAST_SKEW = 1.0
_SHORTEST_LINE = 90  # stroke widths
_CLEAR_PEAK = 2.0


@dataclass(frozen=True, eq=False)
class Cleaned:
    """Level ink, which may still lie on its side or upside down."""

    ink: Ink
    mask: Mask
    stroke: float
    view: View
    tilt: float = 0.0  # skew too small to be worth turning
    sheet: Floats | None = None
    skew_curve: Floats | None = None

    def turned(self, quarters: int) -> "Cleaned":
        """Turned clockwise."""
        if quarters == 0:
            return self
        how = (cv2.ROTATE_90_CLOCKWISE, cv2.ROTATE_180, cv2.ROTATE_90_COUNTERCLOCKWISE)[quarters - 1]
        ink, mask = cv2.rotate(self.ink, how), cv2.rotate(self.mask, how)
        return Cleaned(
            ink, mask, self.stroke, self.view.turned(90 * quarters), self.tilt, self.sheet, self.skew_curve
        )


def clean_page(grey: Grey, options: Options) -> Cleaned:
    sheet, flat, survey = _survey(grey)
    if is_chalk(survey) or (sheet is None and _is_slate(survey)):
        grey = cv2.bitwise_not(grey)
        sheet, flat, survey = _survey(grey)
    scale = min(
        _scale_for(flat, _WORKING_PIXELS), _scale_for_strokes(survey) * survey.shape[1] / flat.size[0]
    )
    cleaned = _clean(grey, flat.scaled(scale), sheet, options)
    # Enlarging adds no detail, but it keeps tiny letters from breaking up at the threshold.
    closest = max(_scale_for(flat, _MOST_PIXELS), _scale_for(flat.scaled(2), _WORKING_PIXELS) * 2)
    if closest > 1.3 * scale and (zoom := _zoom_for_small_writing(cleaned)):
        del cleaned
        return _clean(grey, flat.scaled(min(closest, zoom * scale)), sheet, options)
    return cleaned


def clean_cutting(grey: Grey, options: Options) -> Cleaned:
    """Clean a picture of one line, which has no sheet, skew or rules to find."""
    view = View.whole(grey)
    view = view.scaled(_scale_for(view, _WORKING_PIXELS))
    grey = FILTERS[options.denoise](view.look(grey))
    grey = cv2.bitwise_not(grey) if is_chalk(grey) else grey
    ink = even_ink(darkness(grey, max(_REACH, min(grey.shape) // 2)), max(_REACH, min(grey.shape)))
    ink, mask = _binarised(ink, options)
    return Cleaned(ink, mask, stroke_width(mask), view)


def clean_glyph(grey: Grey) -> Cleaned:
    """Clean a picture of one letter, which may be mostly ink and has no speck to spare."""
    view = View.whole(grey)
    view = view.scaled(_scale_for(view, _GLYPH_PIXELS))
    grey = view.look(grey)
    border = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    grey = (
        cv2.bitwise_not(grey) if np.percentile(border, 80) < (int(grey.min()) + int(grey.max())) / 2 else grey
    )
    paper = max(float(np.percentile(grey, 97)), 1.0)
    dark = cv2.convertScaleAbs(cv2.subtract(np.full_like(grey, paper), grey), alpha=255 / paper)
    noise = min(3 * np.percentile(dark, 40), 0.3 * dark.max())
    ink = (dark - np.float32(noise)).clip(0).astype(np.uint8) * (dark.max() > _FAINTEST_GLYPH)
    ink = cv2.normalize(ink, ink, 255, 0, cv2.NORM_INF)
    return Cleaned(ink, fixed(ink), stroke_width(fixed(ink)), view)


def _survey(grey: Grey) -> tuple[Floats | None, View, Grey]:
    sheet = find_sheet(grey)
    flat = View.whole(grey) if sheet is None else View.of_sheet(sheet)
    return sheet, flat, flat.scaled(_scale_for(flat, _SURVEY_PIXELS)).look(grey)


def _is_slate(survey: Grey) -> bool:
    """Whether it shows a dark board with light writing, against a lighter wall or desk."""
    height, width = survey.shape
    if np.median(survey[height // 3 :: 4, width // 3 :: 4][: height // 12 + 1, : width // 12 + 1]) > 140:
        return False
    board = find_sheet(cv2.bitwise_not(survey))
    return board is not None and is_chalk(View.of_sheet(board).look(survey))


def _zoom_for_small_writing(cleaned: Cleaned) -> float | None:
    if cleaned.stroke > 2:
        return None
    parts = find_parts(cleaned.ink, cleaned.mask, cleaned.stroke)
    is_small = np.count_nonzero(parts.kept) > 10 and parts.letter_height < _SMALLEST_LETTER
    return 1.6 * _SMALLEST_LETTER / parts.letter_height if is_small else None


def _scale_for(view: View, pixels: int) -> float:
    return min(1.0, float(np.sqrt(pixels / view.size[0] / view.size[1])), 30_000 / max(view.size))


def _scale_for_strokes(survey: Grey) -> float:
    """How far to shrink `survey` so that even a marker, close up, is a thin line."""
    reach = max(_REACH, max(survey.shape) // 10)
    stroke = stroke_width((even_ink(darkness(survey, reach), reach) > 128).view(np.uint8))
    # A stroke of a few pixels cannot be measured here, and needs no shrinking.
    return _BROAD_STROKE / stroke if stroke >= 4 else np.inf


def _clean(grey: Grey, view: View, sheet: Floats | None, options: Options) -> Cleaned:
    ink, headroom = at_pen_strength(darkness(FILTERS[options.denoise](view.look(grey)), _REACH), _REACH)
    skew, curve = _skew_of(fixed(ink))
    if abs(skew) >= _LEAST_SKEW:
        ink, view, skew = View.whole(ink).turned(skew).look(ink, outside=0), view.turned(skew), 0.0
    # Rules go before faded stretches are lifted, while each still has one strength along its length.
    ink = without_rules(ink)
    ink = unfaded(ink, _REACH, headroom)
    ink, mask = _binarised(ink, options)
    return Cleaned(ink, mask, stroke_width(mask), view, skew, sheet, curve)


def _skew_of(mask: Mask) -> tuple[float, Floats]:
    stroke, points = stroke_width(mask), ink_points(mask)
    skew, curve = find_skew(points, max(stroke, 2.0))
    # A word or two has peaks of its own, so there only a clear one counts.
    is_short = not len(points) or np.ptp(points, axis=0).max() < _SHORTEST_LINE * stroke
    return 0.0 if is_short and curve.max() <= _CLEAR_PEAK * curve[[0, 90]].max() else skew, curve


def _binarised(ink: Ink, options: Options) -> tuple[Ink, Mask]:
    mask = THRESHOLDS[options.threshold](ink)
    mended = MENDS[options.mend](mask)
    # The readers see the grey ink, so what mending adds is drawn into it.
    return ink if mended is mask else ink | (mended > mask) * np.uint8(160), mended
