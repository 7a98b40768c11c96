"""The teaching sheet as a file to print."""

import io

from PIL import Image

from ...core.errors import UsageError
from ...core.printables.drawing import DOTS_PER_INCH, draw_copying_page, draw_sheet


def sheet_files(extension: str) -> list[bytes]:
    """One PDF of both pages, or a PNG of each."""
    if extension.lower() not in (".pdf", ".png"):
        raise UsageError(f"The sheet cannot be saved as {extension!r}. End its name in .pdf or .png.")

    def saved(page: Image.Image, kind: str, **more: object) -> bytes:
        file = io.BytesIO()
        page.save(file, kind, dpi=(DOTS_PER_INCH,) * 2, title="Warraq teaching sheet", **more)
        return file.getvalue()

    first, second = (Image.fromarray(draw() > 127) for draw in (draw_sheet, draw_copying_page))
    if extension.lower() == ".pdf":
        return [saved(first, "PDF", save_all=True, append_images=[second])]
    return [saved(first, "PNG"), saved(second, "PNG")]
