"""Text for a screen or printer that draws one glyph for each character, from left to right."""

import textwrap

from arabic_reshaper import ArabicReshaper
from bidi.algorithm import get_display

from ...core.text.picture_order import is_right_to_left

# Of the ligatures only lam-alef is kept: small fonts lack the others, such as that of الله.
_RESHAPER = ArabicReshaper({"ARABIC LIGATURE ALLAH": False})


def shaped(text: str, columns: int = 0) -> str:
    """Each letter in its joined form, and each line in display order.

    With `columns`, lines are wrapped and set at their own side, since a turned line cannot be wrapped later.
    """
    rows = []
    for line in text.split("\n"):
        joined, from_the_right = _RESHAPER.reshape(line), is_right_to_left(line)
        for piece in (textwrap.wrap(joined, columns) if columns else None) or [joined]:
            shown = str(get_display(piece, base_dir="R" if from_the_right else "L"))
            rows.append(shown.rjust(columns) if from_the_right and shown else shown)
    return "\n".join(rows)
