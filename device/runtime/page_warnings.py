"""What each of a page's warnings means, and what to do about it."""

from dataclasses import replace

from ...core.page import Flaw, Page, WarningCode

ADVICE: dict[str, str] = {
    "illegible": "The text is not to be trusted. Check it against the page, or take a clearer picture.",
    "unread_text": "Some writing could not be read. Look for its mark, U+FFFD, and type it in from the page.",
    "small_text": "The writing is too small to read well. Come closer, or use a larger picture.",
    "dark": "The picture is too dark to read well. Add light, or uncover the lens.",
    "blurred": "The picture is too blurred to read well. Steady the stand, and focus the lens on the page.",
    "wrong_form": "This is not the chosen form, so it has no fields. Check the sheet, and show all of it.",
    "cut_off": "Writing runs off the edge of the picture. Move back, and show the whole page.",
    "gap": "The sweep has a gap, so writing may be missing or out of order. Sweep slowly, with overlap.",
}


def advice_for(code: WarningCode, page: Page) -> str:
    sides = f" It is cut at its {' and '.join(page.cut_off)}." if code == "cut_off" and page.cut_off else ""
    return ADVICE[code] + sides


def to_send(page: Page) -> tuple[str, list[WarningCode], float]:
    """The text, warnings and confidence. A receiver of a form's fields gets no prose in their place."""
    return "" if "wrong_form" in page.warnings else page.text, page.warnings, page.confidence


def with_warning(page: Page, code: Flaw) -> Page:
    """`page` with the camera's warning too, if there is one and the reader did not give the same."""
    if not code or code in page.warnings:
        return page
    return replace(page, warnings=[*page.warnings, code])
