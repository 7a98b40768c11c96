"""Say what went wrong with a page. A page that was read well gets no warning, however poor its picture."""

import numpy as np

from ..page import Page, WarningCode
from ..runtime.arrays import Grey
from ..sheet.quality import MIN_LIGHT, MIN_SHARPNESS, PREVIEW_SIDE, light, sharpness
from ..sheet.view import View
from ..text.alphabet import UNREADABLE

_TRUSTED = 0.78  # of the characters
_READ_WELL = 0.8  # a page's confidence
_SMALL_TEXT_PX = 17  # a line's height in the picture; its tall letters have about 10 pixels then
# Text this small has lost its dots. The likeliest words fill in for them, with more confidence than is due.
_TINY_TEXT_PX, _TINY_READ_WELL = 10, 0.96
# Blur is judged on a copy whose text is this tall, within this many pixels.
_JUDGED_HEIGHT_PX, _MOST_JUDGED_PIXELS = 28, 1_000_000


def warnings_for(page: Page, grey: Grey, text_height: float | None, right: float) -> list[WarningCode]:
    """`text_height` is that of the usual line, in pixels of the picture, if any line was found.

    `right` is the share of the page's characters that should be.
    """
    found: dict[WarningCode, bool] = {
        "illegible": right < _TRUSTED,
        "unread_text": UNREADABLE in page.text,
        "cut_off": bool(page.cut_off),
    }
    if text_height is not None and text_height < _SMALL_TEXT_PX:
        needed = np.interp(text_height, (_TINY_TEXT_PX, _SMALL_TEXT_PX), (_TINY_READ_WELL, _READ_WELL))
        found["small_text"] = bool(page.confidence < needed)
    if page.confidence < _READ_WELL or not page.lines:
        # Blur that the camera's preview would not show can still ruin small writing, or hide it all.
        scale = max(PREVIEW_SIDE / max(grey.shape), _JUDGED_HEIGHT_PX / text_height if text_height else 1)
        found |= _picture_faults(grey, scale)
    return [code for code, applies in found.items() if applies]


def warnings_for_form(page: Page, grey: Grey) -> list[WarningCode]:
    """A field's own confidence says whether to trust it. Writing that gave no value at all is unread."""
    unread = [field for field in page.fields if field.confidence == 0]
    found: dict[WarningCode, bool] = {"unread_text": bool(unread)}
    if sum(field.confidence for field in page.fields) < _READ_WELL * len(page.fields):
        found |= _picture_faults(grey, PREVIEW_SIDE / max(grey.shape))
    return [code for code, applies in found.items() if applies]


def _picture_faults(grey: Grey, scale: float) -> dict[WarningCode, bool]:
    preview = View.whole(grey).scaled(min(1, scale)).within(_MOST_JUDGED_PIXELS).look(grey)
    is_dark = light(preview) < MIN_LIGHT
    return {"dark": is_dark, "blurred": not is_dark and sharpness(preview) < MIN_SHARPNESS}
