"""The teaching sheet or a practice sheet, as files to print."""

import io
from collections.abc import Iterator

from PIL import Image

from ...core.errors import UsageError
from ...core.printables.drawing import DOTS_PER_INCH, draw_copying_page, draw_practice_page, draw_sheet
from ...core.printables.practice_sheet import pages_for
from ..formats.picture_pdf import PicturePdf


def sheet_files(extension: str, practice: str | None = None) -> list[bytes]:
    """One PDF of all the pages, or a PNG of each. `practice` names the letters and words to practise."""
    if extension.lower() not in (".pdf", ".png"):
        raise UsageError(f"The sheet cannot be saved as {extension!r}. End its name in .pdf or .png.")
    if extension.lower() == ".png":
        return [_as_png(page) for page in _pages(practice)]
    pdf = PicturePdf(file := io.BytesIO())
    for page in _pages(practice):
        pdf.add(page.convert("L"))
    pdf.close()
    return [file.getvalue()]


def _pages(practice: str | None) -> Iterator[Image.Image]:
    if practice is None:
        return (Image.fromarray(draw() > 127) for draw in (draw_sheet, draw_copying_page))
    return (Image.fromarray(draw_practice_page(rows)) for rows in pages_for(practice))


def _as_png(page: Image.Image) -> bytes:
    page.save(file := io.BytesIO(), "PNG", dpi=(DOTS_PER_INCH,) * 2)
    return file.getvalue()
