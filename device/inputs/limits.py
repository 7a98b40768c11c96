"""How much a file may hold. Each limit is checked from the header, before any pixel is decoded."""

from ...core.errors import InputError

MOST_BYTES = 512 * 2**20
MOST_PAGES = 2000
MOST_PIXELS = 110_000_000  # above a phone's 108-megapixel pictures
MOST_JPEG_PIXELS = 260_000_000  # a plain JPEG can be decoded smaller, with no full-size copy
WORKING_PIXELS = 17_000_000  # larger pictures are reduced to this for reading


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise InputError(f"The file is over the limit of {MOST_BYTES // 2**20} MB. Split it or compress it.")


def check_pages(count: int) -> None:
    if count > MOST_PAGES:
        raise InputError(f"The file is over the limit of {MOST_PAGES} pages. Split it.")


def check_pixels(size: tuple[int, int], most: int = MOST_PIXELS) -> None:
    if size[0] * size[1] > most:
        raise too_many_pixels(most, f"{size[0]}x{size[1]} pixels")


def too_many_pixels(most: int, what: str = "The picture") -> InputError:
    return InputError(f"{what} is over the limit of {most // 10**6} megapixels. Save it smaller.")


def cut_short() -> InputError:
    return InputError("The file is cut short or damaged. Copy or take the picture again.")
