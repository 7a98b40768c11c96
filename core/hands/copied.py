"""Lift the copied lines out of a photograph of the sheet's second page."""

from ..runtime.arrays import Grey
from .copying import MODEL_HEIGHT, PITCH, TEXT, TOPS
from .finding import SCALE
from .material import Cutter, Material


def copied_lines(flat: Grey, cutter: Cutter) -> list[Material]:
    """What each row of the flattened page has to teach. A row left blank has nothing."""
    cuttings, rows = cutter.page(flat), []
    for top, text in zip(TOPS, TEXT, strict=True):
        own = [each for each in cuttings if top + MODEL_HEIGHT < each.level / SCALE < top + PITCH]
        rows.append(cutter.matched(own, text) if own else Material())
    return rows
