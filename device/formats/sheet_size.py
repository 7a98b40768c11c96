"""How large the sheet was. A scanner's file says; a photograph shows only its shape."""

import numpy as np

from ...core.page import Page

_MILLIMETRES_AN_INCH = 25.4
# Each paper's sides in millimetres, and how far a photograph's proportions may be from them.
_PAPERS = {(210.0, 297.0): 0.06, (215.9, 279.4): 0.025}
_TILL_ROLL_MM, _LEAST_ROLL_LENGTH = 80.0, 2.2  # its width; and the length, in widths, that shows it to be one
_USUAL_LENGTH_MM = 297.0


def sheet_size(page: Page) -> tuple[float, float]:
    """The width and height in millimetres."""
    width, height = page.upright_size
    if page.dpi:
        to_upright = np.reshape(page.to_upright, (3, 3))
        pixels_an_inch = page.dpi * abs(np.linalg.det(to_upright[:2, :2] / to_upright[2, 2])) ** 0.5
        return width / pixels_an_inch * _MILLIMETRES_AN_INCH, height / pixels_an_inch * _MILLIMETRES_AN_INCH
    for (short, long), slack in _PAPERS.items():
        if abs(max(width, height) / min(width, height) * short / long - 1) < slack:
            return (short, long) if width < height else (long, short)
    scale = (
        _TILL_ROLL_MM / width
        if height > _LEAST_ROLL_LENGTH * width
        else _USUAL_LENGTH_MM / max(width, height)
    )
    return width * scale, height * scale
