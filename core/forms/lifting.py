"""Take the blank's print out of a fitted photograph, and give each stroke that is left to its field."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.light import darkness
from ..page import Box
from ..runtime.arrays import Floats, Grey, Ink, Ints, Mask
from ..sheet.view import View
from .bending import unbent
from .fitting import Registration
from .form import Form

_PIXELS = 3_500_000  # of the flat page: 7.5 to the millimetre on A4, for which the lengths below are set
_STROKE_REACH_PX = 49  # wider than a box that is shaded in
_PRINTED = 36  # darkness, from which on a pixel of the blank is print
_SLACK_PX = 2  # how far the photograph's print may lie from the blank's
_BRIDGE_PX = 11  # a stroke is carried across print no wider than this
# Ink is this many grey levels below the paper, and this many times its noise.
_FAINTEST_PEN, _NOISE_MARGIN = 22, 3.5
_JOINING = 0.55  # of the faintest pen: what is this dark belongs to a stroke, if it leads to one
_SPECK_PX = 7  # in area
_NEAR_PX = 14  # above and below writing, where its dots may lie
_WORD_GAP_PX = 45  # 6 mm; writing this near to a field's own goes on from it
_PALE_STROKES_LIFTED = (255 * np.linspace(0, 1, 256) ** 0.75).astype(np.uint8)
_TALLEST = 2  # times its field's height; a taller stroke outside the field is the sheet's edge, or a crease
_DOT_PITCH_PX = 17  # the dots of a dotted line are closer than this
_SHARED = 0.25  # of a stroke; with this much in each of two fields, it is two strokes that touch
# Percentiles of darkness: a blank's paper; a photograph's, and one deviation above it; and a field's pen.
_BLANK_PAPER, _PAPER_AND_GRAIN, _PEN = 70, (50, 84), 88
_BLURS_PX = 0.6, 1.2, 2.0  # that a photograph may have; the one that fits best is taken
_HAZE_OF_FAINTEST, _HAZE_OF_PEN = 0.3, 0.12  # what is paler than either share is paper
_WEAKEST_PEN = 1.6  # times the faintest ink; a paler pen is not lifted further, or noise would be too


@dataclass(frozen=True, eq=False)
class Writing:
    """One field's ink at the pen's strength, and where that lies on the flat page. It may be empty."""

    ink: Ink
    box: Box
    field_size: tuple[int, int]


class Lifter:
    """Separates the handwriting of each field from the form's print."""

    def __init__(self, form: Form) -> None:
        self.page = View(np.eye(3), form.size).scaled(float(np.sqrt(_PIXELS / np.prod(form.size))))
        blank = (
            View.whole(form.blank)
            .scaled(self.page.size[0] / form.blank.shape[1])
            .look(form.blank, smooth=True)
        )
        dark = darkness(cv2.resize(blank, self.page.size), _STROKE_REACH_PX, keep_edges=True)
        self._print = cv2.subtract(dark, int(np.percentile(dark[::5, ::5], _BLANK_PAPER)))
        self._near_print = _grown((_undotted(self._print) > _PRINTED).view(np.uint8), _SLACK_PX + 1)
        self.boxes = np.rint(np.array([field.box for field in form.fields]) * self.page.matrix[0, 0]).astype(
            int
        )

    def flat(self, grey: Grey, fit: Registration) -> Grey:
        view = View(self.page.matrix @ fit.view.matrix, self.page.size)
        return unbent(view.look(grey), fit.bend * np.float32(self.page.matrix[0, 0]))

    def lift(self, flat: Grey) -> list[Writing]:
        """For each field in turn."""
        dark = darkness(flat, _STROKE_REACH_PX, keep_edges=True)
        paper, grain = np.percentile(dark[::7, ::7][self._near_print[::7, ::7] == 0], _PAPER_AND_GRAIN)
        dark = cv2.subtract(dark, int(paper))
        faintest = max(_FAINTEST_PEN, _NOISE_MARGIN * (grain - paper))
        strokes = _Strokes(self._without_print(dark, faintest), faintest)
        owners = strokes.owners(self.boxes)
        return [strokes.writing(owners, number, self.boxes) for number in range(len(self.boxes))]

    def _without_print(self, dark: Ink, faintest: float) -> Ink:
        clear = dark * (1 - self._near_print)
        written = cv2.medianBlur((clear > faintest).view(np.uint8), 3)
        # Over print, ink counts where it is darker than the print and beside writing, or between two strokes.
        printed = self._as_photographed(dark)
        # Ink multiplies the light. A dotted line is taken as half solid, since its dots may lie anywhere.
        printed = cv2.addWeighted(_grown(_undotted(printed), 1), 0.5, printed, 0.5, 0)
        beside = cv2.divide(cv2.subtract(dark, printed), 255 - printed, scale=255) * _grown(
            written, 2 * _SLACK_PX + 3
        )
        between = cv2.morphologyEx(
            written, cv2.MORPH_CLOSE, np.ones((_BRIDGE_PX + 2 * _SLACK_PX, 3), np.uint8)
        )
        between |= cv2.morphologyEx(
            written, cv2.MORPH_CLOSE, np.ones((3, _BRIDGE_PX + 2 * _SLACK_PX), np.uint8)
        )
        return cv2.max(cv2.max(clear, beside * self._near_print), dark * between)

    def _as_photographed(self, dark: Ink) -> Ink:
        """The blank's print, as soft and as pale as this photograph has it."""

        def error_and_print(blur: float) -> tuple[float, Ink]:
            soft = cv2.GaussianBlur(self._print, (0, 0), blur)
            ours, theirs = (each[::5][near].astype(np.float32) for each in (soft, dark))
            gain = float(ours @ theirs / max(ours @ ours, 1))
            return float(np.abs(theirs - gain * ours).mean()), cv2.convertScaleAbs(soft, alpha=gain)

        near = self._near_print[::5] > 0
        return min(map(error_and_print, _BLURS_PX), key=lambda pair: pair[0])[1]


class _Strokes:
    def __init__(self, ink: Ink, faintest: float) -> None:
        self._ink, self._faintest, soft = ink, faintest, cv2.GaussianBlur(ink, (3, 3), 0)
        _, self._numbers, self._stats, _ = cv2.connectedComponentsWithStats(
            (soft > _JOINING * faintest).view(np.uint8)
        )
        self._strong_areas = np.bincount(self._numbers[ink > faintest], minlength=len(self._stats))

    def owners(self, boxes: Ints) -> list[set[int]]:
        """For each field, its strokes: those mostly in it, and then those that go on from them outside."""
        areas, (left, top, width, height) = self._stats[:, 4], self._stats[:, :4].T
        is_free = self._strong_areas >= _SPECK_PX
        is_free[0] = False
        counts = [
            np.unique(self._numbers[y : y + down, x : x + across], return_counts=True)
            for x, y, across, down in boxes
        ]
        owners = []
        for numbers, inside in counts:
            is_own = (inside >= _SHARED * areas[numbers]) & is_free[numbers]
            owners.append(set(numbers[is_own].tolist()))
        is_free[list(set().union(*owners))] = False
        growing = [number for number, own in enumerate(owners) if own]
        while growing:  # in turns, so that a stroke between two fields goes to the nearer writing
            for number in list(growing):
                own, (_, box_top, _, box_height) = list(owners[number]), boxes[number]
                x, y, end, bottom = (
                    left[own].min(),
                    top[own].min(),
                    (left + width)[own].max(),
                    (top + height)[own].max(),
                )
                apart = np.maximum(x - left - width, left - end)
                middle = top + height / 2
                is_mark = (apart < 0) & (np.maximum(y - top - height, top - bottom) < _NEAR_PX)
                is_mark &= (middle > box_top - 2 * _NEAR_PX) & (middle < box_top + box_height + 2 * _NEAR_PX)
                goes_on = (apart < min(_WORD_GAP_PX, bottom - y)) & (middle > y) & (middle < bottom)
                more = np.flatnonzero(is_free & (is_mark | goes_on) & (height < _TALLEST * box_height))
                owners[number].update(more.tolist())
                is_free[more] = False
                if not len(more):
                    growing.remove(number)
        return owners

    def writing(self, owners: list[set[int]], number: int, boxes: Ints) -> Writing:
        own, size = sorted(owners[number]), (int(boxes[number, 2]), int(boxes[number, 3]))
        if not own:
            return Writing(np.zeros((1, 1), np.uint8), tuple(boxes[number].tolist()), size)
        x, y = (self._stats[own, :2].min(axis=0) - 3).clip(0).tolist()
        end, bottom = ((self._stats[own, :2] + self._stats[own, 2:4]).max(axis=0) + 3).tolist()
        numbers = self._numbers[y:bottom, x:end]
        mask = np.isin(numbers, own)
        ys, xs = np.ogrid[y : y + len(mask), x : x + mask.shape[1]]
        for other, strokes in enumerate(owners):
            if other != number and (shared := list(strokes & owners[number])):
                is_nearer = _distance(xs, ys, boxes[other]) < _distance(xs, ys, boxes[number])
                mask &= ~(np.isin(numbers, shared) & is_nearer)
        ink = self._ink[y:bottom, x:end] * _grown(mask.view(np.uint8), 1)
        pen = float(np.percentile(ink[mask], _PEN)) if mask.any() else 0.0
        floor = max(_HAZE_OF_FAINTEST * self._faintest, _HAZE_OF_PEN * pen)
        gain = 255 / (max(pen, _WEAKEST_PEN * self._faintest) - floor)
        return Writing(
            cv2.LUT(cv2.addWeighted(ink, gain, ink, 0, -gain * floor), _PALE_STROKES_LIFTED),
            (x, y, *mask.shape[::-1]),
            size,
        )


def _undotted(dark: Ink) -> Ink:
    """Dotted lines made solid, since one dot fits as well on the next as on itself."""
    return cv2.morphologyEx(dark, cv2.MORPH_CLOSE, np.ones((1, _DOT_PITCH_PX), np.uint8))


def _distance(xs: Ints, ys: Ints, box: Ints) -> Floats:
    x, y, width, height = box
    return np.hypot(np.maximum(x - xs, xs - x - width).clip(0), np.maximum(y - ys, ys - y - height).clip(0))


def _grown(picture: Mask, by: int) -> Mask:
    return cv2.dilate(picture, np.ones((2 * by + 1,) * 2, np.uint8))
