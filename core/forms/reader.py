"""The way from a photograph of a form to its fields."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from ..errors import UsageError
from ..find.finder import Finder, set_upright
from ..ink.cleaning import clean_band
from ..ink.line_band import cut_band, neighbours
from ..layout.reading_order import reading_order, rows_in
from ..letters.hand import Hand
from ..options import Options
from ..page import Field, Page
from ..papers.cleaning import cleaning_for
from ..runtime.arrays import Grey, Ink
from ..sheet.view import View
from .fitting import Fitter
from .form import Form
from .lifting import Lifter, Writing
from .marking import mark, with_fields
from .values import ValueReader

_ROOM_FOR_TWO_LINES_PX = 85  # 11 mm on A4
_MARGIN_PX = 40  # of paper around a field's ink, which the finder expects
_MOST_OUTSIDE = 0.02  # of the picture's longer side, by which a field's box may pass its edge


@dataclass(frozen=True, eq=False)
class FilledForm:
    """The page, and what it was read from: the photograph laid over the blank, and each field's writing."""

    page: Page
    flat: Grey
    writings: list[Writing]


class FormReader:
    """Reads photographs of one form."""

    def __init__(self, form: Form, options: Options, hand: Hand | None, words: Sequence[str]) -> None:
        self._form, self._options = form, options
        self._fitter, self._lifter = Fitter(form), Lifter(form)
        if not self._fitter.has_print:
            raise UsageError(
                "The form's blank has no print to fit a photograph to. Give the empty form itself."
            )
        self._values = ValueReader(options, hand, words, self._lines_in)

    def read(self, grey: Grey) -> FilledForm | None:
        """None if the picture shows another form, or none."""
        if (fit := self._fitter.fit(grey)) is None:
            return None
        flat, size = self._lifter.flat(grey, fit), (grey.shape[1], grey.shape[0])
        view, writings = (
            View(self._lifter.page.matrix @ fit.view.matrix, self._lifter.page.size),
            self._lifter.lift(flat),
        )
        fields = []
        for wanted, writing, (x, y, width, height) in zip(
            self._form.fields, writings, self._lifter.boxes.tolist(), strict=True
        ):
            read = self._values.read(wanted, writing)
            corners = np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], np.float32)
            seen = cv2.perspectiveTransform(corners[None], np.linalg.inv(view.matrix))[0]
            slack = _MOST_OUTSIDE * max(size)
            if (seen < -slack).any() or (seen > np.add(size, slack)).any():
                read = replace(read, confidence=0.0, mark=None)  # part of it is outside the picture
            of_answer = read.chance_of(wanted.answer) if isinstance(wanted.answer, str) else 0.0
            left, top = min(x, writing.box[0]), min(y, writing.box[1])
            right, bottom = (
                max(x + width, writing.box[0] + writing.box[2]),
                max(y + height, writing.box[1] + writing.box[3]),
            )
            box = left, top, right - left, bottom - top
            marked = read.mark or mark(wanted, read.value, read.confidence, of_answer)
            (in_picture,) = view.boxes_in_picture([box], size)
            found = Field(wanted.name, read.value, round(float(read.confidence), 4), in_picture, box, marked)
            fields.append(replace(found, id=wanted.id, answer=wanted.answer))
        page = Page((), view.rotation(), size, view.size, tuple(view.matrix.ravel().tolist()))
        return FilledForm(with_fields(page, fields), flat, writings)

    def _lines_in(self, writing: Writing) -> list[Ink]:
        if min(writing.field_size[1], len(writing.ink)) < _ROOM_FOR_TWO_LINES_PX:
            return [writing.ink]
        grey = cv2.bitwise_not(np.pad(writing.ink, _MARGIN_PX))
        # At the scale at which the finder sees a whole page.
        text = set_upright(self._finder.detect(grey, View.whole(grey).scaled(0.5)), 0)
        tracks = [track for track in text.tracks if track.is_level]
        rows = rows_in(reading_order(replace(text, tracks=tracks), grey))
        if len(rows) < 2:
            return [writing.ink]
        tracks = [track for row in rows for track in row.all_tracks]
        bands = (cut_band(grey, text.page, *pair)[0] for pair in zip(tracks, neighbours(tracks), strict=True))
        return [clean_band(band, cleaning_for(self._options)) for band in bands]

    @cached_property
    def _finder(self) -> Finder:
        return Finder()
