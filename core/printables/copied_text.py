"""Lift the copied lines out of a photograph of the sheet's second page."""

from ..learn.training_lines import LineCropper, Material
from ..runtime.arrays import Grey
from .copying_sheet import MODEL_HEIGHT, PITCH, TEXT, TOPS
from .registration import SCALE


def copied_lines(flat: Grey, cropper: LineCropper) -> list[Material]:
    """What each row of the flattened page has to teach. A row left blank has nothing."""
    crops, rows = cropper.page(flat), []
    for top, text in zip(TOPS, TEXT, strict=True):
        own = [each for each in crops if top + MODEL_HEIGHT < each.level / SCALE < top + PITCH]
        rows.append(cropper.matched(own, text) if own else Material())
    return rows
